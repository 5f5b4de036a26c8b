import { instructionPlacements, type RoutineInfo, type Span } from "../debug-info.js";
import type { Program } from "../program.js";
import { beginsLine, type Moment, startOnSameLine, statementStarts } from "./lines.js";

export interface Breakpoint {
  /** In address order. A line may have code in several places. */
  readonly positions: readonly number[];
  /** Whether this way of reaching one of them counts. Without it, every way does. */
  readonly counts?: (moment: Moment) => boolean;
}

/** On the line that starts at `line`, or failing that the next which has code. */
export function breakAtLine(program: Program, line: Span): Breakpoint | undefined {
  const later = [...statementStarts(program)].filter(
    ([, { source, start }]) => source === line.source && start >= line.start,
  );
  if (later.length === 0) return undefined;
  const [, nearest] = later.reduce((best, each) => (each[1].start < best[1].start ? each : best));
  return {
    positions: later.filter(([, statement]) => startOnSameLine(statement, nearest)).map(([position]) => position),
    counts: (moment) => beginsLine(program, moment),
  };
}

/** After the routine's entry code, so that its frame and variables are there to see. */
export function breakAtRoutine(program: Program, routine: RoutineInfo): Breakpoint | undefined {
  const first = instructionPlacements(program).find((placement) => {
    const origin = program.sourceMap?.origins.get(placement);
    return origin?.routine === routine && origin.item !== undefined;
  });
  return (
    first && {
      positions: [first.address],
      // A routine may begin with a loop, and going round it is not a new call.
      counts: (moment) => moment.previousPosition < moment.position || moment.depth !== moment.previousDepth,
    }
  );
}
