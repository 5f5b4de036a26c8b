/** Runs a processor in this process, feeding it input as it asks and leaving room for Ctrl-C. */
import type { Console } from "../../runtime/console.js";
import type { Processor } from "../../runtime/processor.js";
import { type Ending, runInSlices, type RunPlan } from "../../runtime/run.js";
import { standardInputFeeder } from "../host/input.js";

export interface DrivePlan extends RunPlan {
  /** More output than this ends the run as a `limit`. */
  readonly maxOutputBytes?: number | undefined;
  /** Called whenever the run pauses, to show what has gathered. */
  readonly onPause?: (() => void) | undefined;
}

export type DriveEnding = Ending | { readonly reason: "interrupted" };

export async function drive(processor: Processor, console: Console, plan: DrivePlan): Promise<DriveEnding> {
  const { maxOutputBytes = Infinity } = plan;
  console.maxWritten = maxOutputBytes;
  const feed = standardInputFeeder(console);
  const signal: { seen: boolean; wake?: () => void } = { seen: false };
  const onInterrupt = (): void => {
    signal.seen = true;
    signal.wake?.();
  };
  let usedInput = false;
  process.once("SIGINT", onInterrupt);
  try {
    for (const run = runInSlices(processor, plan); ;) {
      const slice = run.next();
      console.flush();
      plan.onPause?.();
      if (console.written > maxOutputBytes) return { reason: "limit" };
      if (slice.done === true) return slice.value;
      usedInput ||= slice.value === "input";
      await new Promise<void>((resolve, reject) => {
        signal.wake = resolve;
        if (slice.value === "input") feed().then(resolve, reject);
        else setImmediate(resolve);
      });
      if (signal.seen) return { reason: "interrupted" };
    }
  } finally {
    process.off("SIGINT", onInterrupt);
    // An open standard input would keep the process alive.
    if (usedInput) process.stdin.destroy();
  }
}
