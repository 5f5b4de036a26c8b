; Prints each line of its input backwards, keeping the characters on the stack.
/define terminal 0x100          ; the keyboard is the word after it

        mov   r0,terminal
        mov   fp,sp             ; where the stack is empty
read:   mov   r1,(r0+1)
        or    r1,r1
        halt.n                  ; a negative word means that no key is left
        cmp   r1,'\n'
        br.=  write
        push  r1
        br    read

write:  cmp   sp,fp
        br.=  finish
        pop   r1
        mov   (r0),r1
        br    write
finish: mov   (r0),'\n'
        br    read
