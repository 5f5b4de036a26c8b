import { yardTarget } from "../../../machines/yard/target.js";
import { harnessFor } from "../../support/assembly.js";

export const { attempt, build, problems, run } = harnessFor(yardTarget);

/** Statements parted by `|`, each indented unless it starts with a label and a colon. */
export const lines = (text: string) =>
  text
    .split(/\s*\|\s+/)
    .map((line) => (/^[\w.]*:/.test(line) ? line : ` ${line}`))
    .join("\n");
