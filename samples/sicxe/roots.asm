. Prints the square roots of 2 to 5, to five places, by Newton's method.
. Two control sections, with floats, literals and program blocks.
ROOTS   START   0
        EXTREF  SHOW
FIRST   LDS     #2
NEXT    RMO     S,A
        FLOAT
        STF     SQUARE
        CLEAR   X
BETTER  STF     GUESS           guess = (square / guess + guess) / 2
        LDF     SQUARE
        DIVF    GUESS
        ADDF    GUESS
        MULF    =F'0.5'
        TIX     #6
        JLT     BETTER
        +JSUB   SHOW
        RMO     S,X
        TIX     #6
        RMO     X,S
        JLT     NEXT
HALT    J       HALT
        USE     DATA
SQUARE  RESF    1
GUESS   RESF    1
        LTORG

. Prints F, which is from 0 to 10, and a line feed. Changes A, X and F.
SHOW    CSECT
        ADDF    =F'0.000005'    round the last place
        CLEAR   X
DIGIT   STF     REST
        FIX                     the digit is the whole part
        FLOAT
        STF     WHOLE
        ADD     #48
        WD      #1
        LDF     REST
        SUBF    WHOLE
        MULF    #10
        TIX     #1
        JGT     MORE
        LDCH    =C'.'
        WD      #1
MORE    LDA     #6
        COMPR   X,A
        JLT     DIGIT
        LDA     #10
        WD      #1
        RSUB
REST    RESF    1
WHOLE   RESF    1
        END     FIRST
