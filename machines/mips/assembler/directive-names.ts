import type { Token } from "./tokens.js";

export const DIRECTIVES: ReadonlySet<string> = new Set(
  (
    ".text .ktext .data .kdata .byte .half .word .float .double .ascii .asciiz .align .space " +
    ".globl .extern .set .include .eqv .macro .end_macro .inst"
  ).split(" "),
);

/** How many tokens at the start of a line are labels and their colons. `.data:` is a directive, not a label. */
export function labelsLength(tokens: readonly Token[]): number {
  let length = 0;
  const isName = (token: Token | undefined): boolean =>
    token?.kind === "name" && !DIRECTIVES.has(token.text.toLowerCase());
  while (tokens[length + 1]?.text === ":" && isName(tokens[length])) length += 2;
  return length;
}
