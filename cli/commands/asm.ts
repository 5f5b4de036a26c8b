import type { Command } from "commander";
import { listingOf } from "../../machines/kit/listing.js";
import { imageData } from "../../machines/results.js";
import { UsageError } from "../../runtime/fault.js";
import { conclude } from "../diagnostics.js";
import { readInputFile, writeOutputFile } from "../host/files.js";
import { writeObjectFile } from "../object-file.js";
import { openInputs } from "../open.js";
import { addExamples, addTargetOptions, type TargetOptions } from "../options.js";

interface AsmOptions extends TargetOptions {
  readonly output?: string;
  readonly format?: string;
  readonly json?: boolean;
}

async function assemble(paths: readonly string[], given: AsmOptions): Promise<void> {
  if (given.json === true && given.output === "-") throw new UsageError("--json already uses standard output");
  const files = paths.map(readInputFile);
  const { value: opened, diagnostics } = await openInputs(files, given);
  if (opened === undefined) return conclude(diagnostics, given.json, { image: [], symbols: {} });

  const { target, program } = opened;
  const found = [...diagnostics];
  if (given.json !== true || given.output !== undefined) {
    if (given.format === "listing") writeOutputFile(given.output ?? "-", listingOf(target, program));
    else found.push(...writeObjectFile(opened, files[0]?.name ?? "", given));
  }
  const result = given.json && { image: imageData(target, program), symbols: Object.fromEntries(program.symbols) };
  conclude(found, given.json, { ...result });
}

export function define(command: Command): void {
  command
    .argument("<file...>", "assembly files to link, or object files to link or convert")
    .option("-o, --output <file>", "where to write; - is standard output")
    .option("--format <name>", "one of the machine's object formats, or listing")
    .option("--json", "print the image and symbols as JSON, and write a file only with -o")
    .action(assemble);
  addExamples(addTargetOptions(command), "asm copy.asm -t sicxe", "asm fib.s -t mips --format listing");
}
