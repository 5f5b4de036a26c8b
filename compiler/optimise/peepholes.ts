/** Pairs of neighbouring items that can be said more briefly. */
import type { Body, Item, Relation } from "../polish/items.js";

const OPPOSITES: Record<Relation, Relation> = { "==": "!=", "!=": "==", "<": ">=", "<=": ">", ">": "<=", ">=": "<" };

/** What to put in place of the two, or nothing to leave them. */
type Peephole = (first: Item, second: Item) => Item[] | false;

const PEEPHOLES: readonly Peephole[] = [
  // x 0 +, x 0 -, x 1 *, x 1 /, x 1 ^
  (first, second) =>
    first.kind === "integer" &&
    second.kind === "arithmetic" &&
    second.type === "integer" &&
    second.operator !== "%" &&
    first.value === (second.operator === "+" || second.operator === "-" ? 0n : 1n) &&
    [],
  // p true and, p false or, p false xor
  (first, second) =>
    first.kind === "boolean" && second.kind === "logic" && first.value === (second.operator === "and") && [],
  // p true xor
  (first, second) =>
    first.kind === "boolean" &&
    second.kind === "logic" &&
    second.operator === "xor" && [{ kind: "not", span: second.span, statement: second.statement }],
  (first, second) => first.kind === "not" && second.kind === "not" && [],
  (first, second) => first.kind === "not" && second.kind === "branch" && [{ ...second, when: !second.when }],
  // Not for reals, where NaN is neither less nor greater.
  (first, second) =>
    first.kind === "compare" &&
    first.type === "integer" &&
    second.kind === "not" && [{ ...first, operator: OPPOSITES[first.operator], span: second.span }],
];

export function applyPeepholes({ items }: Body): Item[] {
  const result: Item[] = [];
  for (const item of items) {
    const last = result.at(-1);
    let replacement: Item[] | false = false;
    for (const peephole of PEEPHOLES) replacement ||= last !== undefined && peephole(last, item);
    if (replacement === false) result.push(item);
    else result.splice(-1, 1, ...replacement);
  }
  return result;
}
