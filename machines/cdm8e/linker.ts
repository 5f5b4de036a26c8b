import { reject, type Report } from "../../compiler/text/report.js";
import type { Span } from "../../compiler/text/source.js";
import { didYouMean } from "../../compiler/text/suggest.js";
import { count, quote } from "../../compiler/text/wording.js";
import type { Placement, Program } from "../../runtime/program.js";
import { codeLabels, ImageBuilder } from "../kit/assembler/image.js";
import { hex } from "../kit/bits.js";
import { CODE_SIZE } from "./architecture.js";
import { type Definition, joinRsects, patch, type Section } from "./sections.js";

export interface Cdm8eProgram extends Program {
  /** Where each `dc` and `ds` went. They are in code memory, and a data placement would be taken for a variable. */
  readonly constants?: readonly Placement[];
  /** What it was linked from. An image has none. */
  readonly sections?: readonly Section[];
  /** Set when ext names were left open, so that it is only good for an object file. */
  readonly unlinked?: boolean;
}

type Exports = ReadonlyMap<string, { readonly section: Section; readonly definition: Definition }>;

function gatherExports(sections: readonly Section[], report: Report): Exports {
  const exports = new Map<string, { section: Section; definition: Definition }>();
  for (const section of sections) {
    for (const definition of section.labels.filter(({ exported }) => exported)) {
      const { name, span } = definition;
      const first = exports.get(name)?.definition;
      const notes = first?.span && [{ span: first.span, message: "it is first exported here" }];
      if (first === undefined) exports.set(name, { section, definition });
      else report.error({ code: "duplicate-symbol", message: `${quote(name)} is exported twice`, span, notes });
    }
  }
  return exports;
}

/** The asects, and the rsects that they reach through ext names that are really used. */
function reachable(sections: readonly Section[], exports: Exports, report: Report): Section[] {
  const kept = new Set(sections.filter(({ name }) => name === undefined));
  for (const { references } of kept) {
    for (const { external, span } of references) {
      if (external === undefined) continue;
      const home = exports.get(external)?.section;
      if (home !== undefined) kept.add(home);
      else {
        const help = didYouMean(external, exports.keys()) ?? `define it as '${external}>', or give the file that does`;
        report.error({ code: "unresolved-ext", message: `no section exports ${quote(external)}`, span, help });
      }
    }
  }
  return sections.filter((section) => kept.has(section));
}

function describe({ name, address, bytes }: Section): string {
  const title = name === undefined ? `the asect at 0x${hex(address, 4)}` : `rsect ${quote(name)}`;
  return `${title} (${count(bytes.length, "byte")})`;
}

function gapsBetween(asects: readonly Section[]): { start: number; readonly end: number }[] {
  const gaps = [];
  let start = 0;
  let previous: Section | undefined;
  for (const section of asects.filter(({ bytes }) => bytes.length > 0).sort((a, b) => a.address - b.address)) {
    if (previous !== undefined && section.address < start) {
      const notes = [previous, section].flatMap(({ span }) => (span ? [{ span, message: "one starts here" }] : []));
      const message = `${describe(previous)} runs into ${describe(section)}`;
      reject({ code: "overlap", message, notes, help: "move one of them, or make it an rsect" });
    }
    gaps.push({ start, end: section.address });
    start = section.address + section.bytes.length;
    previous = section;
  }
  return [...gaps, { start, end: CODE_SIZE }];
}

/** The largest rsect first, each at the start of the lowest gap that still holds it. */
function place(sections: readonly Section[]): Map<Section, number> {
  const asects = sections.filter(({ name }) => name === undefined);
  const addresses = new Map(asects.map((section) => [section, section.address]));
  const gaps = gapsBetween(asects);
  const firstUseful = new Map<number, number>();
  for (const section of sections
    .filter(({ name }) => name !== undefined)
    .sort((a, b) => b.bytes.length - a.bytes.length)) {
    const size = section.bytes.length;
    let index = firstUseful.get(size) ?? 0;
    while (index < gaps.length && gaps[index]!.end - gaps[index]!.start < Math.max(size, 1)) index++;
    firstUseful.set(size, index);
    const message = `there is no room in code memory for ${describe(section)}`;
    const gap = gaps[index] ?? reject({ code: "memory-full", message, span: section.span });
    addresses.set(section, gap.start);
    gap.start += size;
  }
  return addresses;
}

function inSourceOrder(placements: readonly Placement[], sources: readonly Span["source"][]): Placement[] {
  const rank = ({ span }: Placement): number => sources.indexOf(span.source);
  return placements.toSorted((a, b) => rank(a) - rank(b) || a.span.start - b.span.start);
}

export function link(pieces: readonly Section[], report: Report): Cdm8eProgram | undefined {
  const sections = joinRsects(pieces);
  const exports = gatherExports(sections, report);
  const kept = reachable(sections, exports, report);
  if (report.failed()) return undefined;
  const addresses = place(kept);
  const symbols = new Map<string, number>();
  for (const [name, { section, definition }] of exports) {
    const address = addresses.get(section);
    if (address !== undefined) symbols.set(name, address + definition.offset);
  }

  const image = new ImageBuilder(CODE_SIZE);
  const placements: Placement[] = [];
  for (const [section, address] of addresses) {
    const bytes = patch(section, (external) => (external === undefined ? address : symbols.get(external)!));
    image.write(address, bytes, section.span);
    for (const placement of section.placements) placements.push({ ...placement, address: address + placement.address });
    for (const { name, offset } of section.labels.filter(({ exported }) => !exported)) {
      // The private labels of different rsects may share a name.
      const unique = [name, `${section.name ?? "asect"}.${name}`].find(
        (each) => !symbols.has(each) && !exports.has(each),
      );
      if (unique !== undefined) symbols.set(unique, address + offset);
    }
  }
  const sources = [...new Set(pieces.flatMap(({ span }) => span?.source ?? []))];
  const code = new Set(kept.flatMap(({ bytes, labels }) => (bytes.length > 0 ? labels.map(({ name }) => name) : [])));
  return {
    image: image.segments("reject"),
    entry: 0,
    symbols,
    labels: codeLabels(symbols, placements, (name) => code.has(name) || name.includes(".")),
    data: [],
    placements: inSourceOrder(
      placements.filter(({ kind }) => kind === "instruction"),
      sources,
    ),
    constants: placements.filter(({ kind }) => kind === "data"),
    sections,
  };
}
