import type { Body, Item, PolishProgram } from "../polish/items.js";
import { showItems } from "../polish/show.js";
import { lineOf, type Span } from "../text/source.js";
import { optimise } from "./optimise.js";

function byStatement({ items }: Body): Map<Span, Item[]> {
  const groups = new Map<Span, Item[]>();
  for (const item of items) {
    const group = groups.get(item.statement);
    if (group === undefined) groups.set(item.statement, [item]);
    else group.push(item);
  }
  return groups;
}

/** Each pass that changes something, with the statements that it changes, before and after. */
export function showPasses(program: PolishProgram): string {
  const lines: string[] = [];
  optimise(program, (pass, before, after) => {
    const changed = byStatement(after);
    lines.push(`${pass.name} in ${before.routine.name}`);
    for (const [statement, items] of byStatement(before)) {
      const [was, now] = [showItems(items), showItems(changed.get(statement) ?? [])];
      if (was !== now) lines.push(`${String(lineOf(statement)).padStart(5)}  - ${was}`, `       + ${now}`.trimEnd());
    }
    lines.push("");
  });
  return lines.length === 0 ? "No pass changes this program.\n" : lines.join("\n");
}
