/** The values of numbers and strings, by MARS's rules. */
import { reject, type Report } from "../../../compiler/text/report.js";
import { quote } from "../../../compiler/text/wording.js";
import type { Token } from "./tokens.js";

const ESCAPES: Readonly<Record<string, string>> = { n: "\n", t: "\t", r: "\r", b: "\b", f: "\f", 0: "\0" };
const REAL = /^[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?[fd]?|Infinity|NaN)$/i;

function unescape(text: string): string {
  return text.replace(/\\(.?)/gs, (_, letter: string) => ESCAPES[letter] ?? letter);
}

function characterCode(quoted: string): number {
  const inside = quoted.slice(1, -1);
  return /^\\[0-7]{3}$/.test(inside) ? parseInt(inside.slice(1), 8) : unescape(inside).charCodeAt(0);
}

function magnitude(digits: string): number | undefined {
  if (/^(?:0|[1-9]\d{0,8}|0x0*[\da-f]{1,8})$/i.test(digits)) return Number(digits);
  if (digits.startsWith("'")) return characterCode(digits);
  if (/^0[0-7]+$/.test(digits) && parseInt(digits, 8) <= 2 ** 31) return parseInt(digits, 8);
  if (!/^\d+$/.test(digits)) return undefined;
  return Array.from(digits).reduce((value, digit) => (Math.imul(value, 10) + Number(digit)) | 0, 0);
}

/** Decimal, hexadecimal, octal or a character, wrapped to 32 bits; nothing if the text is none of them. */
export function parseWord(text: string): number | undefined {
  const value = magnitude(text.replace(/^[+-]/, ""));
  return value === undefined ? undefined : text.startsWith("-") ? -value | 0 : value | 0;
}

export function integerValue({ text, span }: Token): number {
  const value = parseWord(text);
  // MARS wraps a decimal number that is too large, but not one that is too small.
  const tooLarge = /^[+-]?0x[\da-f]+$/i.test(text) ? value === undefined : Number(text) < -(2 ** 31);
  if (tooLarge) reject({ code: "out-of-range", message: `${quote(text)} does not fit in 32 bits`, span });
  if (value !== undefined) return value;
  const help = REAL.test(text)
    ? "a real number goes in .float or .double, and is loaded with l.s or l.d"
    : "write decimal (10), hexadecimal (0xa), octal (012) or a character ('\\n')";
  return reject({ code: "bad-number", message: `${quote(text)} is not an integer`, span, help });
}

/** As Java reads a real; nothing if the text is not one. */
export function parseReal(text: string): number | undefined {
  const value = REAL.test(text) ? Number(text.replace(/[fd]$/i, "")) : NaN;
  return Number.isNaN(value) && !/^[+-]?NaN$/.test(text) ? undefined : value;
}

export function realValue({ text, span }: Token): number {
  const value = text.endsWith("'") ? parseWord(text) : parseReal(text);
  return value ?? reject({ code: "bad-number", message: `${quote(text)} is not a decimal number`, span });
}

/** The low eight bits of each character. */
export function stringBytes({ text, span }: Token, report: Report): number[] {
  let backslashes = 0;
  while (text.at(-2 - backslashes) === "\\") backslashes++;
  const endsInEscape = backslashes % 2 === 1;
  if (text.length < 2 || !text.endsWith('"') || endsInEscape) {
    const message = `this string has no closing quote${endsInEscape ? "" : ", so it loses its last character"}`;
    report.warn({ code: "open-string", message, span, help: 'close it with " on the same line' });
  }
  const characters = unescape(endsInEscape ? text.slice(1) : text.slice(1, -1));
  return Array.from({ length: characters.length }, (_, index) => characters.charCodeAt(index) & 0xff);
}
