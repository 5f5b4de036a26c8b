; A very small operating system: trap 0 prints the character in r1, and an interrupt of
; priority 3 prints a star. Try it with --interrupt 12:3.
/define terminal 0x100

/org 0xe6                       ; interrupt vectors are at 0xe0 + 2p
        ba    tick
/org 0xf0                       ; trap vectors are at 0xf0 + 2n
        ba    put

/org 0x8000
        mov   r1,'a'            ; the program, which runs in program mode
letter: trap  0
        add   r1,1
        cmp   r1,'z'
        br.u<= letter
        mov   r1,'\n'
        trap  0
        halt

put:    push  r0                ; onto the system stack
        mov   r0,terminal
        mov   (r0),r1
        pop   r0
        rtp

; An interrupt may come between cmp and br, so a handler that changes the flags must put them back.
tick:   push  r0
        push  r1
        orsr  r1,0              ; reads the status register
        mov   r0,ticks
        add   (r0),1
        mov   r0,terminal
        mov   (r0),'*'
        movsr r0,r1
        pop   r1
        pop   r0
        rtp

/bss
ticks:  res   1
