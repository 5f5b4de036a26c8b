/** The `.lcode` image that stolas writes and Logisim loads into the program ROM. */
import { decodeSource, type InputFile } from "../../compiler/text/decode.js";
import { collect, reject } from "../../compiler/text/report.js";
import { lineSpans, type Source } from "../../compiler/text/source.js";
import type { Program } from "../../runtime/program.js";
import { Cursor } from "../kit/assembler/cursor.js";
import { ImageBuilder } from "../kit/assembler/image.js";
import { hex, hexOfUnits } from "../kit/bits.js";
import type { ObjectFormat } from "../kit/target.js";
import { entryOf, MEMORY_WORDS, PROGRAM_ROM } from "./board.js";

const HEADER = "v3.0 hex words addressed";
const HEADER_PATTERN = /v3\.0\s+hex\s+words\s+addressed/y;
const WORDS_A_LINE = 8;

/** Addresses in the file count from the program ROM and wrap round, so this converts either way. */
function rebase(address: number): number {
  return address ^ PROGRAM_ROM;
}

function write({ image }: Program): string {
  const lines: { at: number; words: number[] }[] = [];
  for (const { address, units } of image) {
    for (let index = 0; index < units.length; index++) {
      const at = rebase(address + index);
      if (index === 0 || at % WORDS_A_LINE === 0) lines.push({ at, words: [] });
      lines.at(-1)?.words.push(units[index] ?? 0);
    }
  }
  const rows = lines.sort((a, b) => a.at - b.at).map(({ at, words }) => `${hex(at, 4)}: ${hexOfUnits(words, 4, " ")}`);
  return `${[HEADER, ...rows].join("\n")}\n`;
}

function readRow(cursor: Cursor, image: ImageBuilder): void {
  const start = cursor.expect(/[\da-f]{1,4}(?=\s*:)/iy, "an address of up to four hexadecimal digits and a colon");
  cursor.take(":");
  for (let at = parseInt(start.text, 16); !cursor.atEnd(); at++) {
    // stolas prints a negative /define with eight digits.
    const { text, span } = cursor.expect(/[\da-f]{1,8}(?![^\s#])/iy, "a word in hexadecimal");
    if (at >= MEMORY_WORDS) reject({ code: "memory-full", message: "this word is past the end of memory", span });
    image.write(rebase(at), [parseInt(text, 16) & 0xffff], span);
  }
}

function* cursors(source: Source): Generator<Cursor> {
  for (const line of lineSpans(source)) {
    const cursor = new Cursor(line, /#/y);
    if (!cursor.atEnd()) yield cursor;
  }
}

function recognises(file: InputFile): boolean {
  const { text } = decodeSource(file);
  const wordWide = /^\s*v3\.0\s+hex\s+words\s+addressed\s+[\da-f]+:\s*[\da-f]{4}/i.test(text);
  return wordWide || (file.name.toLowerCase().endsWith(".lcode") && /^\s*(v\d|[\da-f]+:\s*[\da-f]{4}\b|$)/i.test(text));
}

export const LCODE: ObjectFormat = {
  name: "lcode",
  extension: ".lcode",
  recognises,
  write: (program) => ({ value: write(program), diagnostics: [] }),
  read: (files) =>
    collect("load", (report) => {
      const image = new ImageBuilder(MEMORY_WORDS);
      for (const file of files) {
        const [header, ...rows] = cursors(decodeSource(file));
        if (header === undefined) reject({ code: "empty-file", message: `${file.name} is empty` });
        header.expect(HEADER_PATTERN, `the heading '${HEADER}'`);
        header.expectEnd();
        for (const row of rows) report.attempt(() => readRow(row, image));
      }
      const segments = image.segments("reject");
      return { image: segments, entry: entryOf(segments), symbols: new Map(), labels: new Map(), placements: [] };
    }),
};
