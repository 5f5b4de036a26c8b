# Prints 1 + 4 + 9 + ... + n * n.
        .text
main:   li   $4, 5
        jal  cuad
        move $4, $2
        li   $2, 1              # print the integer in $4
        syscall
        li   $2, 10
        syscall

# Takes n in $4, which is at least 1, and returns the sum in $2.
cuad:   li   $2, 1
        beq  $4, $2, done       # cuad(1) is 1

        # Otherwise it is cuad(n - 1) + n * n.

done:   jr   $31
