; Prints the digits, and a star for each interrupt. Try it with --interrupt 9:0 --interrupt 40:0.
CONSOLE equ       $c000_0000

        mov       r9, #CONSOLE
        imm       #'0
        mov       r0, imm
        imm       #'9
        mov       r1, imm
        imm       #'*
        mov       r8, imm             ; the handler may come anywhere, so it leaves imm alone
        ei
next:
        st.b      r0, (r9)
        inc       r0
        skip.gt   r0, r1
        bra       next

        mov       r0, #10
        st.b      r0, (r9)
done:
        bra       done

        org       $200                ; the interrupt vector
        st.b      r8, (r9)
        rti
        end
