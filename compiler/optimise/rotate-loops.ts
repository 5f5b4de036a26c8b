/**
 * Moves a loop's test to its bottom, so that going round takes one branch, not a branch and a jump:
 * `L1: p ifFalse(L2) body jump(L1) L2:` becomes `jump(L1) L2: body L1: p ifTrue(L2)`.
 */
import type { Body, Item } from "../polish/items.js";

type Branch = Item & { readonly kind: "branch" };

/** The indices of a loop's first label, of the branch that leaves it, and of the jump that closes it. */
interface Loop {
  readonly top: number;
  readonly exit: number;
  readonly bottom: number;
  readonly branch: Branch;
}

function findLoops(items: readonly Item[]): Loop[] {
  const uses = new Map<number, number>();
  /** By label, where a branch is the next change of control. */
  const tests = new Map<number, Omit<Loop, "bottom">>();
  const loops: Loop[] = [];
  let open: { readonly label: number; readonly top: number } | undefined;
  items.forEach((item, index) => {
    if (!("label" in item)) return;
    if (item.kind !== "label") uses.set(item.label, (uses.get(item.label) ?? 0) + 1);
    if (item.kind === "branch" && open) tests.set(open.label, { top: open.top, exit: index, branch: item });
    open = item.kind === "label" ? { label: item.label, top: index } : undefined;

    const [test, next] = [item.kind === "jump" ? tests.get(item.label) : undefined, items[index + 1]];
    if (next?.kind === "label" && next.label === test?.branch.label) loops.push({ ...test, bottom: index });
  });
  // The exit's label is going to mark the body, so nothing else may lead there.
  return loops.filter(({ branch }) => uses.get(branch.label) === 1);
}

export function rotateLoops({ items }: Body): Item[] {
  const slots = items.map((item) => [item]);
  for (const { top, exit, bottom, branch } of findLoops(items)) {
    const [start, test] = [items[top] as Item & { readonly label: number }, items.slice(top, exit)];
    const { span, statement } = branch;
    slots.fill([], top, exit + 1);
    slots[top] = [
      { kind: "jump", label: start.label, span, statement },
      { kind: "label", label: branch.label, span, statement },
    ];
    slots[bottom] = [...test, { ...branch, when: !branch.when }];
    slots[bottom + 1] = [];
  }
  return slots.flat();
}
