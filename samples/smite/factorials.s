; Prints 1!, 2!, 3! and so on, until the next would not fit in a word.
; It is the same program at every word size: --word-size 2 stops at 8!, and --word-size 32 at 57!.
        LIT 1 LIT 1                     ; n  n!
next:   LIT 0 DUP LIT print CALL
        LIT '\n' LIT putc CALL
        LIT 1 SWAP LIT 1 ADD LIT 1 SWAP ; n+1  n!
        LIT -1 LIT 2 DUP UDIVMOD POP    ; n+1  n!  the most that can be multiplied by n+1
        LIT 1 DUP ULT LIT fits BRANCHZ
        HALT
fits:   LIT 1 DUP MUL
        LIT next BRANCH

; ( u return -- ) Prints in decimal: first, by recursion, all the digits but the last.
print:  LIT 1 SWAP LIT 10 UDIVMOD       ; return  quotient  digit
        LIT 1 DUP LIT digit BRANCHZ
        LIT 1 DUP LIT print CALL
digit:  LIT '0' ADD LIT putc CALL
        POP BRANCH

; ( byte return -- )
putc:   LIT 1 SWAP LIT buffer STOREB
        LIT buffer LIT 1 LIT 1 LIT 16 LIT 1 EXT POP
        BRANCH

buffer: .byte 0
