/** The macros that every program may use: Cdm8 extended Programmer's manual, section 3.6. */
export const STANDARD_MACROS = `
*tst/1
    move $1, $1
*clr/1
    sub $1, $1
*shl/1
    addc $1, $1

*ldv/2
    ldi $2, $1
    ld $2, $2
*stv/2
    unique $1, pointer
    save ?pointer
    ldi ?pointer, $2
    st ?pointer, $1
    restore

# Only rti can load PS, so this builds an interrupt frame that returns to the next line.
*.load_ps/1
    save r1
    .push_byte high(resume')
    .push_byte low(resume')
    .push_byte $1
    rti
resume':
    restore
*.push_byte/1
    ldi r1, $1
    push r1
*ei/0
    .load_ps 0x80
*di/0
    .load_ps 0

*define/2
    asect $2
$1:

*rannum/1
    rannum
    save r1
    ldi r1, $1
    and r1, r0
    restore
`;
