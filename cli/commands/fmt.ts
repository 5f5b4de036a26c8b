import type { Command } from "commander";
import { format } from "prettier/standalone";
import plugin from "../../compiler/format/plugin.js";
import { analyse } from "../../compiler/front-end.js";
import { decodeSource, decodeText, type InputFile, refuseIfTooLarge } from "../../compiler/text/decode.js";
import { printable } from "../../compiler/text/wording.js";
import { UsageError } from "../../runtime/fault.js";
import { printDiagnostics } from "../diagnostics.js";
import { EXIT } from "../exit.js";
import { causeOf } from "../host/errors.js";
import { readInputFile, replaceFile } from "../host/files.js";
import { writeError, writeOutput } from "../host/streams.js";
import { addExamples } from "../options.js";

/** Says whether the file is now in good order. `path` is `-` for standard input. */
async function formatFile(path: string, file: InputFile, checking: boolean): Promise<boolean> {
  const source = decodeSource(file);
  const { value, diagnostics } = refuseIfTooLarge(file) ?? analyse(source);
  if (value === undefined) {
    printDiagnostics(diagnostics.filter(({ severity }) => severity === "error"));
    writeError(`${printable(file.name)} has errors, so it is left as it is\n`);
    return false;
  }
  const formatted = await format(source.text, { parser: "cd25", plugins: [plugin] });
  const unchanged = formatted === source.text;
  const text = decodeText(file.bytes).includes("\r\n") ? formatted.replaceAll("\n", "\r\n") : formatted;
  if (checking) {
    if (!unchanged) writeOutput(`${printable(file.name)}\n`);
    return unchanged;
  }
  try {
    if (path === "-") writeOutput(text);
    else if (!unchanged) replaceFile(path, text);
  } catch (thrown) {
    throw new UsageError(`cannot write ${path}: ${causeOf(thrown)}`);
  }
  return true;
}

async function formatFiles(paths: readonly string[], { check }: { readonly check?: boolean }): Promise<void> {
  for (const [path, file] of paths.map((each) => [each, readInputFile(each)] as const)) {
    if (!(await formatFile(path, file, check === true))) process.exitCode = EXIT.rejected;
  }
}

export function define(command: Command): void {
  command
    .argument("<file...>", "CD25 programs to format in place; - formats standard input to standard output")
    .option("--check", "change nothing: list the files that are not formatted, and exit 1 if there are any")
    .action(formatFiles);
  addExamples(command, "fmt sieve.cd", "fmt --check *.cd");
}
