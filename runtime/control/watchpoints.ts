import { originAt, type RoutineInfo, type Variable } from "../debug-info.js";
import { showRegister } from "../narration.js";
import type { Processor } from "../processor.js";
import type { Program } from "../program.js";

/** Memory is watched by hearing of writes to it. Registers make no such sound, so they are sampled at every step. */
export type Watchpoint =
  | {
      readonly address: number;
      readonly size: number;
      /** Whether the memory belongs to what is watched just now. Without it, it always does. */
      readonly counts?: (processor: Processor) => boolean;
    }
  | { readonly sample: (processor: Processor) => string | undefined };

/** The activation that a local variable belongs to. */
export interface Activation {
  readonly routine: RoutineInfo;
  /** The processor's `depth` while it is the innermost. */
  readonly depth: number;
}

/** The sample of a variable that does not exist just now. Its birth is a change, but not its end. */
const ABSENT = "";

export function watchRegister(name: string): Watchpoint {
  return {
    sample(processor) {
      const register = processor.registers().find((each) => each.name === name);
      return register && showRegister(register);
    },
  };
}

/** For an array, the memory of its elements. */
function extentOf(variable: Variable): { readonly address: number; readonly size: number } | undefined {
  let low = Infinity;
  let high = -Infinity;
  for (const { address, size = 1 } of variable.members?.() ?? [variable]) {
    if (address !== undefined) [low, high] = [Math.min(low, address), Math.max(high, address + size)];
  }
  return low < high ? { address: low, size: high - low } : undefined;
}

/** The activation's variables, if it is in progress and past its entry code. */
function localsOf(program: Program, processor: Processor, { routine, depth }: Activation): Variable[] | undefined {
  const index = processor.depth - depth;
  const frames = index < 0 ? [] : processor.frames();
  const origin = originAt(program, frames[index]?.position ?? -1);
  return origin?.routine === routine && origin.item !== undefined
    ? routine.variables(processor, frames, index)
    : undefined;
}

/** A local is watched only while its routine is at that depth, since other calls reuse its storage. */
export function watchVariable(program: Program, variable: Variable, owner: Activation | undefined): Watchpoint {
  const extent = extentOf(variable);
  if (owner === undefined) return extent ?? { sample: () => undefined };
  if (extent !== undefined) {
    return { ...extent, counts: (processor) => localsOf(program, processor, owner) !== undefined };
  }
  return {
    sample(processor) {
      // Only its own routine can change a variable that is kept in a register.
      if (processor.depth > owner.depth) return undefined;
      return localsOf(program, processor, owner)?.find(({ name }) => name === variable.name)?.value ?? ABSENT;
    },
  };
}

/** Follows some watchpoints through consecutive steps. */
export class Watcher {
  private written: Watchpoint[] = [];
  private readonly samples = new Map<Watchpoint, string | undefined>();

  constructor(
    private readonly processor: Processor,
    private readonly watchpoints: readonly Watchpoint[],
  ) {
    for (const each of watchpoints) if ("sample" in each) this.samples.set(each, each.sample(processor));
  }

  readonly onWrite = (address: number, size: number): void => {
    for (const each of this.watchpoints) {
      if ("address" in each && address < each.address + each.size && each.address < address + size) {
        this.written.push(each);
      }
    }
  };

  /** The watchpoint that the step just made has set off, if any. */
  afterStep(): Watchpoint | undefined {
    let fired: Watchpoint | undefined;
    if (this.written.length > 0) {
      fired = this.written.find((each) => "address" in each && (each.counts?.(this.processor) ?? true));
      this.written = [];
    }
    if (this.samples.size === 0) return fired;
    for (const [each, before] of this.samples) {
      const after = "sample" in each ? each.sample(this.processor) : undefined;
      if (after === undefined) continue;
      if (before !== undefined && after !== before && after !== ABSENT) fired ??= each;
      this.samples.set(each, after);
    }
    return fired;
  }
}
