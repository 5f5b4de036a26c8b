# Prints a Fibonacci number.
        .text
main:   li   $4, 10
        jal  fib
        move $4, $2
        li   $2, 1              # print the integer in $4
        syscall
        li   $2, 10
        syscall

# Takes n in $4, and returns fib(n) in $2.
fib:
        # Work it out with a loop.

        jr   $31
