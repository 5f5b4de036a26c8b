; EXT calls the host. Library 1 is the console, and its function 16 is WRITE.
        LIT greeting LIT 14 LIT 1       ; address, length, standard output
        LIT 16 LIT 1 EXT                ; leaves the number of bytes written
        POP HALT

greeting:
        .ascii "Hello, world!\n"
