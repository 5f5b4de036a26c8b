/** CD25's own faults, in the same words on every machine. */
import type { ArrayType, Routine } from "../../../compiler/polish/items.js";
import type { Trap } from "../../../runtime/debug-info.js";

export function boundsTrap(array: ArrayType, index?: bigint | number): Trap {
  const subject = index === undefined ? "the index" : `index ${index}`;
  return { kind: "bounds", message: `${subject} is outside 0 to ${array.length - 1}, the range of '${array.name}'` };
}

export function noResultTrap(routine: Routine): Trap {
  const message = `'${routine.name}' reached its end without returning a result`;
  return { kind: "undefined", message, help: "give every path through it a 'return'" };
}

export function overflowTrap(bits: number): Trap {
  return { kind: "overflow", message: `the result does not fit in this machine's ${bits}-bit integers` };
}

export const DIVIDE_TRAP: Trap = { kind: "divide", message: "division by zero" };
export const NEGATIVE_EXPONENT_TRAP: Trap = { kind: "trap", message: "the exponent is negative" };
export const END_OF_INPUT_TRAP: Trap = { kind: "input", message: "the input has no more numbers" };
export const STACK_TRAP: Trap = {
  kind: "stack",
  message: "the stack is full",
  help: "look for a recursion that never ends, or arrays too large for this machine",
};
