/** Words of memory as the user sees and edits them. */
import { UsageError } from "../../runtime/fault.js";
import { parseInteger } from "../../runtime/plain-words.js";
import type { BitField, Word } from "../../runtime/processor.js";
import { realText } from "../../runtime/real-text.js";
import { fromBigEndian, hexOfUnits } from "../kit/bits.js";
import { B0, MEMORY_END, WORD } from "./module.js";
import { LOW_BITS, LOW_MASK, type State } from "./state.js";
import { Tag, tagName } from "./tags.js";

const CATEGORIES: Readonly<Record<Tag, NonNullable<Word["category"]>>> = {
  [Tag.UNDF]: "undefined",
  [Tag.INST]: "code",
  [Tag.INTG]: "number",
  [Tag.WIDE]: "number",
  [Tag.FLOT]: "number",
  [Tag.BOOL]: "boolean",
  [Tag.STRG]: "code",
  [Tag.ADDR]: "reference",
  [Tag.DESC]: "descriptor",
  [Tag.MSCW]: "control",
};

export function inMemory(address: number): boolean {
  return Number.isInteger(address) && address >= B0 && address < MEMORY_END;
}

/** A DESC's size and first address, or an MSCW's saved b2 and return address. */
export function halvesOf(state: State, word: number): [high: number, low: number] {
  const value = state.values[word]!;
  return [(value >> LOW_BITS) * (state.tag(word) === Tag.MSCW ? WORD : 1), value & LOW_MASK];
}

/** The word's 64 bits as the machine holds them, high byte first. */
export function bytesOf(state: State, word: number): Uint8Array {
  const bytes = new Uint8Array(WORD);
  const view = new DataView(bytes.buffer);
  const slice = (section: readonly number[], start: number): void =>
    bytes.set(section.slice(word * WORD - start, (word + 1) * WORD - start));
  const tag = state.tag(word);
  if (tag === Tag.INST) slice(state.module.code, B0);
  else if (tag === Tag.STRG) slice(state.module.strings, state.layout.strings);
  else if (tag === Tag.FLOT) view.setFloat64(0, state.number(word));
  else if (tag === Tag.DESC || tag === Tag.MSCW)
    halvesOf(state, word).forEach((half, at) => view.setUint32(4 * at, half));
  else if (tag !== Tag.UNDF) view.setBigInt64(0, state.integer(word));
  return bytes;
}

/** As a string of the assembly language. */
export function quoteBytes(bytes: ArrayLike<number>): string {
  const escapes: Readonly<Record<number, string>> = { 0: "\\0", 9: "\\t", 10: "\\n", 34: '\\"', 92: "\\\\" };
  const show = (byte: number): string =>
    escapes[byte] ?? (byte < 32 || byte > 126 ? `\\x${hexOfUnits([byte], 2)}` : String.fromCharCode(byte));
  return `"${Array.from(bytes, show).join("")}"`;
}

export function valueText(state: State, word: number): string {
  const [high, low] = halvesOf(state, word);
  switch (state.tag(word)) {
    case Tag.UNDF:
      return "undefined";
    case Tag.INST:
      return bytesOf(state, word).join(" ");
    case Tag.STRG:
      return quoteBytes(bytesOf(state, word));
    case Tag.FLOT:
      return realText(state.number(word));
    case Tag.BOOL:
      return String(state.number(word) !== 0);
    case Tag.DESC:
      return `size ${high} at ${low}`;
    case Tag.MSCW:
      return `b2 ${high}, return to ${low}`;
    case Tag.WIDE:
      return String(state.integer(word));
    default:
      return String(state.number(word));
  }
}

/** "INTG 5". */
export function showWord(state: State, word: number): string {
  return state.tag(word) === Tag.UNDF ? "UNDF" : `${tagName(state.tag(word))} ${valueText(state, word)}`;
}

function fieldsOf(tag: Tag, bytes: Uint8Array): BitField[] {
  const half = (name: string, high: 63 | 31, meaning: string): BitField => {
    return { name, high, width: 32, value: String(fromBigEndian(bytes, high === 63 ? 0 : 4, 4)), meaning };
  };
  if (tag === Tag.DESC) return [half("size", 63, "words in the array"), half("start", 31, "its first word")];
  if (tag === Tag.MSCW) return [half("b2", 63, "the caller's frame"), half("return", 31, "where the caller goes on")];
  return [];
}

export function describeWord(state: State, word: number): Word {
  const tag = state.tag(word);
  const bytes = bytesOf(state, word);
  const fields = fieldsOf(tag, bytes);
  return {
    address: word * WORD,
    size: WORD,
    hex: hexOfUnits(bytes, 2),
    text: valueText(state, word),
    tag: tagName(tag),
    category: CATEGORIES[tag],
    ...(fields.length > 0 && { fields }),
  };
}

/** The tag follows from what was typed, except that a whole number put in a FLOT or an ADDR keeps that tag. */
export function editWord(state: State, address: number, typed: string): void {
  if (!(address >= state.b1 && address < state.sp + WORD)) {
    throw new UsageError(`only a word on the stack can be changed, and ${address} is not on it`);
  }
  const word = address >> 3;
  const tag = state.tag(word);
  const text = typed.trim().toLowerCase();
  const whole = parseInteger(text);
  if (text === "true" || text === "false") {
    state.set(word, Tag.BOOL, Number(text === "true"));
  } else if (whole === undefined) {
    if (text === "" || Number.isNaN(Number(text))) throw new UsageError(`'${typed}' is not a number, true or false`);
    state.set(word, Tag.FLOT, Number(text));
  } else if (tag === Tag.FLOT || tag === Tag.ADDR) {
    if (tag === Tag.ADDR && !inMemory(Number(whole))) throw new UsageError(`there is no memory at ${whole}`);
    state.set(word, tag, Number(whole));
  } else {
    if (BigInt.asIntN(64, whole) !== whole) throw new UsageError(`${whole} does not fit in 64 bits`);
    state.setInteger(word, whole);
  }
}
