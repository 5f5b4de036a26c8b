/** Moves along a timeline, either way, to the nearest moment that is wanted. */
import type { Breakpoint } from "./breakpoints.js";
import type { Moment } from "./lines.js";
import { CHECKPOINT_INTERVAL, type Progress, type Timeline } from "./timeline.js";
import { Watcher, type Watchpoint } from "./watchpoints.js";

export interface Quest {
  /** The step at which to stop if nothing else has been found. */
  readonly bound: number;
  readonly wanted?: ((moment: Moment) => boolean) | undefined;
  readonly breakpoints: readonly Breakpoint[];
  readonly watchpoints: readonly Watchpoint[];
}

/** Why a movement ended. */
export type Arrival =
  | { readonly reason: "arrived" | "start" | "input" | "halted" | "fault" }
  | { readonly reason: "breakpoint"; readonly breakpoint: Breakpoint }
  | { readonly reason: "watchpoint"; readonly watchpoint: Watchpoint };

/** It yields every few milliseconds so that its host stays responsive, and when the program needs input. */
export type Search = Generator<"working" | "input", Arrival>;

const ARRIVED: Arrival = { reason: "arrived" };
const FIRST_WINDOW = 1 << 8;
/** Steps examined between yields. Sampling a watchpoint costs about a hundred plain steps. */
const SLICE = 1 << 16;
const SAMPLED_SLICE = 1 << 10;

function looksAtSteps({ wanted, breakpoints, watchpoints }: Quest): boolean {
  return wanted !== undefined || breakpoints.length > 0 || watchpoints.length > 0;
}

function sliceOf({ watchpoints }: Quest): number {
  return watchpoints.some((each) => "sample" in each) ? SAMPLED_SLICE : SLICE;
}

/** Makes single steps up to `end`, telling `found` of each that the quest wants, until it answers true. */
function examine(timeline: Timeline, quest: Quest, end: number, found: (arrival: Arrival) => boolean): Progress {
  const { processor } = timeline;
  const { wanted, breakpoints, watchpoints } = quest;
  const marked = new Set(breakpoints.flatMap(({ positions }) => positions));
  const watcher = watchpoints.length > 0 ? new Watcher(processor, watchpoints) : undefined;
  const moment = { position: processor.position, depth: processor.depth, previousPosition: 0, previousDepth: 0 };
  const stops = ({ positions, counts }: Breakpoint): boolean =>
    positions.includes(moment.position) && (counts?.(moment) ?? true);

  let progress: Progress = "running";
  timeline.onWrite = watcher?.onWrite;
  for (let step = timeline.now + 1; step <= end && progress === "running"; step++) {
    progress = timeline.runTo(step);
    if (progress !== "running" && timeline.now < step) break;
    const watchpoint = watcher?.afterStep();
    if (watchpoint !== undefined && found({ reason: "watchpoint", watchpoint })) break;
    if (progress !== "running" || processor.cancelled === true) continue;
    moment.previousPosition = moment.position;
    moment.previousDepth = moment.depth;
    moment.position = processor.position;
    moment.depth = processor.depth;
    const breakpoint = marked.has(moment.position) ? breakpoints.find(stops) : undefined;
    if (breakpoint !== undefined ? found({ reason: "breakpoint", breakpoint }) : wanted?.(moment) && found(ARRIVED)) {
      break;
    }
  }
  timeline.onWrite = undefined;
  return progress;
}

/** A watchpoint stops it just after the write. */
export function* searchForward(timeline: Timeline, quest: Quest): Search {
  const hits: Arrival[] = [];
  for (;;) {
    const progress = looksAtSteps(quest)
      ? examine(timeline, quest, Math.min(quest.bound, timeline.now + sliceOf(quest)), (hit) => hits.push(hit) > 0)
      : timeline.runTo(Math.min(quest.bound, timeline.now + CHECKPOINT_INTERVAL));
    if (hits[0] !== undefined) return hits[0];
    if (progress === "halted" || progress === "fault") return { reason: progress };
    if (timeline.now >= quest.bound) return ARRIVED;
    yield progress === "input" ? "input" : "working";
  }
}

/**
 * Replays ever longer windows of the past, the most recent first, and keeps the last hit in the first window that has
 * one. A watchpoint stops it just before the write, on the instruction that makes it.
 */
export function* searchBackward(timeline: Timeline, quest: Quest): Search {
  const origin = timeline.now;
  const bound = Math.max(0, quest.bound);
  const longest = sliceOf(quest) * (CHECKPOINT_INTERVAL / SLICE);
  let end = looksAtSteps(quest) ? origin : bound;
  for (let window = FIRST_WINDOW; end > bound; window = Math.min(8 * window, longest)) {
    // Long windows start on multiples of their length, where the checkpoints are.
    const start = Math.max(bound, Math.floor((end - 1) / window) * window);
    let last: { readonly step: number; readonly arrival: Arrival } | undefined;
    timeline.seek(start);
    examine(timeline, quest, end, (arrival) => {
      const step = arrival.reason === "watchpoint" ? timeline.now - 1 : timeline.now;
      if (step < origin) last = { step, arrival };
      return false;
    });
    if (last !== undefined) {
      timeline.seek(last.step);
      return last.arrival;
    }
    end = start;
    yield "working";
  }
  timeline.seek(bound);
  return quest.bound < 0 ? { reason: "start" } : ARRIVED;
}
