/** Chooses which rows of the stack to show when they do not all fit. */
import type { Register } from "../../../runtime/processor.js";
import type { FrameView, Slot, StackView } from "../stack-view.js";

export type StackRow =
  | { readonly kind: "top"; readonly register: Register }
  /** `frame` is absent for what lies beneath all frames. `folded` counts the slots that are not shown. */
  | { readonly kind: "heading"; readonly frame: FrameView | undefined; readonly folded: number }
  | { readonly kind: "slot"; readonly frame: FrameView | undefined; readonly slot: Slot }
  | { readonly kind: "gap"; readonly frames: number };

/** The lower the rank, the sooner a row is given room. */
interface Candidate {
  readonly frame: FrameView | undefined;
  readonly slot?: Slot;
  readonly rank: number;
}

const NEAR_FRAMES = 3;
const TOP_WORDS = 3;

function rankOfHeading({ displays, frames }: StackView, view: FrameView): number {
  const pointedAt = displays.some(({ value }) => Number(value) === view.frame.base);
  if (view.index === 0) return 0;
  if (pointedAt || view.inStaticChain || view === frames.at(-1)) return 1;
  return view.index <= NEAR_FRAMES ? 3 : 6 + view.index;
}

function rankOfSlot(view: FrameView | undefined, slot: Slot, fromTop: number, changed: boolean): number {
  const distance = view?.index ?? NEAR_FRAMES;
  const isBase = slot.word !== undefined && slot.word.address === view?.frame.base;
  const isNamed =
    slot.variable !== undefined &&
    slot.part !== true &&
    slot.savedFor === undefined &&
    !slot.variable.name.includes("[");
  // With no tags, the running function's variables say more than the top words do.
  if (distance === 0 && isNamed && slot.word?.tag === undefined) return 2.5;
  if (fromTop < TOP_WORDS && distance === 0 && slot.linkage === undefined) return fromTop < TOP_WORDS - 1 ? 2 : 3.5;
  if (changed && distance <= (slot.word?.tag === undefined ? 0 : 1)) return 4;
  if (distance === 0 && slot.linkage?.register !== undefined) return 4.5;
  if (fromTop === 0 || (distance === 0 && (isBase || isNamed))) return 5;
  if (isNamed && view?.inStaticChain === true && slot.word?.tag === undefined) return 5.5;
  if (fromTop < 3 * TOP_WORDS && distance === 0) return 6;
  if (isBase || isNamed) return 7.5 + 2 * distance;
  if (changed && distance <= 1) return 10;
  return (slot.word?.category === "control" ? 12 : slot.variable === undefined ? 16 : 24) + 2 * distance;
}

function candidatesOf(view: StackView, changed: ReadonlySet<number>): Candidate[] {
  let wordsSeen = 0;
  const group = (frame: FrameView | undefined, slots: readonly Slot[], headingRank: number): Candidate[] => {
    const ranked = slots.map((slot) => {
      const fromTop = slot.word === undefined ? Infinity : wordsSeen++;
      return { frame, slot, rank: rankOfSlot(frame, slot, fromTop, changed.has(slot.word?.address ?? NaN)) };
    });
    // A heading is never left out while one of its words is shown.
    return [{ frame, rank: ranked.reduce((least, { rank }) => Math.min(least, rank), headingRank) }, ...ranked];
  };
  return [
    ...view.frames.flatMap((frame) => group(frame, frame.slots, rankOfHeading(view, frame))),
    ...(view.beneath.length > 0 ? group(undefined, view.beneath, Infinity) : []),
  ];
}

function rowsFrom(view: StackView, kept: readonly Candidate[]): StackRow[] {
  const rows = view.tops.map((register): StackRow => ({ kind: "top", register }));
  let expected = 0;
  kept.forEach(({ frame, slot }, index) => {
    if (slot !== undefined) return void rows.push({ kind: "slot", frame, slot });
    const skipped = (frame?.index ?? 0) - expected;
    // A gap takes a row, so one frame may as well be named.
    const only = skipped === 1 ? view.frames.find((each) => each.index === expected) : undefined;
    if (only !== undefined) rows.push({ kind: "heading", frame: only, folded: only.slots.length });
    else if (skipped > 0) rows.push({ kind: "gap", frames: skipped });
    expected = (frame?.index ?? 0) + 1;
    let shown = 0;
    while (kept[index + shown + 1]?.slot !== undefined) shown++;
    rows.push({ kind: "heading", frame, folded: (frame?.slots ?? view.beneath).length - shown });
  });
  return rows;
}

/** At most `height` rows. The frames that display registers point at are kept before all else. */
export function chooseStackRows(view: StackView, changed: ReadonlySet<number>, height: number): StackRow[] {
  const candidates = candidatesOf(view, changed);
  const byRank = candidates.toSorted((a, b) => a.rank - b.rank);
  for (let count = Math.min(height, candidates.length); ; count--) {
    const kept = new Set(byRank.slice(0, count));
    const rows = rowsFrom(
      view,
      candidates.filter((each) => kept.has(each)),
    );
    if (rows.length <= height || count <= 1) return rows;
  }
}
