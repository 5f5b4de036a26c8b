/** Interprets a program, watching what it does, and swaps in JavaScript for the pages of code that run most. */
import { B0 } from "../module.js";
import type { State } from "../state.js";
import { PAGE_BYTES, type PageCode, translatePage } from "./page.js";
import { Profile } from "./profile.js";

/** A page that returns often is optimised once, as a whole function, and not again for the loop that it is in. */
const LONGEST_RUN = 1 << 12;

/** A page is not worth translating again for code that makes up less of the run than this. */
const SMALLEST_SHARE = 1 / 500;

interface Heat {
  /** Its instructions that have been interpreted since the program's step number `since`. */
  steps: number;
  since: number;
  /** It doubles at each translation, so a page that keeps changing its ways costs little. */
  threshold: number;
  /** Whether the profile has learnt anything since. */
  stale: boolean;
}

export class Accelerator {
  private readonly profile = new Profile();
  private readonly heats: Heat[];
  /** By offset from b0. */
  private readonly entries: (PageCode | undefined)[];

  /** A page is first translated once `threshold` of its instructions have been interpreted. */
  constructor(
    private readonly state: State,
    threshold: number,
  ) {
    const bytes = state.il - B0 + 1;
    this.entries = new Array<PageCode | undefined>(bytes).fill(undefined);
    this.heats = Array.from({ length: Math.ceil(bytes / PAGE_BYTES) }, () => ({
      steps: 0,
      since: 0,
      threshold,
      stale: false,
    }));
  }

  /** The same as `budget` steps of the interpreter, or as many as come before a halt. */
  run(budget: number): void {
    const { state, entries } = this;
    const end = state.steps + budget;
    let full = false;
    while (state.steps < end && !state.halted) {
      const { steps } = state;
      const code = entries[state.pc - B0];
      // This does nothing but return. V8 decides what to optimise as unoptimised code returns, and a page that has
      // only its loop optimised would otherwise never return that way, and stay at half speed.
      if (full) code?.(0);
      code?.(Math.min(end - steps, LONGEST_RUN));
      full = state.steps - steps > LONGEST_RUN / 2;
      if (state.steps === steps) this.interpret();
    }
  }

  private interpret(): void {
    const page = Math.floor((this.state.pc - B0) / PAGE_BYTES);
    const heat = this.heats[page]!;
    if (this.profile.observe(this.state)) heat.stale = true;
    if (++heat.steps < heat.threshold) return;
    const busy = heat.steps >= SMALLEST_SHARE * (this.state.steps - heat.since);
    heat.steps = 0;
    heat.since = this.state.steps;
    if (busy && heat.stale) this.translate(page, heat);
  }

  private translate(page: number, heat: Heat): void {
    heat.threshold *= 2;
    heat.stale = false;
    try {
      const { run, entries } = translatePage(this.state, this.profile, B0 + page * PAGE_BYTES);
      this.entries.fill(undefined, page * PAGE_BYTES, (page + 1) * PAGE_BYTES);
      for (const address of entries) this.entries[address - B0] = run;
    } catch (thrown) {
      // A host may forbid making code, as a browser's security policy can.
      if (!(thrown instanceof EvalError)) throw thrown;
      heat.threshold = Infinity;
    }
  }
}
