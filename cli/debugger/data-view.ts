/** Data memory in rows, with the labels that the assembly gave it. */
import { textOf } from "../../compiler/text/source.js";
import { hexOfUnits } from "../../machines/kit/bits.js";
import type { Session } from "./session.js";

/** One whole word, or a few units of text or small values. */
export interface DataRow {
  readonly address: number;
  readonly size: number;
  readonly kind: "word" | "units";
}

export interface DataView {
  readonly rows: readonly DataRow[];
  readonly labels: ReadonlyMap<number, string>;
}

const MOST_ROWS = 20_000;
/** So that one large buffer does not bury what follows it. */
const MOST_ROWS_EACH = 1024;
const UNITS_PER_ROW = 8;
const STRAY_WORDS = 32;

const viewCache = new WeakMap<Session, DataView>();

/** Consecutive words, for as long as there is memory. */
export function wordRows({ processor }: Session, start: number, count: number, end = Infinity): DataRow[] {
  const rows: DataRow[] = [];
  for (let address = start; rows.length < count;) {
    const word = processor.word(address);
    if (word?.address !== address || address + word.size > end) break;
    rows.push({ address, size: word.size, kind: "word" });
    address += word.size;
  }
  return rows;
}

function rowsOf(session: Session, start: number, size: number, isText: boolean): DataRow[] {
  const wordSize = session.processor.word(start)?.size ?? Infinity;
  const wordy = session.machine.unitDigits > 2 || (!isText && size % wordSize === 0);
  if (wordy) return wordRows(session, start, MOST_ROWS_EACH, start + size);
  return Array.from({ length: Math.min(Math.ceil(size / UNITS_PER_ROW), MOST_ROWS_EACH) }, (_, index) => ({
    address: start + index * UNITS_PER_ROW,
    size: Math.min(UNITS_PER_ROW, size - index * UNITS_PER_ROW),
    kind: "units",
  }));
}

export function viewData(session: Session): DataView {
  const known = viewCache.get(session);
  if (known !== undefined) return known;
  const { placements, data = [], symbols, labels } = session.program;
  const stretches =
    placements.length === 0
      ? data.map(({ address, units }) => ({ address, size: units.length, isText: false }))
      : placements
          .filter(({ kind }) => kind === "data")
          .map(({ address, size, span }) => ({ address, size, isText: /"|'..+'/.test(textOf(span)) }));
  const rows: DataRow[] = [];
  for (const { address, size, isText } of stretches.sort((a, b) => a.address - b.address)) {
    if (rows.length < MOST_ROWS) rows.push(...rowsOf(session, address, size, isText));
  }
  // A label is defined after any constant that happens to equal it, so the last name for an address wins.
  const names = [...symbols].filter(([name]) => !labels.has(name));
  const view = { rows, labels: new Map(names.map(([name, address]) => [address, name])) };
  viewCache.set(session, view);
  return view;
}

/** Whether the program has data to show apart from its stack: some that it declares, or a memory for data alone. */
export function hasData(session: Session): boolean {
  return session.program.data !== undefined || viewData(session).rows.length > 0;
}

const strayCache = new WeakMap<Session, number | undefined>();

/** The declared rows, and the words around the last place outside them and the stack where a step was seen to store. */
export function followData(session: Session): readonly DataRow[] {
  const { processor, control } = session;
  const { rows } = viewData(session);
  const [written] = control.lastStep?.written ?? [];
  const covers = ({ address, size }: Omit<DataRow, "kind">): boolean =>
    address <= (written ?? -1) && (written ?? -1) < address + size;
  if (written !== undefined && !rows.some(covers) && !processor.stack(MOST_ROWS_EACH).some(covers)) {
    strayCache.set(session, processor.word(written)?.address ?? strayCache.get(session));
  }
  const centre = strayCache.get(session) ?? (rows.length === 0 ? 0 : undefined);
  const word = centre === undefined ? undefined : processor.word(centre);
  if (word === undefined) return rows;
  const block = STRAY_WORDS * word.size;
  const around = wordRows(session, word.address - (word.address % block), STRAY_WORDS);
  const declared = new Set(rows.map(({ address }) => address));
  return [...rows, ...around.filter(({ address }) => !declared.has(address))].sort((a, b) => a.address - b.address);
}

/** A row's value for reading, and its raw digits. */
export function readRow({ machine, processor }: Session, row: DataRow): { tag?: string; text: string; hex: string } {
  const word = row.kind === "word" ? processor.word(row.address) : undefined;
  if (word !== undefined) return word;
  const units = Array.from({ length: row.size }, (_, index) => processor.peek(row.address + index) ?? 0);
  const isText =
    units.some(Boolean) && units.every((unit) => [0, 9, 10, 13].includes(unit) || (unit >= 32 && unit < 127));
  const text = isText ? JSON.stringify(String.fromCharCode(...units)).replaceAll("\\u0000", "\\0") : units.join(" ");
  return { text, hex: hexOfUnits(units, machine.unitDigits) };
}
