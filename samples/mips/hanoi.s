# The Towers of Hanoi: recursion, with a stack frame that keeps the calling convention.
        .data
prompt: .asciiz "How many discs? "
from:   .asciiz " from "
to:     .asciiz " to "

        .macro print_string (%label)
        la      $a0, %label
        li      $v0, 4
        syscall
        .end_macro

        .macro print (%service, %register)
        move    $a0, %register
        li      $v0, %service
        syscall
        .end_macro

        .eqv INTEGER 1
        .eqv CHARACTER 11

        .text
        .globl main
main:   print_string (prompt)
        li      $v0, 5                  # read an integer
        syscall
        move    $a0, $v0
        li      $a1, 'A'
        li      $a2, 'C'
        li      $a3, 'B'
        jal     hanoi
        li      $v0, 10                 # exit
        syscall

# Moves $a0 discs from peg $a1 to peg $a2, by way of peg $a3.
hanoi:  blez    $a0, done
        addiu   $sp, $sp, -20
        sw      $ra, 16($sp)
        sw      $s3, 12($sp)
        sw      $s2, 8($sp)
        sw      $s1, 4($sp)
        sw      $s0, 0($sp)
        move    $s0, $a0                # a call may change the $a registers, but not these
        move    $s1, $a1
        move    $s2, $a2
        move    $s3, $a3

        addiu   $a0, $s0, -1            # the smaller discs go to the spare peg
        move    $a2, $s3
        move    $a3, $s2
        jal     hanoi

        li      $t0, '\n'
        print   (CHARACTER, $t0)
        print   (INTEGER, $s0)
        print_string (from)
        print   (CHARACTER, $s1)
        print_string (to)
        print   (CHARACTER, $s2)

        addiu   $a0, $s0, -1            # and then on top of the one that moved
        move    $a1, $s3
        move    $a2, $s2
        move    $a3, $s1
        jal     hanoi

        lw      $s0, 0($sp)
        lw      $s1, 4($sp)
        lw      $s2, 8($sp)
        lw      $s3, 12($sp)
        lw      $ra, 16($sp)
        addiu   $sp, $sp, 20
done:   jr      $ra
