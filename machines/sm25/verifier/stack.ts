/** What is known of a routine's stack at one instruction, over all the paths that reach it. */
import { ANY, type Tags, UNDEFINED, VALUE, DESCRIPTOR } from "../tags.js";

export interface Slot {
  /** The tags that it may have. */
  readonly tags: Tags;
  /** An integer's value, or an address's offset from `base`, when every path agrees. */
  readonly value?: number | undefined;
  readonly base?: 0 | 1 | 2 | "element" | undefined;
  /** Whether LA has named it. It is then a variable, which a call may change. */
  readonly addressed?: boolean | undefined;
  /** For a block, such as an array's body, whose words are not followed. Infinity if its size is not known. */
  readonly words?: number | undefined;
}

/** From the bottom up. A subprogram's starts at its first parameter. */
export type Stack = Slot[];

export const UNKNOWN: Slot = { tags: ANY };
export const UNSET: Slot = { tags: UNDEFINED };

/** The words that are certainly there, leaving out blocks of unknown size. */
export function heightOf(stack: readonly Slot[]): number {
  return stack.reduce((total, { words = 1 }) => total + (words === Infinity ? 0 : words), 0);
}

export function isOpen(stack: readonly Slot[]): boolean {
  return stack.some(({ words }) => words === Infinity);
}

/** The index of the slot that holds a word, counted from the bottom; nothing if the stack is not so high. */
export function locate(stack: readonly Slot[], word: number): number | undefined {
  let above = 0;
  const index = stack.findIndex(({ words = 1 }) => (above += words) > word);
  return index < 0 || word < 0 ? undefined : index;
}

export function pop(stack: Stack): Slot {
  const slot = stack.pop() ?? UNKNOWN;
  if (slot.words === undefined) return slot;
  if (slot.words > 1) stack.push({ ...slot, words: slot.words - 1 });
  return UNKNOWN;
}

/** After something that may have stored into it. */
export function widen(slot: Slot): Slot {
  return { tags: slot.tags | VALUE | DESCRIPTOR, addressed: slot.addressed, words: slot.words };
}

/** `known` itself, if `other` adds nothing to it. */
function joinSlots(known: Slot, other: Slot): Slot {
  if (known === other) return known;
  const tags = known.tags | other.tags;
  const base = known.base === other.base ? known.base : undefined;
  const value = known.value === other.value && known.base === other.base ? known.value : undefined;
  const addressed = other.addressed === true || known.addressed;
  const same = tags === known.tags && base === known.base && value === known.value && addressed === known.addressed;
  return same ? known : { tags, base, value, addressed, words: known.words };
}

export function haveSameShape(a: readonly Slot[], b: readonly Slot[]): boolean {
  return a.length === b.length && a.every((slot, index) => slot.words === b[index]!.words);
}

/** Widens `known` to cover a stack of the same shape, and says whether it had to. */
export function absorb(known: Stack, other: readonly Slot[]): boolean {
  let changed = false;
  known.forEach((slot, index) => {
    known[index] = joinSlots(slot, other[index]!);
    changed ||= known[index] !== slot;
  });
  return changed;
}
