/** Appendix B: numbers, names and the four addressing modes. */
import { reject, type Report } from "../../compiler/text/report.js";
import type { Span } from "../../compiler/text/source.js";
import { quote } from "../../compiler/text/wording.js";
import type { Cursor, Token } from "../kit/assembler/cursor.js";
import { type EscapeSyntax, takeQuoted } from "../kit/assembler/strings.js";
import { FP, Mode, SP } from "./instructions.js";

export const NAME = /[A-Za-z_]\w*/y;
export const ESCAPES: EscapeSyntax = { letters: "abfnrtv", octal: "word" };

/** A 16-bit number, or a name whose value may not be known yet. */
export type Immediate = number | Token;

export interface Operand {
  readonly mode: Mode;
  readonly register: number;
  readonly value: Immediate;
  readonly span: Span;
}

export function registerNumber(name: string): number | undefined {
  const lower = name.toLowerCase();
  if (/^r(\d|1[0-5])$/.test(lower)) return Number(lower.slice(1));
  return lower === "fp" ? FP : lower === "sp" ? SP : undefined;
}

function takeCharacter(cursor: Cursor): number | undefined {
  const quoted = takeQuoted(cursor, "'", ESCAPES, "characters");
  if (quoted === undefined) return undefined;
  const [code] = quoted.codes;
  if (code !== undefined && code <= 0xffff && quoted.codes.length === 1) return code;
  const help = "a string goes in double quotes, after 'dw'";
  return reject({ code: "bad-character", message: "single quotes hold one character", span: quoted.span, help });
}

function takeUnsigned(cursor: Cursor, report: Report): number | undefined {
  const token = cursor.take(/\d\w*/y);
  if (token === undefined) return takeCharacter(cursor);
  const { text, span } = token;
  if (!/^(0x[\da-f]+|0[0-7]*|[1-9]\d*)$/i.test(text)) {
    const help = /^\d+$/.test(text) ? "a leading 0 means octal, whose digits are 0 to 7" : "write 31, 0x1f or 037";
    reject({ code: "bad-number", message: `${quote(text)} is not a number`, span, help });
  }
  const value = BigInt(/^0\d/.test(text) ? `0o${text}` : text);
  const kept = Number(value & 0xffffn);
  if (value > 0xffffn) {
    report.warn({ code: "truncated", message: `${quote(text)} does not fit in 16 bits, and becomes ${kept}`, span });
  }
  return kept;
}

/** A number or a character, perhaps negated. */
export function readNumber(cursor: Cursor, report: Report, what = "a number"): number {
  const sign = cursor.take("-") === undefined ? 1 : -1;
  return (sign * (takeUnsigned(cursor, report) ?? cursor.expected(sign < 0 ? "a number" : what))) & 0xffff;
}

/** `here` is the value of `@`. */
export function readImmediate(cursor: Cursor, report: Report, here: number, what: string): Immediate {
  const name = cursor.take(NAME);
  if (name !== undefined && registerNumber(name.text) !== undefined) {
    reject({ code: "expected", message: `expected ${what}, found the register ${quote(name.text)}`, span: name.span });
  }
  if (name !== undefined) return name;
  if (cursor.take("@") !== undefined) {
    const sign = cursor.take(/[+-]/y)?.text;
    return sign === undefined ? here : (here + (sign === "+" ? 1 : -1) * readNumber(cursor, report)) & 0xffff;
  }
  const number = readNumber(cursor, report, what);
  const suffix = cursor.take(/[+-]\s*@/y)?.text;
  return suffix === undefined ? number : (number + (suffix.startsWith("+") ? here : -here)) & 0xffff;
}

function takeRegister(cursor: Cursor): number | undefined {
  const start = cursor.at;
  const register = registerNumber(cursor.take(NAME)?.text ?? "");
  if (register === undefined) cursor.at = start;
  return register;
}

export function readOperand(cursor: Cursor, report: Report, here: number): Operand {
  cursor.skipBlanks();
  const start = cursor.at;
  const operand = (mode: Mode, register: number, value: Immediate = 0): Operand => {
    return { mode, register, value, span: cursor.spanFrom(start) };
  };
  const direct = takeRegister(cursor);
  if (direct !== undefined) return operand(Mode.Register, direct);
  if (cursor.take("(") === undefined) {
    return operand(Mode.Immediate, 0, readImmediate(cursor, report, here, "an operand"));
  }
  const base =
    takeRegister(cursor) ?? cursor.expected("a register", "memory is reached through a register: (r1) or (r1+name)");
  if (cursor.take(")") !== undefined) return operand(Mode.Indirect, base);
  const sign = cursor.expect(/[+-]/y, "')', '+' or '-'").text;
  const offset = sign === "+" ? readImmediate(cursor, report, here, "an offset") : -readNumber(cursor, report) & 0xffff;
  cursor.expect(")", "')'");
  return operand(Mode.Offset, base, offset);
}
