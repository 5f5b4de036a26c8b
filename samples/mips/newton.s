# The square root of 2 by Newton's method, in coprocessor 1. Prints each guess until they stop changing.
        .data
two:    .double 2.0
half:   .double 0.5

        .text
main:   l.d     $f2, two
        l.d     $f4, half
        mov.d   $f12, $f2               # the first guess

next:   li      $v0, 3                  # print the double in $f12
        syscall
        li      $a0, '\n'
        li      $v0, 11
        syscall

        mov.d   $f6, $f12
        div.d   $f8, $f2, $f12          # guess = (guess + 2 / guess) / 2
        add.d   $f12, $f12, $f8
        mul.d   $f12, $f12, $f4
        c.lt.d  $f12, $f6
        bc1t    next

        li      $v0, 10
        syscall
