/** Where the lines of a program's source begin in its code. */
import { instructionPlacements, originAt, placementAt, type RoutineInfo, type Span } from "../debug-info.js";
import type { Placement, Program } from "../program.js";

/** The processor's place just after a step, and just before it. */
export interface Moment {
  readonly position: number;
  readonly depth: number;
  readonly previousPosition: number;
  readonly previousDepth: number;
}

/** The CD25 statement, or else the assembly statement, that some code came from. */
function statementOf({ sourceMap }: Program, placement: Placement): Span | undefined {
  if (sourceMap === undefined) return placement.span;
  const origin = sourceMap.origins.get(placement);
  return origin?.statement ?? origin?.span;
}

export function statementAt(program: Program, position: number): Span | undefined {
  const placement = placementAt(program, position);
  return placement && statementOf(program, placement);
}

export function startOnSameLine(a: Span, b: Span): boolean {
  if (a.source !== b.source) return false;
  const lineEnd = a.source.text.indexOf("\n", Math.min(a.start, b.start));
  return lineEnd < 0 || lineEnd >= Math.max(a.start, b.start);
}

const startCache = new WeakMap<Program, ReadonlyMap<number, Span>>();

/** Each position at which the code of a statement begins, in address order. */
export function statementStarts(program: Program): ReadonlyMap<number, Span> {
  const known = startCache.get(program);
  if (known !== undefined) return known;
  const starts = new Map<number, Span>();
  const entered = new Set<RoutineInfo>();
  let last: Span | undefined;
  for (const placement of instructionPlacements(program)) {
    const statement = statementOf(program, placement);
    const continues = last?.source === statement?.source && last?.start === statement?.start;
    const { routine, item } = program.sourceMap?.origins.get(placement) ?? {};
    // A routine's exit code is put down to its header, as its entry code is, but is not a return to that line.
    const isExitCode = routine !== undefined && item === undefined && entered.has(routine);
    if (statement !== undefined && !continues && !isExitCode) starts.set(placement.address, statement);
    if (routine !== undefined) entered.add(routine);
    last = statement;
  }
  startCache.set(program, starts);
  return starts;
}

/**
 * Whether the step has begun a line: it reached a statement from another line, or went round a loop. Where there is no
 * source, every instruction is a line. A compiled program's support routines have none.
 */
export function beginsLine(program: Program, { position, previousPosition }: Moment): boolean {
  const statement = statementStarts(program).get(position);
  if (statement === undefined) return program.sourceMap === undefined && placementAt(program, position) === undefined;
  const previous = statementAt(program, previousPosition);
  return previous === undefined || previousPosition >= position || !startOnSameLine(previous, statement);
}

/** Whether the step entered or left a procedure of the user's own. */
export function crossesCall(program: Program, moment: Moment): boolean {
  if (moment.depth === moment.previousDepth) return false;
  const inside = moment.depth > moment.previousDepth ? moment.position : moment.previousPosition;
  return program.sourceMap === undefined || originAt(program, inside)?.routine !== undefined;
}
