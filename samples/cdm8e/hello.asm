# Text lives in code memory, where only ldc can read it. A store to data address 0x7f prints a byte.
define console, 0x7f

asect 0
    ldi r0, greeting
    ldi r2, console
    while
        ldc r0, r1
        tst r1
    stays nz
        st r2, r1
        inc r0
    wend
    halt

greeting:
    dc "Hello, world!\n", 0
end
