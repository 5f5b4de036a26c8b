/** One run of a program from the command line, with its output shown as it comes or kept for JSON. */
import type { Diagnostic } from "../../compiler/text/diagnostic.js";
import type { Opened } from "../../machines/open.js";
import { warningDiagnostic } from "../../machines/results.js";
import { MAX_CAPTURED_BYTES } from "../../runtime/batch.js";
import { Console } from "../../runtime/console.js";
import { createEnvironment } from "../../runtime/environment.js";
import type { MachineOptions, RunWarning } from "../../runtime/machine.js";
import { createOutputDecoder } from "../../runtime/output-text.js";
import type { Processor } from "../../runtime/processor.js";
import type { InterruptRequest, RunPlan } from "../../runtime/run.js";
import { printDiagnostics } from "../diagnostics.js";
import { readProgramInput } from "../host/input.js";
import { programFiles } from "../host/program-files.js";
import { isTerminal, writeError, writeOutput } from "../host/streams.js";
import { drive, type DriveEnding } from "./drive.js";
import { createTracer } from "./trace.js";

export interface SessionOptions {
  readonly input?: string | undefined;
  readonly maxSteps?: number | undefined;
  readonly interrupt?: readonly InterruptRequest[] | undefined;
  readonly allowFiles?: readonly string[] | undefined;
  readonly trace?: boolean | undefined;
  /** Keeps output and warnings, and shows neither. */
  readonly json?: boolean | undefined;
}

export interface Session {
  readonly processor: Processor;
  readonly ending: DriveEnding;
  readonly output: string;
  readonly warnings: readonly Diagnostic[];
  readonly seconds: number;
  /** Ends a line that the program left open on the terminal, before anything else is said there. */
  readonly freshLine: () => void;
}

export async function runSession(opened: Opened, options: MachineOptions, given: SessionOptions): Promise<Session> {
  const { target, program } = opened;
  const keeping = given.json === true;
  const decode = createOutputDecoder();
  const warnings: Diagnostic[] = [];
  let output = "";
  let lineOpen = false;
  let traced = "";

  function showTrace(): void {
    if (traced === "") return;
    freshLine();
    writeError(traced);
    traced = "";
  }
  function freshLine(): void {
    if (lineOpen && isTerminal("output") && isTerminal("error")) writeError("\n");
    lineOpen = false;
  }
  function emit(text: string): void {
    if (text === "") return;
    showTrace();
    if (!keeping) writeOutput(text);
    else if (output.length < MAX_CAPTURED_BYTES) output += text;
    lineOpen = !keeping && !text.endsWith("\n");
  }
  const console = new Console((bytes, channel) => (channel === "output" ? emit(decode(bytes)) : writeError(bytes)));
  function warn(warning: RunWarning): void {
    warnings.push(warningDiagnostic(target, program, warning));
    if (keeping) return;
    console.flush();
    freshLine();
    printDiagnostics(warnings.slice(-1));
  }
  const showStep = createTracer(target, program);
  const trace: RunPlan["trace"] = (instruction, account) => {
    traced += showStep(instruction, account);
    console.flush();
  };

  if (given.input !== undefined && given.input !== "-") {
    console.supply(readProgramInput(given.input));
    console.closeInput();
  }
  const environment = createEnvironment(console, { options, warn, ...programFiles(given.allowFiles) });
  const processor = target.boot(program, environment);
  const started = process.hrtime.bigint();
  const ending = await drive(processor, console, {
    maxSteps: given.maxSteps,
    interrupts: given.interrupt,
    trace: given.trace === true ? trace : undefined,
    maxOutputBytes: keeping ? MAX_CAPTURED_BYTES : undefined,
    onPause: showTrace,
  });
  const seconds = Number(process.hrtime.bigint() - started) / 1e9;
  emit(decode(new Uint8Array(0), true));
  return { processor, ending, output, warnings, seconds, freshLine };
}
