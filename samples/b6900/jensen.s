; Jensen's device: one procedure sums any series, because its term is passed by name.
;
;   real procedure sum(k, lo, hi, term); value lo, hi;
;     begin real total; total := 0;
;       for k := lo step 1 until hi do total := total + term;
;       sum := total
;     end;
;   print(sum(i, 1, 100, i)); print(sum(i, 1, 100, 1 / i))
;
; sum is compiled without knowing what term will be. VALC finds that out from the tags: an SIRW may lead it to a
; number, or to a PCW, which it then calls ("accidental entry"). That small procedure is a thunk.

.equ i, (2,2)
.equ sum, (2,3)
.equ reciprocal, (2,4)

.segment outer
        ZERO                    ; i
        MPCW sum_code
        MPCW reciprocal_code
        PUSH

        MKST
        NAMC PUTINT
        MKST
        NAMC sum
        NAMC i
        STFF                    ; a name parameter must mean the same in any frame
        ONE
        LT8 100
        NAMC i                  ; a plain variable needs no thunk
        STFF
        ENTR
        ENTR
        MKST
        NAMC NEWLINE
        ENTR

        MKST
        NAMC PUTREAL
        MKST
        NAMC sum
        NAMC i
        STFF
        ONE
        LT8 100
        NAMC reciprocal         ; an expression does
        STFF
        ENTR
        ENTR
        MKST
        NAMC NEWLINE
        ENTR
        EXIT

.proc reciprocal_code, 3
        ONE
        VALC i
        DIVD
        RETN

.equ k, (3,2)
.equ lo, (3,3)
.equ hi, (3,4)
.equ term, (3,5)
.equ total, (3,6)

.segment series
.proc sum_code, 3
        ZERO                    ; total
        PUSH
        VALC lo
next:   NAMC k                  ; the store follows the SIRW to the caller's i
        STON
        VALC hi
        GRTR
        BRTR done
        NAMC total
        VALC total
        VALC term               ; evaluated afresh each time round
        ADD
        STOD
        VALC k
        ONE
        ADD
        BRUN next
done:   VALC total
        RETN
