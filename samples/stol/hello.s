; Prints a greeting. Memory holds 16-bit words, so a string takes one word a character.
/define terminal 0x100

        mov   r0,terminal
        mov   r1,greeting
next:   cmp   (r1),0
        halt.z
        mov   (r0),(r1)         ; memory to memory
        add   r1,1
        br    next

greeting:
        dw    "Hello from STOL\n",0
