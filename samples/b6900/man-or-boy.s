; Knuth's man-or-boy test of 1964, for k from 0 to 10. It needs every static link to be right.
;
;   real procedure A(k, x1, x2, x3, x4, x5); value k; integer k;
;     begin
;       real procedure B;
;         begin k := k - 1; B := A := A(k, B, x1, x2, x3, x4) end;
;       if k <= 0 then A := x4 + x5 else B
;     end;
;   print(A(n, 1, -1, -1, 1, 0))
;
; B is passed as an SIRW to its PCW. That names the activation of A which declared it, however far down the stack
; that is by the time a VALC calls it.

.equ n, (2,2)
.equ plus, (2,3)
.equ minus, (2,4)
.equ nought, (2,5)
.equ A, (2,6)

.segment outer
        ZERO                    ; n
        ONE                     ; the constants, where a name parameter can find them
        LIT -1
        ZERO
        MPCW A_code
        PUSH
next:   MKST
        NAMC WRITEINT
        MKST
        NAMC A
        VALC n
        NAMC plus
        STFF
        NAMC minus
        STFF
        NAMC minus
        STFF
        NAMC plus
        STFF
        NAMC nought
        STFF
        ENTR
        ENTR
        NAMC n
        VALC n
        ONE
        ADD
        STON
        LT8 10
        LSEQ
        BRTR next
        MKST
        NAMC NEWLINE
        ENTR
        EXIT

.equ k, (3,2)
.equ x1, (3,3)
.equ x2, (3,4)
.equ x3, (3,5)
.equ x4, (3,6)
.equ x5, (3,7)
.equ B, (3,8)

.segment procedures
.proc A_code, 3
        MPCW B_code
        PUSH
        VALC k
        ZERO
        LSEQ
        BRFL deeper
        VALC x4
        VALC x5
        ADD
        RETN
deeper: MKST
        NAMC B
        ENTR
        RETN

.proc B_code, 4
        NAMC k                  ; A's k, through D3
        VALC k
        ONE
        SUBT
        STOD
        MKST
        NAMC A
        VALC k
        NAMC B
        STFF
        NAMC x1                 ; a name parameter is passed on as the SIRW that it is
        LOAD
        NAMC x2
        LOAD
        NAMC x3
        LOAD
        NAMC x4
        LOAD
        ENTR
        RETN
