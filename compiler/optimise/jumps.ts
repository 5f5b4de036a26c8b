/** The passes over control flow. */
import type { Body, Item } from "../polish/items.js";

/** `true ifFalse(L)` vanishes, and `false ifFalse(L)` becomes `jump(L)`. */
export function removeDeadBranches({ items }: Body): Item[] {
  const result: Item[] = [];
  for (const item of items) {
    const condition = result.at(-1);
    if (item.kind !== "branch" || condition?.kind !== "boolean") {
      result.push(item);
      continue;
    }
    const { label, span, statement } = item;
    result.pop();
    if (condition.value === item.when) result.push({ kind: "jump", label, span, statement });
  }
  return result;
}

/** For each label, the index of the first item at or after it that does something. */
function landings(items: readonly Item[]): Map<number, number> {
  const found = new Map<number, number>();
  for (let index = items.length - 1, landing = index; index >= 0; index--) {
    const item = items[index];
    if (item?.kind === "label") found.set(item.label, landing);
    else landing = index;
  }
  return found;
}

/** A jump to a jump goes straight to where that one does, and a jump to the next item vanishes. */
export function threadJumps({ items }: Body): Item[] {
  const landing = landings(items);
  return items.flatMap((item, index) => {
    if (item.kind !== "jump" && item.kind !== "branch") return item;
    const next = items[index + 1];
    const target = landing.get(item.label) ?? index;
    if (item.kind === "jump" && next?.kind === "label" && landing.get(next.label) === target) return [];
    const there = items[target];
    // Several machines halt on a jump to itself, so an endless loop must not become one.
    const onward = there?.kind === "jump" && items[landing.get(there.label) ?? target]?.kind !== "jump";
    return onward ? { ...item, label: there.label } : item;
  });
}

/** Drops what no path reaches, and then the labels that nothing names. */
export function removeUnreachable({ items }: Body): Item[] {
  const places = new Map(items.flatMap((item, index) => (item.kind === "label" ? [[item.label, index] as const] : [])));
  const reached = new Uint8Array(items.length);
  const named = new Set<number>();
  for (const pending = [0]; pending.length > 0;) {
    for (let index = pending.pop() ?? 0; reached[index] === 0; index++) {
      const item = items[index];
      reached[index] = 1;
      if (item?.kind === "jump" || item?.kind === "branch") {
        named.add(item.label);
        pending.push(places.get(item.label) ?? 0);
      }
      if (item?.kind === "jump" || item?.kind === "return" || item?.kind === "halt" || item?.kind === "noResult") break;
    }
  }
  return items.filter((item, index) => reached[index] === 1 && (item.kind !== "label" || named.has(item.label)));
}
