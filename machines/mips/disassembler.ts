import type { Segment } from "../../runtime/program.js";
import { toLittleEndian } from "../kit/bits.js";
import { type Decoded, disassembleImage, type DisassemblySyntax } from "../kit/disassembly.js";
import { decode, destinationOf, showBasic } from "./encoding.js";
import { dataRegions, hexWord, isText, type Layout, within } from "./layouts.js";
import type { MipsProgram } from "./program.js";

/** The assembler takes at most 16 bits for the code of a `break`. */
const LARGEST_CODE = 0xffff;

function decodeWord(read: (address: number) => number | undefined, address: number): Decoded {
  const word = [0, 1, 2, 3].reduce((sum, index) => sum | ((read(address + index) ?? 0) << (8 * index)), 0);
  const basic = decode(word, address);
  const target = basic && destinationOf(basic);
  const raw = `.inst ${hexWord(word)}`;
  const writable = basic !== undefined && (basic.instruction.operands[0] !== "code" || word >>> 6 <= LARGEST_CODE);
  return {
    units: toLittleEndian(word, 4),
    target,
    text(label) {
      if (!writable) return raw;
      return target !== undefined && label === undefined
        ? `${raw} # ${showBasic(basic)}`
        : showBasic(basic, () => label ?? "");
    },
  };
}

function showData(bytes: readonly number[], address: number): string {
  const text = String.fromCharCode(...bytes);
  if (bytes.every((byte) => byte === 0)) return `.space ${bytes.length}`;
  if (/^[ -~\n\t]{2,}\0?$/.test(text) && !(bytes.length === 4 && address % 4 === 0 && text.endsWith("\0"))) {
    return `${text.endsWith("\0") ? ".asciiz" : ".ascii"} ${JSON.stringify(text.replace("\0", ""))}`;
  }
  if (address % 4 !== 0 || bytes.length % 4 !== 0) return `.byte ${bytes.map((byte) => (byte << 24) >> 24).join(", ")}`;
  const words = Array.from(new Int32Array(Uint8Array.from(bytes).buffer));
  return `.word ${words.map((word) => (Math.abs(word) < 1 << 20 ? String(word) : hexWord(word))).join(", ")}`;
}

function sectionAt(layout: Layout, address: number): string {
  if (isText(layout, address)) return within(layout.text, address) ? ".text" : ".ktext";
  return within(layout.kernelData, address) ? ".kdata" : ".data";
}

/** In the compact configurations one region starts where another ends, and a segment may lie across both. */
function splitAtRegions(layout: Layout, { address, units }: Segment): Segment[] {
  const [data, , ...rest] = dataRegions(layout);
  const cuts = [data, ...rest, layout.text, layout.kernelText]
    .map((region) => (region?.first ?? 0) - address)
    .filter((cut) => cut > 0 && cut < units.length)
    .sort((a, b) => a - b);
  const all = Array.from(units);
  return [0, ...cuts].map((cut, index) => ({ address: address + cut, units: all.slice(cut, cuts[index]) }));
}

export function disassemble({ image, entry, symbols, placements, settings: { layout } }: MipsProgram): string {
  const syntax: DisassemblySyntax = {
    unitDigits: 2,
    comment: "#",
    labelSuffix: ":",
    dataWidth: 32,
    decode: (read, address) => (address % 4 === 0 && isText(layout, address) ? decodeWord(read, address) : undefined),
    data: showData,
    origin: (address) => [`${sectionAt(layout, address)} ${hexWord(address)}`],
  };
  const elsewhere = entry !== layout.text.first;
  const labels = elsewhere ? new Map([["main", entry], ...symbols]) : symbols;
  const segments = image.flatMap((segment) => splitAtRegions(layout, segment));
  // The kit shows bytes in the order of memory, but people read an instruction as one word.
  const lines = disassembleImage(segments, syntax, { labels, placements }).map((line) =>
    line.replace(/(?<=# [\da-f]+ {2})(\w\w)(\w\w)(\w\w)(\w\w)$/, "$4$3$2$1"),
  );
  return [
    ...(elsewhere ? ["        .globl main                 # run it with --start-at-main"] : []),
    ...lines,
    "",
  ].join("\n");
}
