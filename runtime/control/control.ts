/** Execution control: all that a debugger does, with no user interface. */
import type { Processor } from "../processor.js";
import type { Breakpoint } from "./breakpoints.js";
import { type Changes, changesSince, glance, type LastStep, reviewLastStep } from "./changes.js";
import { beginsLine, crossesCall } from "./lines.js";
import { type Arrival, type Quest, type Search, searchBackward, searchForward } from "./search.js";
import type { Timeline } from "./timeline.js";
import type { Watchpoint } from "./watchpoints.js";

/** `over` is a line that does not stop inside calls; `entry` is the next entry to or exit from a procedure. */
export type Stride = "instruction" | "line" | "over" | "finish" | "entry" | "continue";
export type Direction = "forward" | "backward";

/** A movement in progress. Drive it with `next`; `return` abandons it wherever it has got to. */
export type Movement = Generator<undefined, Arrival>;

const NO_CHANGES: Changes = { registers: new Set(), addresses: new Set() };

export class Control {
  readonly breakpoints = new Set<Breakpoint>();
  readonly watchpoints = new Set<Watchpoint>();
  /** The instruction that led to the present moment. */
  lastStep: LastStep | undefined;
  /** By the last movement forward or edit; after a movement backward, by `lastStep`. */
  changes = NO_CHANGES;
  /** The movement that stopped for input, and will go on when there is some. */
  private starved: Search | undefined;

  constructor(readonly timeline: Timeline) {}

  get wantsInput(): boolean {
    return this.starved !== undefined;
  }

  /** Breakpoints and watchpoints cut it short. */
  move(stride: Stride, direction: Direction, count = 1): Movement {
    return this.follow(this.repeat(stride, direction, count));
  }

  /** To the moment when `step` instructions have run, past any breakpoints. */
  goTo(step: number): Movement {
    const search = step < this.timeline.now ? searchBackward : searchForward;
    return this.follow(search(this.timeline, { bound: step, breakpoints: [], watchpoints: [] }));
  }

  /** Back to the instruction that last wrote something. If none did, it stays here and the reason is `start`. */
  goToWriter(watchpoint: Watchpoint): Movement {
    const { timeline } = this;
    function* search(): Search {
      const origin = timeline.now;
      const arrival = yield* searchBackward(timeline, { bound: -1, breakpoints: [], watchpoints: [watchpoint] });
      if (arrival.reason === "start") timeline.seek(origin);
      return arrival;
    }
    return this.follow(search());
  }

  /** Gives the program input, or with nothing ends its input, and goes on with the movement that was waiting. */
  type(bytes: Uint8Array | undefined): Movement | undefined {
    this.timeline.type(bytes);
    return this.starved && this.follow(this.starved);
  }

  /** `change` sets a register or a word. */
  edit(change: (processor: Processor) => void): void {
    this.noteChanges(() => this.timeline.edit(change));
  }

  interrupt(level: number): void {
    this.noteChanges(() => this.timeline.interrupt(level));
  }

  reset(): void {
    this.timeline.reset();
    this.starved = this.lastStep = undefined;
    this.changes = NO_CHANGES;
  }

  private noteChanges(action: () => void): void {
    const { processor } = this.timeline;
    const before = glance(processor);
    action();
    this.starved = undefined;
    this.changes = changesSince(before, processor);
  }

  private goalOf(stride: Stride): Quest["wanted"] {
    const { program, processor } = this.timeline;
    const { depth } = processor;
    switch (stride) {
      case "line":
        return (moment) => beginsLine(program, moment);
      case "over":
        return (moment) => moment.depth <= depth && beginsLine(program, moment);
      case "finish":
        return (moment) => moment.depth < depth;
      case "entry":
        return (moment) => crossesCall(program, moment);
      default:
        return undefined;
    }
  }

  private *repeat(stride: Stride, direction: Direction, count: number): Search {
    const { timeline } = this;
    const [search, sign] = direction === "forward" ? [searchForward, 1] : [searchBackward, -1];
    const stops = { breakpoints: [...this.breakpoints], watchpoints: [...this.watchpoints] };
    if (stride === "instruction") return yield* search(timeline, { ...stops, bound: timeline.now + sign * count });
    for (let done = 1; ; done++) {
      const arrival = yield* search(timeline, { ...stops, bound: sign * Infinity, wanted: this.goalOf(stride) });
      const met = arrival.reason === "breakpoint" || arrival.reason === "watchpoint";
      const completed = stride === "continue" ? met : arrival.reason === "arrived";
      if (done >= count || !completed) return arrival;
      yield "working";
    }
  }

  private *follow(search: Search): Movement {
    const { timeline } = this;
    const origin = timeline.now;
    const before = glance(timeline.processor);
    this.starved = undefined;
    try {
      for (;;) {
        const next = search.next();
        if (next.done === true) return next.value;
        if (next.value === "input") {
          this.starved = search;
          return { reason: "input" };
        }
        yield;
      }
    } finally {
      const last = (this.lastStep = reviewLastStep(timeline));
      const since = timeline.now > origin ? before : last?.before;
      this.changes = since === undefined ? NO_CHANGES : changesSince(since, timeline.processor, last?.written);
    }
  }
}
