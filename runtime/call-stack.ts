import type { Frame } from "./processor.js";

/** The outermost calls are always kept. Deeper ones go round a ring, so a runaway recursion keeps its innermost too. */
const KEPT = 1 << 15;
const RING = 1 << 15;
const FIELDS = 4;
const [SITE, ENTRY, RETURN_TO, STACK_POINTER] = [0, 1, 2, 3];
/** How far down a return is looked for, so that an indirect jump which is no return stays cheap. */
const SEARCH_DEPTH = 8;

// After the records: a hash table of the return addresses that the ring has dropped, how many calls it has dropped,
// and the depth.
const HASH_BITS = 12;
const DROPPED_RETURNS = (KEPT + RING) * FIELDS;
const DROPPED = DROPPED_RETURNS + (1 << HASH_BITS);
const DEPTH = DROPPED + 1;

/** For translated code, which may keep the first `kept` calls itself: four fields each, in the order of `enter`. */
export const CALL_STACK_SHAPE = { kept: KEPT, length: DEPTH + 1 } as const;

function recordOf(level: number): number {
  return (level < KEPT ? level : KEPT + (level & (RING - 1))) * FIELDS;
}

function slotOf(returnTo: number): number {
  return DROPPED_RETURNS + (Math.imul(returnTo, 0x9e3779b1) >>> (32 - HASH_BITS));
}

/** The calls in progress on a machine whose hardware keeps no chain of frames. Tell it of each call and return. */
export class CallStack {
  /** List `memory` among the processor's `memories`. Its last element is the depth. */
  constructor(readonly memory: Int32Array = new Int32Array(CALL_STACK_SHAPE.length)) {}

  get depth(): number {
    return this.memory[DEPTH] ?? 0;
  }

  enter(site: number, entry: number, returnTo: number, stackPointer: number): void {
    const { memory, depth } = this;
    const at = recordOf(depth);
    if (depth >= KEPT + RING && depth - RING === KEPT + this.dropped) {
      const forgotten = memory[at + RETURN_TO] ?? 0;
      memory[slotOf(forgotten)] = forgotten;
      memory[DROPPED] = this.dropped + 1;
    }
    memory[at + SITE] = site;
    memory[at + ENTRY] = entry;
    memory[at + RETURN_TO] = returnTo;
    memory[at + STACK_POINTER] = stackPointer;
    // Calls that never return could go on for ever.
    if (depth < 0x7fffffff) memory[DEPTH] = depth + 1;
  }

  /** Tell it of any jump that may be a return. One that goes to no return address changes nothing. */
  leave(target: number): void {
    const { memory, depth } = this;
    for (let level = depth - 1; level >= 0 && level >= depth - SEARCH_DEPTH; level--) {
      if (memory[this.isDropped(level) ? slotOf(target) : recordOf(level) + RETURN_TO] !== (target | 0)) continue;
      memory[DEPTH] = level;
      if (depth > KEPT) memory[DROPPED] = Math.min(this.dropped, Math.max(0, level - KEPT));
      return;
    }
  }

  /**
   * `position` is the processor's; `outermost` describes the main program. `pushed` says that `enter` is told where the
   * call put its return address, so that the word there is the callee's.
   */
  frames(position: number, outermost: { readonly entry: number; readonly base: number }, link?: "pushed"): Frame[] {
    const field = (level: number, index: number): number => (this.memory[recordOf(level) + index] ?? 0) >>> 0;
    const frames: Frame[] = [];
    let here = position;
    for (let level = this.depth - 1; level >= 0; level--) {
      if (this.isDropped(level)) {
        // Where the calls just outside the gap had got to is lost with it, so the gap takes in one more.
        frames.push({ position: here, base: field(KEPT - 1, STACK_POINTER), unrecordedCallers: this.dropped });
        level = KEPT - 1;
      } else {
        const caller = level > 0 ? field(level - 1, STACK_POINTER) : outermost.base;
        const dynamicLink = this.isDropped(level - 1) ? undefined : caller;
        const [entry, returnTo, base] = [field(level, ENTRY), field(level, RETURN_TO), field(level, STACK_POINTER)];
        frames.push({ position: here, entry, returnTo, base, dynamicLink, start: link && base });
      }
      here = field(level, SITE);
    }
    frames.push({ position: here, ...outermost });
    return frames;
  }

  /** How many levels, from `KEPT` on, the ring has written over. */
  private get dropped(): number {
    return this.memory[DROPPED] ?? 0;
  }

  private isDropped(level: number): boolean {
    return level >= KEPT && level < KEPT + this.dropped;
  }
}
