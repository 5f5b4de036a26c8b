; Reads five numbers into an array, and prints them backwards.
.equ a, (2,2)
.equ i, (2,3)

.segment main
        LT48 desc(5)            ; a: the bits of a descriptor,
        LT8 5
        STAG                    ; and its tag
        ZERO                    ; i
        PUSH

read:
        ; Push a descriptor that points at a[i].
        MKST
        NAMC READINT
        ENTR
        STOD                    ; a[i] := the number read
        VALC i
        ONE
        ADD
        NAMC i
        STON                    ; stores, and keeps the value
        LT8 5
        LESS
        BRTR read

print:  NAMC i                  ; i := i - 1
        VALC i
        ONE
        SUBT
        STOD
        MKST
        NAMC WRITEINT
        ZERO                    ; Replace this with the value of a[i].
        ENTR
        VALC i
        ZERO
        GRTR
        BRTR print
        MKST
        NAMC NEWLINE
        ENTR
        EXIT
