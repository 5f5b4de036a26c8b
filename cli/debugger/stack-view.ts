/** The stack as a reader wants it: its words grouped into named frames, each with the variable that it holds. */
import { type Linkage, originAt, type Variable } from "../../runtime/debug-info.js";
import type { Frame, Register, Word } from "../../runtime/processor.js";
import { frameName } from "../../runtime/whereabouts.js";
import { enclosingFrames, holdersOf } from "./links.js";
import { showCodePlace } from "./places.js";
import type { Session } from "./session.js";

/** A word of the stack, or a variable that is kept elsewhere, or both. */
export interface Slot {
  readonly word?: Word | undefined;
  readonly variable?: Variable | undefined;
  /** What it is for, if it holds no variable. */
  readonly linkage?: Linkage | undefined;
  /** The word is one of several that make up the variable or array, and not the one that shows its value. */
  readonly part?: boolean;
  /** The caller whose variable this is, when the word is a register saved on its behalf. */
  readonly savedFor?: string;
}

export interface FrameView {
  /** 0 for the innermost. It counts calls too deep for the machine to have kept a record of. */
  readonly index: number;
  readonly name: string;
  readonly frame: Frame;
  /** It is the innermost, or is reached from that by static links. */
  readonly inStaticChain: boolean;
  /** The `base` of the frame that encloses it. */
  readonly staticLink: number | undefined;
  /** Top first. */
  readonly slots: readonly Slot[];
}

export interface StackView {
  /** Registers that hold the top of the stack, highest first. */
  readonly tops: readonly Register[];
  readonly displays: readonly Register[];
  /** Innermost first. Of a deep stack, only both ends and those that the static chain or a display register leads to. */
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

/** Names the words that hold a frame's return address and dynamic link, on a machine that has no tags to do so. */
function withLinks(session: Session, slots: Slot[], frame: Frame, caller: Frame | undefined): Slot[] {
  if (frame.returnTo === undefined || caller === undefined) return slots;
  const unclaimed = slots.flatMap(({ word, variable, linkage }) => ((variable ?? linkage) ? [] : (word ?? [])));
  const named = (value: number, name: string): [Word, Linkage][] =>
    value === 0 ? [] : holdersOf(value, unclaimed).map((word) => [word, { name }]);
  const links = new Map<Word | undefined, Linkage>([
    ...named(caller.base, "dynamic link"),
    ...named(frame.returnTo, `return to ${showCodePlace(session, caller.position)}`),
  ]);
  return slots.map((slot) => ({ ...slot, linkage: slot.linkage ?? links.get(slot.word) }));
}

export function viewStack(session: Session): StackView {
  const { machine, program, processor } = session;
  const registers = processor.registers();
  const displays = registers.filter(({ role, idle }) => role === "display" && idle !== true);
  const frames = processor.frames();
  const words = processor.stack(MOST_WORDS);
  const pointedAt = new Set(displays.map(({ value }) => Number(value)));
  const enclosing = enclosingFrames(program, frames);
  const staticChain = new Set<number>();
  for (let index: number | undefined = 0; index !== undefined; index = enclosing[index]) staticChain.add(index);
  const chosen = frames.flatMap((frame, index) => {
    const inStaticChain = staticChain.has(index);
    const isDeep = index >= INNER_FRAMES && index < frames.length - OUTER_FRAMES;
    if (isDeep && !inStaticChain && !pointedAt.has(frame.base)) return [];
    const origin = originAt(program, frame.position);
    const variables = origin?.routine?.variables(processor, frames, index) ?? [];
    return {
      index,
      frame,
      inStaticChain,
      staticLink: frame.staticLink ?? frames[enclosing[index] ?? -1]?.base,
      variables,
      linkage: origin?.routine?.linkage(processor, frames, index) ?? [],
      settled: origin?.item !== undefined,
      name: frameName(machine, program, frame, index === frames.length - 1),
    };
  });
  const globals = program.sourceMap?.globals(processor) ?? [];
  const byAddress = new Map(words.map((word) => [word.address, word]));
  const tenants = tenantsOf([...chosen.flatMap(({ variables }) => variables), ...globals], byAddress);
  const links = new Map(chosen.flatMap((view) => view.linkage.map((linkage) => [linkage.address, { linkage, view }])));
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
  for (const [address = NaN, { view }] of links) {
    depths[view.index] = Math.max(depths[view.index] ?? 0, (places.get(address) ?? -1) + 1);
  }
  const groups = frames.map((): Slot[] => []);
  const beneath: Slot[] = [];
  let owner = 0;
  for (const [place, word] of words.entries()) {
    while (place >= (depths[owner] ?? Infinity)) owner++;
    const link = links.get(word.address);
    const slot = tenants.get(word.address) ?? { word, linkage: link?.linkage };
    const home = slot.variable === undefined ? link?.view : homes.get(slot.variable);
    const isSaved = home !== undefined && home.index > owner;
    if (isSaved && slot.variable !== undefined && slot.part !== true)
      groups[home.index]?.push({ variable: slot.variable });
    const group = groups[owner] ?? (slot.variable === undefined && beneath.length === 0 ? groups.at(-1) : beneath);
    group?.push(isSaved ? { ...slot, savedFor: home.index === owner + 1 ? "caller" : home.name } : slot);
  }
  const gap = frames.findIndex(({ unrecordedCallers }) => unrecordedCallers !== undefined);
  const unrecorded = frames[gap]?.unrecordedCallers ?? 0;
  return {
    tops: registers.filter(({ role }) => role === "top"),
    displays,
    frames: chosen.map(({ variables, linkage, settled, ...view }) => ({
      ...view,
      index: view.index + (view.index > gap ? unrecorded : 0),
      slots: [
        ...elsewhere(variables, settled),
        ...linkage.filter(({ register }) => register !== undefined).map((each) => ({ linkage: each })),
        ...withLinks(session, groups[view.index] ?? [], view.frame, frames[view.index + 1]),
      ],
    })),
    beneath: [...beneath, ...elsewhere(globals, chosen.at(-1)?.settled)],
  };
}
