/** What the code for one item of a Polish string must know about the items after it. */
import { type Item, stackEffect } from "../../../compiler/polish/items.js";
import { helperFor } from "./helpers.js";

export interface Lookahead {
  /** Printing and `^` are calls, whose marks go under their operands: these, outermost first, open before an item. */
  readonly opens: ReadonlyMap<number, readonly Item[]>;
  /** The items whose value becomes an argument. */
  readonly arguments: ReadonlySet<number>;
}

export function lookAhead(items: readonly Item[]): Lookahead {
  const opens = new Map<number, Item[]>();
  const passed = new Set<number>();
  /** For each value on the stack, and each mark: the first and last items of the expression that gave it. */
  const stack: { readonly first: number; readonly last: number }[] = [];
  items.forEach((item, index) => {
    const [pops, pushes] = stackEffect(item);
    const operands = stack.splice(stack.length - pops - (item.kind === "call" ? 1 : 0));
    const first = operands[0]?.first ?? index;
    if (item.kind === "call") for (const { last } of operands) passed.add(last);
    if (item.kind === "print" || helperFor(item) !== undefined) {
      if (!opens.has(first)) opens.set(first, []);
      opens.get(first)?.push(item);
    }
    for (let count = item.kind === "mark" ? 1 : pushes; count > 0; count--) stack.push({ first, last: index });
  });
  for (const waiting of opens.values()) waiting.reverse();
  return { opens, arguments: passed };
}
