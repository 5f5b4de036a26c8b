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
fib:    li   $2, 0              # fib(i), from i = 0
        li   $8, 1              # fib(i + 1)
loop:   beq  $4, $0, done
        addu $9, $2, $8         # runs ahead of the result, so it must not trap
        move $2, $8
        move $8, $9
        addi $4, $4, -1
        j    loop
done:   jr   $31
