import type { Command } from "commander";
import { conclude } from "../diagnostics.js";
import { writeOutputFile } from "../host/files.js";
import { openPaths } from "../open.js";
import { addExamples, addTargetOptions, type TargetOptions } from "../options.js";

interface DisasmOptions extends TargetOptions {
  readonly output?: string;
  readonly json?: boolean;
}

async function disassemble(paths: readonly string[], given: DisasmOptions): Promise<void> {
  const { value: opened, diagnostics } = await openPaths(paths, given);
  const text = opened?.target.disassemble(opened.program);
  const output = given.output ?? "-";
  if (text !== undefined && (given.json !== true || output !== "-")) writeOutputFile(output, text);
  conclude(diagnostics, given.json, { text });
}

export function define(command: Command): void {
  command
    .argument("<file...>", "object files, or anything else that 'run' takes")
    .option("-o, --output <file>", "write to a file, not to standard output")
    .option("--json", "print the text and diagnostics as one JSON object")
    .action(disassemble);
  addExamples(addTargetOptions(command), "disasm mine.mod", "disasm copy.obj -t sicxe");
}
