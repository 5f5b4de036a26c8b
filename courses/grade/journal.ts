/** Writes down each result of a class as it comes, so that an interrupted run can go on from where it was. */
import { createHash } from "node:crypto";
import { appendFileSync, existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { CaseResult, Submission } from "./grade.js";

export interface Journal {
  readonly path: string;
  recall(student: string, name: string): CaseResult | undefined;
  record(student: string, result: CaseResult): void;
  /** A finished run leaves nothing to go on from. */
  discard(): void;
}

interface Entry {
  readonly student: string;
  readonly fingerprint: string;
  readonly result: CaseResult;
}

/** The sizes and dates of a student's files, except those that merely running their code creates. */
function stateOf(folder: string): string[] {
  try {
    return readdirSync(folder)
      .filter((name) => name !== "__pycache__" && name !== ".git")
      .sort()
      .flatMap((name) => {
        const stats = lstatSync(join(folder, name));
        return stats.isDirectory() ? stateOf(join(folder, name)) : `${name} ${stats.size} ${stats.mtimeMs}`;
      });
  } catch {
    return [];
  }
}

function readEntries(path: string): Entry[] {
  return (existsSync(path) ? readFileSync(path, "utf8") : "").split("\n").flatMap((line) => {
    try {
      const entry = JSON.parse(line) as Partial<Entry> | null;
      return typeof entry?.result?.name === "string" ? [entry as Entry] : [];
    } catch {
      // The line that was being written when the run was killed.
      return [];
    }
  });
}

/** A result is recalled only if `settings` and the student's files are as they were. */
export function openJournal(folder: string, submissions: readonly Submission[], settings: unknown): Journal {
  const path = join(folder, "unfinished.jsonl");
  const common = createHash("sha256").update(JSON.stringify(settings));
  const fingerprints = new Map(
    submissions.map(({ student, compiler }) => [
      student,
      common.copy().update(stateOf(compiler.home).join("\n")).digest("hex"),
    ]),
  );
  const valid = readEntries(path).filter(({ student, fingerprint }) => fingerprints.get(student) === fingerprint);
  const earlier = new Map(valid.map(({ student, result }) => [`${student}/${result.name}`, result]));
  mkdirSync(folder, { recursive: true });
  appendFileSync(path, "\n");
  return {
    path,
    recall: (student, name) => earlier.get(`${student}/${name}`),
    record: (student, result) =>
      appendFileSync(path, `${JSON.stringify({ student, fingerprint: fingerprints.get(student), result })}\n`),
    discard: () => rmSync(path, { force: true }),
  };
}
