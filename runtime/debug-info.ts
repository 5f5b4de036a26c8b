import type { FaultKind } from "./fault.js";
import type { Frame, Processor } from "./processor.js";
import type { Placement, Program } from "./program.js";

/** The compiler's `Source` and `Span` have these shapes; neither folder imports the other. */
export interface Source {
  readonly name: string;
  readonly text: string;
}

export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** The fault that a deliberate trap or illegal instruction stands for. */
export interface Trap {
  readonly kind: FaultKind;
  readonly message: string;
  readonly help?: string;
}

export interface RoutineInfo {
  readonly name: string;
  /** The function that it is nested in. */
  readonly parent: RoutineInfo | undefined;
  readonly polish: readonly { readonly text: string; readonly span: Span; readonly statement: Span }[];
  /** Its parameters and locals in the activation `frames[index]`, where `frames` is `processor.frames()`. */
  variables(processor: Processor, frames: readonly Frame[], index: number): Variable[];
  /** Whether it is nested, and finds its parent's frame through a static link. */
  readonly hasStaticLink: boolean;
  /** What the compiler keeps for itself in that activation. */
  linkage(processor: Processor, frames: readonly Frame[], index: number): Linkage[];
}

/** A word or register that holds no variable, but a static link, a saved register or the like. */
export type Linkage = Pick<Variable, "name" | "address" | "size" | "register">;

/** A CD25 variable as it stands now. */
export interface Variable {
  readonly name: string;
  readonly type: string;
  readonly value: string;
  /** Where it lies, if in memory; for an array, where its descriptor or reference lies, or else its elements. */
  readonly address?: number;
  /** Addressing units taken at `address`. */
  readonly size?: number;
  readonly register?: string;
  /** For an array: every field of every element, named like `a[2].x`. */
  readonly members?: () => Variable[];
  /** How many `members` there are, since listing a large array is slow. */
  readonly memberCount?: number;
}

/** The CD25 that some code came from. Support routines have no routine and no place. */
export interface Origin {
  readonly routine?: RoutineInfo | undefined;
  /** An index into `routine.polish`; absent for entry code. */
  readonly item?: number | undefined;
  readonly span?: Span | undefined;
  readonly statement?: Span | undefined;
  /** The line of `span`. */
  readonly line?: number | undefined;
  /** Rewords a fault of this code in CD25's terms, or returns nothing to let the machine's own stand. */
  readonly explain?: ((kind: FaultKind, processor: Processor) => Trap | undefined) | undefined;
}

export interface SourceMap {
  readonly source: Source;
  /** One for each instruction placement of the generated assembly. */
  readonly origins: ReadonlyMap<Placement, Origin>;
  readonly routines: readonly RoutineInfo[];
  globals(processor: Processor): Variable[];
}

const instructionCache = new WeakMap<readonly Placement[], readonly Placement[]>();

/** The placements that are instructions, in address order. */
export function instructionPlacements({ placements }: Program): readonly Placement[] {
  let sorted = instructionCache.get(placements);
  if (sorted === undefined) {
    sorted = placements.filter(({ kind, size }) => kind === "instruction" && size > 0);
    sorted = sorted.toSorted((a, b) => a.address - b.address);
    instructionCache.set(placements, sorted);
  }
  return sorted;
}

/** The assembly statement that holds a code position. */
export function placementAt(program: Program, position: number): Placement | undefined {
  const sorted = instructionPlacements(program);
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle]?.address ?? 0) <= position) low = middle + 1;
    else high = middle;
  }
  const found = sorted[low - 1];
  return found !== undefined && position < found.address + found.size ? found : undefined;
}

export function originAt(program: Program, position: number): Origin | undefined {
  const placement = placementAt(program, position);
  return placement && program.sourceMap?.origins.get(placement);
}

export function labelAt(program: Program, position: number): string | undefined {
  for (const [name, value] of program.labels) if (value === position) return name;
  return undefined;
}
