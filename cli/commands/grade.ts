import { type Command, Option } from "commander";
import { readdirSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, resolve } from "node:path";
import { didYouMean } from "../../compiler/text/suggest.js";
import { count, printable, quote } from "../../compiler/text/wording.js";
import { FORMATS } from "../../courses/grade/formats.js";
import { grade, type Submission } from "../../courses/grade/grade.js";
import { openJournal } from "../../courses/grade/journal.js";
import type { StudentCompiler } from "../../courses/grade/student-compiler.js";
import { BUILT_IN_SUITE, type Case, inNaturalOrder, loadSuite } from "../../courses/grade/suite.js";
import { UsageError } from "../../runtime/fault.js";
import { EXIT } from "../exit.js";
import { causeOf } from "../host/errors.js";
import { readInputFile } from "../host/files.js";
import { writeError, writeOutput } from "../host/streams.js";
import { addExamples, commaList, wholeNumber } from "../options.js";
import {
  addCompilerOptions,
  type CompilerOptions,
  makeFolder,
  saveFile,
  showProgress,
  studentCompiler,
} from "../student-compiler.js";

interface GradeOptions extends CompilerOptions {
  readonly format: keyof typeof FORMATS;
  readonly submissions?: string;
  readonly only?: readonly string[];
  readonly rulings?: boolean;
  readonly maxSteps: number;
  readonly jobs?: number;
}

function classIn(folder: string, compiler: StudentCompiler, out: string): Submission[] {
  let names: string[];
  try {
    names = readdirSync(folder).filter((name) => !name.startsWith(".") && name !== "__MACOSX");
  } catch (thrown) {
    throw new UsageError(`cannot read ${folder}: ${causeOf(thrown)}`);
  }
  const submissions = inNaturalOrder(names)
    .map((student) => ({ student, compiler: { ...compiler, home: resolve(folder, student) } }))
    .filter(
      ({ compiler: { home } }) => home !== resolve(out) && statSync(home, { throwIfNoEntry: false })?.isDirectory(),
    );
  if (submissions.length === 0) throw new UsageError(`${folder} must hold one folder for each student, but has none`);
  return submissions;
}

function chooseCases(all: readonly Case[], { only, rulings }: GradeOptions): Case[] {
  const features = [...new Set(all.map(({ feature }) => feature))];
  const unknown = only?.find((feature) => !features.includes(feature));
  if (unknown !== undefined) {
    throw new UsageError(
      `the suite has no feature ${quote(unknown)}; ${didYouMean(unknown, features) ?? `it has ${features.join(", ")}`}`,
    );
  }
  const wanted = all.filter(({ feature }) => only?.includes(feature) ?? true);
  const cases = wanted.filter(({ ruling }) => rulings === true || !ruling);
  if (cases.length === 0) throw new UsageError("all of these cases rest on rulings; add --rulings");
  if (cases.length < wanted.length)
    writeError(`Leaving out ${count(wanted.length - cases.length, "case")} on our rulings; --rulings counts them.\n`);
  return cases;
}

async function gradeAll(suite: string | undefined, given: GradeOptions): Promise<void> {
  const { out, maxSteps, format } = given;
  const compiler = studentCompiler(given);
  const cases = chooseCases(await loadSuite(suite ?? BUILT_IN_SUITE, readInputFile, maxSteps), given);
  const submissions =
    given.submissions === undefined ? [{ student: "", compiler }] : classIn(given.submissions, compiler, out);
  if (given.submissions !== undefined) makeFolder(out);
  const settings = [given.compiler, given.timeout, maxSteps, cases];
  const journal = given.submissions === undefined ? undefined : openJournal(out, submissions, settings);

  const progress = { done: 0, total: submissions.length * cases.length, failed: 0 };
  const marks = await grade(submissions, cases, {
    ...{ out, maxSteps, save: saveFile, jobs: Math.max(1, given.jobs ?? availableParallelism()) },
    recall: (student, name) => journal?.recall(student, name),
    onResult(student, result, fresh) {
      if (fresh) journal?.record(student, result);
      progress.done++;
      progress.failed += result.passed ? 0 : 1;
      showProgress({ ...progress, note: `${progress.failed} failed` });
    },
  }).finally(showProgress);

  if (format === "gradescope" && journal !== undefined) {
    for (const each of marks)
      saveFile(join(out, each.student, "results.json"), FORMATS.gradescope([{ ...each, student: "" }]));
  }
  writeOutput(FORMATS[format](marks));
  if (compiler.signal.aborted) {
    const kept =
      journal === undefined
        ? ""
        : ` Their results are in ${printable(journal.path)}: the same command goes on from there.`;
    writeError(`Interrupted after ${progress.done} of ${count(progress.total, "case")}.${kept}\n`);
    process.exitCode = EXIT.interrupted;
  } else {
    journal?.discard();
    process.exitCode = progress.failed === 0 ? EXIT.success : EXIT.rejected;
  }
}

export function define(command: Command): void {
  addCompilerOptions(command)
    .argument("[suite]", "a folder of CD25 programs; the built-in suite by default")
    .addOption(new Option("--format <name>", "of the report").choices(Object.keys(FORMATS)).default("text"))
    .option("--submissions <dir>", "mark a class: one folder for each student, where the command's files are found")
    .option("--only <features>", "only these features, separated by commas", commaList)
    .option("--rulings", "also count the cases that rest on markstack's rulings")
    .option("--max-steps <n>", "how many instructions one module may run", wholeNumber, 100_000_000)
    .option("--jobs <n>", "how many compilations to run at once; one for each processor by default", wholeNumber)
    .option("--out <dir>", "where to keep failed modules and a class's progress", "markstack-grade")
    .action(gradeAll);
  addExamples(
    command,
    "grade --compiler 'java -jar CD.jar {}'",
    "grade --compiler './cd25 {}' tests --submissions class --format csv",
  );
}
