/** What every disassembler does alike: walk an image, name the places it refers to, and keep the rest as data. */
import type { Placement, Segment } from "../../runtime/program.js";
import { hex, hexOfUnits } from "./bits.js";

/** One statement that a machine has recognised. */
export interface Decoded {
  /** What its text assembles to. Unless the image holds exactly these units, they are written as data instead. */
  readonly units: readonly number[];
  /** An address that it refers to, which is given a label if a statement can start there. */
  readonly target?: number | undefined;
  /** `label` is absent when the target has none, and the text must then reach it with a number. */
  text(label: string | undefined): string;
}

export interface DisassemblySyntax {
  readonly unitDigits: number;
  /** What starts a comment, and what follows a label's name. */
  readonly comment: string;
  readonly labelSuffix: string;
  /** The most units in one data statement. */
  readonly dataWidth: number;
  /** `read` gives nothing outside the segment at hand. Without `decode`, everything is data. */
  decode?(read: (address: number) => number | undefined, address: number): Decoded | undefined;
  data(units: readonly number[], address: number): string;
  /** The statements that start a segment. `previousEnd` is absent for the first. */
  origin(address: number, previousEnd: number | undefined): readonly string[];
}

export interface DisassemblyHints {
  /** Names to use, and to show even where nothing refers to them. They must be valid labels of one scope. */
  readonly labels?: ReadonlyMap<string, number>;
  /** Where the source had data, which is then not decoded. */
  readonly placements?: readonly Pick<Placement, "kind" | "address" | "size">[];
}

interface Item {
  readonly address: number;
  /** Absent for a single unit of data. */
  readonly decoded: Decoded | undefined;
}

function walk(
  { address: start, units }: Segment,
  syntax: DisassemblySyntax,
  data: ReadonlyMap<number, number>,
): Item[] {
  const read = (address: number): number | undefined => units[address - start];
  const items: Item[] = [];
  let dataEnd = start;
  for (let address = start; address < start + units.length;) {
    dataEnd = Math.max(dataEnd, address + (data.get(address) ?? 0));
    const guess = address < dataEnd ? undefined : syntax.decode?.(read, address);
    const exact = guess?.units.every((unit, index) => unit === read(address + index)) === true;
    const decoded = exact && guess.units.length > 0 ? guess : undefined;
    items.push({ address, decoded });
    address += decoded?.units.length ?? 1;
  }
  return items;
}

function nameTargets(items: readonly Item[], given: ReadonlyMap<string, number>): Map<number, string> {
  const starts = new Set(items.map(({ address }) => address));
  const names = new Map<number, string>();
  for (const [name, address] of given) if (starts.has(address) && !names.has(address)) names.set(address, name);
  for (const { decoded } of items) {
    const target = decoded?.target;
    if (target === undefined || !starts.has(target) || names.has(target)) continue;
    let name = `L${hex(target, 4).toUpperCase()}`;
    while (given.has(name)) name += "x";
    names.set(target, name);
  }
  return names;
}

/** Lines of assembly for one memory, each with its address and units in a comment. */
export function disassembleImage(
  image: readonly Segment[],
  syntax: DisassemblySyntax,
  { labels = new Map<string, number>(), placements = [] }: DisassemblyHints = {},
): string[] {
  const data = new Map(placements.filter(({ kind }) => kind === "data").map(({ address, size }) => [address, size]));
  const walks = image.map((segment) => ({ segment, items: walk(segment, syntax, data) }));
  const names = nameTargets(
    walks.flatMap(({ items }) => items),
    labels,
  );
  const lines: string[] = [];

  function write(address: number, statement: string, code: string): void {
    const name = names.get(address);
    const label = name === undefined ? "" : name + syntax.labelSuffix;
    lines.push(`${label.padEnd(7)} ${statement.padEnd(27)} ${syntax.comment} ${hex(address, 4)}  ${code}`.trimEnd());
  }

  let previousEnd: number | undefined;
  for (const { segment, items } of walks) {
    for (const statement of syntax.origin(segment.address, previousEnd)) lines.push(`        ${statement}`);
    previousEnd = segment.address + segment.units.length;
    let row: number[] = [];
    items.forEach(({ address, decoded }, index) => {
      if (decoded !== undefined) {
        const label = decoded.target === undefined ? undefined : names.get(decoded.target);
        write(address, decoded.text(label), hexOfUnits(decoded.units, syntax.unitDigits));
        return;
      }
      row.push(segment.units[address - segment.address] ?? 0);
      const next = items[index + 1];
      const more = next !== undefined && next.decoded === undefined && !names.has(next.address);
      if (more && row.length < syntax.dataWidth && !data.has(next.address)) return;
      const start = address + 1 - row.length;
      write(start, syntax.data(row, start), "");
      row = [];
    });
  }
  return lines;
}
