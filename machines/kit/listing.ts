import { lineOf, lineSpans, type Source, textOf } from "../../compiler/text/source.js";
import { printablePage } from "../../compiler/text/wording.js";
import { addressOfPosition, type Machine, showAddress, showPosition } from "../../runtime/machine.js";
import type { Placement, Program } from "../../runtime/program.js";
import { imageReader } from "./assembler/image.js";
import { hex } from "./bits.js";
import type { Target } from "./target.js";

const CODE_COLUMNS = 16;

function placementsByLine(program: Program): Map<Source, Map<number, Placement[]>> {
  const sources = new Map<Source, Map<number, Placement[]>>();
  for (const placement of program.placements) {
    const lines = sources.get(placement.span.source) ?? new Map<number, Placement[]>();
    sources.set(placement.span.source, lines);
    const line = lineOf(placement.span);
    const others = lines.get(line);
    if (others === undefined) lines.set(line, [placement]);
    else others.push(placement);
  }
  return sources;
}

/** For a machine whose code or names read badly as plain units and addresses. */
export interface ListingStyle {
  instruction?(placement: Placement): string;
  symbol?(name: string): string | undefined;
}

/** Each source line beside its address and the first of its code, and then the symbols. */
export function standardListing(machine: Machine, program: Program, style: ListingStyle = {}): string {
  const readCode = imageReader(program.image);
  const readData = program.data === undefined ? readCode : imageReader(program.data);
  const shown = Math.max(1, Math.floor(CODE_COLUMNS / machine.unitDigits));

  function describe(placement: Placement): string {
    const { kind, address, size } = placement;
    const code = kind === "instruction";
    const place = (code ? showPosition(machine, address) : showAddress(machine, address)).padEnd(11);
    if (code && style.instruction !== undefined) return `${place} ${style.instruction(placement)}`;
    const first = code ? addressOfPosition(machine, address) : address;
    const count = (code ? addressOfPosition(machine, address + size - 1) + 1 : address + size) - first;
    const units = Array.from({ length: Math.min(count, shown) }, (_, index) =>
      code ? readCode(first + index) : (readData(first + index) ?? readCode(first + index)),
    );
    const digits = units.map((unit) => (unit === undefined ? "" : hex(unit, machine.unitDigits))).join("");
    return `${place} ${digits}${count > shown && digits !== "" ? "+" : ""}`;
  }

  const rows: string[] = [];
  const sources = placementsByLine(program);
  for (const [source, lines] of sources) {
    if (sources.size > 1) rows.push(`${source.name}:`);
    let line = 0;
    for (const span of lineSpans(source)) {
      const [first = "", ...rest] = (lines.get(++line) ?? []).map(describe);
      rows.push(`${first.padEnd(CODE_COLUMNS + 13)} ${String(line).padStart(5)}  ${textOf(span)}`.trimEnd());
      for (const row of rest) rows.push(row);
    }
  }
  if (program.symbols.size > 0) rows.push("", "Symbols");
  for (const [name, value] of program.symbols) {
    const text = style.symbol?.(name) ?? (value < 0 ? String(value) : showAddress(machine, value));
    rows.push(`${text.padEnd(11)} ${name}`);
  }
  return `${rows.join("\n")}\n`;
}

export function listingOf(target: Target, program: Program): string {
  return printablePage(target.listing?.(program) ?? standardListing(target, program));
}
