# res = the sum of the first size words of vector
# This version goes wrong when size is 0.
        .data
size:   .word 8
vector: .word 2, 4, 6, 8, -2, -4, -6, -7
res:    .word 0

        .text
main:   lw   $8, size           # elements left
        la   $9, vector         # the address of the next
        li   $11, 0             # the sum so far
loop:   lw   $10, 0($9)
        add  $11, $11, $10
        addi $9, $9, 4
        addi $8, $8, -1
        beq  $8, $0, done
        j    loop
done:   sw   $11, res
        li   $2, 10
        syscall
