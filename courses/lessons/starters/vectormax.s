# res = the largest of the first size words of vector. size is at least 1.
        .data
size:   .word 8
vector: .word 2, 4, 6, 8, -2, -4, -6, -7
res:    .word 0

        .text
main:   lw   $8, size           # elements left
        la   $9, vector         # the address of the next

        # Find the largest, and leave it in $11.

        sw   $11, res
        li   $2, 10
        syscall
