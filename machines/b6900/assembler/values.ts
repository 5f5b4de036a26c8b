/** Literals and address couples. */
import { collect, reject } from "../../../compiler/text/report.js";
import { createSource, lineSpan, type Span } from "../../../compiler/text/source.js";
import { quote } from "../../../compiler/text/wording.js";
import { UsageError } from "../../../runtime/fault.js";
import { Cursor, type Token } from "../../kit/assembler/cursor.js";
import { checkRange } from "../../kit/assembler/mistakes.js";
import { takeQuoted } from "../../kit/assembler/strings.js";
import { Symbols } from "../../kit/assembler/symbols.js";
import { toEbcdic } from "../ebcdic.js";
import { fromDecimal } from "../numbers/decimal.js";
import type { Digits } from "../numbers/exact.js";
import { type Couple, descriptorFields, integerWord, type Item, MAX_INTEGER, MAX_LENGTH, MAX_LEVEL } from "../words.js";
import { maxDelta, SIZE, withTag } from "../words.js";
import { lookUp, NAME, type Names } from "./names.js";

export interface Value {
  readonly span: Span;
  /** Its 48 bits. */
  bits(): number;
  /** Whether it waits for a label further on, so that `bits` cannot be called yet. */
  readonly forward?: boolean;
  /** How it was written, if in decimal: a double can hold more of that than `bits` does. */
  readonly decimal?: string;
}

export const ESCAPES = { letters: "ntr" };
const DECIMAL = /-?\d+(\.\d+)?(e[+-]?\d+)?(?![\w.])/iy;
const RAW = /(0x[\da-f]+|0o[0-7]+)\b/iy;

export function realItem({ text, span }: Token, digits: Digits): Item {
  const item = fromDecimal(text, digits);
  if (typeof item !== "string") return item;
  const [size, format] = [item === "overflow" ? "large" : "small", digits === 13 ? "single" : "double"];
  const help = digits === 13 ? "singles run from about 8.8e-47 to 4.3e68; .double goes further" : undefined;
  return reject({ code: "out-of-range", message: `${quote(text)} is too ${size} for a ${format}`, span, help });
}

function decimalBits(token: Token): number {
  if (/[.e]/i.test(token.text)) return realItem(token, 13).word;
  const help = "add .0 to make it a real";
  return integerWord(checkRange(Number(token.text), [-MAX_INTEGER, MAX_INTEGER], "an integer", token.span, help));
}

function rawBits({ text, span }: Token): number {
  if (Number(text) < 2 ** 48) return Number(text);
  const help = "in .word, a tag is written first, as in 5:0x800000100200";
  return reject({ code: "out-of-range", message: `${quote(text)} has more than 48 bits`, span, help });
}

function descriptorBits(cursor: Cursor, names: Names): number {
  const length = wholeNumber(parseValue(cursor, names, false), MAX_LENGTH, "an array's length");
  const size = cursor.take(",") && cursor.expect(/(single|double|hex|bcl|ebcdic)\b/iy, "single, double, hex or ebcdic");
  cursor.expect(")", "')'");
  return descriptorFields(SIZE[(size?.text.toLowerCase() ?? "single") as keyof typeof SIZE], length);
}

function halfWord(names: Names, label: Token): number {
  const { segment, offset } = lookUp(names, label, "label");
  if (offset % 3 === 0 || segment.incomplete) return Math.floor(offset / 3);
  const message = `${quote(label.text)} is at syllable ${offset % 6}, but a half-word starts at syllable 0 or 3`;
  return reject({ code: "misaligned", message, span: label.span, help: "put .align before the label" });
}

/** `calls` allows `desc(…)` and `half(…)`, which do not nest. */
export function parseValue(cursor: Cursor, names: Names, calls = true): Value {
  cursor.skipBlanks();
  const start = cursor.at;
  const known = (bits: number): Value => ({ span: cursor.spanFrom(start), bits: () => bits });

  const raw = cursor.take(RAW);
  if (raw !== undefined) return known(rawBits(raw));
  const decimal = cursor.take(DECIMAL);
  if (decimal !== undefined) return { span: decimal.span, bits: () => decimalBits(decimal), decimal: decimal.text };
  const character = takeQuoted(cursor, "'", ESCAPES, "characters");
  if (character !== undefined) {
    if (character.codes.length === 1) return known(toEbcdic(String.fromCodePoint(character.codes[0]!)));
    const help = "longer text goes in a .string";
    reject({ code: "bad-character", message: "expected one character between the quotes", span: character.span, help });
  }
  if (calls && cursor.take(/desc\s*\(/iy)) return known(descriptorBits(cursor, names));
  if (calls && cursor.take(/half\s*\(/iy)) {
    const label = cursor.expect(NAME, "a label");
    cursor.expect(")", "')'");
    return { span: cursor.spanFrom(start), bits: () => halfWord(names, label), forward: !names.has(label.text) };
  }
  const name = cursor.expect(NAME, "a value");
  return { ...lookUp(names, name, "value").value, span: name.span };
}

export function wholeNumber(value: Value, highest: number, what: string): number {
  const bits = value.bits();
  if (bits <= MAX_INTEGER) return checkRange(bits, [0, highest], what, value.span);
  return reject({
    code: "out-of-range",
    message: `${what} must be a whole number from 0 to ${highest}`,
    span: value.span,
  });
}

/** `(level,delta)`, if that comes next. */
export function takeCouple(cursor: Cursor, names: Names): Couple | undefined {
  if (cursor.take("(") === undefined) return undefined;
  const level = wholeNumber(parseValue(cursor, names), MAX_LEVEL, "a couple's level");
  cursor.expect(",", "',' and a delta");
  const delta = wholeNumber(parseValue(cursor, names), maxDelta(0), "a couple's delta");
  cursor.expect(")", "')'");
  return { level, delta };
}

/** `[tag:]value` */
export function parseTagged(cursor: Cursor, names: Names): () => number {
  const first = parseValue(cursor, names);
  if (cursor.take(":") === undefined) return () => first.bits();
  const tag = wholeNumber(first, 7, "a tag");
  const value = parseValue(cursor, names);
  return () => withTag(tag, value.bits());
}

/** A word as a user types it into the debugger, which is as `.word` takes it. */
export function parseWord(text: string): number {
  const { value, diagnostics } = collect("assembly", () => {
    const cursor = new Cursor(lineSpan(createSource("", text), 1), undefined);
    const word = parseTagged(cursor, new Symbols());
    cursor.expectEnd();
    return word();
  });
  if (value !== undefined) return value;
  throw new UsageError(`${diagnostics[0]?.message ?? ""}; write a word like -7, 2.5, 0x1f or 5:desc(10)`);
}
