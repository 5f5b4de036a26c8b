import type { Frame } from "./processor.js";

const CAPACITY = 1 << 16;
/** How far down a return is looked for, so that an indirect jump which is no return stays cheap. */
const SEARCH_DEPTH = 8;
const FIELDS = 4;

/** For translated code that keeps the stack itself: `capacity` calls of four fields, in the order of `enter`. */
export const CALL_STACK_SHAPE = { capacity: CAPACITY, length: CAPACITY * FIELDS + 1 } as const;

/**
 * The calls in progress on a machine whose hardware keeps no chain of frames. The processor tells it of each call
 * and return. It is a ring: a runaway recursion keeps its innermost calls.
 */
export class CallStack {
  /** List `memory` among the processor's `memories`. Its last element is the depth. */
  constructor(readonly memory: Int32Array = new Int32Array(CALL_STACK_SHAPE.length)) {}

  get depth(): number {
    return this.memory[CAPACITY * FIELDS] ?? 0;
  }

  enter(site: number, entry: number, returnTo: number, stackPointer: number): void {
    const { memory, depth } = this;
    const at = (depth & (CAPACITY - 1)) * FIELDS;
    memory[at] = site;
    memory[at + 1] = entry;
    memory[at + 2] = returnTo;
    memory[at + 3] = stackPointer;
    memory[CAPACITY * FIELDS] = (depth + 1) & 0x7fffffff;
  }

  /** Tell it of any jump that may be a return. One that goes to no return address changes nothing. */
  leave(target: number): void {
    const { memory, depth } = this;
    for (let level = depth - 1; level >= 0 && level >= depth - SEARCH_DEPTH; level--) {
      if (memory[(level & (CAPACITY - 1)) * FIELDS + 2] === (target | 0)) {
        memory[CAPACITY * FIELDS] = level;
        return;
      }
    }
  }

  /** `position` is the processor's; `outermost` describes the main program. */
  frames(position: number, outermost: { readonly entry: number; readonly base: number }): Frame[] {
    const field = (level: number, index: number): number =>
      (this.memory[(level & (CAPACITY - 1)) * FIELDS + index] ?? 0) >>> 0;
    const frames: Frame[] = [];
    const lowest = Math.max(0, this.depth - CAPACITY);
    let here = position;
    for (let level = this.depth - 1; level >= lowest; level--) {
      const dynamicLink = level > lowest ? field(level - 1, 3) : outermost.base;
      frames.push({ position: here, entry: field(level, 1), base: field(level, 3), dynamicLink });
      here = field(level, 0);
    }
    frames.push({ position: here, ...outermost });
    return frames;
  }
}
