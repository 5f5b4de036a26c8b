# An exception handler that names each exception and carries on with the next instruction.
        .data
word:   .word 0

        .text
main:   li      $t0, 0x7fffffff
        addi    $t0, $t0, 1             # 12: overflow
        lw      $t1, word+2             # 4: a misaligned load
        sw      $t1, 0($zero)           # 5: a store outside memory
        teq     $zero, $zero            # 13: a trap
        li      $v0, 10
        syscall

        .kdata
saved:  .word 0, 0
cause:  .asciiz "exception "
place:  .asciiz " at "

        .ktext 0x80000180
        move    $k1, $at                # $k0 and $k1 are the handler's own; all else must be put back
        sw      $v0, saved
        sw      $a0, saved+4

        la      $a0, cause
        li      $v0, 4
        syscall
        mfc0    $a0, $13                # Cause has the code in bits 6 to 2
        srl     $a0, $a0, 2
        andi    $a0, $a0, 31
        li      $v0, 1
        syscall
        la      $a0, place
        li      $v0, 4
        syscall
        mfc0    $a0, $14                # EPC is the instruction that failed
        li      $v0, 34
        syscall
        addiu   $a0, $a0, 4
        mtc0    $a0, $14
        li      $a0, '\n'
        li      $v0, 11
        syscall

        lw      $v0, saved
        lw      $a0, saved+4
        move    $at, $k1
        eret
