/** The formats of MARS's `dump` command, and its listing of the text segment. */
import { lineOf } from "../../compiler/text/source.js";
import { imageReader } from "../kit/assembler/image.js";
import { hex, toBigEndian, toLittleEndian } from "../kit/bits.js";
import { type Basic, branchOffset, decode, joinOperands, kindOf } from "./encoding.js";
import { intelRecord, END_RECORD } from "./intel-hex.js";
import { hexWord, isText, within } from "./layouts.js";
import type { MipsProgram } from "./program.js";

/** Consecutive words of a program's memory. */
export interface Dump {
  readonly program: MipsProgram;
  readonly address: number;
  readonly words: readonly number[];
}

const TEXT_HEADING = " Address    Code        Basic                     Source\n\n";
const CONTROL_NAMES: Readonly<Record<number, string>> = { 0: "0", 8: "b", 9: "t", 10: "n", 11: "v", 12: "f", 13: "r" };

/** Four characters, the most significant first, in three columns each. */
export function asciiWord(word: number): string {
  const show = (byte: number): string =>
    byte in CONTROL_NAMES ? `\\${CONTROL_NAMES[byte]!}` : byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : ".";
  return toBigEndian(word, 4)
    .map((byte) => show(byte).padStart(3))
    .join("");
}

/** Registers by number, and every other value in hexadecimal. */
function basicColumn({ instruction, values }: Basic, address: number, mnemonic = instruction.mnemonic): string {
  const texts = instruction.operands.map((field, index) => {
    const value = values[index] ?? 0;
    if (kindOf(field) === "register" || field === "c0") return `$${value}`;
    return kindOf(field) === "float" ? `$f${value}` : hexWord(field === "label" ? branchOffset(address, value) : value);
  });
  return `${mnemonic} ${joinOperands(instruction, texts, ",")}`;
}

/** Makes the function that gives the row of one word of text. */
function textRows({ statements }: MipsProgram): (word: number, address: number) => string {
  const written = new Map<number, { basic: Basic; spelling: string | undefined; source: string }>();
  for (const statement of statements) {
    statement.expansion.forEach((basic, index) => {
      const source = index > 0 ? "" : String(lineOf(statement.span)).padEnd(5) + statement.source();
      written.set(statement.address + 4 * index, { basic, spelling: statement.spelling, source });
    });
  }
  return (word, address) => {
    const { basic = decode(word, address), spelling, source = "" } = written.get(address) ?? {};
    const column = (basic === undefined ? "" : basicColumn(basic, address, spelling)).padEnd(22).slice(0, 22);
    return `${hexWord(address)}  ${hexWord(word)}  ${column}${source.padEnd(5)}\n`;
  };
}

function segmentWindow({ program, address, words }: Dump): string {
  const { text, data } = program.settings.layout;
  if (within(text, address)) {
    const row = textRows(program);
    return TEXT_HEADING + words.map((word, index) => row(word, address + 4 * index)).join("");
  }
  // MARS writes only whole rows, and only of user data.
  return Array.from({ length: within(data, address) ? words.length >> 3 : 0 }, (_, row) => {
    const cells = words.slice(8 * row, 8 * row + 8).map((word) => `${hexWord(word)} `);
    return `${hexWord(address + 32 * row)}    ${cells.join("")}\n`;
  }).join("");
}

function eachWord(line: (word: number, index: number) => string): (dump: Dump) => string {
  return ({ words }) => words.map((word, index) => `${line(word >>> 0, index)}\n`).join("");
}

/** By MARS's names for them. */
export const DUMP_FORMATS: ReadonlyMap<string, (dump: Dump) => string | Uint8Array> = new Map(
  Object.entries({
    Binary: ({ words }: Dump) => Uint8Array.from(words.flatMap((word) => toLittleEndian(word, 4))),
    HexText: eachWord((word) => hex(word, 8)),
    BinaryText: eachWord((word) => word.toString(2).padStart(32, "0")),
    AsciiText: eachWord(asciiWord),
    HEX: (dump: Dump) =>
      `${eachWord((word, index) => intelRecord(4 * index, 0, toBigEndian(word, 4)))(dump)}${END_RECORD}\n`,
    SegmentWindow: segmentWindow,
  }),
);

function wordsFrom(
  read: (address: number) => number | undefined,
  start: number,
  more: (at: number) => boolean,
): number[] {
  const words: number[] = [];
  for (let at = start; more(at) && read(at) !== undefined; at += 4) {
    words.push([0, 1, 2, 3].reduce((word, index) => word | ((read(at + index) ?? 0) << (8 * index)), 0));
  }
  return words;
}

/** The words of user text, up to the first that is missing. */
export function textDump(program: MipsProgram): Dump {
  const { text } = program.settings.layout;
  return {
    program,
    address: text.first,
    words: wordsFrom(imageReader(program.image), text.first, (at) => within(text, at)),
  };
}

/** Every word of text and kernel text: its address, code, basic instruction and source. */
export function listing(program: MipsProgram): string {
  const { layout } = program.settings;
  const read = imageReader(program.image);
  const row = textRows(program);
  const rows = program.image.flatMap(({ address, units }) => {
    const starts = [address, layout.text.first, layout.kernelText.first].filter(
      (start, index) => index === 0 || (start > address && start < address + units.length),
    );
    return starts.flatMap((start) =>
      wordsFrom(read, start, (at) => isText(layout, at)).map((word, index) => row(word, start + 4 * index)),
    );
  });
  return TEXT_HEADING + rows.join("");
}
