# Each handler prints its vector's number. The program raises vector 0 itself and then sleeps, so
# --interrupt 100:3 wakes it with vector 3. With nothing to wake it, the run ends at the wait.
define console, 0x7f

macro handler/1
on$1:
    push r0
    ldi r0, 0x30 + $1
    stv r0, console
    pop r0
    rti
mend

asect 0
    ioi
    ei
    do
        wait
    until false

    handler 0
    handler 3

# A vector is the handler's address, its PS (here with interrupts off), and a spare byte.
asect 0xffe0
    dc on0, 0, 0
asect 0xffec
    dc on3, 0, 0
end
