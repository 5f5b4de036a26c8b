import { advance, type Stop } from "./advance.js";
import { UsageError } from "./fault.js";
import { narrateStep } from "./narration.js";
import type { Instruction, Processor } from "./processor.js";

export interface InterruptRequest {
  /** Raised once this many instructions have run. */
  readonly step: number;
  readonly level: number;
}

export interface RunPlan {
  readonly maxSteps?: number | undefined;
  readonly interrupts?: readonly InterruptRequest[] | undefined;
  /** Hears of each instruction once it has run, with the account of what it did. */
  readonly trace?: ((instruction: Instruction | undefined, account: readonly string[]) => void) | undefined;
  /** Sees the processor after each instruction. Far cheaper than `trace`. */
  readonly afterStep?: ((processor: Processor) => void) | undefined;
}

export type Ending = Exclude<Stop, { reason: "budget" | "input" | "halted" }> | { readonly reason: "halted" | "limit" };

/** Some tens of milliseconds' work, between which the host can show output and notice Ctrl-C. */
const SLICE = 1 << 21;
const TRACED_SLICE = 1 << 9;

function stepByStep(processor: Processor, budget: number, { trace, afterStep }: RunPlan): Stop {
  for (let done = 1; ; done++) {
    const instruction = trace && processor.instructionAt(processor.position);
    const account = trace && narrateStep(processor);
    const stop = advance(processor, 1);
    if (stop.reason === "budget" || stop.reason === "halted") {
      trace?.(instruction, account?.() ?? []);
      afterStep?.(processor);
    }
    if (stop.reason !== "budget" || done >= budget) return stop;
  }
}

/** Runs a program to its end. It yields between slices, and whenever the console needs more input. */
export function* runInSlices(processor: Processor, plan: RunPlan = {}): Generator<"budget" | "input", Ending> {
  const { maxSteps = Infinity, trace, afterStep } = plan;
  const requests = (plan.interrupts ?? []).toSorted((a, b) => a.step - b.step);
  if (requests.length > 0 && processor.interrupt === undefined) {
    throw new UsageError("this machine has no external interrupts");
  }
  let asleep = false;
  for (;;) {
    // No steps pass while the processor sleeps, so the next request comes at once.
    while (requests[0] !== undefined && (asleep || requests[0].step <= processor.steps)) {
      processor.interrupt?.(requests[0].level);
      requests.shift();
      asleep = false;
    }
    if (processor.steps >= maxSteps) return { reason: "limit" };
    const budget = Math.min(maxSteps, requests[0]?.step ?? Infinity) - processor.steps;
    const stop =
      trace === undefined && afterStep === undefined
        ? advance(processor, Math.min(budget, SLICE))
        : stepByStep(processor, Math.min(budget, TRACED_SLICE), plan);
    if (stop.reason === "fault") return stop;
    if (stop.reason !== "halted") yield stop.reason;
    else if (processor.asleep === true && requests.length > 0) asleep = true;
    else return { reason: "halted" };
  }
}
