/**
 * SMite has no registers, so a routine's variables stay on the stack, where DUP and SWAP reach them:
 *
 *     parameters, the static link if it is nested, the return address, locals, operands (top)
 *
 * A slot counts from the first of these, and a static link is the depth below it. Elements are in memory, a word a
 * field; the slot of an array holds their address.
 */
import { type ArrayType, isArray, type Routine, type Variable } from "../../../compiler/polish/items.js";

export const WORD_SIZE = 8;

export interface FrameLayout {
  readonly slots: ReadonlyMap<Variable, number>;
  readonly linkSlot: number;
  /** The main program has no return address, and its locals start here. */
  readonly returnSlot: number;
  /** The memory that its own arrays take. */
  readonly arrayBytes: number;
}

export function arrayBytes({ length, fields }: ArrayType): number {
  return length * fields.length * WORD_SIZE;
}

export function layOutFrame({ parameters, locals, parent }: Routine, isMain: boolean): FrameLayout {
  const returnSlot = parameters.length + (parent === undefined ? 0 : 1);
  const firstLocal = returnSlot + (isMain ? 0 : 1);
  return {
    slots: new Map([
      ...parameters.map((parameter, index) => [parameter, index] as const),
      ...locals.map((local, index) => [local, firstLocal + index] as const),
    ]),
    linkSlot: parameters.length,
    returnSlot,
    arrayBytes: locals.filter(isArray).reduce((sum, { type }) => sum + arrayBytes(type), 0),
  };
}
