import { giveUp, reject } from "../../../compiler/text/report.js";
import type { Span } from "../../../compiler/text/source.js";
import { grouped } from "../../../compiler/text/wording.js";
import type { Placement, Segment } from "../../../runtime/program.js";
import { MAX_IMAGE_UNITS } from "./limits.js";

interface Run {
  readonly address: number;
  readonly units: ArrayLike<number>;
  readonly span: Span | undefined;
}

/** A piece this long, such as reserved space, is kept as it is until the end rather than copied twice. */
const LONG_PIECE = 1 << 12;

function copyInto(target: number[], start: number, units: ArrayLike<number>): void {
  for (let index = 0; index < units.length; index++) target[start + index] = units[index] ?? 0;
}

/** Gathers what statements or object records put into one memory, in any order. */
export class ImageBuilder {
  readonly placements: Placement[] = [];
  private readonly runs: Run[] = [];
  /** The last run, if short pieces may be added to it. */
  private open: (Run & { readonly units: number[] }) | undefined;
  private total = 0;

  /** `size` is that of the address space, in units. */
  constructor(private readonly size: number) {}

  /** Emits one statement and records where it went. */
  place(kind: Placement["kind"], address: number, units: ArrayLike<number>, span: Span): void {
    this.write(address, units, span);
    this.placements.push({ kind, address, size: units.length, span });
  }

  /** Emits `count` copies of a unit, checking the size before it makes any. */
  fill(address: number, count: number, unit: number, span: Span): void {
    this.checkRoom(address, count, span);
    this.place("data", address, new Array<number>(count).fill(unit), span);
  }

  /** Emits units that belong to no statement. */
  write(address: number, units: ArrayLike<number>, span?: Span): void {
    if (units.length === 0) return;
    this.checkRoom(address, units.length, span);
    this.total += units.length;
    if (units.length >= LONG_PIECE) {
      this.runs.push({ address, units, span });
      this.open = undefined;
      return;
    }
    if (this.open === undefined || this.open.address + this.open.units.length !== address) {
      this.runs.push((this.open = { address, units: [], span }));
    }
    copyInto(this.open.units, this.open.units.length, units);
  }

  /** In address order, with neighbours joined. Where two overlap, it rejects, or lets the later one win. */
  segments(overlap: "reject" | "overwrite"): Segment[] {
    const joined: { address: number; units: number[] }[] = [];
    const homes = new Map<Run, (typeof joined)[number]>();
    for (const run of this.runs.toSorted((a, b) => a.address - b.address)) {
      let last = joined.at(-1);
      const end = last === undefined ? -Infinity : last.address + last.units.length;
      if (run.address < end && overlap === "reject") {
        const message = `two parts of the program both fill address 0x${run.address.toString(16)}`;
        reject({ code: "overlap", message, span: run.span, help: "move one of them" });
      }
      if (last === undefined || run.address > end) joined.push((last = { address: run.address, units: [] }));
      last.units.length = Math.max(last.units.length, run.address + run.units.length - last.address);
      homes.set(run, last);
    }
    for (const run of this.runs) {
      const home = homes.get(run);
      if (home !== undefined) copyInto(home.units, run.address - home.address, run.units);
    }
    return joined;
  }

  private checkRoom(address: number, count: number, span: Span | undefined): void {
    if (address < 0 || count < 0 || address + count > this.size) {
      const message = `this does not fit in memory, whose last address is 0x${(this.size - 1).toString(16)}`;
      giveUp({ code: "memory-full", message, span });
    }
    if (this.total + count > MAX_IMAGE_UNITS) {
      giveUp({ code: "limit", message: `the program fills more than ${grouped(MAX_IMAGE_UNITS)} addresses`, span });
    }
  }
}

/** Looks up single units of an image. */
export function imageReader(image: readonly Segment[]): (address: number) => number | undefined {
  let recent = image[0];
  const holds = (segment: Segment | undefined, address: number): boolean =>
    segment !== undefined && address >= segment.address && address < segment.address + segment.units.length;
  return (address) => {
    if (!holds(recent, address)) {
      let low = 0;
      for (let high = image.length; high - low > 1;) {
        const middle = (low + high) >> 1;
        if ((image[middle]?.address ?? 0) <= address) low = middle;
        else high = middle;
      }
      recent = image[low];
    }
    return recent?.units[address - recent.address];
  };
}

/** Of all the symbols, those whose value is the start of an instruction and that `isLabel` accepts. */
export function codeLabels(
  symbols: ReadonlyMap<string, number>,
  placements: readonly Placement[],
  isLabel: (name: string) => boolean = () => true,
): Map<string, number> {
  const starts = new Set(placements.filter(({ kind }) => kind === "instruction").map(({ address }) => address));
  return new Map([...symbols].filter(([name, value]) => starts.has(value) && isLabel(name)));
}
