/** Arithmetic on the top of the stack. Integers are worked as doubles until a result is too large to be exact. */
import { truncate } from "./defects.js";
import { fault } from "./faults.js";
import { Op } from "./instructions.js";
import type { State } from "./state.js";
import { Tag } from "./tags.js";
import { showWord } from "./words.js";

export const TOLERANCE = 0.000001;
/** Beyond this exponent, a real power is not worked out one multiplication at a time. */
const LONGEST_PRODUCT = 1 << 20;

function onDoubles(op: Op, a: number, b: number): number {
  if (op === Op.ADD) return a + b;
  if (op === Op.SUB) return a - b;
  if (op === Op.MUL) return a * b;
  return op === Op.DIV ? a / b : a % b;
}

function onIntegers(op: Op, a: bigint, b: bigint): bigint {
  if (op === Op.ADD) return a + b;
  if (op === Op.SUB) return a - b;
  if (op === Op.MUL) return a * b;
  return op === Op.DIV ? a / b : a % b;
}

/** ADD, SUB, MUL, DIV or REM. */
export function calculate(state: State, op: Op): void {
  const right = state.top;
  const left = right - 1;
  if (state.tag(left) === Tag.FLOT || state.tag(right) === Tag.FLOT) {
    state.set(left, Tag.FLOT, onDoubles(op, state.number(left), state.number(right)));
    state.pop(1);
    return;
  }
  if (op >= Op.DIV && state.number(right) === 0) {
    throw fault(state, "divide", `cannot divide ${showWord(state, left)} by zero`);
  }
  const narrow = state.tag(left) === Tag.INTG && state.tag(right) === Tag.INTG;
  // Adding zero turns -0, which no integer is, into 0.
  const result = narrow ? Math.trunc(onDoubles(op, state.number(left), state.number(right))) + 0 : Infinity;
  if (Math.abs(result) <= Number.MAX_SAFE_INTEGER) state.set(left, Tag.INTG, result);
  else state.setInteger(left, onIntegers(op, state.integer(left), state.integer(right)));
  state.pop(1);
}

/** The integer on top of the stack, as an index, a size or an exponent. */
export function amount(state: State): number {
  const value = state.number(state.top);
  if (value === (value | 0) || !state.imitates("course-32-bits")) return value;
  return Number(BigInt.asIntN(32, state.integer(state.top)));
}

function integerPower(base: bigint, exponent: bigint): bigint {
  let result = 1n;
  for (let square = base, bits = exponent; bits > 0n; bits >>= 1n) {
    if ((bits & 1n) === 1n) result = BigInt.asIntN(64, result * square);
    square = BigInt.asIntN(64, square * square);
  }
  return result;
}

function realPower(base: number, exponent: bigint): number {
  if (exponent > LONGEST_PRODUCT) {
    const magnitude = Math.abs(base) === 1 ? 1 : Math.abs(base) ** Number(exponent);
    return (exponent & 1n) === 1n ? Math.sign(base) * magnitude : magnitude;
  }
  let result = 1;
  for (let left = Number(exponent); left > 0; left--) result *= base;
  return result;
}

export function power(state: State): void {
  const base = state.top - 1;
  const real = state.tag(base) === Tag.FLOT;
  if (real && state.imitates("course-pow")) {
    const message = `found ${showWord(state, base)} as its base, where the course simulator takes only an INTG`;
    throw fault(state, "tag", message, "multiply in a loop");
  }
  const given = state.integer(state.top);
  if (given < 0n) throw fault(state, "trap", `cannot raise ${showWord(state, base)} to the negative power ${given}`);
  const exponent = given >= 2n ** 31n && state.imitates("course-32-bits") ? BigInt.asIntN(32, given) : given;
  if (real) state.set(base, Tag.FLOT, realPower(state.number(base), exponent));
  else state.setInteger(base, integerPower(state.integer(base), exponent));
  state.pop(1);
}

export function convert(state: State, toReal: boolean): void {
  const { top } = state;
  const value = state.number(top);
  if (toReal) state.set(top, Tag.FLOT, value);
  else if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) state.set(top, Tag.INTG, Math.trunc(value) + 0);
  else if (state.tag(top) === Tag.FLOT) state.setInteger(top, truncate(value));
}

export function negate(state: State): void {
  const { top } = state;
  const tag = state.tag(top);
  if (tag === Tag.WIDE) state.setInteger(top, -state.integer(top));
  else state.set(top, tag, tag === Tag.FLOT ? -state.number(top) : 0 - state.number(top));
}

export function absolute(state: State): void {
  const { top } = state;
  const value = state.number(top);
  if (state.tag(top) !== Tag.FLOT && value !== 0 && state.imitates("course-abs")) state.set(top, Tag.INTG, 0);
  else if (value < 0) negate(state);
}

/** GT, GE, LT, LE, EQ or NE. As on the course simulator, NaN counts as zero. */
export function relation(state: State, op: Op): boolean {
  const value = state.number(state.top) || 0;
  if (op === Op.GT) return value > 0;
  if (op === Op.GE) return value >= 0;
  if (op === Op.LT) return value < 0;
  if (op === Op.LE) return value <= 0;
  if (op === Op.EQ) return Math.abs(value) < TOLERANCE;
  return Math.abs(value) > TOLERANCE || (value !== 0 && state.imitates("course-ne"));
}
