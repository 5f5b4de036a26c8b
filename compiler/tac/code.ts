/** Three-address code: the Polish string with its stack replaced by named values, cut into basic blocks. */
import type { ArrayType, Body, Relation, Routine, Variable } from "../polish/items.js";
import type { FailureReason } from "./primitives.js";

/** Integers, booleans and addresses are all words. */
export type ValueType = "word" | "real";

/** A register of an imaginary machine that has as many as are wanted. */
export interface Virtual {
  readonly kind: "virtual";
  readonly type: ValueType;
  /** Its index in its procedure's `virtuals`. */
  readonly id: number;
  /** The variable that it holds. A value without a name is assigned once, and used in the same block. */
  readonly name?: string | undefined;
}

export interface Constant {
  readonly kind: "constant";
  readonly type: ValueType;
  readonly value: number;
  /** Its digits, if it is an integer too long for `value` to hold exactly. */
  readonly digits?: string;
}

export type Operand = Virtual | Constant;

/** A piece of memory: a global if it has no owner, else a part of its owner's frame. */
export interface Area {
  readonly name: string;
  readonly size: number;
  readonly owner: Routine | undefined;
  readonly variable?: Variable;
}

/** An offset into an area, or from a pointer. With both, the pointer is a static link to the frame with the area. */
export type Location = { readonly offset: number } & (
  | { readonly area: Area; readonly pointer?: Virtual | undefined }
  | { readonly area?: undefined; readonly pointer: Virtual }
);

export type WordOperator = "+" | "-" | "*" | "/" | "%" | "&" | "|" | "<<" | ">>";

interface Operands {
  readonly left: Operand;
  readonly right: Operand;
}

export type Operation =
  | { readonly kind: "copy" | "float"; readonly to: Virtual; readonly from: Operand }
  | ({ readonly kind: "binary"; readonly operator: WordOperator | "^"; readonly to: Virtual } & Operands & {
        /** Whether overflow is a fault. */
        readonly checked: boolean;
      })
  | ({ readonly kind: "compare"; readonly relation: Relation; readonly to: Virtual } & Operands)
  | { readonly kind: "load" | "addressOf"; readonly to: Virtual; readonly location: Location }
  | { readonly kind: "store"; readonly location: Location; readonly from: Operand }
  | { readonly kind: "checkBounds"; readonly from: Operand; readonly array: ArrayType }
  | {
      readonly kind: "call";
      readonly routine: Routine;
      readonly arguments: readonly Operand[];
      readonly link: Operand | undefined;
      readonly to: Virtual | undefined;
    }
  | { readonly kind: "read" | "getByte"; readonly to: Virtual }
  | { readonly kind: "print" | "putByte"; readonly from: Operand }
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "label" | "jump"; readonly label: number }
  /** Jumps if the truth of the relation is `when`, which for words is always true. */
  | ({
      readonly kind: "branch";
      readonly relation: Relation;
      readonly when: boolean;
      readonly label: number;
    } & Operands)
  | { readonly kind: "return"; readonly from: Operand | undefined }
  | { readonly kind: "fail"; readonly reason: FailureReason | "noResult" }
  | { readonly kind: "halt" };

/** `item` indexes the Polish string that it came from, and is absent for entry code. */
export type Instruction = Operation & { readonly item: number | undefined };

/** Only its first instruction can be a label, and only its last can jump. */
export interface Block {
  readonly instructions: readonly Instruction[];
  /** Indices of blocks. */
  readonly successors: readonly number[];
}

/** A scalar or an array reference is in virtual registers, unless a nested function uses it. */
export type Home = { readonly parts: readonly Virtual[] } | { readonly area: Area };

export interface Procedure {
  readonly body: Body;
  readonly virtuals: readonly Virtual[];
  /** What arrives in the arguments: for each parameter one value, or the words of a software real. */
  readonly parameters: readonly (readonly Virtual[])[];
  /** What arrives as the static link. */
  readonly link: Virtual | undefined;
  /** The parts of its frame, from the top down. The first has no size and stands for the top itself. */
  readonly areas: readonly Area[];
  /** Every block can be reached. */
  readonly blocks: readonly Block[];
}

export function word(value: number): Constant {
  return { kind: "constant", type: "word", value };
}

export function resultOf(operation: Operation): Virtual | undefined {
  return "to" in operation ? operation.to : undefined;
}

/** The entry code that gives a local its zero. It is needed only if the local is live there. */
export function isInitialZero({ kind, item }: Instruction): boolean {
  return kind === "copy" && item === undefined;
}

export function inputsOf(operation: Operation): Virtual[] {
  const inputs: (Operand | undefined)[] = operation.kind === "call" ? [...operation.arguments, operation.link] : [];
  if ("from" in operation) inputs.push(operation.from);
  if ("left" in operation) inputs.push(operation.left, operation.right);
  if ("location" in operation) inputs.push(operation.location.pointer);
  return inputs.filter((input) => input?.kind === "virtual");
}

/** The relation that holds of two integers exactly when the given one does not. */
export const OPPOSITE = { "==": "!=", "!=": "==", "<": ">=", "<=": ">", ">": "<=", ">=": "<" } as const;
/** The same relation with its sides exchanged. */
export const MIRRORED = { "==": "==", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<=" } as const;
