/** `2 3 +` becomes `5`. */
import { fold, isLiteral, type Literal } from "../polish/fold.js";
import type { Body, Item } from "../polish/items.js";

/**
 * Only values that every machine holds exactly are folded, so that `-O` neither hides an overflow on a 16-bit machine
 * nor rounds a real in another way than the machine would.
 */
export function isPortable(literal: Literal): boolean {
  if (literal.kind === "integer") return literal.value >= -32767n && literal.value <= 32767n;
  if (literal.kind === "boolean") return true;
  return Number.isInteger(literal.value * 1024) && Math.abs(literal.value) <= 32767 && !Object.is(literal.value, -0);
}

function portable(item: Item | undefined): Literal | undefined {
  return isLiteral(item) && isPortable(item) ? item : undefined;
}

/** The literal that `item` would leave on the stack, and how many literals it would use up. */
function valueOf(item: Item, items: readonly Item[]): [Literal | string, number] | undefined {
  const right = portable(items.at(-1));
  if (right === undefined) return undefined;
  if (item.kind === "float") return [{ kind: "real", value: Number(right.value) }, 1];
  if (item.kind === "not") return [{ kind: "boolean", value: right.value === false }, 1];
  const left = portable(items.at(-2));
  if (left === undefined || (item.kind !== "arithmetic" && item.kind !== "compare" && item.kind !== "logic"))
    return undefined;
  // A large power may wrap round, or dwindle, to a value that a narrow machine would never reach.
  const large = item.operator === "^" && (right.value as bigint) > (Math.abs(Number(left.value)) <= 16 ? 15 : 4);
  return large ? undefined : [fold(item, left, right), 2];
}

/** Adds an item to a string, or else replaces its literal operands by its value. What would fault is left to do so. */
export function appendFolded(items: Item[], item: Item): void {
  const [value, operands = 0] = valueOf(item, items) ?? [];
  if (typeof value !== "object" || !isPortable(value)) items.push(item);
  else items.splice(-operands, operands, { ...value, span: item.span, statement: item.statement });
}

export function foldConstants({ items }: Body): Item[] {
  const folded: Item[] = [];
  for (const item of items) appendFolded(folded, item);
  return folded;
}
