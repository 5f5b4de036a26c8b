/** SM25 cannot swap words, so what must lie under an operand has to be pushed before the operand's code begins. */
import { type Item, stackEffect } from "../../../compiler/polish/items.js";
import { powerRoutineFor } from "./powers.js";

/**
 * For each index at which operands begin, the later items that need a word under them, the innermost first: a branch
 * its address, and a power that is worked out by a call its result.
 */
export function findPreludes(items: readonly Item[]): Map<number, Item[]> {
  const preludes = new Map<number, Item[]>();
  /** For each value on the stack, the index at which its code begins. */
  const starts: number[] = [];
  const marks: number[] = [];
  items.forEach((item, index) => {
    const [pops, pushes] = stackEffect(item);
    const [firstOperand = index] = starts.splice(starts.length - pops);
    const start = item.kind === "call" ? marks.pop()! : firstOperand;
    for (let pushed = 0; pushed < pushes; pushed++) starts.push(start);
    if (item.kind === "mark") marks.push(index);
    if (item.kind === "branch" || powerRoutineFor(items, index) !== undefined) {
      if (!preludes.has(start)) preludes.set(start, []);
      preludes.get(start)!.push(item);
    }
  });
  return preludes;
}
