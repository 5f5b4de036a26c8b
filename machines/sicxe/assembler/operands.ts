/** Reads expressions, constants and the operands of instructions. */
import { reject } from "../../../compiler/text/report.js";
import { joinSpans } from "../../../compiler/text/source.js";
import { Cursor } from "../../kit/assembler/cursor.js";
import { evaluateNumber, type Expression, parseExpression } from "../../kit/assembler/expressions.js";
import { checkRange, rejectUnknown } from "../../kit/assembler/mistakes.js";
import { takeQuoted } from "../../kit/assembler/strings.js";
import { alignUp, toBigEndian } from "../../kit/bits.js";
import { floatToBytes, Use } from "../encoding.js";
import { Register } from "../instructions.js";

export type DataType = "BYTE" | "WORD" | "FLOT";

export const NAME = /[\p{L}_][\p{L}\p{N}_]*/uy;
export const HERE = "*";
export const RANGES = { BYTE: [-128, 255], WORD: [-(2 ** 23), 2 ** 24 - 1] } as const;

const LEVELS = [
  ["+", "-"],
  ["*", "/", "%"],
] as const;
const REGISTERS = new Map(
  Object.entries(Register).filter((entry): entry is [string, Register] => typeof entry[1] === "number"),
);

function term(cursor: Cursor): Expression {
  const signs = cursor.take(/[+-]+/y);
  const number = cursor.take(/(?:0x[\da-f]+|0o[0-7]+|0b[01]+|\d+)(?!\w)/iy);
  const help = cursor.sees(/\s*\d/y) ? "hexadecimal is written 0x1F" : undefined;
  const { text, span } = number ?? cursor.take(HERE) ?? cursor.expect(NAME, "a number or a symbol", help);
  if (number === undefined && cursor.sees(/['"]/y)) {
    const message = "a constant in quotes cannot stand here";
    reject({ code: "expected", message, span, help: "put it in a BYTE, or make it a literal, as in =C'A'" });
  }
  const operand: Expression =
    number === undefined ? { kind: "symbol", name: text, span } : { kind: "number", value: Number(text), span };
  if (signs === undefined || signs.text.split("-").length % 2 === 1) return operand;
  const first: Expression = { kind: "number", value: 0, span: signs.span };
  return { kind: "chain", first, rest: [{ operator: "-", operand }], span: joinSpans(signs.span, span) };
}

/** In an instruction, a WORD or a BYTE, an expression ends at the first blank. */
export function parseTight(cursor: Cursor): Expression {
  return parseExpression(cursor, { term, levels: LEVELS, blanks: false });
}

export function parseLoose(cursor: Cursor): Expression {
  // A comment needs no marker, so it may start with one from another language, which is not two operators.
  const comment = cursor.text.slice(cursor.at).search(/\S\s(?:\/[/*]|\*\*|--\s)|\s\s(?:\/[/*]|\*\*|--\s)/);
  const short = new Cursor(cursor.line, /\./y, cursor.text.slice(0, comment < 0 ? undefined : cursor.at + comment + 1));
  short.at = cursor.at;
  const expression = parseExpression(short, { term, levels: LEVELS, blanks: true });
  cursor.at = short.at;
  return expression;
}

export function parseRegister(cursor: Cursor): Register {
  const word = cursor.expect(/\w+/y, "a register");
  return REGISTERS.get(word.text.toUpperCase()) ?? rejectUnknown("register", word, REGISTERS.keys());
}

function takeText(cursor: Cursor): number[] | undefined {
  if (cursor.take(/C(?=['"])/iy) !== undefined) {
    const escapes = { letters: "nrtbf0", hexadecimal: true };
    return (takeQuoted(cursor, "'", undefined, "utf8") ?? takeQuoted(cursor, '"', escapes, "utf8"))?.codes;
  }
  if (cursor.take(/X'/iy) === undefined) return undefined;
  const { text, span } = cursor.expect(/[\da-f]*/iy, "hexadecimal digits");
  cursor.expect("'", "a hexadecimal digit or the closing quote");
  if (text.length % 2 === 1) {
    reject({
      code: "odd-digits",
      message: "a byte takes two hexadecimal digits, and one is left over",
      span,
      help: "put a 0 in front",
    });
  }
  return (text.match(/../g) ?? []).map((pair) => parseInt(pair, 16));
}

function parseFloat(cursor: Cursor): number[] {
  const quoted = cursor.take(/F'/iy) !== undefined;
  const { text, span } = cursor.expect(/[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?(?!\w)/iy, "a number such as 1.5");
  if (quoted) cursor.expect("'", "the closing quote");
  if (!Number.isFinite(Number(text))) reject({ code: "out-of-range", message: "this is too large for a float", span });
  return floatToBytes(Number(text));
}

/** The operand of BYTE, WORD or FLOT: its bytes, or an expression that gives them later. */
export function parseData(cursor: Cursor, type: DataType): number[] | Expression {
  const bytes = takeText(cursor);
  if (bytes === undefined) return type === "FLOT" ? parseFloat(cursor) : parseTight(cursor);
  const length = alignUp(bytes.length, { BYTE: 1, WORD: 3, FLOT: 6 }[type]);
  return Array.from({ length }, (_, index) => bytes[index] ?? 0);
}

function parseLiteral(cursor: Cursor): number[] {
  // SicTools also lets one letter give the size, as in =B5.
  const size = cursor.take(/(?:BYTE|WORD|FLOT)\b|[BW](?=-?\d|[CX]['"])/iy)?.text.toUpperCase();
  const named = (["BYTE", "WORD", "FLOT"] as const).find((each) => size !== undefined && each.startsWith(size));
  const type = named ?? (cursor.sees(/\s*F'/iy) ? "FLOT" : cursor.sees(/\s*[CX]['"]/iy) ? "BYTE" : "WORD");
  const data = parseData(cursor, type);
  if (Array.isArray(data)) return data;
  const value = evaluateNumber(data, ({ span }) =>
    reject({
      code: "expected",
      message: "a literal must be a constant",
      span,
      help: "put this value in a WORD, or use #",
    }),
  );
  if (type === "BYTE") return toBigEndian(checkRange(value, RANGES.BYTE, "a byte", data.span), 1);
  return toBigEndian(checkRange(value, RANGES.WORD, "a word", data.span), 3);
}

export interface MemoryOperand {
  readonly use: Use;
  readonly indexed: boolean;
  /** A literal is a symbol too, whose name is its text. */
  readonly address: Expression;
  readonly literal?: readonly number[] | undefined;
}

export function parseMemoryOperand(cursor: Cursor): MemoryOperand {
  const mark = cursor.take(/[#@=]/y);
  const start = cursor.at - 1;
  const literal = mark?.text === "=" ? parseLiteral(cursor) : undefined;
  const address: Expression =
    literal === undefined
      ? parseTight(cursor)
      : { kind: "symbol", name: cursor.text.slice(start, cursor.at), span: cursor.spanFrom(start) };
  const use = mark?.text === "#" ? Use.Immediate : mark?.text === "@" ? Use.Indirect : Use.Simple;
  const index = cursor.take(",") && cursor.expect(/X\b/iy, "X", "X is the only index register");
  if (index !== undefined && use !== Use.Simple) {
    const message = `${use === Use.Immediate ? "an immediate" : "an indirect"} operand cannot be indexed`;
    reject({ code: "bad-addressing", message, span: index.span });
  }
  return { use, indexed: index !== undefined, address, literal };
}
