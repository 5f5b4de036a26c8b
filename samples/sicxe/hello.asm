. Prints a line on device 1, which is standard output.
HELLO   START   0
FIRST   CLEAR   X
NEXT    LDCH    TEXT,X
        WD      #1
        TIX     #LENGTH
        JLT     NEXT
HALT    J       HALT            a jump to itself halts
TEXT    BYTE    C"Hello from SIC/XE\n"
LENGTH  EQU     *-TEXT
        END     FIRST
