; The Towers of Hanoi. The hardware return stack holds only 16 addresses, so a recursive
; routine moves its own to memory with `st rs`, and back with `ld rs`.
CONSOLE equ       $c000_0000
DISCS   equ       3

        mov       sp, #$1000
        mov       r9, #CONSOLE
        mov       r0, #DISCS
        mov       r1, #0
        mov       r2, #2
        bsr       hanoi
done:
        bra       done

; Moves r0 discs from peg r1 to peg r2. The pegs are 0, 1 and 2, so the spare one is 3 - r1 - r2.
hanoi:
        when.z    r0
        rts
        sub       sp, #16
        st        rs, 12(sp)
        dec       r0
        st        r0, 0(sp)
        st        r1, 4(sp)
        st        r2, 8(sp)
        add       r2, r1
        bsr.d     hanoi               ; all but the largest, to the spare peg
        rsub      r2, #3

        ld        r1, 4(sp)
        ld        r2, 8(sp)
        bsr       show_move

        ld        r0, 0(sp)
        add       r1, r2
        bsr.d     hanoi               ; and from there on top of it
        rsub      r1, #3

        ld        rs, 12(sp)
        rts.d
        add       sp, #16

; Prints the pegs r1 and r2 as letters.
show_move:
        imm       #'A
        lea       r4, .imm(r1)
        lea       r5, .imm(r2)
        st.b      r4, (r9)
        imm       #'>
        st.b      imm, (r9)
        st.b      r5, (r9)
        mov       r4, #10
        rts.d
        st.b      r4, (r9)
        end
