/** The machine code as a list, and the Polish string that it came from. */
import { textOf } from "../../compiler/text/source.js";
import { instructionPlacements, originAt, placementAt, type RoutineInfo } from "../../runtime/debug-info.js";
import { showPosition } from "../../runtime/machine.js";
import { shownPosition } from "./places.js";
import type { Session } from "./session.js";

const MOST_INSTRUCTIONS = 200_000;
/** How much is decoded from a place that the program has reached outside its known code. */
const STRAY_INSTRUCTIONS = 64;

interface CodeList {
  readonly positions: readonly number[];
  readonly labels: ReadonlyMap<number, string>;
}

const listCache = new WeakMap<Session, CodeList>();

function sweep({ processor }: Session, start: number, end: number, most = MOST_INSTRUCTIONS): number[] {
  const positions: number[] = [];
  for (let position = start; position < end && positions.length < most;) {
    const next = processor.instructionAt(position)?.next;
    if (next === undefined) break;
    positions.push(position);
    position = Math.max(next, position + 1);
  }
  return positions;
}

function listCode(session: Session): CodeList {
  const { machine, program } = session;
  const scale = machine.positionsPerUnit;
  const stretches =
    program.placements.length > 0
      ? instructionPlacements(program)
      : program.image.map(({ address, units }) => ({ address: address * scale, size: units.length * scale }));
  return {
    positions: stretches.flatMap(({ address, size }) => sweep(session, address, address + size)),
    labels: new Map([...program.labels].reverse().map(([name, position]) => [position, name])),
  };
}

/** Where the instructions start. An object file can be decoded out of step, so the list bends to the running program. */
export function viewCode(session: Session): CodeList & { readonly current: number } {
  const { position } = session.processor;
  let list = listCache.get(session) ?? listCode(session);
  if (!list.positions.includes(position)) {
    const fresh = [position, ...sweep(session, position, Infinity, STRAY_INSTRUCTIONS).slice(1)];
    const before = list.positions.filter((each) => each < position);
    const after = list.positions.filter((each) => each > (fresh.at(-1) ?? position));
    list = { ...list, positions: [...before, ...fresh, ...after] };
  }
  listCache.set(session, list);
  return { ...list, current: list.positions.indexOf(position) };
}

/** Such as "10025  LV2 -8". */
export function showInstruction({ machine, processor }: Session, position: number): string {
  return `${showPosition(machine, position)}  ${processor.instructionAt(position)?.text ?? "(no code here)"}`;
}

const mnemonicOf = (text: string): string => /[a-z][\w.]*/i.exec(text)?.[0].toLowerCase() ?? "";

/** The pseudo-instruction or macro call that an instruction is all or part of the expansion of. */
export function expansionAt(
  { program, processor }: Session,
  position: number,
): { readonly text: string; readonly first: boolean; readonly last: boolean } | undefined {
  const placement = program.sourceMap === undefined ? placementAt(program, position) : undefined;
  const instruction = processor.instructionAt(position);
  if (placement === undefined || instruction === undefined) return undefined;
  const { source, start } = placement.span;
  const shares = (other: number): boolean => {
    const span = placementAt(program, other)?.span;
    return span?.source === source && span.start === start;
  };
  const text = textOf(placement.span).replace(/\s+/g, " ").trim();
  const [first, last] = [!shares(position - 1), !shares(instruction.next)];
  const asWritten = text
    .toLowerCase()
    .split(/[^\w.]+/)
    .includes(mnemonicOf(instruction.text));
  return first && last && asWritten ? undefined : { text, first, last };
}

export interface PolishView {
  readonly symbols: RoutineInfo["polish"];
  /** The index of the symbol whose code is running; absent during entry code. */
  readonly cursor: number | undefined;
  /** The current statement's symbols are those from `first` up to, but not including, `end`. */
  readonly first: number;
  readonly end: number;
  readonly routine: RoutineInfo;
}

export function viewPolish(session: Session): PolishView | undefined {
  const { routine, item: cursor } = originAt(session.program, shownPosition(session)) ?? {};
  if (routine === undefined) return undefined;
  const symbols = routine.polish;
  let first = cursor ?? 0;
  let end = first;
  const statement = symbols[first]?.statement;
  while (first > 0 && symbols[first - 1]?.statement === statement) first--;
  while (end < symbols.length && symbols[end]?.statement === statement) end++;
  return { symbols, cursor, first, end, routine };
}
