import type { Span } from "../../compiler/text/source.js";
import type { Program } from "../../runtime/program.js";

/** What one line of a `.obj` file holds, with its size in bytes. */
export const ITEM_SIZES = { op16: 2, byte: 1, wyde: 2, quad: 4 } as const;
export type ItemKind = keyof typeof ITEM_SIZES;

/** A `.verify`: what must hold after each step on an address, and how many such steps there must be. */
export interface Check {
  readonly address: number;
  readonly test: "pass" | "fail" | { readonly register: number; readonly value: number };
  readonly count: number;
  readonly span: Span;
}

export interface YardProgram extends Program {
  /** By address. A byte that no item covers is an item of its own. */
  readonly items: ReadonlyMap<number, ItemKind>;
  readonly checks: readonly Check[];
}
