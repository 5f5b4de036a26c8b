/** Places in the code, as the user types them and as they are shown. */
import { lineCount, lineOf, lineSpan } from "../../compiler/text/source.js";
import { didYouMean } from "../../compiler/text/suggest.js";
import { count, quote } from "../../compiler/text/wording.js";
import { breakAtLine, breakAtRoutine, type Breakpoint } from "../../runtime/control/breakpoints.js";
import { statementAt } from "../../runtime/control/lines.js";
import { placementAt, type Source, type Span } from "../../runtime/debug-info.js";
import { UsageError } from "../../runtime/fault.js";
import { showPosition } from "../../runtime/machine.js";
import { parseInteger } from "../../runtime/plain-words.js";
import type { Program } from "../../runtime/program.js";
import { frameName, spanAt } from "../../runtime/whereabouts.js";
import type { Session } from "./session.js";

const sourceCache = new WeakMap<Program, readonly Source[]>();

/** The files that the user wrote; none for an object file. */
export function sourcesOf(program: Program): readonly Source[] {
  if (program.sourceMap !== undefined) return [program.sourceMap.source];
  const sources = sourceCache.get(program) ?? [...new Set(program.placements.map(({ span }) => span.source))];
  sourceCache.set(program, sources);
  return sources;
}

/** The code position that the source should show: inside a support routine, that of the call which led there. */
export function shownPosition({ program, processor, control }: Session): number {
  // An instruction that will be passed over belongs with the one that caused that.
  const cause = processor.cancelled === true ? control.lastStep?.instruction : undefined;
  const { position } = cause ?? processor;
  if (program.sourceMap === undefined || spanAt(program, position) !== undefined) return position;
  return processor.frames().find((frame) => spanAt(program, frame.position) !== undefined)?.position ?? position;
}

export function showLine(program: Program, span: Span): string {
  return sourcesOf(program).length > 1 ? `${span.source.name}:${lineOf(span)}` : `line ${lineOf(span)}`;
}

/** Its line if it has one, and otherwise its address. */
export function showCodePlace({ machine, program }: Session, position: number): string {
  const span = spanAt(program, position);
  return span === undefined ? showPosition(machine, position) : showLine(program, span);
}

export function currentFrameName({ machine, program, processor }: Session): string {
  const [frame, caller] = processor.frames();
  return frame === undefined ? "main" : frameName(machine, program, frame, caller === undefined);
}

/** Such as "in fact at line 7". */
export function showWhere(session: Session): string {
  return `in ${currentFrameName(session)} at ${showCodePlace(session, shownPosition(session))}`;
}

function atLine({ program }: Session, source: Source, line: number): Breakpoint {
  const lines = lineCount(source);
  if (line < 1 || line > lines)
    throw new UsageError(`there is no line ${line}: ${source.name} has ${count(lines, "line")}`);
  const breakpoint = breakAtLine(program, lineSpan(source, line));
  if (breakpoint === undefined) throw new UsageError(`there is no code on line ${line} or after it`);
  return breakpoint;
}

function atAddress({ machine, program, processor }: Session, text: string): Breakpoint | undefined {
  const [, address = "", index = "0"] = /^\*?([^.]*)(?:\.(\d+))?$/.exec(text) ?? [];
  const position = Number(parseInteger(address)) * machine.positionsPerUnit + Number(index);
  if (!Number.isSafeInteger(position)) return undefined;
  const isCode = position >= 0 && Number(index) < machine.positionsPerUnit && processor.instructionAt(position);
  if (!isCode) throw new UsageError(`there is no code at ${text.replace("*", "")}`);
  let start = placementAt(program, position)?.address ?? position;
  for (let next = start; next <= position; next = processor.instructionAt(start)?.next ?? Infinity) start = next;
  if (start !== position) {
    throw new UsageError(`that is the middle of the instruction at ${showPosition(machine, start)}`);
  }
  return { positions: [position] };
}

function atName({ program }: Session, name: string): Breakpoint {
  const routines = program.sourceMap?.routines ?? [];
  const named = routines.filter((each) => each.name === name).flatMap((each) => breakAtRoutine(program, each) ?? []);
  if (named[0] !== undefined) return { ...named[0], positions: named.flatMap(({ positions }) => positions) };
  const position = program.labels.get(name);
  if (position !== undefined) return { positions: [position] };
  const suggestion = didYouMean(name, [...routines.map((each) => each.name), ...program.labels.keys()]);
  const cure = suggestion ?? "give a line, a function, a label or *ADDRESS";
  throw new UsageError(`there is no function or label ${quote(name)}; ${cure}`);
}

/** From a line, FILE:LINE, a function, a label or an address. A plain number is a line if there is any source. */
export function findBreakpoint(session: Session, text: string): Breakpoint {
  const { program } = session;
  const sources = sourcesOf(program);
  const [, file, line] = /^(?:(.+):)?(\d+)$/.exec(text) ?? [];
  const source =
    file === undefined
      ? (spanAt(program, shownPosition(session))?.source ?? sources[0])
      : sources.find(({ name }) => name === file || name.endsWith(`/${file}`));
  if (file !== undefined && source === undefined) throw new UsageError(`${quote(file)} is not a file of this program`);
  if (line !== undefined && source !== undefined) return atLine(session, source, Number(line));
  return atAddress(session, text) ?? atName(session, text);
}

/** The current line, or with no source the current instruction, as `findBreakpoint` reads it. */
export function placeHere(session: Session): string {
  const { machine, program, processor } = session;
  const statement = statementAt(program, shownPosition(session));
  return statement ? `${statement.source.name}:${lineOf(statement)}` : `*${showPosition(machine, processor.position)}`;
}

export function describeBreakpoint({ machine, program }: Session, { positions: [first = 0] }: Breakpoint): string {
  const statement = statementAt(program, first);
  const address = showPosition(machine, first);
  return statement === undefined ? address : `${showLine(program, statement)} (${address})`;
}
