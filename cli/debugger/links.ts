/** The links between frames, where the hardware does not mark them. */
import { originAt, type RoutineInfo } from "../../runtime/debug-info.js";
import type { Frame, Word } from "../../runtime/processor.js";
import type { Program } from "../../runtime/program.js";

/**
 * For each frame, the index of the one that its static link leads to. CD25 cannot pass a function, so where the
 * machine does not say, that is the latest activation of the enclosing function.
 */
export function enclosingFrames(program: Program, frames: readonly Frame[]): (number | undefined)[] {
  const nests = program.sourceMap?.routines.some(({ hasStaticLink }) => hasStaticLink) === true;
  if (!nests && frames.every(({ staticLink }) => staticLink === undefined)) return [];
  const byBase = new Map<number, number>();
  const latest = new Map<RoutineInfo | undefined, number>();
  const enclosing = frames.map((): number | undefined => undefined);
  for (const [index, { base, staticLink, position }] of [...frames.entries()].reverse()) {
    const routine = nests ? originAt(program, position)?.routine : undefined;
    if (staticLink !== undefined) enclosing[index] = byBase.get(staticLink);
    else if (routine?.hasStaticLink === true) enclosing[index] = latest.get(routine.parent);
    byBase.set(base, index);
    latest.set(routine, index);
  }
  return enclosing;
}

/** The deepest of a frame's words to hold an address, or two bytes that hold it between them. */
export function holdersOf(address: number, words: readonly Word[]): Word[] {
  const holds = (hex: string): boolean => parseInt(hex, 16) === address;
  for (const [index, word] of [...words.entries()].reverse()) {
    const above = words[index - 1];
    if (above?.hex.length === 2 && holds(word.hex + above.hex)) return [above, word];
    if (holds(word.hex)) return [word];
  }
  return [];
}
