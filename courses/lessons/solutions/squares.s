; Reads x and y, and prints square(x) + square(y).
.equ square, (2,2)
.equ x, (2,3)
.equ y, (2,4)

.segment main
        MPCW square_code        ; square
        MKST                    ; x
        NAMC READINT
        ENTR
        MKST                    ; y
        NAMC READINT
        ENTR
        PUSH

        MKST
        NAMC WRITEINT
        MKST
        NAMC square
        VALC x
        ENTR
        MKST                    ; the first result waits under this mark
        NAMC square
        VALC y
        ENTR
        ADD
        ENTR
        MKST
        NAMC NEWLINE
        ENTR
        EXIT

.proc square_code, 3
        VALC (3,2)
        VALC (3,2)
        MULT
        RETN
