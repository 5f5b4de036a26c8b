/** Register allocation by linear scan (Poletto and Sarkar, 1999), spilling what is used least for the room it takes. */
import type { Virtual } from "../tac/code.js";
import type { Interval } from "./liveness.js";

export interface Registers {
  /** Those that a call may change. */
  readonly temporaries: readonly string[];
  /** Those that a call leaves as they were, and that a procedure must therefore save before it uses them. */
  readonly saved: readonly string[];
}

export interface Allocation {
  readonly registers: ReadonlyMap<Virtual, string>;
  /** In order of their starts. */
  readonly spilled: readonly Interval[];
}

function density({ weight, start, end }: Interval): number {
  return weight / (end - start + 1);
}

/** The intervals are of one type, and in order of their starts. */
export function allocateRegisters(intervals: readonly Interval[], { temporaries, saved }: Registers): Allocation {
  const everyRegister = [...temporaries, ...saved];
  const registers = new Map<Virtual, string>();
  const holders = new Map<string, Interval>();
  for (const interval of intervals) {
    let chosen: string | undefined;
    let victim = interval;
    for (const register of interval.crossesCall ? saved : everyRegister) {
      const holder = holders.get(register);
      if (holder === undefined || holder.end < interval.start) {
        [chosen, victim] = [register, interval];
        break;
      }
      if (density(holder) < density(victim)) [chosen, victim] = [register, holder];
    }
    if (chosen === undefined) continue;
    registers.delete(victim.virtual);
    registers.set(interval.virtual, chosen);
    holders.set(chosen, interval);
  }
  return { registers, spilled: intervals.filter(({ virtual }) => !registers.has(virtual)) };
}

/** Numbers the memory slots of spilled values, so that values which are never live together share one. */
export function allocateSlots(spilled: readonly Interval[]): { slots: Map<Virtual, number>; count: number } {
  const slots = new Map<Virtual, number>();
  const ending = spilled.toSorted((a, b) => b.end - a.end);
  const free: number[] = [];
  let count = 0;
  for (const { virtual, start } of spilled) {
    for (let last = ending.at(-1); last !== undefined && last.end < start; last = ending.at(-1)) {
      free.push(slots.get(last.virtual) ?? 0);
      ending.pop();
    }
    slots.set(virtual, free.pop() ?? count++);
  }
  return { slots, count };
}
