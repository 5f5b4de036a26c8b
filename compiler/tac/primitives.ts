/**
 * What the support library needs and CD25 cannot say. The library declares each as an ordinary function, and a back
 * end replaces the calls. No program can declare one, because a program's names have no `_`.
 */
import type { Routine } from "../polish/items.js";

export const FAILURES = {
  fail_overflow: "overflow",
  fail_divide: "divide",
  fail_exponent: "exponent",
  fail_input: "input",
} as const;

export type FailureReason = (typeof FAILURES)[keyof typeof FAILURES];

const OPERATIONS = [
  /** `byte --` */
  "put_byte",
  /** `-- byte`, or -1 at the end of the input. */
  "get_byte",
  /** `a b -- c` */
  "bit_and",
  "bit_or",
  /** `a count -- b`. The count is a literal, at least 1. Going left no 1 bit is lost; going right the sign is copied. */
  "shift_left",
  "shift_right",
  /** `real index -- word` of its IEEE form, the most significant being 0. The index is a literal. */
  "real_word",
  /** `words -- real`, the most significant first. */
  "real_from_words",
] as const;

export type Primitive = (typeof OPERATIONS)[number] | keyof typeof FAILURES;

const PRIMITIVES: ReadonlySet<string> = new Set([...OPERATIONS, ...Object.keys(FAILURES)]);

export function primitiveOf({ name }: Routine): Primitive | undefined {
  return PRIMITIVES.has(name) ? (name as Primitive) : undefined;
}
