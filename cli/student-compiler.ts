/** What `grade` and `hunt` share: the compiler's options, Ctrl-C, a line of progress, and saving what they find. */
import { type Command, InvalidArgumentError } from "commander";
import { setMaxListeners } from "node:events";
import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { parseCommand } from "../courses/grade/command.js";
import type { StudentCompiler } from "../courses/grade/student-compiler.js";
import { UsageError } from "../runtime/fault.js";
import { causeOf } from "./host/errors.js";
import { writeOutputFile } from "./host/files.js";
import { isTerminal, writeError } from "./host/streams.js";

export interface CompilerOptions {
  readonly compiler: string;
  readonly timeout: number;
  readonly out: string;
}

const BAR_COLUMNS = 30;

function parseSeconds(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("It must be a number above 0.");
}

export function addCompilerOptions(command: Command): Command {
  return command
    .requiredOption(
      "--compiler <command>",
      "compiles {} and leaves NAME.mod in the current folder; it is not sandboxed",
    )
    .option("--timeout <seconds>", "how long one compilation may take", parseSeconds, 10);
}

/** The compiler in the current folder. Its signal aborts on Ctrl-C, or when this process is asked to end. */
export function studentCompiler({ compiler, timeout }: CompilerOptions): StudentCompiler {
  const controller = new AbortController();
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(name, () => controller.abort());
  // Each job listens on both.
  setMaxListeners(0, controller.signal, process);
  return { command: parseCommand(compiler), home: ".", seconds: timeout, signal: controller.signal };
}

/** Rewrites one line of a terminal; with nothing to say, clears it. */
export function showProgress(progress?: {
  readonly done: number;
  readonly total: number;
  readonly note: string;
}): void {
  if (!isTerminal("error")) return;
  const { done = 0, total = 1, note = "" } = progress ?? {};
  const bar = "#".repeat(Math.floor((BAR_COLUMNS * done) / total)).padEnd(BAR_COLUMNS, "-");
  writeError(`\r\x1b[K${progress === undefined ? "" : `[${bar}] ${done}/${total} ${note}`}`);
}

export function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (thrown) {
    throw new UsageError(`cannot make the folder ${path}: ${causeOf(thrown)}`);
  }
}

export function saveFile(path: string, data: string | Uint8Array): void {
  makeFolder(dirname(path));
  writeOutputFile(path, data);
}
