import type { Problem } from "../text/diagnostic.js";
import type { Span } from "../text/source.js";
import { quoteOrName } from "../text/wording.js";

/** Characters that belong to other languages or to word processors, and what CD25 writes in their place. */
const CURES: readonly (readonly [RegExp, string])[] = [
  [/^&/, "write 'and'"],
  [/^\|/, "write 'or'"],
  [/^!/, "'!' occurs only in '!='; to negate a boolean, write 'flag == false'"],
  [/^[{}]/, "a block has no braces: it closes with 'end'"],
  [/^#/, "a comment starts with '/--'"],
  [/^['`‘’]/, 'a string goes between double quotes: "like this"'],
  [/^_/, "a name is a letter, then letters and digits"],
  [/^\\/, "to end a line of output, write 'Out << Line;'"],
  [/^[–—−]/, "write the plain minus sign '-'"],
  [/^[≤≥≠]/, "write '<=', '>=' or '!='"],
];

/** What is wrong with the text of a `TUNDF` token. */
export function lexicalMistake(text: string, span: Span): Problem {
  if (text.startsWith('"')) {
    const help = "add a '\"' before the line ends; a string cannot span lines";
    return { code: "unclosed-string", message: "this string is not closed", span, help };
  }
  if (/^[“”„]/.test(text)) {
    const help = 'use the straight quote " on both sides; word processors change it as you type';
    return { code: "curly-quote", message: "a string cannot be in curly quotes", span, help };
  }
  if (/^\d+$/.test(text)) {
    const help = "the largest is 9223372036854775807; add '.0' to make this a real";
    return { code: "literal-range", message: "this integer is too large", span, help };
  }
  if (/^\d/.test(text)) {
    return { code: "literal-range", message: "this real is too large", span, help: "the largest has 309 digits" };
  }
  const usual = /^\p{L}/u.test(text) ? "a name may use only A to Z, a to z and digits" : "remove it";
  const help = CURES.find(([pattern]) => pattern.test(text))?.[1] ?? usual;
  return { code: "stray-character", message: `${quoteOrName(text)} is not part of CD25`, span, help };
}
