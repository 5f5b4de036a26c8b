/** Follows every path through one routine, a block at a time, until no path brings anything new to a block. */
import { count } from "../../../compiler/text/wording.js";
import { NO_ENDING_HELP } from "../advice.js";
import { BY_OPCODE, decode, Op } from "../instructions.js";
import { B0, WORD } from "../module.js";
import { INTEGER, Tag, tagSet } from "../tags.js";
import type { Analysis, Finding, Routine } from "./analysis.js";
import { apply } from "./effects.js";
import { absorb, haveSameShape, heightOf, type Stack } from "./stack.js";
import { Walker } from "./walker.js";

/** About a second's worth. Modules that compilers write need a small part of it. */
export const MAX_WORK = 80_000_000;
const INSTRUCTION_WORK = 40;

interface Block {
  readonly stack: Stack;
  readonly predecessors: Set<Block>;
  /** From the latest time that it was followed, which knew most. */
  findings: Finding[];
  /** Whether a path can end in it. Reading can, at the end of the input. */
  ends: boolean;
}

/** Checks the step from one instruction to the one after it in memory. */
function canGoOn(walker: Walker, next: number): boolean {
  const { analysis, routine } = walker;
  const { code } = analysis.module;
  const padding = code.length - next < WORD && code.slice(next).every((byte) => byte === 0);
  if (next >= code.length) {
    walker.error("no-ending", "is the last instruction, and this path has met no HALT or RETN", NO_ENDING_HELP);
  } else if (analysis.called.has(next)) {
    walker.error("no-ending", `runs on into the subprogram at ${B0 + next}, with no HALT or RETN`, NO_ENDING_HELP);
  } else if (padding && routine !== analysis.main) {
    walker.warn("no-ending", "runs on into the HALT that pads the code, with no RETN", NO_ENDING_HELP);
  }
  return next < code.length && !analysis.called.has(next);
}

/** One place from which no path ends, if there is any. */
function findEndless(blocks: ReadonlyMap<number, Block>): Finding[] {
  const ending = new Set([...blocks.values()].filter(({ ends }) => ends));
  for (const block of ending) for (const predecessor of block.predecessors) ending.add(predecessor);
  const [offset] = [...blocks].findLast(([, block]) => !ending.has(block)) ?? [];
  if (offset === undefined) return [];
  const message = "no path from here reaches a HALT or RETN";
  return [{ severity: "warning", code: "endless-loop", message, offset }];
}

export function followRoutine(analysis: Analysis, routine: Routine): Finding[] {
  const { code } = analysis.module;
  const blocks = new Map<number, Block>();
  const pending = new Set<number>();

  function arrive(offset: number, stack: Stack): Block {
    analysis.work += stack.length;
    const known = blocks.get(offset);
    const block = known ?? { stack: [...stack], predecessors: new Set(), findings: [], ends: false };
    blocks.set(offset, block);
    if (known === undefined || (haveSameShape(known.stack, stack) && absorb(known.stack, stack))) pending.add(offset);
    return block;
  }

  function join(from: Block, walker: Walker, offset: number): void {
    const { stack, predecessors } = arrive(offset, walker.stack);
    predecessors.add(from);
    const [first, second] = [stack, walker.stack].map((each) => heightOf(each) - walker.floor) as [number, number];
    if (first === second) return;
    const message = `reaches ${B0 + offset} with ${count(second, "word")} on the stack, but another path has ${first} there`;
    walker.error(
      "stack-depth",
      message,
      "each statement must pop all that it pushes; only a function's call needs STEP",
    );
  }

  function follow(block: Block, walker: Walker): void {
    for (;;) {
      analysis.work += INSTRUCTION_WORK;
      const instruction = (walker.instruction = decode(code, walker.offset));
      if (instruction === undefined) {
        const byte = code[walker.offset]!;
        block.ends = true;
        walker.error(
          "bad-opcode",
          BY_OPCODE.has(byte) ? "the code ends inside an operand" : `${byte} is not an opcode`,
        );
        return;
      }
      const { onward, target } = apply(walker, instruction);
      const { opcode } = instruction.row;
      const next = walker.offset + instruction.size;
      const goesOn = onward && canGoOn(walker, next);
      const lost = opcode >= Op.BT && opcode <= Op.BR ? target === undefined || onward !== goesOn : !goesOn;
      block.ends ||= lost || opcode === Op.READF || opcode === Op.READI;
      if (target !== undefined) join(block, walker, target);
      if (!goesOn) return;
      if (analysis.named.has(next)) {
        join(block, walker, next);
        return;
      }
      walker.offset = next;
    }
  }

  const { parameters, entry } = routine;
  const frame = parameters && [...parameters, { tags: tagSet(Tag.MSCW) }, { tags: INTEGER, value: parameters.length }];
  arrive(entry, frame ?? []);
  while (pending.size > 0) {
    if (analysis.work > MAX_WORK) return [];
    // Taking the earliest first settles each loop before what follows it.
    const offset = [...pending].reduce((a, b) => Math.min(a, b));
    analysis.work += pending.size;
    pending.delete(offset);
    const block = blocks.get(offset)!;
    const walker = new Walker(analysis, routine, [...block.stack], offset);
    follow(block, walker);
    block.findings = walker.findings;
  }
  return [...[...blocks.values()].flatMap(({ findings }) => findings), ...findEndless(blocks)];
}
