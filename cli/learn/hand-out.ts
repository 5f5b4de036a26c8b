/** Gives the student a lesson's files. */
import { closeSync, openSync, rmSync, writeFileSync } from "node:fs";
import { alignColumns } from "../../compiler/text/wording.js";
import { filesOf, type Lesson } from "../../courses/learn/lessons.js";
import { UsageError } from "../../runtime/fault.js";
import { causeOf, errorCode } from "../host/errors.js";
import { say, writeLines } from "./render.js";

/** Says whether it did. The system itself refuses a name that is taken, even by a link that leads nowhere. */
function createFile(path: string, text: string): boolean {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "wx");
    writeFileSync(descriptor, text);
    return true;
  } catch (thrown) {
    if (errorCode(thrown) === "EEXIST") return false;
    if (descriptor !== undefined) rmSync(path);
    throw new UsageError(`cannot write ${path}: ${causeOf(thrown)}`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Into the current folder, leaving alone any file that is there already. */
export function handOut(lesson: Lesson): void {
  const rows = [...filesOf(lesson)].map(([name, text]) => {
    if (!createFile(name, text)) return ["kept ", name, "it is here already, and was not touched"];
    return ["wrote", name, lesson.examples.has(name) ? "an example" : "an exercise"];
  });
  writeLines([...alignColumns(rows), ""]);
  say(`When you have done an exercise, check it: \`markstack learn check ${lesson.exercises[0] ?? ""}\``);
}
