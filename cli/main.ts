import { Command, CommanderError } from "commander";
import { printable, printablePage } from "../compiler/text/wording.js";
import manifest from "../package.json" with { type: "json" };
import { UsageError } from "../runtime/fault.js";
import { COMMANDS } from "./commands.js";
import { EXIT } from "./exit.js";
import { causeOf } from "./host/errors.js";
import { writeError, writeJson, writeOutput } from "./host/streams.js";
import { addExamples } from "./options.js";

const words = process.argv.slice(2);

async function createProgram(): Promise<Command> {
  const program = new Command("markstack")
    .description(manifest.description)
    .version(manifest.version)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ writeOut: writeOutput, writeErr: (text) => writeError(printablePage(text)) });
  const wanted = words[0] === "help" ? words[1] : words[0];
  for (const { name, summary, load } of COMMANDS) {
    const command = program.command(name).description(summary);
    if (name === wanted) (await load()).define(command);
  }
  return addExamples(program, "run hello.cd", "debug hello.cd -t b6900", "help compile");
}

/** A script that asked for JSON gets it even now. */
function fail(status: number, message: string): void {
  const code = status === EXIT.usage ? "usage" : "internal";
  const diagnostics = [{ severity: "error", phase: "load", code, message }];
  if (words.includes("--json")) writeJson({ status: "rejected", diagnostics });
  process.exitCode = status;
}

function explain(thrown: unknown): void {
  if (thrown instanceof CommanderError) {
    if (thrown.exitCode !== 0) fail(EXIT.usage, thrown.message.replace(/^error: /, ""));
  } else if (thrown instanceof UsageError) {
    writeError(`error: ${printable(thrown.message)}\n`);
    fail(EXIT.usage, thrown.message);
  } else {
    if (process.env.MARKSTACK_DEBUG !== undefined) console.error(thrown);
    writeError(`internal error: ${printable(causeOf(thrown))}\nThis is a bug in markstack; please report it.\n`);
    fail(EXIT.internal, causeOf(thrown));
  }
}

void createProgram()
  .then((program) => program.parseAsync(words, { from: "user" }))
  .catch(explain);
