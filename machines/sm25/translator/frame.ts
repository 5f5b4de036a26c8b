/**
 * The JavaScript that keeps track of the current call. Checking its frame once, when it becomes current, saves a check
 * at every use. No unit pops or overwrites the two control words, so what was checked stays true.
 *
 * - `frame`: the number of the MSCW's word, or at most 0 in the main program.
 * - `count`: the number of parameters; negative in the main program, and in a frame that is not sound.
 * - `floor`: the highest word that must not be popped.
 * - `globals`: the highest word that b1 may reach, were the stack so high.
 */
import { LOW_BITS, LOW_MASK, type State, WORDS } from "../state.js";
import { Tag } from "../tags.js";
import type { Operand, Unit } from "./unit.js";

const LARGEST_SMALL_FRAME = 24;

/** Works out the other three from `frame`. */
function checkFrame({ b1 }: State): string {
  const sound = `tags[frame] === ${Tag.MSCW} && tags[frame + 1] === ${Tag.INTG} && values[frame + 1] <= frame - ${b1 >> 3}`;
  return `if (frame > 0) { floor = frame + 1; count = ${sound} && values[floor] >= 0 ? values[floor] | 0 : -1; }
    else { floor = ${(b1 >> 3) - 1}; count = -1; globals = ${WORDS}; }`;
}

export function loadFrame(state: State): string {
  return `let frame = state.b2 >> 3, depth = state.depth | 0, lastGlobal = state.lastGlobal | 0;
    let count = 0, floor = 0, globals = lastGlobal; ${checkFrame(state)}`;
}

/** b2 is -1 until the first call. */
export const STORE_FRAME =
  "state.b2 = frame < 0 ? -1 : frame << 3; state.depth = depth; state.lastGlobal = lastGlobal;";

/** For JS2. Gives the JavaScript that follows the writing of the control words. */
export function enterFrame(unit: Unit, { b1 }: State, count: Operand, returnAddress: number): string {
  unit.pushValue(Tag.MSCW, `(frame > 0 ? frame << ${LOW_BITS} : 0) | ${returnAddress}`);
  unit.leaveIf(`${count.text} < 0 || ${count.text} > ${unit.topWord} - ${b1 >> 3}`);
  unit.push(count);
  return `count = ${count.text} | 0; if (frame <= 0) globals = lastGlobal = top - 2 - count;
    frame = top - 1; floor = top; depth++;`;
}

/** A loop here would slow every call, so a small frame of the size last seen is cleared word by word. */
function clearFrame(usualSize: number): string {
  const anySize = `tags.fill(${Tag.UNDF}, frame - count, top + 1);`;
  if (usualSize > LARGEST_SMALL_FRAME) return anySize;
  const words = Array.from({ length: usualSize }, (_, depth) => `tags[top - ${depth}] = ${Tag.UNDF};`);
  return `if (top - ${usualSize - 1} === frame - count) { ${words.join(" ")} } else ${anySize}`;
}

/** For RETN. Gives the JavaScript that pops the frame, and the address to return to. */
export function leaveFrame(unit: Unit, state: State, usualSize: number): [string, Operand] {
  unit.leaveIf("count < 0");
  const control = unit.name("values[frame] | 0");
  const pop = `${clearFrame(usualSize)} top = frame - count - 1;`;
  return [
    `${pop} frame = ${control} >> ${LOW_BITS}; depth--; ${checkFrame(state)}`,
    { tag: Tag.ADDR, text: `${control} & ${LOW_MASK}` },
  ];
}
