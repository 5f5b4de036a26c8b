/**
 * A run that can be wound to any of its steps. A machine is deterministic, so going back is restoring a checkpoint and
 * running forward again. All that comes from outside (typed input, files, clocks, the user's edits and interrupts) is
 * recorded the first time and played back afterwards.
 */
import { advance } from "../advance.js";
import { Console } from "../console.js";
import { createEnvironment } from "../environment.js";
import { UsageError } from "../fault.js";
import type { Environment, Machine, RunWarning } from "../machine.js";
import type { Processor } from "../processor.js";
import type { Program } from "../program.js";
import type { InterruptRequest } from "../run.js";
import { type FaultReport, reportFault } from "../whereabouts.js";
import { Checkpoints } from "./checkpoints.js";
import { Transcript } from "./transcript.js";

export interface TimelinePlan extends Partial<Pick<Environment, "options" | "files" | "userFiles">> {
  /** All of the program's input. Without it, input is typed as the program asks. */
  readonly input?: Uint8Array | undefined;
  readonly interrupts?: readonly InterruptRequest[] | undefined;
}

export type Progress = "running" | "input" | "halted" | "fault";

/** Something done to the processor from outside, once `step` instructions have run. */
interface Intervention {
  readonly step: number;
  readonly act: () => void;
  /** An interrupt asked for in advance. It outlives edits and resets, and comes early to a sleeping processor. */
  readonly planned?: true;
}

/** Steps between checkpoints: few enough to replay in the blink of an eye on the slowest machine. */
export const CHECKPOINT_INTERVAL = 1 << 19;
/** A replay longer than this leaves a checkpoint this far short of its end, since the next is likely to end nearby. */
const NEARBY = 1 << 12;

export class Timeline {
  readonly processor: Processor;
  readonly warnings = new Map<string, RunWarning>();
  /** Hears of each write to data memory. */
  onWrite: ((address: number, size: number) => void) | undefined;

  private readonly console: Console;
  private readonly shown = new Transcript();
  private readonly checkpoints: Checkpoints;
  private interventions: Intervention[];
  /** Pieces of input; nothing stands for its end. */
  private typed: (Uint8Array | undefined)[] = [];
  private readonly externals: unknown[] = [];
  /** How far the run has come through each of the three records above. */
  private played = { interventions: 0, typed: 0, externals: 0, halted: false };
  private failure: { readonly step: number; readonly report: FaultReport } | undefined;

  constructor(
    readonly machine: Machine,
    readonly program: Program,
    { input, interrupts = [], ...given }: TimelinePlan = {},
  ) {
    this.console = new Console((bytes) => this.shown.append(bytes));
    this.console.interactive = input === undefined;
    if (input !== undefined) {
      this.console.supply(input);
      this.console.closeInput();
    }
    const environment = createEnvironment(this.console, {
      ...given,
      external: (action) => this.external(action),
      warn: (warning) => this.warnings.set(`${warning.code} ${warning.position}`, warning),
      onWrite: (address, size) => this.onWrite?.(address, size),
    });
    this.processor = machine.boot(program, environment);
    this.checkpoints = new Checkpoints({
      memories: () => [...this.processor.memories, this.shown.memory],
      save: () => this.save(),
    });
    this.checkpoints.take(0);
    // Trying each request now reports a level that the machine lacks before the run has begun.
    for (const { level } of interrupts) this.raise(level);
    this.interventions = interrupts
      .map(({ step, level }) => ({ step, act: () => this.raise(level), planned: true }) as const)
      .sort((a, b) => a.step - b.step);
    this.restore(0);
  }

  get now(): number {
    return this.processor.steps;
  }

  get halted(): boolean {
    return this.played.halted;
  }

  /** The fault that the next instruction is known to meet. */
  get fault(): FaultReport | undefined {
    return this.failure?.step === this.now ? this.failure.report : undefined;
  }

  get transcript(): Transcript {
    this.console.flush();
    return this.shown;
  }

  /** Runs forward until `target` steps have been made, or the program stops short of that. */
  runTo(target: number): Progress {
    const { processor } = this;
    for (;;) {
      const now = processor.steps;
      if (this.played.halted) return "halted";
      if (now >= target) return "running";
      if (this.failure?.step === now) return "fault";
      const checkpoint = (Math.floor(now / CHECKPOINT_INTERVAL) + 1) * CHECKPOINT_INTERVAL;
      const intervention = this.interventions[this.played.interventions]?.step ?? Infinity;
      const stop = advance(processor, Math.min(target, checkpoint, intervention) - now);
      if (stop.reason === "fault") {
        this.failure = { step: this.now, report: reportFault(this.machine, this.program, processor, stop.fault) };
        // The instruction may have got half way. Replaying up to it shows its operands as it found them.
        this.replayTo(this.now);
        return "fault";
      }
      if (stop.reason === "input" && !this.supplyTyped()) return "input";
      if (stop.reason === "halted") this.played.halted = true;
      if (intervention !== Infinity) this.intervene();
      if (processor.steps === checkpoint) this.checkpoints.take(checkpoint);
    }
  }

  /** Goes to a step that the run has already reached. */
  seek(step: number): void {
    if (step < this.now || this.checkpoints.stepBefore(step) > this.now) this.replayTo(step);
    else this.runTo(step);
  }

  /** Queues input for when the program asks; nothing ends the input. */
  type(bytes: Uint8Array | undefined): void {
    this.typed.push(bytes);
  }

  /**
   * Changes the processor now, and at this step of every replay. What used to follow is forgotten.
   * A change that throws is undone.
   */
  edit(change: (processor: Processor) => void): void {
    const act = (): void => change(this.processor);
    try {
      act();
    } catch (thrown) {
      this.replayTo(this.now);
      throw thrown;
    }
    const later = this.interventions.splice(this.played.interventions++).filter(({ planned }) => planned);
    this.interventions = [...this.interventions, { step: this.now, act }, ...later];
    this.forgetFuture();
  }

  interrupt(level: number): void {
    this.edit(() => this.raise(level));
  }

  /** Back to the start, forgetting edits and typed input. */
  reset(): void {
    this.interventions = this.interventions.filter(({ planned }) => planned);
    this.typed = [];
    this.restore(0);
    this.forgetFuture();
  }

  private forgetFuture(): void {
    this.checkpoints.forgetAfter(this.now);
    this.externals.length = this.played.externals;
    this.failure = undefined;
  }

  private replayTo(step: number): void {
    const { onWrite } = this;
    this.onWrite = undefined;
    this.restore(step);
    if (step - this.now > 2 * NEARBY) {
      this.runTo(step - NEARBY);
      this.checkpoints.take(this.now);
    }
    this.runTo(step);
    this.onWrite = onWrite;
  }

  private restore(step: number): void {
    this.checkpoints.restore(step);
    this.intervene();
  }

  private save(): () => void {
    const restoreConsole = this.console.save();
    const restoreProcessor = this.processor.save();
    const played = { ...this.played };
    const { length } = this.shown;
    return () => {
      restoreConsole();
      restoreProcessor();
      this.played = { ...played };
      this.shown.length = length;
    };
  }

  private intervene(): void {
    for (;;) {
      const next = this.interventions[this.played.interventions];
      const wakes = next?.planned === true && this.played.halted && this.processor.asleep === true;
      if (next === undefined || (next.step > this.now && !wakes)) return;
      this.played.interventions++;
      next.act();
    }
  }

  private raise(level: number): void {
    const { processor } = this;
    if (processor.interrupt === undefined) throw new UsageError("this machine has no external interrupts");
    const { asleep } = processor;
    processor.interrupt(level);
    if (asleep === true) this.played.halted = false;
  }

  /** A piece is handed over only when the program runs dry, so a replay sees input arrive just as it first did. */
  private supplyTyped(): boolean {
    if (this.played.typed === this.typed.length) return false;
    const piece = this.typed[this.played.typed++];
    if (piece === undefined) {
      this.console.closeInput();
    } else {
      this.console.supply(piece);
      this.transcript.append(piece);
    }
    return true;
  }

  private external<Result>(action: () => Result): Result {
    if (this.played.externals === this.externals.length) this.externals.push(action());
    return this.externals[this.played.externals++] as Result;
  }
}
