/** C's comments too, so that a program which starts with one is told of that mistake. */
const SKIPPED = /\s+|\/--.*|\/\*\*[^]*?\*\*\/|\/\/.*|\/\*[^]*?\*\//y;
const YEAR_KEYWORD = /cd\d+\b/iy;

/** Whether the first token is `CD` and digits. It needs no lexer, so asking costs a run of assembly nothing. */
export function looksLikeCd25(text: string): boolean {
  let at = 0;
  for (SKIPPED.lastIndex = 0; SKIPPED.test(text);) at = SKIPPED.lastIndex;
  YEAR_KEYWORD.lastIndex = at;
  return YEAR_KEYWORD.test(text);
}
