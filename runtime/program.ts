import type { SourceMap, Span } from "./debug-info.js";

/** Consecutive addressing units: bytes on most machines, whole words on others. */
export interface Segment {
  readonly address: number;
  readonly units: ArrayLike<number>;
}

/** Where one statement of an assembly file went. */
export interface Placement {
  /** A code position for an instruction (see `Machine.positionsPerUnit`), an address for data. */
  readonly address: number;
  /** In the same measure as `address`. */
  readonly size: number;
  readonly kind: "instruction" | "data";
  /** For a macro's expansion, the outermost call. */
  readonly span: Span;
}

/** What an assembler or a loader produces. A machine extends it with whatever else its processor needs. */
export interface Program {
  /** In address order. */
  readonly image: readonly Segment[];
  /** The first contents of data memory, on a machine that keeps it apart from code. */
  readonly data?: readonly Segment[];
  /** The code position of the first instruction. */
  readonly entry: number;
  /** Every name that the assembly defined, with its value. */
  readonly symbols: ReadonlyMap<string, number>;
  /** Those symbols that name instructions, with their code positions. */
  readonly labels: ReadonlyMap<string, number>;
  /** In source order; empty for a program loaded from an object file. */
  readonly placements: readonly Placement[];
  /** Present when the program was compiled from CD25. */
  readonly sourceMap?: SourceMap;
}
