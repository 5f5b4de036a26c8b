import { advance, type Stop } from "./advance.js";
import { OutputFull } from "./console.js";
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

/** Between slices the host can show output and notice Ctrl-C. Their length follows the pace of the program. */
const SLICE_MILLISECONDS = 50;
const FIRST_SLICE = 1 << 12;
const LONGEST_SLICE = 1 << 21;
const TRACED_SLICE = 1 << 9;

function nextSlice(slice: number, milliseconds: number): number {
  const factor = Math.min(8, SLICE_MILLISECONDS / Math.max(1, milliseconds));
  return Math.min(LONGEST_SLICE, Math.ceil(slice * factor));
}

function runSlice(processor: Processor, budget: number, plan: RunPlan): Stop | { readonly reason: "limit" } {
  try {
    if (plan.trace === undefined && plan.afterStep === undefined) return advance(processor, budget);
    return stepByStep(processor, Math.min(budget, TRACED_SLICE), plan);
  } catch (thrown) {
    if (thrown instanceof OutputFull) return { reason: "limit" };
    throw thrown;
  }
}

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
  const { maxSteps = Infinity } = plan;
  const requests = (plan.interrupts ?? []).toSorted((a, b) => a.step - b.step);
  if (requests.length > 0 && processor.interrupt === undefined) {
    throw new UsageError("this machine has no external interrupts");
  }
  let asleep = false;
  for (let slice = FIRST_SLICE; ;) {
    // No steps pass while the processor sleeps, so the next request comes at once.
    while (requests[0] !== undefined && (asleep || requests[0].step <= processor.steps)) {
      processor.interrupt?.(requests[0].level);
      requests.shift();
      asleep = false;
    }
    if (processor.steps >= maxSteps) return { reason: "limit" };
    const budget = Math.min(maxSteps, requests[0]?.step ?? Infinity) - processor.steps;
    const started = Date.now();
    const stop = runSlice(processor, Math.min(budget, slice), plan);
    if (stop.reason === "budget") slice = nextSlice(slice, Date.now() - started);
    if (stop.reason === "fault") return stop;
    if (stop.reason === "limit") return { reason: "limit" };
    if (stop.reason !== "halted") yield stop.reason;
    else if (processor.asleep === true && requests.length > 0) asleep = true;
    else return { reason: "halted" };
  }
}
