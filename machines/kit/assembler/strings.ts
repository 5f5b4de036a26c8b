import { reject } from "../../../compiler/text/report.js";
import { quote } from "../../../compiler/text/wording.js";
import type { Cursor, Token } from "./cursor.js";

export interface EscapeSyntax {
  /** The letters that may follow a backslash, such as `nt0`. A backslash or either quote always may. */
  readonly letters: string;
  /** `\xHH` */
  readonly hexadecimal?: boolean;
  /** `\101`, as many of three digits as fit the unit. */
  readonly octal?: keyof typeof OCTAL;
  /** Whether a backslash before any other character is dropped. Otherwise it is an error. */
  readonly lenient?: boolean;
}

const OCTAL = { byte: /[0-3][0-7]{2}|[0-7]{1,2}/y, word: /[0-7]{1,3}/y };
const CONTROL_CODES: Readonly<Record<string, number>> = { 0: 0, a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };
/** Characters that stand for themselves in any quoted text. */
const PLAIN = /[\w ]+/y;
const encoder = new TextEncoder();

function readEscape(cursor: Cursor, syntax: EscapeSyntax): number {
  const start = cursor.at - 1;
  const octal = syntax.octal && cursor.takeAdjacent(OCTAL[syntax.octal]);
  if (octal !== undefined) return parseInt(octal.text, 8);
  const hexadecimal = syntax.hexadecimal === true ? cursor.takeAdjacent(/x[\da-fA-F]{2}/y) : undefined;
  if (hexadecimal !== undefined) return parseInt(hexadecimal.text.slice(1), 16);
  const letter = cursor.takeAdjacent(/./suy)?.text ?? "\\";
  if (syntax.letters.includes(letter)) return CONTROL_CODES[letter] ?? letter.charCodeAt(0);
  if ("\\'\"".includes(letter) || syntax.lenient === true) return letter.codePointAt(0) ?? 0;
  const known = Array.from(`${syntax.letters}\\'"`, (each) => `\\${each}`).join(" ");
  const message = `${quote(`\\${letter}`)} is not an escape`;
  return reject({ code: "bad-escape", message, span: cursor.spanFrom(start), help: `the escapes are ${known}` });
}

/**
 * Reads quoted text if it comes next, giving code points, or UTF-8 bytes if asked. With no `escapes` a backslash is
 * an ordinary character.
 */
export function takeQuoted(
  cursor: Cursor,
  mark: '"' | "'",
  escapes: EscapeSyntax | undefined,
  form: "characters" | "utf8",
): (Token & { readonly codes: number[] }) | undefined {
  if (cursor.take(mark) === undefined) return undefined;
  const start = cursor.at - 1;
  const codes: number[] = [];
  while (cursor.takeAdjacent(mark) === undefined) {
    for (const plain of cursor.takeAdjacent(PLAIN)?.text ?? "") codes.push(plain.charCodeAt(0));
    if (cursor.sees(mark)) continue;
    const character = cursor.takeAdjacent(/./suy)?.text;
    if (character === undefined) {
      const help = `close it with ${mark} on the same line`;
      reject({ code: "open-string", message: "this quoted text never ends", span: cursor.spanFrom(start), help });
    }
    if (character === "\\" && escapes !== undefined) codes.push(readEscape(cursor, escapes));
    else if (form === "utf8" && character > "\x7f") codes.push(...encoder.encode(character));
    else codes.push(character.codePointAt(0) ?? 0);
  }
  return { text: cursor.text.slice(start, cursor.at), span: cursor.spanFrom(start), codes };
}
