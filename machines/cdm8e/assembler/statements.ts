/** One file as the parser leaves it: every macro expanded, and every control structure turned into gotos. */
import type { Span } from "../../../compiler/text/source.js";
import type { Operand } from "./syntax.js";

/** A place between statements. Layout gives it its offset in the section. */
export interface Mark {
  readonly kind: "mark";
  offset: number;
}

export interface Goto {
  readonly kind: "goto";
  readonly condition: number;
  readonly target: Operand | Mark;
  readonly span: Span;
  offset: number;
}

/** `any` is for `dc`: two bytes for an address, and one for a number. */
export type Field = number | (Operand & { readonly as: "byte" | "constant" | "address" | "target" | "any" });

export type Statement =
  | Mark
  | Goto
  | { readonly kind: "instruction" | "data"; readonly fields: readonly Field[]; readonly span: Span }
  | { readonly kind: "space"; readonly size: number; readonly span: Span };

export interface Label {
  /** An ext name has none. */
  readonly mark: Mark | undefined;
  readonly exported: boolean;
  readonly span: Span;
}

export interface Block {
  readonly kind: "asect" | "rsect" | "tplate";
  readonly name: string | undefined;
  readonly address: number;
  readonly span: Span;
  readonly labels: Map<string, Label>;
  readonly statements: Statement[];
}

export interface ParsedFile {
  /** The ext names that come before the first section. */
  readonly sharedLabels: ReadonlyMap<string, Label>;
  readonly blocks: readonly Block[];
}

export function newMark(): Mark {
  return { kind: "mark", offset: 0 };
}
