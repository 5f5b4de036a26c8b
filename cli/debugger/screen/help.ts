import { commandHelp } from "../interpreter.js";

const KEYS = `\
Forwards  Backwards
   i         I       one instruction
   s         S       one line, into calls
   n         N       one line, over calls
   f         F       out of this function
   e         E       to the next entry or exit
   c         C       to a breakpoint, a watchpoint, or the end
A number before a key repeats it: 10i, 100i, 3S.

Space   play or pause (+ and - change the speed); Esc stops a long run
b       set or remove a breakpoint      r   reset
d       the last step in full           !   raise an interrupt
:       type a command                  q   quit

Tab picks a pane, the arrows move in it, and Esc leaves it. On a word:
Enter   open it into its bit fields     w   watch it
=       change it                       W   go back to who wrote it

The stack's left margin is the dynamic chain, and its right the static.
Words that do not fit are hidden until Tab picks the stack.

Commands, after ':'
`;

export function helpLines(): string[] {
  return [...KEYS.split("\n"), ...commandHelp()];
}
