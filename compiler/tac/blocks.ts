import type { Block, Instruction } from "./code.js";

const NEVER_CONTINUES: ReadonlySet<Instruction["kind"]> = new Set(["jump", "return", "fail", "halt"]);

function split(instructions: readonly Instruction[]): Block[] {
  const runs: Instruction[][] = [];
  const labelled = new Map<number, number>();
  let run: Instruction[] | undefined;
  for (const instruction of instructions) {
    if (run === undefined || instruction.kind === "label") runs.push((run = []));
    if (instruction.kind === "label") labelled.set(instruction.label, runs.length - 1);
    run.push(instruction);
    if (instruction.kind === "branch" || NEVER_CONTINUES.has(instruction.kind)) run = undefined;
  }
  return runs.map((each, index) => {
    const last = each.at(-1);
    const target = last?.kind === "jump" || last?.kind === "branch" ? labelled.get(last.label) : undefined;
    const continues = last !== undefined && !NEVER_CONTINUES.has(last.kind) && index + 1 < runs.length;
    return {
      instructions: each,
      successors: [continues ? index + 1 : undefined, target].filter((to) => to !== undefined),
    };
  });
}

/** Cuts code into basic blocks, leaving out those that cannot be reached and the labels that nothing jumps to. */
export function toBlocks(instructions: readonly Instruction[]): Block[] {
  const blocks = split(instructions);
  const reached = new Set([0]);
  for (const index of reached) for (const successor of blocks[index]?.successors ?? []) reached.add(successor);
  const live = blocks.filter((_, index) => reached.has(index)).flatMap((block) => block.instructions);
  const targets = new Set(live.map((each) => (each.kind === "jump" || each.kind === "branch" ? each.label : NaN)));
  return split(live.filter((each) => each.kind !== "label" || targets.has(each.label)));
}
