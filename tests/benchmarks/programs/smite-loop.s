; Counts down from five million, storing each count.
        LIT 5000000
next:   LIT -1 ADD
        LIT 0 DUP LIT cell STOREB
        LIT 0 DUP LIT done BRANCHZ
        LIT next BRANCH
done:   HALT
cell:   .byte 0
