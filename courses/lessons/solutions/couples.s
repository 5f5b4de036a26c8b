; main has the variable g. It declares outer(p), which declares inner(q).
; inner returns 100 * g + 10 * p + q. All three are read from the input.

.segment main
        MPCW outer_code         ; outer
        MKST                    ; g
        NAMC READINT
        ENTR
        PUSH
        MKST
        NAMC WRITEINT
        MKST
        NAMC (2,2)              ; outer(the next number)
        MKST
        NAMC READINT
        ENTR
        ENTR
        ENTR
        MKST
        NAMC NEWLINE
        ENTR
        EXIT

.proc outer_code, 3
        MPCW inner_code         ; inner
        PUSH
        MKST
        NAMC (3,3)              ; inner(the next number)
        MKST
        NAMC READINT
        ENTR
        ENTR
        RETN

.proc inner_code, 4
        VALC (2,3)              ; g
        LT8 100
        MULT
        VALC (3,2)              ; p
        LT8 10
        MULT
        ADD
        VALC (4,2)              ; q
        ADD
        RETN
