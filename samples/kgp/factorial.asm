; Prints 1! to 12!. KGP cannot multiply or divide, so both are done with shifts and subtraction.
        ADDI SP,#1000           ; SP starts at 0, so a program makes its own stack
        ADDI R10,#1             ; the factorial so far
loop:   ADDI R11,#1             ; n
        MOVE R1,R10
        MOVE R2,R11
        CALL multiply
        MOVE R10,R3
        MOVE R1,R3
        CALL print
        MOVE R1,R11
        SUBI R1,#12
        BMI  R1,loop
        HALT

; R3 = R1 * R2: for each 1 bit of R2, add R1 at that bit's weight.
multiply:
        MOVE R3,R0
bit:    MOVE R4,R2
        ANDI R4,#1
        BZ   R4,even
        ADD  R3,R3,R1
even:   ADD  R1,R1,R1           ; SLAI would keep the sign bit
        SRLI R2,#1
        BPL  R2,bit
        RET

; Prints R1, which is above zero, and a line feed.
print:  MOVE R2,R0
        ADDI R2,#powers
skip:   LD   R3,0(R2)           ; pass over the powers that would give leading zeros
        SUB  R4,R1,R3
        ADDI R2,#1
        BMI  R4,skip
digit:  MOVE R5,R0
        ADDI R5,#48
count:  SUB  R4,R1,R3
        BMI  R4,show
        MOVE R1,R4
        ADDI R5,#1
        BR   count
show:   ST   R5,-1(R0)
        LD   R3,0(R2)
        ADDI R2,#1
        BPL  R3,digit
        ADDI R3,#10
        ST   R3,-1(R0)
        RET

        .data
powers: .word 1000000000, 100000000, 10000000, 1000000, 100000, 10000, 1000, 100, 10, 1, 0
