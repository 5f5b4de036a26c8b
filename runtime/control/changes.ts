/** What a step did, found by comparing the machine before and after. */
import { showChangedRegisters, showRegister } from "../narration.js";
import type { Instruction, Processor } from "../processor.js";
import type { Timeline } from "./timeline.js";

/** As much of the state as a display can point at. */
export interface Glance {
  readonly registers: ReadonlyMap<string, string>;
  readonly stack: ReadonlyMap<number, string>;
}

export interface Changes {
  readonly registers: ReadonlySet<string>;
  /** Of each addressing unit written. */
  readonly addresses: ReadonlySet<number>;
}

export interface LastStep {
  readonly instruction: Instruction | undefined;
  /** The machine's own, in plain words: one line, then any details. It may have none. */
  readonly account: readonly string[];
  readonly changedRegisters: string | undefined;
  readonly before: Glance;
  readonly written: ReadonlySet<number>;
  readonly printed: string;
  /** 1 for a call, and negative for a return. */
  readonly depthChange: number;
}

const STACK_WORDS = 256;
const MOST_WRITES = 4096;

export function glance(processor: Processor): Glance {
  return {
    registers: new Map(processor.registers().map((each) => [each.name, each.idle === true ? "" : showRegister(each)])),
    stack: new Map(processor.stack(STACK_WORDS).map(({ address, hex, tag = "" }) => [address, tag + hex])),
  };
}

export function changesSince(before: Glance, processor: Processor, written: Iterable<number> = []): Changes {
  const after = glance(processor);
  const differing = <Key>(old: ReadonlyMap<Key, string>, current: ReadonlyMap<Key, string>): Key[] =>
    [...current].filter(([key, value]) => old.get(key) !== value).map(([key]) => key);
  // A word that has only now come within sight, at the deep end, has not changed.
  const deepest = before.stack.size < STACK_WORDS ? undefined : [...before.stack.keys()].at(-1);
  const seen = [...after.stack];
  const reach = seen.findIndex(([address]) => address === deepest);
  const comparable = reach < 0 ? after.stack : new Map(seen.slice(0, reach + 1));
  return {
    registers: new Set(differing(before.registers, after.registers)),
    addresses: new Set([...differing(before.stack, comparable), ...written]),
  };
}

/** Goes back one instruction and makes it again, this time watching. Nothing at the start of the run. */
export function reviewLastStep(timeline: Timeline): LastStep | undefined {
  const { now, processor } = timeline;
  if (now === 0) return undefined;
  timeline.seek(now - 1);
  const instruction = processor.instructionAt(processor.position);
  const before = glance(processor);
  const [{ depth }, { length }] = [processor, timeline.transcript];
  const [tell, registers] = [processor.narrate?.(), processor.registers()];
  const written = new Set<number>();
  timeline.onWrite = (address, size) => {
    for (let unit = 0; unit < size && written.size < MOST_WRITES; unit++) written.add(address + unit);
  };
  timeline.runTo(now);
  timeline.onWrite = undefined;
  return {
    instruction,
    account: tell?.() ?? [],
    changedRegisters: showChangedRegisters(registers, processor.registers()),
    before,
    written,
    printed: timeline.transcript.text(length),
    depthChange: processor.depth - depth,
  };
}
