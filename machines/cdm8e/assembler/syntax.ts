/** The words and operands of the assembly language: Cdm8 extended Programmer's manual, appendix A. */
import { reject } from "../../../compiler/text/report.js";
import type { Span } from "../../../compiler/text/source.js";
import { quote } from "../../../compiler/text/wording.js";
import type { Cursor, Token } from "../../kit/assembler/cursor.js";
import { type Expression, type ExpressionSyntax, parseExpression } from "../../kit/assembler/expressions.js";
import { rejectUnknown } from "../../kit/assembler/mistakes.js";
import { takeQuoted } from "../../kit/assembler/strings.js";
import { CONDITION_CODES } from "../instructions.js";

export const COMMENT = /#/y;
export const NAME = /[A-Za-z_.][\w.]*/y;
export const REGISTERS = ["r0", "r1", "r2", "r3"];
const ESCAPES = { letters: "ntrabfv", hexadecimal: true, octal: "byte" } as const;

export interface Labels {
  readonly names: readonly Token[];
  readonly exported: boolean;
}

/** `a:`, `a>` or `a, b:`. */
export function takeLabels(cursor: Cursor): Labels | undefined {
  const start = cursor.at;
  const names: Token[] = [];
  for (let name; (name = cursor.take(NAME)) !== undefined;) {
    names.push(name);
    const mark = cursor.take(/[:>,]/y)?.text;
    if (mark === undefined) break;
    if (mark !== ",") return { names, exported: mark === ">" };
  }
  cursor.at = start;
  return undefined;
}

export function rejectIfRegister({ text, span }: Token, wanted: string, help?: string): void {
  if (!/^r\d+$/.test(text)) return;
  reject({ code: "expected", message: `expected ${wanted}, but ${quote(text)} is a register`, span, help });
}

export function readRegister(cursor: Cursor, help?: string): number {
  const token = cursor.expect(/[rR]\d+(?![\w.])/y, "a register, r0 to r3", help);
  if (REGISTERS.includes(token.text)) return REGISTERS.indexOf(token.text);
  const message = `there is no register ${quote(token.text)}`;
  return reject({ code: "unknown-register", message, span: token.span, help: "the registers are r0, r1, r2 and r3" });
}

export function readCondition(cursor: Cursor): number {
  const token = cursor.expect(NAME, "a condition, such as eq, ne or lt");
  return CONDITION_CODES.get(token.text) ?? rejectUnknown("condition", token, CONDITION_CODES.keys());
}

export function readNumber(cursor: Cursor, what: string): { readonly value: number; readonly span: Span } {
  const { text, span } = cursor.expect(/\d\w*/y, what);
  if (/^(?:0x[\da-fA-F]+|0b[01]+|\d+)$/.test(text)) return { value: Number(text), span };
  return reject({ code: "bad-number", message: `${quote(text)} is not a decimal, 0x or 0b number`, span });
}

const EXPRESSIONS: ExpressionSyntax = {
  levels: [["+", "-"]],
  blanks: true,
  term(cursor) {
    const name = cursor.take(NAME);
    if (name === undefined) return { kind: "number", ...readNumber(cursor, "a number or a label") };
    rejectIfRegister(name, "a number or a label");
    return { kind: "symbol", name: name.text, span: name.span };
  },
};

export interface Operand {
  readonly expression: Expression;
  /** From `low(…)` or `high(…)` around the whole expression. */
  readonly part?: "low" | "high" | undefined;
}

export function readOperand(cursor: Cursor): Operand {
  const wrapper = cursor.take(/(?:low|high)\s*\(/y)?.text;
  const expression = parseExpression(cursor, EXPRESSIONS);
  if (wrapper === undefined) return { expression };
  cursor.expect(")", "')'");
  return { expression, part: wrapper.startsWith("low") ? "low" : "high" };
}

export function takeText(cursor: Cursor): (Token & { readonly codes: number[] }) | undefined {
  const text = takeQuoted(cursor, '"', ESCAPES, "utf8");
  if (text !== undefined) return text;
  const character = takeQuoted(cursor, "'", ESCAPES, "utf8");
  if (character === undefined || /^'(?:.|\\x..|\\[0-7]{1,3}|\\.)'$/su.test(character.text)) return character;
  const help = "write text in double quotes";
  return reject({
    code: "bad-character",
    message: "single quotes hold just one character",
    span: character.span,
    help,
  });
}

/** An operand that may also be one byte of text. */
export function readByteOperand(cursor: Cursor): Operand {
  const text = takeText(cursor);
  if (text === undefined) return readOperand(cursor);
  const { codes, span } = text;
  if (codes.length === 1) return { expression: { kind: "number", value: codes[0]!, span } };
  return reject({ code: "out-of-range", message: `this text is ${codes.length} bytes, but only one fits here`, span });
}
