/** The stack as a reader wants it: its words grouped into named frames, each with the variable that it holds. */
import { originAt, type Variable } from "../../runtime/debug-info.js";
import type { Frame, Register, Word } from "../../runtime/processor.js";
import { frameName } from "../../runtime/whereabouts.js";
import type { Session } from "./session.js";

/** A word of the stack, or a variable that is kept elsewhere, or both. */
export interface Slot {
  readonly word?: Word | undefined;
  readonly variable?: Variable | undefined;
  /** The word is one of several that make up the variable or array, and not the one that shows its value. */
  readonly part?: boolean;
  /** The caller whose variable this is, when the word is a register saved on its behalf. */
  readonly savedFor?: string;
}

export interface FrameView {
  /** 0 for the innermost. */
  readonly index: number;
  readonly name: string;
  readonly frame: Frame;
  /** Top first. */
  readonly slots: readonly Slot[];
}

export interface StackView {
  /** Registers that hold the top of the stack, highest first. */
  readonly tops: readonly Register[];
  readonly displays: readonly Register[];
  /** Innermost first. Of a deep stack, only both ends and those that a display register points at. */
  readonly frames: readonly FrameView[];
  /** Words under the outermost frame, and globals that are not on the stack. */
  readonly beneath: readonly Slot[];
}

const MOST_WORDS = 7000;
const MOST_MEMBERS = 7000;
const INNER_FRAMES = 100;
const OUTER_FRAMES = 4;

/** An array's members, unless there are too many to list at every step. */
export function membersOf({ members, memberCount = 0 }: Variable): Variable[] {
  return members === undefined || memberCount > MOST_MEMBERS ? [] : members();
}

/** What each word holds, by its address. */
function tenantsOf(variables: readonly Variable[], words: ReadonlyMap<number, Word>): Map<number, Slot> {
  const tenants = new Map<number, Slot>();
  const settle = (variable: Variable): void => {
    const { address = NaN, size = 1 } = variable;
    for (let at = address, word = words.get(at); word !== undefined && at < address + size; word = words.get(at)) {
      tenants.set(at, { word, variable, part: at !== address });
      at += word.size;
    }
  };
  variables.forEach(settle);
  // An array parameter's members are its owner's, so the outermost name for them is the one to keep.
  for (const variable of variables) membersOf(variable).forEach(settle);
  return tenants;
}

/** For each frame, how many of the words, from the top, are its own or those of frames inside it. */
function depthsOf(frames: readonly Frame[], words: readonly Word[], places: ReadonlyMap<number, number>): number[] {
  const [top, below] = words;
  const falls = top !== undefined && top.address < (below?.address ?? frames.at(-1)?.base ?? 0);
  let depth = 0;
  return frames.map(({ base, start }) => {
    const edge = start ?? base;
    // On a falling stack, the stack pointer at entry marks the last word of the caller.
    const ownsEdge = !falls || start !== undefined;
    const place = places.get(edge);
    if (place !== undefined) depth = Math.max(depth, place + Number(ownsEdge));
    else while (depth < words.length && (words[depth]?.address ?? 0) < edge === falls) depth++;
    return depth;
  });
}

export function viewStack(session: Session): StackView {
  const { machine, program, processor } = session;
  const registers = processor.registers();
  const displays = registers.filter(({ role, idle }) => role === "display" && idle !== true);
  const frames = processor.frames();
  const words = processor.stack(MOST_WORDS);
  const pointedAt = new Set(displays.map(({ value }) => Number(value)));
  const chosen = frames.flatMap((frame, index) => {
    if (index >= INNER_FRAMES && index < frames.length - OUTER_FRAMES && !pointedAt.has(frame.base)) return [];
    const origin = originAt(program, frame.position);
    const variables = origin?.routine?.variables(processor, frames, index) ?? [];
    return {
      index,
      frame,
      variables,
      settled: origin?.item !== undefined,
      name: frameName(machine, program, frame, index === frames.length - 1),
    };
  });
  const globals = program.sourceMap?.globals(processor) ?? [];
  const byAddress = new Map(words.map((word) => [word.address, word]));
  const tenants = tenantsOf([...chosen.flatMap(({ variables }) => variables), ...globals], byAddress);
  const homes = new Map(chosen.flatMap((view) => view.variables.map((variable) => [variable, view] as const)));
  // Until its entry code has run, a variable that is not yet on the stack is nowhere.
  const elsewhere = (variables: readonly Variable[], settled = true): Slot[] =>
    variables.filter(({ address = NaN }) => settled && !byAddress.has(address)).map((variable) => ({ variable }));

  const places = new Map(words.map(({ address }, place) => [address, place]));
  const depths = depthsOf(frames, words, places);
  // Only the compiler knows that the words pushed just before a call are the callee's parameters.
  for (const [{ address = NaN }, { index }] of homes) {
    depths[index] = Math.max(depths[index] ?? 0, (places.get(address) ?? -1) + 1);
  }
  const groups = frames.map((): Slot[] => []);
  const beneath: Slot[] = [];
  let owner = 0;
  for (const [place, word] of words.entries()) {
    while (place >= (depths[owner] ?? Infinity)) owner++;
    const slot = tenants.get(word.address) ?? { word };
    const home = slot.variable && homes.get(slot.variable);
    const isSaved = home !== undefined && home.index > owner;
    if (isSaved && slot.part !== true) groups[home.index]?.push({ variable: slot.variable });
    const group = groups[owner] ?? (slot.variable === undefined && beneath.length === 0 ? groups.at(-1) : beneath);
    group?.push(isSaved ? { ...slot, savedFor: home.name } : slot);
  }
  return {
    tops: registers.filter(({ role }) => role === "top"),
    displays,
    frames: chosen.map(({ variables, settled, ...view }) => ({
      ...view,
      slots: [...elsewhere(variables, settled), ...(groups[view.index] ?? [])],
    })),
    beneath: [...beneath, ...elsewhere(globals, chosen.at(-1)?.settled)],
  };
}
