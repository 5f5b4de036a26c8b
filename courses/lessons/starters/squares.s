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
        ZERO                    ; Replace this with square(x) + square(y).
        ENTR
        MKST
        NAMC NEWLINE
        ENTR
        EXIT

.proc square_code, 3
        ZERO                    ; Replace this with the parameter times itself.
        RETN
