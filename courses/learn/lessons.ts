/** The lessons in courses/lessons, in the order of the README there. */
import { readFileSync } from "node:fs";
import { didYouMean } from "../../compiler/text/suggest.js";
import { quote } from "../../compiler/text/wording.js";
import { UsageError } from "../../runtime/fault.js";
import { packagePath } from "../package-path.js";
import { type Block, readMarkdown } from "./markdown.js";

export interface Lesson {
  readonly name: string;
  /** Its track and its place there: `1.3`. */
  readonly number: string;
  readonly track: string;
  readonly summary: string;
  readonly blocks: readonly Block[];
  /** The programs that it shows, by their file names. */
  readonly examples: ReadonlyMap<string, string>;
  /** The file names of its exercises. */
  readonly exercises: readonly string[];
}

function read(...path: readonly string[]): string {
  return readFileSync(packagePath("courses", "lessons", ...path), "utf8");
}

export function starterOf(exercise: string): string {
  return read("starters", exercise);
}

export function solutionOf(exercise: string): string {
  return read("solutions", exercise);
}

function readContents(name: string): Pick<Lesson, "blocks" | "examples" | "exercises"> {
  const text = read(`${name}.md`);
  const blocks = readMarkdown(text);
  const examples = new Map<string, string>();
  for (const block of blocks) {
    if (block.kind === "listing" && block.file !== undefined) examples.set(block.file, `${block.lines.join("\n")}\n`);
  }
  return { blocks, examples, exercises: text.match(/(?<=\]\(starters\/)[^)]+/g) ?? [] };
}

export function readLessons(): Lesson[] {
  const lessons: Lesson[] = [];
  let heading = "";
  let place = 0;
  for (const block of readMarkdown(read("README.md"))) {
    if (block.kind === "heading") [heading, place] = [block.text, 0];
    if (block.kind !== "item") continue;
    const [, name = "", summary = ""] = /^\[(.+?)\]\S+ (.+)/.exec(block.text) ?? [];
    const [trackNumber = "", track = ""] = heading.split(". ");
    lessons.push({ name, number: `${trackNumber}.${++place}`, track, summary, ...readContents(name) });
  }
  return lessons;
}

export function findLesson(wanted: string): Lesson {
  const lessons = readLessons();
  const lesson = lessons.find(({ name, number }) => name === wanted.toLowerCase() || number === wanted);
  if (lesson !== undefined) return lesson;
  const names = lessons.map(({ name }) => name);
  throw new UsageError(
    `there is no lesson ${quote(wanted)}; ${didYouMean(wanted, names) ?? "'markstack learn' lists them"}`,
  );
}

/** The examples and the starters. */
export function filesOf({ examples, exercises }: Lesson): Map<string, string> {
  return new Map([...examples, ...exercises.map((name) => [name, starterOf(name)] as const)]);
}
