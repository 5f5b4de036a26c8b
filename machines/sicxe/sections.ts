/** A control section, as the assembler makes it, an object file holds it and the linker takes it. */
import type { Span } from "../../compiler/text/source.js";
import type { Placement, Program, Segment } from "../../runtime/program.js";
import { hex } from "../kit/bits.js";

/** Characters in a name that an object file holds. */
export const NAME_LENGTH = 6;

export interface Export {
  readonly name: string;
  readonly address: number;
  /** A constant, which stays as it is when the section moves. An object file cannot say so. */
  readonly absolute: boolean;
  readonly span?: Span;
}

export interface Modification {
  /** A field of an odd number of half-bytes starts in the low half of this byte. */
  readonly address: number;
  readonly halfBytes: number;
  readonly sign: number;
  /** The import whose address is added or subtracted; without one, the distance that the section has moved. */
  readonly name: string | undefined;
  readonly span: Span;
}

/** Its addresses are those that it would have if it were loaded at `start`. */
export interface Section {
  readonly name: string;
  readonly span: Span | undefined;
  readonly start: number;
  readonly length: number;
  readonly exports: readonly Export[];
  readonly imports: readonly string[];
  readonly text: readonly Segment[];
  readonly modifications: readonly Modification[];
  readonly entry: number | undefined;
  /** These two are known only from source. */
  readonly symbols: readonly Export[];
  readonly placements: readonly Placement[];
}

export interface SicProgram extends Program {
  /** As they were before linking. */
  readonly sections: readonly Section[];
  /** Its imports may still be open, so it cannot run. */
  readonly unlinked: boolean;
}

export function upperHex(value: number, digits: number): string {
  return hex(value, digits).toUpperCase();
}

export function showAddress(address: number): string {
  return address < 0 ? String(address) : `0x${upperHex(address, 4)}`;
}
