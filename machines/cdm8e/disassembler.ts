import type { Program } from "../../runtime/program.js";
import { hex, toSigned } from "../kit/bits.js";
import { type Decoded, disassembleImage, type DisassemblySyntax } from "../kit/disassembly.js";
import { CODE_SIZE } from "./architecture.js";
import { BY_OPCODE, type Row, sizeOf } from "./instructions.js";

type Read = (address: number) => number | undefined;

export function decode(read: Read, address: number): (Decoded & { readonly row: Row }) | undefined {
  const row = BY_OPCODE[read(address) ?? -1];
  if (row === undefined) return undefined;
  const units = Array.from({ length: sizeOf(row) }, (_, index) => read(address + index) ?? 0);
  const [first = 0, second = 0, third = 0] = units;
  const registers = [(first >> 2) & 3, first & 3].slice(2 - row.registers).map((number) => `r${number}`);
  const near = (address + 1 + toSigned(second, 8)) & (CODE_SIZE - 1);
  const target = row.value === "target" ? near : row.value === "address" ? second + 256 * third : undefined;
  const offset = row.mnemonic === "addsp" ? String(toSigned(second, 8)) : undefined;
  const value = target === undefined ? (offset ?? `0x${hex(second, 2)}`) : `0x${hex(target, 4)}`;
  const text = (label: string | undefined): string =>
    `${row.mnemonic} ${[...registers, ...(row.value === undefined ? [] : [label ?? value])].join(", ")}`.trim();
  return { row, units, target, text };
}

/** A zero byte is `move r0, r0`, but a run of them is empty memory. */
const GAP = 4;

function isInGap(read: Read, address: number): boolean {
  let start = address;
  while (address - start < GAP - 1 && read(start - 1) === 0) start--;
  return (
    read(address) === 0 && Array.from({ length: GAP }, (_, index) => read(start + index)).every((byte) => byte === 0)
  );
}

const SYNTAX: DisassemblySyntax = {
  unitDigits: 2,
  comment: "#",
  labelSuffix: ":",
  dataWidth: CODE_SIZE,
  decode(read, address) {
    const decoded = isInGap(read, address) ? undefined : decode(read, address);
    // The processor lets a branch wrap around the end of memory, but the assembler does not.
    const wraps = decoded?.row.value === "target" && Math.abs((decoded.target ?? 0) - address) > CODE_SIZE / 2;
    return wraps ? undefined : decoded;
  },
  data(units) {
    const bytes = units.map((unit) => hex(unit, 2)).join(" ");
    const pieces = bytes.match(/(?:00 ?){4,}|(?:(?!(?:00 ?){4})\w\w ?){1,8}/g) ?? [];
    const statements = pieces.map((piece) => {
      const values = piece.trim().split(" ");
      const empty = values.length >= GAP && values.every((value) => value === "00");
      return empty ? `ds ${values.length}` : `dc ${values.map((value) => `0x${value}`).join(", ")}`;
    });
    return statements.join("\n        ");
  },
  origin: (address) => [`asect 0x${hex(address, 4)}`],
};

export function disassemble(program: Program): string {
  return `${[...disassembleImage(program.image, SYNTAX, program), "        end"].join("\n")}\n`;
}
