# This finds the larger of data1 and data2. Make it find the smaller.
        .data
data1:  .word 9
data2:  .word 4
min:    .word 0

        .text
main:   lw   $8, data1
        lw   $9, data2
        slt  $10, $8, $9
        beq  $10, $0, store
        move $8, $9
store:  sw   $8, min
        li   $2, 10
        syscall
