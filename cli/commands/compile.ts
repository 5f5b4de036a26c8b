import { resolve } from "node:path";
import { type Command, Option } from "commander";
import { decodeSource, refuseIfTooLarge } from "../../compiler/text/decode.js";
import { hasErrors } from "../../compiler/text/diagnostic.js";
import { printable } from "../../compiler/text/wording.js";
import { showCourseListing } from "../../compiler/views/course-listing.js";
import { compileSource } from "../../machines/compile.js";
import { DEFAULT_MACHINE, findMachine } from "../../machines/registry.js";
import { showStage, type Stage, STAGES } from "../../machines/stages.js";
import { UsageError } from "../../runtime/fault.js";
import { conclude } from "../diagnostics.js";
import { readInputFile, stemOf, writeOutputFile } from "../host/files.js";
import { writeOutput } from "../host/streams.js";
import { writeObjectFile } from "../object-file.js";
import { addExamples, addOptimiseOption, addTargetOptions, machineOptions, type TargetOptions } from "../options.js";

interface CompileOptions extends TargetOptions {
  readonly output?: string;
  readonly format?: string;
  readonly emit?: Stage;
  readonly course?: boolean;
  readonly json?: boolean;
}

async function compile(path: string, given: CompileOptions): Promise<void> {
  const { emit, json, course, optimise, output } = given;
  if (json === true && output === "-") throw new UsageError("--json already uses standard output");
  const about = given.target === undefined ? DEFAULT_MACHINE : findMachine(given.target);
  const settings = { options: machineOptions(given, about), optimise, course };
  const file = readInputFile(path);
  const refusal = refuseIfTooLarge(file);
  if (refusal !== undefined) return conclude(refusal.diagnostics, json);
  const source = decodeSource(file);

  if (emit !== undefined) {
    const { text, diagnostics } = await showStage(emit, source, about, settings);
    if (text !== undefined && (json !== true || output !== undefined)) writeOutputFile(output ?? "-", text);
    return conclude(diagnostics, json, { text });
  }

  const listing = `${stemOf(file.name)}.lst`;
  if (course === true && resolve(output ?? "") === resolve(listing)) {
    throw new UsageError(`--course writes its listing to ${listing}, so -o must name another file`);
  }
  const { value: compiled, diagnostics } = await compileSource(source, about, settings);
  const found = [...diagnostics];
  if (compiled !== undefined) {
    const opened = { kind: "cd25", about, target: await about.load(), program: compiled.program } as const;
    found.push(...writeObjectFile(opened, file.name, given));
  }
  if (course === true) writeOutputFile(listing, showCourseListing(source, found));
  conclude(found, json);
  if (course === true && json !== true && output !== "-" && !hasErrors(found)) {
    writeOutput(`${printable(stemOf(file.name))} compiled successfully\n`);
  }
}

export function define(command: Command): void {
  command
    .argument("<file>", "a CD25 program")
    .option("-o, --output <file>", "where to write; - is standard output")
    .option("--format <name>", "one of the machine's object formats")
    .addOption(new Option("--emit <stage>", "print one stage, and write no object file").choices(STAGES))
    .option("--course", "use the course's token, tree and listing formats; without --emit, write NAME.lst too")
    .option("--json", "print the diagnostics, and any stage, as one JSON object")
    .action(compile);
  addTargetOptions(addOptimiseOption(command));
  addExamples(command, "compile sieve.cd", "compile sieve.cd --emit polish", "compile sieve.cd -t mips --emit asm");
}
