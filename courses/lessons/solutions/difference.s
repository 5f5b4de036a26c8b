# result = data1 - data2
        .data
data1:  .word 2
data2:  .word 5
result: .word 0

        .text
main:
        lw   $8, data1
        lw   $9, data2
        sub  $10, $8, $9
        sw   $10, result

        li   $2, 10
        syscall
