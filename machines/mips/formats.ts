/** The object files: Intel HEX for a whole program, and MARS's dumps of the text segment. */
import { decodeSource, decodeText, type InputFile } from "../../compiler/text/decode.js";
import type { Outcome } from "../../compiler/text/diagnostic.js";
import { collect, reject, type Report } from "../../compiler/text/report.js";
import { lineSpans, type Source, type Span, textOf } from "../../compiler/text/source.js";
import type { MachineOptions } from "../../runtime/machine.js";
import { ImageBuilder } from "../kit/assembler/image.js";
import { toLittleEndian } from "../kit/bits.js";
import type { ObjectFormat } from "../kit/target.js";
import { DUMP_FORMATS, textDump } from "./dumps.js";
import { readIntelHex, writeIntelHex } from "./intel-hex.js";
import { dataRegions, hexWord, isText, within } from "./layouts.js";
import { type MipsProgram, settingsFrom } from "./program.js";

/** Adds a file to the image, and returns its entry if it names one. */
type Reader = (source: Source, put: ImageBuilder["write"], textBase: number, report: Report) => number | undefined;

function load(files: readonly InputFile[], options: MachineOptions, reader: Reader): Outcome<MipsProgram> {
  return collect("load", (report) => {
    const settings = settingsFrom(options);
    const { layout } = settings;
    const builder = new ImageBuilder(2 ** 32);
    const exists = (at: number): boolean => isText(layout, at) || dataRegions(layout).some((each) => within(each, at));
    const put = (address: number, bytes: ArrayLike<number>, span?: Span): void => {
      const last = address + bytes.length - 1;
      if (!exists(address) || (!exists(last) && !exists(last - (last % 4)))) {
        const help = "if it was assembled with --memory-config, give the same option now";
        reject({ code: "memory-full", message: `there is no memory for the bytes at ${hexWord(address)}`, span, help });
      }
      builder.write(address, bytes, span);
    };
    const entries = files.map((file) => reader(decodeSource(file), put, layout.text.first, report));
    const entry = entries.find((each) => each !== undefined) ?? layout.text.first;
    const nothing = { symbols: new Map(), labels: new Map(), farBranches: new Map(), filledPages: new Set<number>() };
    return { image: builder.segments("reject"), entry, settings, placements: [], statements: [], ...nothing };
  });
}

/** Enough of a file's start to tell what it is. */
function opening({ bytes }: InputFile): string {
  return decodeText(bytes.subarray(0, 512)).trimStart();
}

function dumpFormat(name: string, extension: string): ObjectFormat<MipsProgram> {
  const write = (program: MipsProgram): Outcome<string | Uint8Array> =>
    collect("assembly", (report) => {
      const dump = textDump(program);
      if (program.image.reduce((total, { units }) => total + units.length, 0) > 4 * dump.words.length) {
        const message = `${name} holds only the text from ${hexWord(dump.address)} on, and this program has more`;
        report.warn({ code: "partial-dump", message, help: "the format ihex holds everything" });
      }
      return DUMP_FORMATS.get(name)?.(dump);
    });
  return { name: name.toLowerCase(), extension, write };
}

/** A dump with one word on each line, which can be read back. */
function wordsFormat(name: string, digits: RegExp, radix: number): ObjectFormat<MipsProgram> {
  const reader: Reader = (source, put, textBase, report) => {
    let address = textBase;
    for (const span of lineSpans(source)) {
      const text = textOf(span).trim();
      if (text === "") continue;
      if (digits.test(text)) put(address, toLittleEndian(parseInt(text, radix), 4), span);
      else report.error({ code: "bad-record", message: `each line of a ${name} dump is one 32-bit word`, span });
      address += 4;
    }
    return undefined;
  };
  return {
    ...dumpFormat(name, ".txt"),
    recognises: (file) => digits.test(/^\S*(?=[^\S\r\n]*(?:[\r\n]|$))/.exec(opening(file))?.[0] ?? ""),
    read: (files, options) => load(files, options, reader),
  };
}

export const FORMATS: readonly [ObjectFormat<MipsProgram>, ...ObjectFormat<MipsProgram>[]] = [
  {
    name: "ihex",
    extension: ".hex",
    recognises: (file) => /^:[\da-f]{8}/i.test(opening(file)),
    read: (files, options) => load(files, options, readIntelHex),
    write: (program) => ({ value: writeIntelHex(program), diagnostics: [] }),
  },
  wordsFormat("HexText", /^[\da-f]{8}$/i, 16),
  wordsFormat("BinaryText", /^[01]{32}$/, 2),
  dumpFormat("Binary", ".bin"),
  dumpFormat("HEX", ".hex"),
  dumpFormat("AsciiText", ".txt"),
  dumpFormat("SegmentWindow", ".txt"),
];
