/** The two ways of getting a program into Verilog: assignments to paste, and a file for `$readmemh`. */
import { decodeSource, type InputFile } from "../../compiler/text/decode.js";
import type { Outcome } from "../../compiler/text/diagnostic.js";
import { collect, reject } from "../../compiler/text/report.js";
import { lineSpans, type Span } from "../../compiler/text/source.js";
import type { Program, Segment } from "../../runtime/program.js";
import { Cursor, type Token } from "../kit/assembler/cursor.js";
import { ImageBuilder } from "../kit/assembler/image.js";
import { checkRange } from "../kit/assembler/mistakes.js";
import { hex } from "../kit/bits.js";
import type { ObjectFormat } from "../kit/target.js";
import { MEMORY_WORDS } from "./instructions.js";

/** Takes one word. Addresses from `MEMORY_WORDS` upward are data memory. */
type Put = (address: number, word: number, span: Span) => void;

const COMMENT = /\/\//y;

function firstLine(file: InputFile): string {
  return /^[^\S\n]*(?!\/\/)(\S.*)/m.exec(decodeSource(file).text)?.[1] ?? "";
}

function parseWord({ text, span }: Token, radix: number): number {
  return checkRange(parseInt(text.replaceAll("_", ""), radix), [0, 2 ** 32 - 1], "a word", span);
}

function load(files: readonly InputFile[], readItem: (cursor: Cursor, put: Put) => void): Outcome<Program> {
  return collect("load", (report) => {
    const [file] = files;
    if (file === undefined || files.length > 1) {
      reject({ code: "one-object", message: "KGP memory images cannot be linked", help: "give the assembly files" });
    }
    const code: (number | undefined)[] = [];
    const data = new ImageBuilder(MEMORY_WORDS);
    const put: Put = (address, word, span) => {
      if (address < MEMORY_WORDS) code[address] = word;
      else data.write(address - MEMORY_WORDS, [word], span);
    };
    let inComment = false;
    for (const line of lineSpans(decodeSource(file))) {
      const cursor = new Cursor(line, COMMENT);
      report.attempt(() => {
        while (inComment || !cursor.atEnd()) {
          if (inComment || cursor.take("/*") !== undefined) inComment = cursor.take(/.*?\*\//y) === undefined;
          else readItem(cursor, put);
          if (inComment) break;
        }
      });
    }
    if (code.length === 0 && !report.failed()) {
      report.warn({ code: "empty-program", message: "this file sets no word of instruction memory" });
    }
    const image = code.length === 0 ? [] : [{ address: 0, units: Array.from(code, (word) => word ?? 0) }];
    return { image, data: data.segments("overwrite"), entry: 0, symbols: new Map(), labels: new Map(), placements: [] };
  });
}

const isModule = (file: InputFile): boolean => /^(?:module\s+\w+\s*[(#;]|`timescale\b)/.test(firstLine(file));

/** In a whole Verilog module, only the constants assigned to memory words matter. */
function readModuleItem(cursor: Cursor, put: Put): void {
  cursor.skipBlanks();
  if (cursor.sees(/(?:mem|data)\s*\[\s*\d+\s*\]\s*<?=\s*\d+'/y)) readAssignment(cursor, put);
  else cursor.take(/\w+|\S/y);
}

function readAssignment(cursor: Cursor, put: Put): void {
  const help = "a line is written mem[0] <= 32'b…;";
  const memory = cursor.expect(/mem|data/y, "'mem' or 'data'", help);
  cursor.expect("[", "'['", help);
  const index = cursor.expect(/\d+/y, "an address", help);
  const address = checkRange(Number(index.text), [0, MEMORY_WORDS - 1], "an address", index.span);
  cursor.expect(/\]\s*<?=\s*32'/y, "] <= 32'", help);
  const base = cursor.expect(/[bdh]/iy, "b, d or h", help).text.toLowerCase();
  const [digits, radix] =
    base === "b" ? [/[01][01_]*/y, 2] : base === "d" ? [/\d[\d_]*/y, 10] : [/[\da-f][\da-f_]*/iy, 16];
  const word = parseWord(cursor.expect(digits, "the word's digits", help), radix);
  cursor.expect(";", "';'", help);
  put(memory.text === "mem" ? address : MEMORY_WORDS + address, word, index.span);
}

function assignments(memory: string, segments: readonly Segment[]): string {
  const line = (address: number, word: number): string =>
    `${memory}[${address}] <= 32'b${word.toString(2).padStart(32, "0")};\n`;
  return segments.flatMap(({ address, units }) => Array.from(units, (word, at) => line(address + at, word))).join("");
}

export const verilog: ObjectFormat = {
  name: "verilog",
  extension: ".v",
  recognises: (file) => /^(?:mem|data)\s*\[/.test(firstLine(file)) || isModule(file),
  read: (files) => load(files, files.some(isModule) ? readModuleItem : readAssignment),
  write: ({ image, data = [] }) => ({ value: assignments("mem", image) + assignments("data", data), diagnostics: [] }),
};

function hexWords(base: number, segments: readonly Segment[]): string {
  const lines = segments.flatMap(({ address, units }) => [
    `@${hex(base + address, 1)}\n`,
    ...Array.from(units, (word) => `${hex(word, 8)}\n`),
  ]);
  return lines.join("");
}

export const readmemh: ObjectFormat = {
  name: "readmemh",
  extension: ".mem",
  recognises: (file) => /^(?:@[\da-f]+|[\da-f]{8})(?:$|\s*\/\/|\s+(?:[\da-f@]|$))/i.test(firstLine(file)),
  read(files) {
    let address = 0;
    return load(files, (cursor, put) => {
      const moves = cursor.take("@") !== undefined;
      const number = cursor.expect(/[\da-f][\da-f_]*(?!\w)/iy, "a hexadecimal number");
      if (moves) address = parseWord(number, 16);
      else put(address++, parseWord(number, 16), number.span);
    });
  },
  write: ({ image, data = [] }) => ({ value: hexWords(0, image) + hexWords(MEMORY_WORDS, data), diagnostics: [] }),
};
