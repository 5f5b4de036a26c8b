/** The checked tree: every name resolved, every value typed, and every promotion written in. */
import type { BinaryOperation, Literal } from "../polish/fold.js";
import type { ArrayVariable, Field, Routine, Scalar, ScalarType } from "../polish/items.js";
import type { Source, Span } from "../text/source.js";

export interface ScalarPlace {
  readonly kind: "scalar";
  readonly type: ScalarType;
  readonly variable: Scalar;
  readonly span: Span;
}

export interface FieldPlace {
  readonly kind: "field";
  readonly type: ScalarType;
  readonly variable: ArrayVariable;
  readonly index: Value;
  readonly field: Field;
  readonly span: Span;
}

/** A whole array, or with an index a whole element. */
export interface Aggregate {
  readonly kind: "aggregate";
  readonly variable: ArrayVariable;
  readonly index: Value | undefined;
  readonly span: Span;
}

export type Place = ScalarPlace | FieldPlace | Aggregate;

export interface CheckedCall {
  readonly routine: Routine;
  readonly arguments: readonly (Value | Aggregate)[];
  readonly span: Span;
}

/** Applies one operator to the value so far and `operand`. */
export interface Step {
  /** Whether the value so far is an integer that must first become a real. */
  readonly promote: boolean;
  readonly operand: Value;
  readonly operation: BinaryOperation;
}

export type Value =
  | ScalarPlace
  | FieldPlace
  | ({ readonly type: ScalarType; readonly span: Span } & (
      | { readonly kind: "literal"; readonly literal: Literal }
      | ({ readonly kind: "call" } & CheckedCall)
      | { readonly kind: "float" | "not"; readonly operand: Value }
      | { readonly kind: "chain"; readonly first: Value; readonly steps: readonly Step[] }
    ));

export interface CheckedBlock {
  readonly actions: readonly Action[];
  readonly closer: Span;
}

export type Printable = Value | Aggregate | { readonly kind: "string"; readonly text: string; readonly span: Span };

/** A checked statement. */
export type Action = { readonly span: Span } & (
  | {
      readonly kind: "assign";
      readonly target: ScalarPlace | FieldPlace;
      /** For `+=` and the like. */
      readonly operation: BinaryOperation | undefined;
      readonly value: Value;
    }
  | { readonly kind: "copy"; readonly target: Aggregate; readonly from: Aggregate }
  | {
      readonly kind: "if";
      readonly condition: Value;
      readonly body: CheckedBlock;
      readonly otherwise: CheckedBlock | undefined;
    }
  | { readonly kind: "for" | "repeat"; readonly condition: Value; readonly body: CheckedBlock }
  | { readonly kind: "input"; readonly targets: readonly Place[] }
  | { readonly kind: "output"; readonly items: readonly Printable[]; readonly line: Span | undefined }
  | ({ readonly kind: "call" } & CheckedCall)
  | { readonly kind: "return"; readonly value: Value | undefined }
);

export interface CheckedRoutine {
  readonly routine: Routine;
  readonly body: CheckedBlock;
}

/** One row of the symbol table. */
export interface SymbolRow {
  readonly scope: string;
  readonly name: string;
  readonly kind: string;
  readonly type: string;
  readonly span: Span;
}

export interface CheckedProgram {
  readonly name: string;
  readonly source: Source;
  readonly globals: readonly ArrayVariable[];
  readonly functions: readonly CheckedRoutine[];
  readonly main: CheckedRoutine;
  readonly symbols: () => SymbolRow[];
}
