import { Console } from "./console.js";
import { createEnvironment } from "./environment.js";
import type { Environment, Machine, RunWarning } from "./machine.js";
import { createOutputDecoder } from "./output-text.js";
import type { Processor } from "./processor.js";
import type { Program } from "./program.js";
import { runInSlices, type RunPlan } from "./run.js";
import { type FaultReport, reportFault } from "./whereabouts.js";

/** Output kept in memory stops the run, as a `limit`, once it is this long. */
export const MAX_CAPTURED_BYTES = 1 << 24;

export interface BatchPlan
  extends RunPlan, Partial<Pick<Environment, "options" | "files" | "userFiles" | "extension">> {
  readonly input?: string | Uint8Array | undefined;
  readonly maxOutputBytes?: number | undefined;
}

export interface BatchResult {
  readonly status: "halted" | "fault" | "limit";
  readonly output: string;
  readonly steps: number;
  readonly fault: FaultReport | undefined;
  readonly warnings: readonly RunWarning[];
  /** As the run left it. */
  readonly processor: Processor;
}

/** Runs a program with all its input at hand, and keeps its output. */
export function runBatch(machine: Machine, program: Program, plan: BatchPlan = {}): BatchResult {
  const { input = "", maxOutputBytes = MAX_CAPTURED_BYTES, options = {}, files, userFiles, extension } = plan;
  const decode = createOutputDecoder();
  let output = "";
  const console = new Console((bytes, channel) => {
    if (channel === "output" && output.length < maxOutputBytes) output += decode(bytes);
  });
  console.maxWritten = maxOutputBytes;
  console.supply(typeof input === "string" ? new TextEncoder().encode(input) : input);
  console.closeInput();

  const warnings: RunWarning[] = [];
  const warn = (warning: RunWarning): void => void warnings.push(warning);
  const given = { options, warn, extension, ...(files && { files }), ...(userFiles && { userFiles }) };
  const processor = machine.boot(program, createEnvironment(console, given));
  const run = runInSlices(processor, plan);
  let slice = run.next();
  while (slice.done !== true && console.written <= maxOutputBytes) slice = run.next();
  console.flush();
  output += decode(new Uint8Array(0), true);

  const ending =
    slice.done === true && console.written <= maxOutputBytes ? slice.value : ({ reason: "limit" } as const);
  const fault = ending.reason === "fault" ? reportFault(machine, program, processor, ending.fault) : undefined;
  return { status: ending.reason, output, steps: processor.steps, fault, warnings, processor };
}
