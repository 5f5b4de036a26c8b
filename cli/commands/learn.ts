import { Argument, type Command } from "commander";
import { randomInt } from "node:crypto";
import { basename } from "node:path";
import { alignColumns } from "../../compiler/text/wording.js";
import { checkExercise, findExercise } from "../../courses/learn/check.js";
import { type DrillName, drillQuestions, DRILLS } from "../../courses/learn/drills/index.js";
import { findLesson, solutionOf } from "../../courses/learn/lessons.js";
import type { Question } from "../../courses/learn/questions.js";
import { UsageError } from "../../runtime/fault.js";
import { printDiagnostics } from "../diagnostics.js";
import { EXIT } from "../exit.js";
import { includeFile, readInputFile } from "../host/files.js";
import { isTerminal, writeOutput } from "../host/streams.js";
import { listLessons } from "../learn/contents.js";
import { handOut } from "../learn/hand-out.js";
import { quiz } from "../learn/quiz.js";
import { isScreen, renderBlocks, say, writeLines } from "../learn/render.js";
import { withReplies } from "../learn/replies.js";
import { showReport } from "../learn/report.js";
import { addExamples, wholeNumber } from "../options.js";

const LONGEST_DRILL = 1000;
const SEEDS = 100_000;

function show(name: string): void {
  const lesson = findLesson(name);
  writeLines(renderBlocks(lesson.blocks));
  const rows = [
    ["Get the files:", `markstack learn start ${lesson.name}`],
    ["Answer the questions:", `markstack learn quiz ${lesson.name}`],
    ["Check your work:", `markstack learn check ${lesson.exercises.join(" ")}`],
  ];
  writeLines(alignColumns(rows));
}

async function take(name: string | undefined): Promise<void> {
  if (name === undefined) {
    listLessons();
  } else if (isTerminal("input") && isScreen()) {
    const lesson = findLesson(name);
    const { walkThrough } = await import("../learn/walk.js");
    await withReplies((ask) => walkThrough(lesson, ask));
  } else {
    show(name);
  }
}

async function check(paths: readonly string[], given: { exercise?: string }): Promise<void> {
  const advice = "give the file that the lesson's last section names, or say which it is with --exercise";
  const work = paths.map((path) => ({
    path,
    exercise: findExercise(given.exercise ?? basename(path), advice),
    file: readInputFile(path),
  }));
  for (const { path, exercise, file } of work) {
    const report = await checkExercise(exercise, file, includeFile);
    printDiagnostics(report.diagnostics);
    writeLines(showReport(path, report));
    if (!report.passed) process.exitCode = EXIT.rejected;
  }
}

async function ask(questions: readonly Question[]): Promise<void> {
  if (!(await withReplies((reply) => quiz(questions, reply)))) process.exitCode = EXIT.rejected;
}

function quizOn(name: string): Promise<void> {
  const lesson = findLesson(name);
  say(`These questions go with the lesson: \`markstack learn show ${lesson.name}\``);
  return ask(lesson.blocks.flatMap((block) => (block.kind === "question" ? block.question : [])));
}

async function drill(
  name: DrillName,
  { seed = randomInt(SEEDS), count }: { seed?: number; count: number },
): Promise<void> {
  if (count < 1 || count > LONGEST_DRILL) throw new UsageError(`--count must be from 1 to ${LONGEST_DRILL}`);
  say(`For these questions again: \`markstack learn drill ${name} --seed ${seed}\``);
  await ask(drillQuestions(name, seed, count));
}

function showSolution(name: string): void {
  writeOutput(solutionOf(findExercise(basename(name), "a lesson names its exercises at its end").file));
}

export function define(command: Command): void {
  const LESSON = ["<lesson>", "its name or number"] as const;
  command.argument("[lesson]", "the lesson to take, by name or number; without one, list them").action(take);
  command
    .command("show")
    .description("print a whole lesson")
    .argument(...LESSON)
    .action(show);
  command
    .command("start")
    .description("write a lesson's examples and starters here, never over a file")
    .argument(...LESSON)
    .action((name: string) => handOut(findLesson(name)));
  command
    .command("check")
    .description("check your work on exercises")
    .argument("<file...>", "files that are named as their starters were")
    .option("--exercise <name>", "the starter's name, if the file has another")
    .action(check);
  command
    .command("solution")
    .description("print one solution to an exercise")
    .argument("<exercise>", "the starter's name")
    .action(showSolution);
  command
    .command("quiz")
    .description("answer a lesson's questions, one to a line")
    .argument(...LESSON)
    .action(quizOn);
  command
    .command("drill")
    .description("answer generated questions, and see them worked")
    .addArgument(new Argument("<drill>", "which kind").choices(Object.keys(DRILLS)))
    .option("--seed <n>", "ask the same questions each time", wholeNumber)
    .option("--count <n>", "how many questions", wholeNumber, 5)
    .action(drill);
  addExamples(command, "learn", "learn tokens", "learn check vectormax.s", "learn drill display");
}
