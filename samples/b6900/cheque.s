; Prints amounts of cents as a COBOL picture would, with no loop over the digits: SCRF turns a number into decimal
; digits, UABD unpacks them into characters, and TEED runs a table of edit operators over those.

.equ show, (2,2)
.equ cents, (3,2)

.data digits
        .word 0, 0
.data line
        .word 0, 0
.edit picture
        RSTF
        MFLT 5, '*', '-', '$'   ; stars for leading zeros, then the sign
        ENDF '-', '$'           ; the sign, if all five were zeros
        INSU 1, '.'
        MVNU 2
        INSU 1, '\n'
        ENDE

.segment outer
        MPCW show_code
        PUSH
        NAMC show
        LIT 1234567
        IMKS
        ENTR
        NAMC show
        LIT -4250
        IMKS
        ENTR
        NAMC show
        LIT 5
        IMKS
        ENTR
        EXIT

.proc show_code, 3
        NAMC digits
        LOAD
        VALC cents
        SCRF 7                  ; the sign goes to EXTF
        LT8 7
        UABD
        NAMC line               ; destination, source, table
        LOAD
        NAMC digits
        LOAD
        NAMC picture
        LOAD
        TEED
        MKST
        NAMC PUTTEXT
        NAMC line
        LOAD
        LT8 10
        ENTR
        EXIT
