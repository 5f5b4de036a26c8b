import { lineOf, lineSpans, type Source, textOf } from "../../compiler/text/source.js";
import type { Placement } from "../../runtime/program.js";
import { hex, hexOfUnits } from "../kit/bits.js";
import { imageBytes, readWord, SLOTS, type SmiteProgram } from "./configuration.js";
import { decodeWord } from "./decode.js";

const DATA_BYTES_SHOWN = 8;

/** Each source line beside the opcode words that it starts, their literals and its data; then the symbols. */
export function listing(program: SmiteProgram): string {
  const { wordSize } = program;
  const bytes = imageBytes(program);
  const place = (address: number): string => `0x${hex(address, 5)}`;

  function describe({ kind, address, size }: Placement): string[] {
    if (kind === "data") {
      const shown = bytes.subarray(address, address + Math.min(size, DATA_BYTES_SHOWN));
      return [`${place(address)}  ${hexOfUnits(shown, 2)}${size > shown.length ? "+" : ""}`];
    }
    if (address % SLOTS !== 0) return [];
    const words = (decodeWord(program, bytes, address / SLOTS).end - address / SLOTS) / wordSize;
    return Array.from({ length: words }, (_, index) => {
      const at = address / SLOTS + index * wordSize;
      return `${place(at)}  ${hex(readWord(program, bytes, at), 2 * wordSize)}`;
    });
  }

  const cells = new Map<Source, string[][]>();
  for (const placement of program.placements) {
    const byLine = cells.get(placement.span.source) ?? [];
    cells.set(placement.span.source, byLine);
    (byLine[lineOf(placement.span)] ??= []).push(...describe(placement));
  }
  const width = place(0).length + 3 + 2 * Math.max(wordSize, DATA_BYTES_SHOWN);
  const rows = [...cells].flatMap(([source, byLine]) => [
    ...(cells.size > 1 ? [`${source.name}:`] : []),
    ...[...lineSpans(source)].flatMap((span, index) => {
      const [first = "", ...rest] = byLine[index + 1] ?? [];
      return [`${first.padEnd(width)} ${String(index + 1).padStart(5)}  ${textOf(span)}`.trimEnd(), ...rest];
    }),
  ]);
  const symbols = Array.from(program.symbols, ([name, address]) => `${place(address)}  ${name}`);
  return `${[...rows, ...(symbols.length > 0 ? ["", "Symbols"] : []), ...symbols].join("\n")}\n`;
}
