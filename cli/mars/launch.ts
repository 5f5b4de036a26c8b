/** Does what one MARS command line asks: assemble, run, print the state, and dump memory. */
import { readdirSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { andThen } from "../../compiler/text/diagnostic.js";
import { printable } from "../../compiler/text/wording.js";
import { decodeAssemblies } from "../../machines/kit/assembler/limits.js";
import { assemble } from "../../machines/mips/assembler/index.js";
import { MipsProcessor } from "../../machines/mips/processor/index.js";
import { type MipsProgram, pageOf } from "../../machines/mips/program.js";
import { Console } from "../../runtime/console.js";
import { createEnvironment } from "../../runtime/environment.js";
import type { MachineOptions, RunWarning } from "../../runtime/machine.js";
import { EXIT } from "../exit.js";
import { includeFile, readInputFile } from "../host/files.js";
import { programFiles } from "../host/program-files.js";
import { writeError, writeOutput } from "../host/streams.js";
import { drive, type DriveEnding } from "../run/drive.js";
import { CountingProcessor } from "./counting.js";
import { writeDump } from "./dump.js";
import { sharedDiagnostics, showDiagnostic, showFault, TERMINATED } from "./messages.js";
import { memoryLines, showRegister } from "./state.js";
import type { Request } from "./words.js";

/** Scripts skip one line and a blank one. */
const BANNER = "MARS 4.5 command line, provided by markstack\n\n";

function say({ switches }: Request, text: string): void {
  (switches.has("me") ? writeError : writeOutput)(text);
}

/** With `p`, the first file brings every other assembly file in its folder. */
function sourcePaths({ files, switches }: Request): string[] {
  const [first = "", ...others] = files.map((file) => resolve(file));
  const beside = switches.has("p") ? readdirSync(dirname(first)).filter((name) => /\.(s|asm)$/i.test(name)) : [];
  const neighbours = beside.sort().map((name) => join(dirname(first), name));
  const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() === false;
  return [...new Set([first, ...neighbours.filter(isFile), ...others])];
}

function optionsOf({ switches, memoryConfig, programArguments }: Request): MachineOptions {
  return {
    memoryConfig,
    programArguments: switches.has("a") ? [] : programArguments,
    delayedBranching: switches.has("db"),
    startAtMain: switches.has("sm"),
    selfModifying: switches.has("smc"),
    basicOnly: switches.has("np"),
    encodeCharacters: true,
  };
}

function assembleFiles(request: Request): MipsProgram | undefined {
  const context = { options: optionsOf(request), include: includeFile };
  const decoded = decodeAssemblies(sourcePaths(request).map(readInputFile), "latin1");
  const { value, diagnostics } = andThen(decoded, (sources) => assemble(sources, context));
  const shown = sharedDiagnostics(diagnostics);
  const failed = value === undefined || (shown.length > 0 && request.switches.has("we"));
  if (shown.length > 0) say(request, shown.map(showDiagnostic).join("") + (failed ? TERMINATED : "\n"));
  return failed ? undefined : value;
}

/** Prints how a run ended and what it left, and returns the exit status. */
function conclude(request: Request, program: MipsProgram, processor: MipsProcessor, ending: DriveEnding): number {
  const { maxSteps = Infinity } = request;
  // MARS tests its limit before the fetch that would find the end of the program.
  const droppedOff = ending.reason === "halted" && processor.exitCode === undefined;
  if (ending.reason === "fault") {
    say(request, showFault(program, processor, ending.fault) + TERMINATED);
  } else if (ending.reason === "limit" || (droppedOff && processor.steps >= maxSteps)) {
    say(request, `\nProgram terminated when maximum step limit ${maxSteps} reached.\n`);
  } else if (droppedOff && processor instanceof CountingProcessor) {
    processor.noteFetch();
  }
  say(request, processor instanceof CountingProcessor ? `\n${processor.fetches}\n\n` : "\n");
  for (const name of request.registers) say(request, showRegister(processor, name, request));
  for (const range of request.ranges) for (const line of memoryLines(processor, range, request)) say(request, line);
  return ending.reason === "fault" ? request.statuses.se : (processor.exitCode ?? 0);
}

/** MARS fails an open in silence. The one refusal that it would not make must be explained. */
function warn({ message }: RunWarning): void {
  if (message.includes("--allow-files")) writeError(`markstack: ${printable(message)}\n`);
}

/** Returns the exit status. */
export async function launch(request: Request, allowFiles: readonly string[] | undefined): Promise<number> {
  const { switches, complaints, dumps, maxSteps } = request;
  say(request, (switches.has("nc") ? "" : BANNER) + complaints.map((each) => `${printable(each)}\n`).join(""));
  if (request.refused || request.files.length === 0) return EXIT.success;
  const program = assembleFiles(request);
  if (program === undefined) return request.statuses.ae;

  const console = new Console((bytes, channel) => (channel === "output" ? writeOutput : writeError)(bytes));
  const writtenPages = new Set(program.filledPages);
  const onWrite = dumps.length > 0 ? (address: number) => void writtenPages.add(pageOf(address)) : undefined;
  const environment = createEnvironment(console, {
    options: optionsOf(request),
    warn,
    onWrite,
    ...programFiles(allowFiles),
  });
  const processor = new (switches.has("ic") ? CountingProcessor : MipsProcessor)(program, environment);
  let status: number = EXIT.success;
  if (!switches.has("a")) {
    const ending = await drive(processor, console, { maxSteps });
    if (ending.reason === "interrupted") return EXIT.interrupted;
    status = conclude(request, program, processor, ending);
  }
  for (const dump of dumps) {
    const complaint = writeDump(dump, { program, processor, writtenPages });
    if (complaint !== undefined) say(request, `${printable(complaint)}\n`);
  }
  return status;
}
