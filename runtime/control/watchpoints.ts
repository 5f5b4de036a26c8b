import { originAt, type RoutineInfo, type Variable } from "../debug-info.js";
import { showRegister } from "../narration.js";
import type { Processor } from "../processor.js";
import type { Program } from "../program.js";

interface Extent {
  readonly address: number;
  readonly size: number;
}

interface MemoryWatchpoint extends Extent {
  /** Whether the memory belongs to what is watched just now. Without it, it always does. */
  readonly counts?: (processor: Processor) => boolean;
  /** For what has no memory yet: called at the start of a search and after each hit, to look for it again. */
  readonly relocate?: (processor: Processor) => void;
}

/** Memory is watched by hearing of writes to it. Registers make no such sound, so they are sampled at every step. */
export type Watchpoint = MemoryWatchpoint | { readonly sample: (processor: Processor) => string | undefined };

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

/** The memory of a variable, or of those members of an array whose names start with `path`. */
function extentOf(variable: Variable | undefined, path: string): Extent | undefined {
  let low = Infinity;
  let high = -Infinity;
  for (const { name, address, size = 1 } of variable?.members?.() ?? (variable ? [variable] : [])) {
    const wanted = name === path || name.startsWith(`${path}[`) || name.startsWith(`${path}.`);
    if (wanted && address !== undefined) [low, high] = [Math.min(low, address), Math.max(high, address + size)];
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

/**
 * `path` is the variable's name, or that of a part of an array. A local is watched only while its routine is at the
 * same depth, since other calls reuse its storage.
 */
export function watchVariable(program: Program, variable: Variable, path: string, owner?: Activation): Watchpoint {
  const find = (processor: Processor): Variable | undefined =>
    (owner ? localsOf(program, processor, owner) : program.sourceMap?.globals(processor))?.find(
      ({ name }) => name === variable.name,
    );
  let extent = extentOf(variable, path);
  if (extent === undefined && variable.members === undefined) {
    // Only its own routine can change a variable that is kept in a register.
    const isInCall = ({ depth }: Processor): boolean => depth > (owner?.depth ?? Infinity);
    return { sample: (processor) => (isInCall(processor) ? undefined : (find(processor)?.value ?? ABSENT)) };
  }
  // An array may get its memory only when it is first used. Until then its descriptor is watched, or failing that all.
  return {
    get address() {
      return extent?.address ?? variable.address ?? 0;
    },
    get size() {
      return extent?.size ?? variable.size ?? Infinity;
    },
    counts: (processor) =>
      extent !== undefined && (owner === undefined || localsOf(program, processor, owner) !== undefined),
    relocate: (processor) => void (extent ??= extentOf(find(processor), path)),
  };
}

/** Follows some watchpoints through consecutive steps. */
export class Watcher {
  private written: MemoryWatchpoint[] = [];
  private readonly samples = new Map<Watchpoint, string | undefined>();

  constructor(
    private readonly processor: Processor,
    private readonly watchpoints: readonly Watchpoint[],
  ) {
    for (const each of watchpoints) {
      if ("sample" in each) this.samples.set(each, each.sample(processor));
      else each.relocate?.(processor);
    }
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
      fired = this.written.find((each) => each.counts?.(this.processor) ?? true);
      for (const each of this.written) each.relocate?.(this.processor);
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
