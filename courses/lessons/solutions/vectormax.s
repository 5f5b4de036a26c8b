# res = the largest of the first size words of vector. size is at least 1.
        .data
size:   .word 8
vector: .word 2, 4, 6, 8, -2, -4, -6, -7
res:    .word 0

        .text
main:   lw   $8, size           # elements left
        la   $9, vector         # the address of the next
        lw   $11, 0($9)         # the largest so far
loop:   lw   $10, 0($9)
        slt  $12, $11, $10
        beq  $12, $0, next
        move $11, $10
next:   addi $9, $9, 4
        addi $8, $8, -1
        bne  $8, $0, loop
        sw   $11, res
        li   $2, 10
        syscall
