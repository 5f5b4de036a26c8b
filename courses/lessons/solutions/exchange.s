; Reads x and y, exchanges them, and prints them.
.equ x, (2,2)
.equ y, (2,3)

.segment main
        MKST                    ; the first number read stays on the stack as x
        NAMC READINT
        ENTR
        MKST                    ; y
        NAMC READINT
        ENTR
        PUSH

        NAMC x                  ; both values are fetched before either store
        VALC y
        NAMC y
        VALC x
        STOD
        STOD

        MKST
        NAMC WRITEINT
        VALC x
        ENTR
        MKST
        NAMC WRITEINT
        VALC y
        ENTR
        MKST
        NAMC NEWLINE
        ENTR
        EXIT
