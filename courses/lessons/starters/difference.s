# result = data1 - data2
        .data
data1:  .word 2
data2:  .word 5
result: .word 0

        .text
main:
        # Load both words, subtract, and store.

        li   $2, 10
        syscall
