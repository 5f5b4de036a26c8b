/**
 * The Polish string: the one intermediate form, read by every back end and shown by the debugger.
 *
 * It is written for an evaluation stack. Stack effects below list the top last. The stack is empty at every label
 * and after every jump, branch, store and print, so no value lives across a change of control except during a call.
 * Whole-array and whole-element operations, and boolean input and output, are already spelt out as these items.
 */
import type { Source, Span } from "../text/source.js";

export type ScalarType = "integer" | "real" | "boolean";

export interface Field {
  readonly name: string;
  readonly type: ScalarType;
  /** Its place in the structure, from 0. */
  readonly index: number;
}

/** Array types are equal only by name, so one object stands for each. */
export interface ArrayType {
  readonly name: string;
  readonly length: number;
  readonly fields: readonly Field[];
}

/** Globals and locals start as zero or false, local arrays at every call. An array parameter is a reference. */
export interface Variable<Type extends ScalarType | ArrayType = ScalarType | ArrayType> {
  /** The compiler's own temporaries have names that start with `$`. */
  readonly name: string;
  readonly type: Type;
  readonly role: "global" | "parameter" | "local" | "temporary";
  /** Absent for a global. The variables of `main` are its locals. */
  readonly owner: Routine | undefined;
  /** Whether a function nested in the owner uses it. */
  captured: boolean;
  readonly span: Span;
}

export type Scalar = Variable<ScalarType>;
export type ArrayVariable = Variable<ArrayType>;

export function isArray(variable: Variable): variable is ArrayVariable {
  return typeof variable.type !== "string";
}

/** A function, or the main program. */
export interface Routine {
  readonly name: string;
  /** Unique in the program, which a nested function's name need not be. */
  readonly id: number;
  /** The function that it is nested in. */
  readonly parent: Routine | undefined;
  readonly parameters: Variable[];
  /** Declared locals, then temporaries. */
  readonly locals: Variable[];
  readonly result: ScalarType | "void";
  /** The header, to which entry code belongs. */
  readonly span: Span;
}

export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%" | "^";
export type Relation = "==" | "!=" | "<" | "<=" | ">" | ">=";
export type LogicOperator = "and" | "or" | "xor";
export type NumberType = "integer" | "real";

export type Operation =
  /** `-- n`. A named constant is a literal by now, and so may be negative, infinite or NaN. */
  | { readonly kind: "integer"; readonly value: bigint; readonly name?: string }
  | { readonly kind: "real"; readonly value: number; readonly name?: string }
  | { readonly kind: "boolean"; readonly value: boolean; readonly name?: string }
  /** `-- value` */
  | { readonly kind: "value"; readonly variable: Scalar }
  /** `-- address`, always consumed by a `store`. */
  | { readonly kind: "address"; readonly variable: Scalar }
  /** `-- array`, a reference for `element` or for a call. */
  | { readonly kind: "array"; readonly variable: ArrayVariable }
  /** `array index -- address` of one field. An index out of range is a `bounds` fault here and now. */
  | { readonly kind: "element"; readonly array: ArrayType; readonly field: Field }
  /** `address -- address address`, for `a[i].f += e`; a `load` follows. */
  | { readonly kind: "duplicate" }
  /** `address -- value`, for the address of an element. */
  | { readonly kind: "load"; readonly type: ScalarType }
  /** `address value --` */
  | { readonly kind: "store"; readonly type: ScalarType }
  /** `integer -- real` */
  | { readonly kind: "float" }
  /** `a b -- c`, all of `type`, except that the exponent of `^` is always an integer. */
  | { readonly kind: "arithmetic"; readonly operator: ArithmeticOperator; readonly type: NumberType }
  /** `a b -- boolean`. Reals are `==` when they differ by less than 0.000001, and `!=` otherwise. */
  | { readonly kind: "compare"; readonly operator: Relation; readonly type: NumberType }
  /** `p q -- r`. Both operands are always evaluated. */
  | { readonly kind: "logic"; readonly operator: LogicOperator }
  /** `p -- q` */
  | { readonly kind: "not" }
  /** Labels are numbered through the whole program. */
  | { readonly kind: "label"; readonly label: number }
  | { readonly kind: "jump"; readonly label: number }
  /** `boolean --`, jumping when it equals `when`. */
  | { readonly kind: "branch"; readonly when: boolean; readonly label: number }
  /** Opens a call; the arguments follow, left to right, and then the `call`. It pushes nothing. */
  | { readonly kind: "mark"; readonly routine: Routine }
  /** `arguments -- result`, or `arguments --` for a void function. */
  | { readonly kind: "call"; readonly routine: Routine }
  /** `result --`, or `--` for a void function. */
  | { readonly kind: "return"; readonly type: ScalarType | "void" }
  /** The end of a function that has a result: an `undefined` fault. */
  | { readonly kind: "noResult" }
  | { readonly kind: "halt" }
  /** `-- n`, the next number of the input, cut toward zero for an integer; an `input` fault at the end. */
  | { readonly kind: "read"; readonly type: NumberType }
  /** `n --`, printing a space and then the number. */
  | { readonly kind: "print"; readonly type: NumberType }
  /** Prints the text, which is never empty. */
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "newline" };

export type Item = Operation & {
  /** The whole expression that this item completes. */
  readonly span: Span;
  /** The statement or condition that it is part of. Its items share this one object. */
  readonly statement: Span;
};

/** Control never runs off the end of `items`. */
export interface Body {
  readonly routine: Routine;
  readonly items: readonly Item[];
}

export interface PolishProgram {
  readonly name: string;
  readonly source: Source;
  readonly globals: readonly ArrayVariable[];
  readonly main: Body;
  /** In source order, each function before those nested in it. */
  readonly functions: readonly Body[];
}

/** How many values an item pops, and how many it then pushes. */
export function stackEffect(item: Operation): readonly [pops: number, pushes: number] {
  switch (item.kind) {
    case "integer":
    case "real":
    case "boolean":
    case "value":
    case "address":
    case "array":
    case "read":
      return [0, 1];
    case "load":
    case "float":
    case "not":
      return [1, 1];
    case "element":
    case "arithmetic":
    case "compare":
    case "logic":
      return [2, 1];
    case "duplicate":
      return [1, 2];
    case "store":
      return [2, 0];
    case "branch":
    case "print":
      return [1, 0];
    case "call":
      return [item.routine.parameters.length, item.routine.result === "void" ? 0 : 1];
    case "return":
      return [item.type === "void" ? 0 : 1, 0];
    case "label":
    case "jump":
    case "mark":
    case "noResult":
    case "halt":
    case "text":
    case "newline":
      return [0, 0];
  }
}

/** 0 for `main` and the outermost functions, 1 for those nested in them, and so on. */
export function nestingDepth(routine: Routine): number {
  return routine.parent === undefined ? 0 : nestingDepth(routine.parent) + 1;
}
