; Reads n, and prints sum(i, n, i * i * i).
;
;   procedure sum(k, last, term); value last;
;     begin total := 0; for k := 1 step 1 until last do total := total + term; sum := total end
.equ i, (2,2)
.equ sum, (2,3)
.equ cube, (2,4)

.segment main
        ZERO                    ; i
        MPCW sum_code           ; sum
        MPCW cube_code          ; cube
        PUSH
        MKST
        NAMC WRITEINT
        MKST
        NAMC sum
        NAMC i                  ; k, by name
        STFF
        MKST                    ; last, by value
        NAMC READINT
        ENTR
        VALC i                  ; term. This passes the value that i has now: pass the thunk.
        ENTR
        ENTR
        MKST
        NAMC NEWLINE
        ENTR
        EXIT

.proc cube_code, 3
        ZERO                    ; Replace this with i * i * i.
        RETN

.equ k, (3,2)
.equ last, (3,3)
.equ term, (3,4)
.equ total, (3,5)

.proc sum_code, 3
        ZERO                    ; total
        PUSH
        ONE
next:   NAMC k
        STON
        VALC last
        GRTR
        BRTR done
        NAMC total
        VALC total
        VALC term
        ADD
        STOD
        VALC k
        ONE
        ADD
        BRUN next
done:   VALC total
        RETN
