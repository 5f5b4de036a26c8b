import { InputPending } from "./console.js";
import { Fault } from "./fault.js";
import type { Processor } from "./processor.js";

/** Why a processor stopped. `budget` and `input` are pauses: it can go on. */
export type Stop =
  { readonly reason: "budget" | "input" | "halted" } | { readonly reason: "fault"; readonly fault: Fault };

const BUDGET: Stop = { reason: "budget" };
const HALTED: Stop = { reason: "halted" };

export function advance(processor: Processor, budget: number): Stop {
  try {
    return processor.execute(budget) ? HALTED : BUDGET;
  } catch (thrown) {
    if (thrown instanceof Fault) return { reason: "fault", fault: thrown };
    if (thrown instanceof InputPending) return { reason: "input" };
    throw thrown;
  }
}
