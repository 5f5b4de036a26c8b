/** `-O`: small passes over the Polish string. None changes what a program prints, or how it faults. */
import type { Body, Item, PolishProgram } from "../polish/items.js";
import { foldConstants } from "./fold-constants.js";
import { removeDeadBranches, removeUnreachable, threadJumps } from "./jumps.js";
import { applyPeepholes } from "./peepholes.js";
import { propagateConstants } from "./propagate-constants.js";
import { rotateLoops } from "./rotate-loops.js";

export interface Pass {
  readonly name: string;
  readonly apply: (body: Body) => readonly Item[];
}

const PASSES: readonly Pass[] = [
  { name: "constant folding", apply: foldConstants },
  { name: "constant propagation", apply: propagateConstants },
  { name: "peepholes", apply: applyPeepholes },
  { name: "dead branches", apply: removeDeadBranches },
  { name: "loop rotation", apply: rotateLoops },
  { name: "jump threading", apply: threadJumps },
  { name: "unreachable code", apply: removeUnreachable },
];

/** One pass makes work for another. A fixed number of rounds keeps the time linear. */
const MAX_ROUNDS = 4;

export type PassObserver = (pass: Pass, before: Body, after: Body) => void;

function optimiseBody(original: Body, observe: PassObserver | undefined): Body {
  let body = original;
  for (let round = 0, start; round < MAX_ROUNDS && body !== start; round++) {
    start = body;
    for (const pass of PASSES) {
      const before = body;
      const items = pass.apply(before);
      if (items.length === before.items.length && items.every((item, index) => item === before.items[index])) continue;
      body = { routine: before.routine, items };
      observe?.(pass, before, body);
    }
  }
  return body;
}

/** `observe` hears of each pass that changes something. */
export function optimise(program: PolishProgram, observe?: PassObserver): PolishProgram {
  const functions = program.functions.map((body) => optimiseBody(body, observe));
  return { ...program, functions, main: optimiseBody(program.main, observe) };
}
