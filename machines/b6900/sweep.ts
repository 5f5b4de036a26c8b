/**
 * Splits code segments into operators. A couple can be read only if the level of its code is known, and nothing in
 * the code says that: the levels come from the PCWs that lead there.
 */
import type { PlacedArea } from "./areas.js";
import { decode, type Decoded, type Syllables } from "./decode.js";
import { OUTER_LEVEL } from "./mcp/layout.js";
import type { Model } from "./model.js";
import { type Mode, takesEditOperator } from "./operators.js";
import { levelOf, pirOf, psrOf, SDI_DICTIONARY, sdiOf, syllableOf } from "./words.js";

export interface Line {
  readonly position: number;
  readonly area: PlacedArea;
  readonly mode: Mode | "table";
  /** Absent for a syllable that is no operator. */
  readonly decoded: Decoded | undefined;
  level: number;
}

export interface Sweep {
  /** By position, in address order. */
  readonly lines: ReadonlyMap<number, Line>;
  /** The level of each position that a PCW leads to. */
  readonly procedures: ReadonlyMap<number, number>;
  /** Where a branch or an MPCW leads, if that is the start of a line. */
  destination(line: Line): number | undefined;
}

export function syllablesOf({ kind, address, words, length }: PlacedArea): Syllables {
  const count = kind === "code" ? 6 * length : length;
  return (position) => {
    const offset = position - 6 * address;
    return offset >= 0 && offset < count ? syllableOf(words[Math.floor(offset / 6)]!, offset % 6) : undefined;
  };
}

export function branchOffset(target: number): number {
  return target >> 13 > 5 ? NaN : 6 * (target & 0x1fff) + (target >> 13);
}

export function* linesOf(model: Model, area: PlacedArea): Generator<Line> {
  const read = syllablesOf(area);
  /** Vector mode lasts for one word after VMOS; after VMOM, up to where VEBR leaves it. */
  let vectorEnd = 0;
  let edit = false;
  for (let position = 6 * area.address; read(position) !== undefined;) {
    const mode: Line["mode"] =
      area.kind === "text" ? "table" : edit ? "edit" : position < vectorEnd ? "vector" : "primary";
    const decoded = decode(model, read, position, mode);
    yield { position, area, mode, decoded, level: OUTER_LEVEL };
    position = decoded?.next ?? position + 1;
    edit = decoded !== undefined && takesEditOperator(decoded.operator);
    const mnemonic = decoded?.operator.mnemonic;
    if (mnemonic === "VMOS") vectorEnd = position + 6;
    if (mnemonic === "VMOM") vectorEnd = Infinity;
    if (mnemonic === "VEBR") vectorEnd = 6 * area.address + branchOffset(decoded!.values[0]!);
    if (mnemonic === "VMEX" && vectorEnd === Infinity) vectorEnd = 0;
  }
}

export function sweep(model: Model, areas: readonly PlacedArea[]): Sweep {
  const lines = new Map<number, Line>();
  const segments = new Map(
    areas.filter(({ kind }) => kind === "code").map((area) => [SDI_DICTIONARY + area.slot, area]),
  );
  for (const area of segments.values()) for (const line of linesOf(model, area)) lines.set(line.position, line);

  function destination({ decoded, area }: Line): number | undefined {
    const value = decoded?.values[0] ?? 0;
    const isPcw = decoded?.parameters[0] === "pcw";
    if (!isPcw && decoded?.parameters[0] !== "target") return undefined;
    const segment = isPcw ? segments.get(sdiOf(value)) : area;
    const position = 6 * (segment?.address ?? NaN) + branchOffset(isPcw ? (psrOf(value) << 13) | pirOf(value) : value);
    return lines.has(position) && lines.get(position)?.area === segment ? position : undefined;
  }

  const procedures = new Map<number, number>();
  for (const line of lines.values()) {
    const position = line.decoded?.parameters[0] === "pcw" ? destination(line) : undefined;
    if (position !== undefined && !procedures.has(position))
      procedures.set(position, levelOf(line.decoded!.values[0]!));
  }
  let previous: Line | undefined;
  for (const line of lines.values()) {
    line.level = procedures.get(line.position) ?? (previous?.area === line.area ? previous.level : OUTER_LEVEL);
    previous = line;
  }
  return { lines, procedures, destination };
}
