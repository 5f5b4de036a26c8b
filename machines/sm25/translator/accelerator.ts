/** Interprets a program, watching what it does, and swaps in JavaScript for the pages of code that run most. */
import { B0 } from "../module.js";
import type { State } from "../state.js";
import { PAGE_BYTES, type PageCode, translatePage } from "./page.js";
import { Profile } from "./profile.js";

/** Translated code counts its steps in 32 bits. */
const LONGEST_RUN = 1 << 29;

interface Heat {
  /** Instructions interpreted since the page was last translated. */
  steps: number;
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
    this.heats = Array.from({ length: Math.ceil(bytes / PAGE_BYTES) }, () => ({ steps: 0, threshold, stale: false }));
  }

  /** The same as `budget` steps of the interpreter, or as many as come before a halt. */
  run(budget: number): void {
    const { state, entries } = this;
    const end = state.steps + budget;
    while (state.steps < end && !state.halted) {
      const { steps } = state;
      entries[state.pc - B0]?.(Math.min(end - steps, LONGEST_RUN));
      if (state.steps === steps) this.interpret();
    }
  }

  private interpret(): void {
    const page = Math.floor((this.state.pc - B0) / PAGE_BYTES);
    const heat = this.heats[page]!;
    if (this.profile.observe(this.state)) heat.stale = true;
    if (++heat.steps < heat.threshold || !heat.stale) return;
    Object.assign(heat, { steps: 0, threshold: 2 * heat.threshold, stale: false });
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
