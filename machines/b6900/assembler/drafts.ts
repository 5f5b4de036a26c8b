/** Areas while they are being written. */
import { giveUp, reject } from "../../../compiler/text/report.js";
import type { Span } from "../../../compiler/text/source.js";
import { grouped } from "../../../compiler/text/wording.js";
import type { Placement } from "../../../runtime/program.js";
import { fromBigEndian } from "../../kit/bits.js";
import { type Area, type AreaKind, MAX_AREA_WORDS, MAX_AREAS } from "../areas.js";
import { AREAS, FIRST_DELTA, OUTER_LEVEL } from "../mcp/layout.js";
import type { Model } from "../model.js";
import { NVLD } from "../operators.js";
import { CONTROL, MAX_LENGTH, MAX_SEGMENT_WORDS, SINGLE, withTag } from "../words.js";
import type { Names } from "./names.js";

export interface Draft {
  readonly kind: AreaKind;
  readonly slot: number;
  readonly address: number;
  /** Syllables in code and text, otherwise words. */
  readonly units: number[];
  /** A `.string` is a whole area, to which nothing can be added. */
  readonly closed: boolean;
  readonly span: Span;
  /** Set after a line has been rejected, when its offsets may not be those that the writer meant. */
  incomplete?: true;
}

/** The state of one assembly. */
export interface Assembly {
  readonly model: Model;
  readonly names: Names;
  readonly drafts: Draft[];
  readonly placements: Placement[];
  /** What must wait until every name is known. */
  readonly fixes: (() => void)[];
  /** The level in force. */
  level: number;
  /** Whether the last operator was one that an edit operator follows. */
  editFollows: boolean;
}

const inSyllables = ({ kind }: Draft): boolean => kind === "code" || kind === "text";
const wordCount = (draft: Draft): number => Math.ceil(draft.units.length / (inSyllables(draft) ? 6 : 1));

export function startArea(assembly: Assembly, kind: AreaKind, span: Span, closed = false): Draft {
  const { drafts } = assembly;
  if (drafts.length >= MAX_AREAS) {
    giveUp({ code: "limit", message: `the segment dictionary holds only ${grouped(MAX_AREAS)} areas`, span });
  }
  const last = drafts.at(-1);
  const address = last === undefined ? AREAS : last.address + wordCount(last) + 1;
  const draft = { kind, slot: FIRST_DELTA + drafts.length, address, units: [], closed, span };
  drafts.push(draft);
  checkRoom(draft, span);
  if (kind === "code") assembly.level = OUTER_LEVEL;
  assembly.editFollows = false;
  return draft;
}

/** The area being written, which must be of one of these kinds. Code before any area starts a segment. */
export function currentArea(assembly: Assembly, kinds: readonly AreaKind[], what: string, span: Span): Draft {
  const draft = assembly.drafts.at(-1) ?? (kinds.includes("code") ? startArea(assembly, "code", span) : undefined);
  if (draft !== undefined && !draft.closed && kinds.includes(draft.kind)) return draft;
  const [place, directive] = kinds.includes("code") ? ["a code segment", ".segment"] : ["a data area", ".data"];
  return reject({
    code: "wrong-area",
    message: `${what} belongs in ${place}`,
    span,
    help: `start one with ${directive} NAME`,
  });
}

function checkRoom(draft: Draft, span: Span): void {
  if (draft.kind === "code" && wordCount(draft) > MAX_SEGMENT_WORDS) {
    const message = `a code segment holds at most ${grouped(MAX_SEGMENT_WORDS)} words`;
    giveUp({ code: "limit", message, span, help: "move some procedures to another segment" });
  }
  if (draft.address + wordCount(draft) >= AREAS + MAX_AREA_WORDS || draft.units.length > MAX_LENGTH) {
    giveUp({
      code: "memory-full",
      message: `the program's areas fill more than ${grouped(MAX_AREA_WORDS)} words`,
      span,
    });
  }
}

/** Part of a statement: units that are known, or a count of them and the way to find them later. */
export type Piece = readonly number[] | { readonly count: number; readonly find: () => readonly number[] };

export function emit(assembly: Assembly, draft: Draft, pieces: readonly Piece[], span: Span): void {
  const { units } = draft;
  const start = units.length;
  for (const piece of pieces) {
    const at = units.length;
    for (const unit of "count" in piece ? new Array<number>(piece.count).fill(0) : piece) units.push(unit);
    if ("count" in piece) assembly.fixes.push(() => piece.find().forEach((unit, index) => (units[at + index] = unit)));
  }
  checkRoom(draft, span);
  if (draft.kind === "code") {
    assembly.placements.push({
      kind: "instruction",
      address: 6 * draft.address + start,
      size: units.length - start,
      span,
    });
  } else {
    const first = inSyllables(draft) ? Math.floor(start / 6) : start;
    assembly.placements.push({ kind: "data", address: draft.address + first, size: wordCount(draft) - first, span });
  }
}

export function finishArea(draft: Draft): Area {
  const { kind, units, span } = draft;
  if (kind === "double" && units.length % 2 === 1) {
    reject({
      code: "odd-double",
      message: `an array of doubles holds pairs of words, but this has ${units.length}`,
      span,
    });
  }
  if (!inSyllables(draft)) return { kind, length: units.length / (kind === "double" ? 2 : 1), words: units };
  const [tag, fill] = kind === "code" ? [CONTROL, NVLD] : [SINGLE, 0];
  const filled = [...units, ...new Array<number>(5).fill(fill)];
  const words = Array.from({ length: wordCount(draft) }, (_, index) =>
    withTag(tag, fromBigEndian(filled, 6 * index, 6)),
  );
  return { kind, length: kind === "code" ? words.length : units.length, words };
}
