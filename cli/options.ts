/** The options that several commands share. */
import { type Command, InvalidArgumentError, Option } from "commander";
import { series } from "../compiler/text/wording.js";
import type { About, OptionSpec } from "../machines/kit/target.js";
import { MACHINES } from "../machines/registry.js";
import { UsageError } from "../runtime/fault.js";
import type { MachineOptions } from "../runtime/machine.js";
import { parseInteger } from "../runtime/plain-words.js";
import type { InterruptRequest } from "../runtime/run.js";

/** What `addTargetOptions` and `addOptimiseOption` put among a command's options. */
export interface TargetOptions {
  readonly target?: string;
  readonly optimise?: boolean;
}

/** A count, which may be written `1000000`, `1,000,000`, `1_000_000`, `1e6` or `0x100`. */
export function wholeNumber(text: string): number {
  const plain = text.replace(/(?<=\d)[,_](?=\d{3})/g, "");
  const value = Number(/^\d+e\d+$/i.test(plain) ? plain : parseInteger(plain));
  if (!Number.isSafeInteger(value) || value < 0)
    throw new InvalidArgumentError("It must be a whole number, 0 or more.");
  return value;
}

/** Gathers the values of an option that may be given several times. */
export function repeated<Value>(parse: (text: string) => Value): (text: string, earlier?: Value[]) => Value[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

/** Gathers names that are separated by commas, or given one option at a time. */
export function commaList(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...(text.match(/[^,\s](?:[^,]*[^,\s])?/g) ?? [])];
}

/** Each flag of any machine, with all the machines that have it. */
function machineFlags(): { spec: OptionSpec; option: Option; owners: About[] }[] {
  const flags = new Map<string, ReturnType<typeof machineFlags>[number]>();
  for (const about of MACHINES) {
    for (const spec of about.options) {
      const option = new Option(spec.flags);
      const flag = flags.get(option.name()) ?? { spec, option, owners: [] };
      flag.owners.push(about);
      flags.set(option.name(), flag);
    }
  }
  return [...flags.values()];
}

/** `-t`, and the machines' own options. */
export function addTargetOptions(command: Command): Command {
  command.option("-t, --target <id>", `the machine: ${MACHINES.map(({ id }) => id).join(", ")}`);
  for (const { spec, option, owners } of machineFlags()) {
    option.description = `${owners.map(({ id }) => id).join(", ")}: ${spec.description}`;
    if (spec.choices !== undefined) option.choices(spec.choices);
    if (spec.repeatable === true) option.argParser(repeated(String));
    command.addOption(option.helpGroup("Machine options:"));
  }
  return command;
}

export function addOptimiseOption(command: Command): Command {
  return command.option("-O, --optimise", "optimise CD25");
}

export function addAllowFilesOption(command: Command): Command {
  return command.option("--allow-files <dir>", "let the program use files in this folder too", repeated(String));
}

function parseInterrupt(text: string): InterruptRequest {
  const [step, level, ...rest] = text.split(":");
  if (step === undefined || level === undefined || rest.length > 0) {
    throw new InvalidArgumentError("It must be STEP:LEVEL, such as 100:2.");
  }
  return { step: wholeNumber(step), level: wholeNumber(level) };
}

export function addInterruptOption(command: Command): Command {
  return command.option(
    "--interrupt <step:level>",
    "raise an external interrupt at that step",
    repeated(parseInterrupt),
  );
}

export function addExamples(command: Command, ...examples: string[]): Command {
  const lines = examples.map((example) => `  markstack ${example}`);
  return command.addHelpText("after", `\n${examples.length > 1 ? "Examples" : "Example"}:\n${lines.join("\n")}`);
}

/** Picks the machines' own options out of a command's. Given the machine, it refuses those of any other. */
export function machineOptions(given: object, about?: About): MachineOptions {
  const values = given as MachineOptions;
  const used = machineFlags().filter(({ option }) => values[option.attributeName()] !== undefined);
  for (const { option, owners } of used) {
    if (about === undefined || owners.includes(about)) continue;
    const ids = owners.map(({ id }) => id);
    throw new UsageError(`--${option.name()} is an option of ${series(ids, "and")}, not of ${about.id}`);
  }
  return Object.fromEntries(used.map(({ option }) => [option.attributeName(), values[option.attributeName()]]));
}
