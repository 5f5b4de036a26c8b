; Prints a string, one character a word. The console is the data word at -1.
        ADDI R1,#text
next:   LD   R2,0(R1)
        BZ   R2,done
        ST   R2,-1(R0)
        ADDI R1,#1
        BR   next
done:   HALT

        .data
text:   .asciz "Hello from KGP RISC\n"
