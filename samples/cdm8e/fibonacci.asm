# Prints the Fibonacci numbers that fit in a byte. It shows a macro, a tplate for the variables, and an rsect, which
# the linker places.
define console, 0x7f

# Prints the byte in a register, borrowing any other register for the address.
macro put/1
    unique $1, port
    save ?port
    ldi ?port, console
    st ?port, $1
    restore
mend

tplate pair
this: ds 1
next: ds 1

asect 0
print: ext
    ldi r1, 1
    stv r1, pair.this
    stv r1, pair.next
    do
        ldv pair.this, r0
        jsr print
        ldv pair.this, r0
        ldv pair.next, r1
        stv r1, pair.this
        add r1, r0
        stv r0, pair.next
    until cs                    # the sum did not fit
    ldv pair.this, r0
    jsr print
    halt

rsect decimal
# Prints r0 on a line. The digits come out last first, so they wait on the stack, above a line feed.
print>
    ldi r1, "\n"
    push r1
    do
        clr r1                  # divide r0 by 10 into r1
        ldi r2, -10
        while
            add r2, r0
        stays cs
            inc r1
        wend
        ldi r2, 0x30 + 10       # one 10 too many was taken away
        add r2, r0
        push r0
        move r1, r0
    until z
    do
        pop r0
        put r0
        ldi r1, "\n"
        cmp r0, r1
    until eq
    rts
end
