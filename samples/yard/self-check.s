; A program that checks itself. Each .verify is tested just after the instruction above it,
; and the run ends in a fault if one fails or is never reached.
CONSOLE equ       $c000_0000

; FLIP swaps neighbouring groups of bits: 24 reverses the bytes, and 31 all the bits.
        imm       #$1234_5678
        mov       r0, imm
        flip      r0, #24
        .verify   r0, #$7856_3412
        mov       r0, #1
        flip      r0, #31
        .verify   r0, #$8000_0000

; A 64-bit sum, r1:r0 + 1. The carry is a skip, since there are no flags.
        mov       r0, #-1
        mov       r1, #7
        add.snc   r0, #1
        inc       r1
        .verify   r1, #8

; SPAM spreads one test over the next instructions: an if-else with no branch.
        mov       r2, #5
        mov       r3, #9
        skip.lt   r2, r3
        spam.xorn #%1000_0000, #2
        mov       r4, r2              ; only if r2 >= r3
        mov       r4, r3              ; only if r2 < r3
        .verify   r4, #9

; A check inside a loop says how often it is to be reached.
        mov       r5, #3
again:
        dec       r5
        .verify   r4, #9, #3
        skip.z    r5
        bra       again

        mov       r9, #CONSOLE
        imm       #'O
        st.b      imm, (r9)
        imm       #'K
        st.b      imm, (r9)
        mov       r0, #10
        st.b      r0, (r9)
        .verify   pass
done:
        bra       done
        nop
        end
