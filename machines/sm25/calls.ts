/**
 * SM25 Architecture, "Some Extra Detail". From the bottom up a frame holds the result (for a function), the
 * parameters, the MSCW that b2 points to, the number of parameters, and the locals.
 */
import { count } from "../../compiler/text/wording.js";
import type { Frame } from "../../runtime/processor.js";
import { fault } from "./faults.js";
import { Op } from "./instructions.js";
import { B0, WORD } from "./module.js";
import { LOW_BITS, LOW_MASK, type State } from "./state.js";
import { Tag } from "./tags.js";
import { halvesOf, showWord } from "./words.js";

const LA0_BYTES = 5;
const COUNT_HELP = "the number under JS2's address must be the number of parameters that were pushed";

/** For the current call. `kind` is the fault if there is none. */
export function parameterCount(state: State, kind: "stack" | "address"): number {
  if (state.b2 <= 0) {
    const help = "the main program uses b1, and must end with HALT before the first subprogram";
    throw fault(state, kind, "needs a call frame, but no call is in progress", help);
  }
  const word = (state.b2 >> 3) + 1;
  if (state.tag(word) === Tag.INTG) return state.values[word]!;
  const message = `needs the number of parameters at b2 + 8, but found ${showWord(state, word)}`;
  throw fault(state, "stack", message, "that word has been popped or overwritten: locals start at b2 + 16");
}

/** The top two words, a count and an address, become the MSCW and the count. */
export function call(state: State, returnAddress: number): void {
  const mark = state.top - 1;
  if (state.b2 <= 0) state.lastGlobal = mark - 1 - Math.max(0, Math.min(state.number(mark), mark));
  state.copy(mark, state.top);
  state.set(mark, Tag.MSCW, ((Math.max(state.b2, 0) >> 3) << LOW_BITS) | returnAddress);
  state.b2 = mark * WORD;
  state.depth++;
}

export function setResult(state: State): void {
  const parameters = parameterCount(state, "stack");
  const result = (state.b2 >> 3) - parameters - 1;
  if (result < state.b1 >> 3 || parameters < 0) {
    const help = `the caller must STEP before it pushes the parameters, and ${COUNT_HELP}`;
    throw fault(state, "stack", `found no word for the result below ${count(parameters, "parameter")}`, help);
  }
  state.copy(state.top, result);
  state.pop(1);
}

/** Gives the return address. */
export function leave(state: State): number {
  const parameters = Math.max(0, parameterCount(state, "stack"));
  const mark = state.b2 >> 3;
  if (state.tag(mark) !== Tag.MSCW) {
    const help = "the MSCW has been popped or overwritten: locals start at b2 + 16";
    throw fault(state, "stack", `needs an MSCW at b2, but found ${showWord(state, mark)}`, help);
  }
  const below = mark - (state.b1 >> 3);
  if (parameters > below) {
    const message = `must pop ${count(parameters, "parameter")}, but the stack has ${count(below, "word")} below the frame`;
    throw fault(state, "stack", message, COUNT_HELP);
  }
  const control = state.values[mark]!;
  state.pop(state.top - mark + 1 + parameters);
  state.b2 = (control >> LOW_BITS) * WORD;
  state.depth--;
  return control & LOW_MASK;
}

/** Follows the chain of MSCWs for as long as it is sound. */
export function framesOf(state: State, innermost: number): Frame[] {
  const frames: Frame[] = [];
  let position = innermost;
  for (let base = state.b2; base > 0 && state.tag(base >> 3) === Tag.MSCW;) {
    const [caller, returnAddress] = halvesOf(state, base >> 3);
    const site = returnAddress - 1;
    const direct = state.opcodes[site - LA0_BYTES] === Op.LA0;
    const counted = state.tag((base >> 3) + 1) === Tag.INTG ? state.number((base >> 3) + 1) : 0;
    frames.push({
      position,
      entry: direct ? B0 + state.operands[site - LA0_BYTES]! : undefined,
      base,
      start: Math.max(state.b1, base - WORD * Math.max(0, counted)),
      dynamicLink: caller > 0 ? caller : state.b1,
    });
    position = site;
    base = caller < base ? caller : 0;
  }
  frames.push({ position, entry: B0, base: state.b1 });
  return frames;
}
