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
  /** The number of frames outside it. */
  readonly outer: number;
}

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

/** A local is watched only while its routine has a frame in that place, since other calls reuse its storage. */
export function watchVariable(program: Program, variable: Variable, owner: Activation | undefined): Watchpoint {
  function locals(processor: Processor): Variable[] | undefined {
    const frames = processor.frames();
    const index = frames.length - 1 - (owner?.outer ?? 0);
    const origin = originAt(program, frames[index]?.position ?? -1);
    const inBody = origin?.routine === owner?.routine && origin?.item !== undefined;
    return inBody ? owner?.routine.variables(processor, frames, index) : undefined;
  }
  const extent = extentOf(variable);
  if (extent === undefined) {
    return { sample: (processor) => locals(processor)?.find(({ name }) => name === variable.name)?.value };
  }
  return owner === undefined ? extent : { ...extent, counts: (processor) => locals(processor) !== undefined };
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
      if (before !== undefined && after !== before) fired ??= each;
      this.samples.set(each, after);
    }
    return fired;
  }
}
