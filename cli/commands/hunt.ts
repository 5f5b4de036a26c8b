import type { Command } from "commander";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { ALL_FEATURES, type Feature, FEATURES } from "../../compiler/generate/features.js";
import { didYouMean } from "../../compiler/text/suggest.js";
import { alignColumns, count, printable, quote } from "../../compiler/text/wording.js";
import { debugCommand } from "../../courses/grade/grade.js";
import { type Find, hunt } from "../../courses/grade/hunt.js";
import { UsageError } from "../../runtime/fault.js";
import { EXIT } from "../exit.js";
import { writeOutput } from "../host/streams.js";
import { addExamples, commaList, wholeNumber } from "../options.js";
import {
  addCompilerOptions,
  type CompilerOptions,
  saveFile,
  showProgress,
  studentCompiler,
} from "../student-compiler.js";

interface HuntOptions extends CompilerOptions {
  readonly seed: number;
  readonly count: number;
  readonly with?: readonly string[];
  readonly without?: readonly string[];
}

/** The course asks for none of these. */
const ONLY_ON_REQUEST: readonly Feature[] = ["faults", "rulings", "nested"];

function chooseFeatures({ with: added = [], without = [] }: HuntOptions): Feature[] {
  const unknown = [...added, ...without].find((name) => !Object.hasOwn(FEATURES, name));
  if (unknown !== undefined) {
    throw new UsageError(
      `there is no feature ${quote(unknown)}; ${didYouMean(unknown, ALL_FEATURES) ?? `choose from ${ALL_FEATURES.join(", ")}`}`,
    );
  }
  return ALL_FEATURES.filter(
    (each) => !without.includes(each) && (added.includes(each) || !ONLY_ON_REQUEST.includes(each)),
  );
}

function report({ seed, specimen, failure, output, module }: Find, out: string): string[] {
  // An earlier find may have been edited since.
  let stem = join(out, `seed${seed}`);
  for (let copy = 2; existsSync(`${stem}.cd`); copy++) stem = join(out, `seed${seed}-${copy}`);
  const input = specimen.input === "" ? undefined : specimen.input;
  const files = {
    cd: specimen.text,
    in: input,
    expected: specimen.expected.output,
    actual: output,
    mod: module?.bytes,
  };
  const saved = Object.entries(files).flatMap(([ending, data]) => (data === undefined ? [] : [{ ending, data }]));
  for (const { ending, data } of saved) saveFile(`${stem}.${ending}`, data);
  return [
    `The compiler gets this wrong (cut down from the program of seed ${seed}):\n`,
    specimen.text.replace(/^(?=.)/gm, "    "),
    ...(input === undefined ? [] : [`with the input ${input.trim().replaceAll("\n", " ")}`]),
    `${failure.message}\n`,
    `saved: ${stem}${saved.map(({ ending }) => `.${ending}`).join(", ")}`,
    ...(module === undefined ? [] : [`debug: ${debugCommand(`${stem}.mod`, input && `${stem}.in`)}`]),
  ];
}

async function huntBugs(given: HuntOptions): Promise<void> {
  const compiler = studentCompiler(given);
  let done = 0;
  const onProgress = (tried: number, find: Find | undefined): void => {
    const note =
      find === undefined ? "agree" : `found one; down to ${count(find.specimen.text.split("\n").length - 1, "line")}`;
    showProgress({ done: (done = tried), total: given.count, note });
  };
  const find = await hunt(compiler, { ...given, features: chooseFeatures(given), onProgress }).finally(showProgress);
  const lines =
    find === undefined
      ? [`The compiler agrees with the reference on ${count(done, "program")}.`]
      : report(find, given.out);
  writeOutput(
    `${lines
      .join("\n")
      .split("\n")
      .map((line) => printable(line.replaceAll("\t", " ")))
      .join("\n")}\n`,
  );
  process.exitCode = compiler.signal.aborted ? EXIT.interrupted : find === undefined ? EXIT.success : EXIT.rejected;
}

export function define(command: Command): void {
  const rows = ALL_FEATURES.map((name) => [`  ${name}`, FEATURES[name]]);
  addCompilerOptions(command)
    .option("--seed <n>", "of the first program; each next one has the next seed", wholeNumber, 1)
    .option("--count <n>", "how many programs to try", wholeNumber, 100)
    .option("--without <features>", "leave out what the compiler does not do yet, separated by commas", commaList)
    .option("--with <features>", `add any of ${ONLY_ON_REQUEST.join(", ")}, which are left out otherwise`, commaList)
    .option("--out <dir>", "where to save a find", "markstack-hunt")
    .addHelpText("after", `\nFeatures:\n${alignColumns(rows).join("\n")}`)
    .action(huntBugs);
  addExamples(
    command,
    "hunt --compiler 'java -jar CD.jar {}'",
    "hunt --compiler './cd25 {}' --without arrays,reals --count 500",
  );
}
