import { existsSync, readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { perform, splitCommands } from "../../cli/debugger/interpreter.js";
import { Session } from "../../cli/debugger/session.js";
import { renderBlocks } from "../../cli/learn/render.js";
import { explore } from "../../compiler/explore/explore.js";
import { readValues } from "../../compiler/explore/values.js";
import { createSource } from "../../compiler/text/source.js";
import { EXERCISES } from "../../courses/learn/check.js";
import { filesOf, readLessons } from "../../courses/learn/lessons.js";
import { findMistake } from "../../courses/learn/questions.js";
import { openFiles } from "../../machines/open.js";
import { runBatch } from "../../runtime/batch.js";
import { scratchFolder } from "../support/command.js";
import { inProcess } from "./learn-support.js";

const lessons = readLessons();

/** The examples that go wrong on purpose. All others must halt. */
const ENDINGS = { "points.cd": "bounds", "slip.s": "tag", "table.s": "bounds", "lost.s": "limit" };

function open(name: string, text: string, target?: string) {
  return openFiles([{ name, bytes: new TextEncoder().encode(text) }], { target });
}

/** A line of `...` stands for any lines, and `...` at the end of a line for the rest of it. */
function patternOf(lines: readonly string[]) {
  const escaped = (line) => line.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replace(/ (\\\.){3}$/, ".*");
  return new RegExp(`^${lines.map((line) => (line === "..." ? "(?:.*\\n)+" : `${escaped(line)} *\\n`)).join("")}$`);
}

test("every page, starter, solution and exercise belongs to one lesson", () => {
  const listed = (folder) => readdirSync(`courses/lessons/${folder}`).toSorted();
  const exercises = lessons.flatMap((lesson) => lesson.exercises).toSorted();
  const pages = lessons.map(({ name }) => `${name}.md`);
  expect(listed(".")).toEqual([...pages, "README.md", "solutions", "starters"].toSorted());
  expect(listed("starters")).toEqual(exercises);
  expect(listed("solutions")).toEqual(exercises);
  expect(EXERCISES.map(({ file }) => file).toSorted()).toEqual(exercises);
});

test("no two lessons hand out files of the same name", () => {
  const names = lessons.flatMap(({ examples, exercises }) => [...examples.keys(), ...exercises]);
  expect(names).toEqual([...new Set(names)]);
});

describe.each(lessons)("$name", (lesson) => {
  const { blocks, examples } = lesson;
  const listings = blocks.filter((block) => block.kind === "listing");
  const stops = blocks.filter((block) => block.kind === "stop").map(({ stop }) => stop);
  const questions = blocks.filter((block) => block.kind === "question").map(({ question }) => question);

  test("has a stop, questions and an exercise, and fits 80 columns", () => {
    expect(stops).not.toEqual([]);
    expect(questions).not.toEqual([]);
    expect(lesson.exercises).not.toEqual([]);
    for (const question of questions) expect(findMistake(question, question.answer)).toBeUndefined();
    // What a command prints is shown as it is.
    const ours = blocks.filter((block) => block.kind !== "listing" || block.language !== "console");
    expect(renderBlocks(ours).filter((line) => line.length > 80)).toEqual([]);
    const unchecked = listings.filter(({ file, language }) => !file && !["text", "console"].includes(language));
    expect(unchecked).toEqual([]);
    const links = readFileSync(`courses/lessons/${lesson.name}.md`, "utf8").match(/(?<=\w\]\()[^)]+/g) ?? [];
    expect(links.filter((link) => !existsSync(`courses/lessons/${link}`))).toEqual([]);
  });

  test.for(listings.filter(({ file }) => file))("runs $file", async ({ file = "", language }) => {
    const { value, diagnostics } = await open(file, examples.get(file)!, language === "cd25" ? undefined : language);
    expect(diagnostics).toEqual([]);
    const { status, fault } = runBatch(value!.target, value!.program, { maxSteps: 10_000 });
    expect(fault?.kind ?? status).toBe(ENDINGS[file] ?? "halted");
  });

  const transcripts = listings.filter(({ language }) => language === "console").map(({ lines }) => lines);
  test.for(transcripts)("shows what is printed by %s", async ([command = "", ...shown]) => {
    const words = [...command.matchAll(/'(.*?)'|\S+/g)].map(([word, quoted]) => quoted ?? word);
    expect(words.slice(0, 2)).toEqual(["$", "markstack"]);
    const { output } = await inProcess(words.slice(2), scratchFolder(Object.fromEntries(filesOf(lesson))));
    expect(`${output.trimEnd()}\n`).toMatch(patternOf(shown));
  });

  test.for(stops)("opens $command", async ({ tool }) => {
    if (tool.name === "explorer") {
      const { value, diagnostics } = explore(createSource("stop", tool.expression), readValues(tool.values).value);
      expect(diagnostics).toEqual([]);
      expect(value).toBeDefined();
      return;
    }
    const { value } = await open(tool.file, examples.get(tool.file)!, tool.target);
    const session = new Session({ name: tool.file, machine: value!.target, program: value!.program });
    // A command that the debugger refuses throws.
    for (const command of splitCommands(tool.commands ?? "")) Array.from(perform(session, command));
    expect(session.timeline.halted).toBe(false);
  });
});
