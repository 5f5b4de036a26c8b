; Prints its input backwards. The stack holds the bytes, and GET_STACK_DEPTH counts them.
read:   LIT buffer LIT 1 LIT 0 LIT 15 LIT 1 EXT     ; READ one byte: 0 means the end
        LIT write BRANCHZ
        LIT buffer LOADB
        LIT read BRANCH

write:  GET_STACK_DEPTH LIT done BRANCHZ
        LIT buffer STOREB
        LIT buffer LIT 1 LIT 1 LIT 16 LIT 1 EXT POP
        LIT write BRANCH

done:   HALT

buffer: .byte 0
