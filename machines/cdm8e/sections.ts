/** What the assembler and the object files give to the linker. Offsets count from the start of a section. */
import type { Span } from "../../compiler/text/source.js";
import type { Placement } from "../../runtime/program.js";

export interface Definition {
  readonly name: string;
  readonly offset: number;
  readonly exported: boolean;
  readonly span?: Span | undefined;
}

/** Bytes that depend on where something is placed. */
export interface Reference {
  readonly offset: number;
  readonly part: "low" | "high" | "both";
  /** The ext name whose address is added to `addend`; without one, it is the address of this rsect. */
  readonly external: string | undefined;
  readonly addend: number;
  readonly span?: Span | undefined;
}

export interface Section {
  /** An asect has none. */
  readonly name: string | undefined;
  /** 0 for an rsect. */
  readonly address: number;
  readonly bytes: number[];
  readonly labels: Definition[];
  readonly references: Reference[];
  readonly placements: Placement[];
  readonly span?: Span | undefined;
}

export function emptySection(name: string | undefined, address: number, span?: Span): Section {
  return { name, address, bytes: [], labels: [], references: [], placements: [], span };
}

export function bytesOf(value: number, part: Reference["part"]): number[] {
  const [low, high] = [value & 0xff, (value >> 8) & 0xff];
  return part === "both" ? [low, high] : [part === "low" ? low : high];
}

/** The section's bytes, with every reference filled in. */
export function patch(section: Section, addressOf: (external: string | undefined) => number): number[] {
  const bytes = section.bytes.slice();
  for (const { offset, part, external, addend } of section.references) {
    bytesOf(addressOf(external) + addend, part).forEach((byte, index) => (bytes[offset + index] = byte));
  }
  return bytes;
}

/** Joins rsects of the same name, in order. */
export function joinRsects(pieces: readonly Section[]): Section[] {
  const joined = new Map<string | Section, Section>();
  for (const piece of pieces) {
    const whole = joined.get(piece.name ?? piece) ?? emptySection(piece.name, piece.address, piece.span);
    joined.set(piece.name ?? piece, whole);
    const start = whole.bytes.length;
    for (const byte of piece.bytes) whole.bytes.push(byte);
    for (const label of piece.labels) whole.labels.push({ ...label, offset: start + label.offset });
    for (const placement of piece.placements)
      whole.placements.push({ ...placement, address: start + placement.address });
    for (const reference of piece.references) {
      const addend = reference.addend + (reference.external === undefined ? start : 0);
      whole.references.push({ ...reference, offset: start + reference.offset, addend });
    }
  }
  return [...joined.values()];
}
