import type { Command } from "commander";
import { isBlank } from "../../compiler/explore/read.js";
import { readValues } from "../../compiler/explore/values.js";
import { createSource } from "../../compiler/text/source.js";
import { DEFAULT_MACHINE, findMachine } from "../../machines/registry.js";
import { UsageError } from "../../runtime/fault.js";
import { openExplorer } from "../explorer/open-explorer.js";
import { type Answer, answer, answerData, EXIT_STATUSES, printAnswer, type Request } from "../explorer/plain.js";
import { isTerminal, writeJson, writeOutput } from "../host/streams.js";
import { addExamples, addTargetOptions, machineOptions, repeated, type TargetOptions } from "../options.js";
import { scriptLines, textOfLine } from "../shell/lines.js";

interface PolishOptions extends TargetOptions {
  readonly steps?: boolean;
  readonly let?: readonly string[];
  readonly json?: boolean;
}

function requestOf(given: PolishOptions): Request {
  const machine = given.target === undefined ? DEFAULT_MACHINE : findMachine(given.target);
  if (machine.loadBackEnd === undefined) throw new UsageError(`CD25 is not compiled for ${machine.id}`);
  const { value: values, diagnostics } = readValues(given.let ?? []);
  if (values === undefined) {
    throw new UsageError(
      `--let: ${diagnostics.flatMap(({ message, help }) => [message, help ?? []].flat()).join("; ")}`,
    );
  }
  return { machine, options: machineOptions(given, machine), values, steps: given.steps === true };
}

/** One expression a line, each answered as it arrives. The exit status is that of the first to fail. */
async function answerLines(request: Request, json: boolean): Promise<void> {
  const lines = scriptLines();
  const expressions: object[] = [];
  let status: Answer["status"] = "converted";
  let gap = "";
  for (let number = 1, line = await lines.next(""); line !== undefined; line = await lines.next("")) {
    for (const text of textOfLine(line).replace(/\n$/, "").split("\n")) {
      const source = createSource(`line ${number++}`, text);
      if (isBlank(source)) continue;
      const answered = await answer(source, request);
      if (status === "converted") status = answered.status;
      if (json) {
        expressions.push({ expression: text, ...answerData(answered, request) });
        continue;
      }
      if (answered.exploration !== undefined) {
        writeOutput(gap);
        gap = "\n";
      }
      printAnswer(answered, request);
    }
  }
  if (json) writeJson({ status, expressions });
  process.exitCode = EXIT_STATUSES[status];
}

async function polish(words: readonly string[], given: PolishOptions): Promise<void> {
  const request = requestOf(given);
  const json = given.json === true;
  if (words.length === 0) {
    const live = !json && isTerminal("input") && isTerminal("output") && process.env.TERM !== "dumb";
    return live ? openExplorer({ ...request, values: given.let }) : answerLines(request, json);
  }
  const answered = await answer(createSource("expression", words.join(" ").trimStart()), request);
  if (json) writeJson(answerData(answered, request));
  else printAnswer(answered, request);
  process.exitCode = EXIT_STATUSES[answered.status];
}

/** Such as `-a + 1`, which deserves to hear that CD25 has no unary minus, and not that it is an unknown option. */
const NEGATED = /^-[\w.]*[ (+*/%^]/;

export function define(command: Command): void {
  const parseOptions = command.parseOptions.bind(command);
  command.parseOptions = (words) => parseOptions(words.map((word) => (NEGATED.test(word) ? ` ${word}` : word)));
  command
    .argument("[expression...]", "a CD25 expression or assignment; with none, type them live or pipe them in")
    .option("--steps", "show the delimiter list and the evaluation stack, symbol by symbol")
    .option("--let <name=value>", "give a name a value, and with it a type: W=1, V=2.5, p=true", repeated(String))
    .option("--json", "print the result as one JSON object")
    .action(polish);
  addExamples(
    addTargetOptions(command),
    "polish 'Z := Y + 2 * (W + V)' -t b6900",
    "polish 'a - b - c' --steps --let a=9,b=4,c=2",
    "polish",
  );
}
