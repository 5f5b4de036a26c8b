/** After `x 5 :=`, a use of `x` becomes `5`, for as long as nothing else can have been stored there. */
import { isLiteral, type Literal } from "../polish/fold.js";
import { type Body, type Item, type Scalar, stackEffect } from "../polish/items.js";
import { appendFolded, isPortable } from "./fold-constants.js";

export function propagateConstants({ items }: Body): Item[] {
  const lastStore = new Map<Scalar, Item>();
  for (const item of items) if (item.kind === "address") lastStore.set(item.variable, item);

  const result: Item[] = [];
  /** What is known until the next label, where another path joins. */
  let known = new Map<Scalar, Literal>();
  /** Variables whose last store comes before any label or branch. They keep that value to the end. */
  const settled = new Map<Scalar, Literal>();
  let straight = true;
  /** The item at the bottom of the stack, which for a store is its target. */
  let bottom: Item | undefined;
  let depth = 0;
  for (const item of items) {
    if (depth === 0) bottom = item;
    const [pops, pushes] = stackEffect(item);
    depth += pushes - pops;
    straight &&= !("label" in item);
    if (item.kind === "label") known = new Map();

    // An inner function may change a captured variable at any call.
    if (item.kind === "store" && bottom?.kind === "address" && !bottom.variable.captured) {
      const value = result.at(-1);
      known.delete(bottom.variable);
      if (isLiteral(value) && isPortable(value)) {
        (straight && lastStore.get(bottom.variable) === bottom ? settled : known).set(bottom.variable, value);
      }
    }
    const value = item.kind === "value" ? (known.get(item.variable) ?? settled.get(item.variable)) : undefined;
    appendFolded(result, value === undefined ? item : { ...value, span: item.span, statement: item.statement });
  }
  return result;
}
