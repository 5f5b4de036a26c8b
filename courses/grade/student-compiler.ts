/** Gives one program to a student's compiler, in a scratch folder, and collects the module. */
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, delimiter, isAbsolute, join, parse, resolve } from "node:path";
import { type InputFile, MAX_FILE_BYTES } from "../../compiler/text/decode.js";
import { count, quote } from "../../compiler/text/wording.js";
import { commandLine, type CompilerCommand } from "./command.js";
import { type Finished, MAX_COMPILER_OUTPUT, supervise } from "./supervise.js";

export interface StudentCompiler {
  readonly command: CompilerCommand;
  /** The folder in which the files that the command names are found. */
  readonly home: string;
  readonly seconds: number;
  readonly signal: AbortSignal;
}

export interface Failure {
  readonly kind:
    | "unstarted"
    | "timeout"
    | "flood"
    | "crash"
    | "no-module"
    | "accepted"
    | "bad-module"
    | "fault"
    | "limit"
    | "output";
  readonly message: string;
}

export interface Attempt {
  readonly module: InputFile | undefined;
  /** The name of a module that it left in place of the right one. */
  readonly misnamed: string | undefined;
  /** What went wrong with the compiler itself, whatever it left. */
  readonly failure: Failure | undefined;
  readonly said: string;
}

/** These runtimes exit with an ordinary status after an error that nobody caught. */
const UNCAUGHT =
  /^Exception in thread "|^Traceback \(most recent call last\)|^thread '.*'.* panicked at|^panic: |^Node\.js v\d/m;

function whyUnstarted(program: string, code: Finished["status"]): string {
  if (code === "EACCES") return "it is not executable";
  if (code !== "ENOENT" && code !== "ENOTDIR") return String(code);
  return isAbsolute(program) && existsSync(program)
    ? "the interpreter that its '#!' line names was not found; Windows line endings can cause that"
    : "it was not found";
}

function failureOf({ ending, status, said }: Finished, program: string, seconds: number): Failure | undefined {
  if (ending === "unstarted")
    return {
      kind: ending,
      message: `${quote(basename(program))} could not be started: ${whyUnstarted(program, status)}`,
    };
  if (ending === "timeout")
    return { kind: ending, message: `the compiler was still running after ${count(seconds, "second")}` };
  if (ending === "flood")
    return { kind: ending, message: `the compiler printed more than ${MAX_COMPILER_OUTPUT >> 20} MB` };
  // A shell reports a command that it could not run as 126 or 127, and a signal as 128 and its number.
  const fatal =
    ending === "killed" || (Number(status) >= 126 && Number(status) < 160) || (status !== 0 && UNCAUGHT.test(said));
  return fatal
    ? { kind: "crash", message: `the compiler crashed (${ending === "killed" ? status : `exit status ${status}`})` }
    : undefined;
}

/** Java and Python look for code in the current folder, which here is the scratch one. */
function environmentFor(home: string): NodeJS.ProcessEnv {
  const withHome = (paths: string | undefined): string => [resolve(home), paths ?? []].flat().join(delimiter);
  return { ...process.env, CLASSPATH: withHome(process.env.CLASSPATH), PYTHONPATH: withHome(process.env.PYTHONPATH) };
}

/** An empty file is no module: many compilers create theirs before they have read the program. */
function readModule(path: string): InputFile | undefined {
  try {
    const stats = statSync(path);
    if (!stats.isFile() || stats.size === 0) return undefined;
    return {
      name: basename(path),
      bytes: stats.size > MAX_FILE_BYTES ? new Uint8Array(MAX_FILE_BYTES + 1) : new Uint8Array(readFileSync(path)),
    };
  } catch {
    return undefined;
  }
}

function otherModule(folder: string, wanted: string): string | undefined {
  try {
    return readdirSync(folder).find((name) => name !== wanted && /\.mod$/i.test(name));
  } catch {
    return undefined;
  }
}

function removeQuietly(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true, maxRetries: 2 });
  } catch {
    // What a compiler has locked is left to the system, and does not stop the marking.
  }
}

/** Rejects if `compiler.signal` aborts, since the result then says nothing of the compiler. */
export async function tryCompiler(
  { command, home, seconds, signal }: StudentCompiler,
  program: InputFile,
): Promise<Attempt> {
  signal.throwIfAborted();
  const folder = mkdtempSync(join(tmpdir(), "markstack-"));
  try {
    const path = join(folder, basename(program.name));
    writeFileSync(path, program.bytes);
    const words = commandLine(command, home, path);
    const finished = await supervise(words, { folder, environment: environmentFor(home), seconds, signal });
    signal.throwIfAborted();
    const name = `${parse(path).name}.mod`;
    const [module, misnamed] = [readModule(join(folder, name)), otherModule(folder, name)];
    return { module, misnamed, failure: failureOf(finished, words[0] ?? "", seconds), said: finished.said };
  } finally {
    removeQuietly(folder);
  }
}
