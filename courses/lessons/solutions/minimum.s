# min = the smaller of data1 and data2
        .data
data1:  .word 9
data2:  .word 4
min:    .word 0

        .text
main:   lw   $8, data1
        lw   $9, data2
        slt  $10, $9, $8        # is data2 the smaller?
        beq  $10, $0, store
        move $8, $9
store:  sw   $8, min
        li   $2, 10
        syscall
