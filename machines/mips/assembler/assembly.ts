/** The state of one assembly. */
import type { Report } from "../../../compiler/text/report.js";
import type { Span } from "../../../compiler/text/source.js";
import type { Placement } from "../../../runtime/program.js";
import type { ImageBuilder } from "../../kit/assembler/image.js";
import type { Symbols } from "../../kit/assembler/symbols.js";
import type { Settings, Statement } from "../program.js";
import type { Labels } from "./labels.js";
import { type Line, spanOver, type Token } from "./tokens.js";

export type Section = ".text" | ".ktext" | ".data" | ".kdata";

/** What all the files share. */
export interface Assembly {
  readonly report: Report;
  readonly settings: Settings;
  /** Whether pseudo-instructions are refused. */
  readonly basicOnly: boolean;
  /** The next address in each section. */
  readonly counters: Record<Section | ".extern", number>;
  /** The last of these that was entered. In MARS the next file starts there. */
  textSection: ".text" | ".ktext";
  readonly globals: Symbols;
  /** The second pass: what is left to do for each line once every label is known. */
  readonly deferred: { readonly line: Line; readonly work: () => void }[];
  readonly text: ImageBuilder;
  /** Reserved room is written in the first pass and values in the second, so that a value always wins. */
  readonly data: ImageBuilder;
  readonly placements: Placement[];
  readonly statements: Statement[];
  readonly farBranches: Map<number, number>;
  readonly filledPages: Set<number>;
}

/** What starts afresh in each file. */
export interface FileState {
  readonly assembly: Assembly;
  readonly labels: Labels;
  section: Section;
  aligning: boolean;
  /** The directive that a data line without one continues. */
  continued: string;
}

/** A line, after its labels. */
export interface Parsed {
  readonly head: Token;
  readonly operands: readonly Token[];
  readonly line: Line;
}

export function inData({ section }: FileState): boolean {
  return section === ".data" || section === ".kdata";
}

export function here({ assembly, section }: FileState): number {
  return assembly.counters[section];
}

export function advance({ assembly, section }: FileState, size: number): void {
  assembly.counters[section] = (assembly.counters[section] + size) >>> 0;
}

/** The statement that the user wrote: for a macro's expansion, the outermost call. */
export function writtenSpan({ head, operands, line }: Parsed): Span {
  let { call } = line;
  if (call === undefined) return spanOver(head, operands.at(-1) ?? head);
  while (call.line.call !== undefined) call = call.line.call;
  return spanOver(call.name, call.line.tokens.at(-1) ?? call.name);
}
