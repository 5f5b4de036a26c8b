import { type Command, Option } from "commander";
import { smite } from "../../machines/smite/about.js";
import { configure, programOf, type SmiteProgram } from "../../machines/smite/configuration.js";
import { UsageError } from "../../runtime/fault.js";
import { conclude } from "../diagnostics.js";
import { readProgramInput } from "../host/input.js";
import { openPaths } from "../open.js";
import { addExamples, machineOptions } from "../options.js";
import { Session } from "../shell/session.js";

interface ShellOptions {
  readonly debug?: boolean;
  readonly input?: string;
}

async function shell(path: string | undefined, given: ShellOptions): Promise<void> {
  if (path === undefined && given.debug === true) throw new UsageError("--debug needs a file to run");
  if (path === "-" || given.input === "-") throw new UsageError("standard input is where the shell reads its commands");
  let program = programOf(configure(machineOptions(given)), new Uint8Array(0));
  if (path !== undefined) {
    const { value, diagnostics } = await openPaths([path], { ...given, target: smite.id });
    conclude(diagnostics, false);
    if (value === undefined) return;
    program = value.program as SmiteProgram;
  }
  const input = given.input === undefined ? undefined : readProgramInput(given.input);
  process.exitCode = await new Session(program, input).run(given.debug === true);
}

export function define(command: Command): void {
  command
    .argument("[file]", "an object module, assembly or CD25 to load first")
    .option("--debug", "run the file, and enter the shell only if it fails")
    .option("--input <file>", "read the program's input from a file, not from among the commands")
    .action(shell);
  for (const { flags, description, choices } of smite.options) {
    const option = new Option(flags, description);
    command.addOption(choices === undefined ? option : option.choices(choices));
  }
  addExamples(command, "shell", "shell --word-size 4 < commands.txt", "shell --debug primes.s");
}
