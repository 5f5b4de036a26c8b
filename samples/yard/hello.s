; Prints a greeting. A test skips the next instruction, and `bra.d` runs the one after it on the way.
CONSOLE equ       $c000_0000
READY   equ       15                  ; the input flag that says a byte may be sent

        mov       r9, #CONSOLE
        imm       #greeting
        mov       r1, imm
next:
        ld.ub     r0, (r1)
        when.z    r0
        bra       done
.wait:
        skip.fs   #READY
        bra       .wait
        st.b      r0, (r9)
        bra.d     next
        inc       r1                  ; the delay slot

done:
        bra       done                ; a branch to itself ends the run

greeting:
        dc.s      "Hello from YARD-1"
        dc.b      10, 0
        end
