import type { Command } from "commander";
import { decodeSource, type InputFile, refuseIfTooLarge } from "../../compiler/text/decode.js";
import type { Diagnostic } from "../../compiler/text/diagnostic.js";
import { isCd25 } from "../../machines/open.js";
import { conclude } from "../diagnostics.js";
import { readInputFile } from "../host/files.js";
import { isTerminal, writeError } from "../host/streams.js";
import { openInputs } from "../open.js";
import { addExamples, addTargetOptions, type TargetOptions } from "../options.js";

interface CheckOptions extends TargetOptions {
  readonly json?: boolean;
}

async function checkProgram(files: readonly InputFile[], given: CheckOptions): Promise<readonly Diagnostic[]> {
  const [first] = files;
  if (first !== undefined && given.target === undefined && isCd25(first)) {
    const { frontEnd } = await import("../../compiler/front-end.js");
    return (refuseIfTooLarge(first) ?? frontEnd(decodeSource(first))).diagnostics;
  }
  const { value: opened, diagnostics } = await openInputs(files, given);
  if (opened === undefined || opened.kind === "cd25") return diagnostics;
  return [...diagnostics, ...((await opened.target.verify?.(opened.program)) ?? [])];
}

/** CD25 programs and SM25 modules are never linked, so each is checked by itself. */
function intoPrograms(files: readonly InputFile[]): InputFile[][] {
  const alone = files.filter((file) => /\.mod$/i.test(file.name) || isCd25(file));
  const linked = files.filter((file) => !alone.includes(file));
  return [...alone.map((file) => [file]), ...(linked.length > 0 ? [linked] : [])];
}

async function check(paths: readonly string[], given: CheckOptions): Promise<void> {
  const programs = intoPrograms(paths.map(readInputFile));
  const diagnostics: Diagnostic[] = [];
  for (const files of programs) {
    for (const found of await checkProgram(files, given)) {
      const unplaced = found.span === undefined && programs.length > 1;
      diagnostics.push(unplaced ? { ...found, message: `${files[0]?.name ?? ""}: ${found.message}` } : found);
    }
  }
  conclude(diagnostics, given.json);
  if (diagnostics.length === 0 && given.json !== true && isTerminal("error")) writeError("No mistakes found.\n");
}

export function define(command: Command): void {
  command
    .argument("<file...>", "CD25 programs, SM25 modules to verify, or assembly files to link")
    .option("--json", "print the diagnostics as one JSON object")
    .action(check);
  addExamples(addTargetOptions(command), "check sieve.cd", "check sieve.cd -t stol", "check mine.mod");
}
