import type { Command } from "commander";
import { basename } from "node:path";
import { andThen, type Outcome } from "../../compiler/text/diagnostic.js";
import { UsageError } from "../../runtime/fault.js";
import { openDebugger } from "../debugger/open-debugger.js";
import type { Debuggee } from "../debugger/session.js";
import { conclude } from "../diagnostics.js";
import { EXIT } from "../exit.js";
import { readProgramInput } from "../host/input.js";
import { programFiles } from "../host/program-files.js";
import { openPaths } from "../open.js";
import {
  addAllowFilesOption,
  addExamples,
  addInterruptOption,
  addOptimiseOption,
  addTargetOptions,
  machineOptions,
  repeated,
  type TargetOptions,
} from "../options.js";
import type { SessionOptions } from "../run/session.js";

interface DebugOptions extends TargetOptions, Pick<SessionOptions, "input" | "interrupt" | "allowFiles"> {
  readonly do?: readonly string[];
  readonly plain?: boolean;
}

async function open(paths: readonly string[], given: DebugOptions): Promise<Outcome<Debuggee>> {
  return andThen(await openPaths(paths, given), ({ target, program }) => ({
    value: {
      name: paths.map((path) => basename(path)).join(" "),
      machine: target,
      program,
      options: machineOptions(given),
      input: given.input === undefined ? undefined : readProgramInput(given.input),
      interrupts: given.interrupt,
      ...programFiles(given.allowFiles),
    },
    diagnostics: [],
  }));
}

async function debug(paths: readonly string[], given: DebugOptions): Promise<void> {
  if (paths.includes("-") || given.input === "-") {
    throw new UsageError("the debugger takes its commands from standard input, so give it a file in place of '-'");
  }
  const { value, diagnostics } = await open(paths, given);
  conclude(diagnostics, false);
  if (value === undefined) return;
  const files = { paths, reopen: () => open(paths, given) };
  const wentWell = await openDebugger(value, { commands: given.do?.join("\n"), plain: given.plain, files });
  if (!wentWell) process.exitCode = EXIT.usage;
}

export function define(command: Command): void {
  command
    .argument("<file...>", "a CD25 program, or assembly or object files to link")
    .option("--input <file>", "read the program's input from a file, not as typed")
    .option("--do <commands>", "run these commands first, separated by semicolons", repeated(String))
    .option("--plain", "print plain text even on a terminal, for a screen reader")
    .action(debug);
  addTargetOptions(addOptimiseOption(addAllowFilesOption(addInterruptOption(command))));
  addExamples(command, "debug sieve.cd -t b6900", "debug mine.mod --do continue", "debug sieve.cd --do 'break 12; c'");
}
