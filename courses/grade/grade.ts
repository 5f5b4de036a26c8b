/** Marks compilers against a suite, several cases at a time. */
import { join } from "node:path";
import { shellQuoted } from "./command.js";
import { judge } from "./judge.js";
import { type Failure, type StudentCompiler, tryCompiler } from "./student-compiler.js";
import type { Case } from "./suite.js";

export interface Submission {
  /** Empty when one compiler is marked by itself. */
  readonly student: string;
  readonly compiler: StudentCompiler;
}

export interface CaseResult {
  readonly name: string;
  readonly feature: string;
  readonly ruling: boolean;
  readonly passed: boolean;
  readonly kind?: Failure["kind"];
  readonly message?: string;
  /** The path of the program. */
  readonly program?: string;
  /** The command that opens the failed module in the debugger. */
  readonly debug?: string;
}

export interface Marks {
  readonly student: string;
  readonly passed: number;
  readonly total: number;
  readonly cases: readonly CaseResult[];
}

export interface Marking {
  readonly maxSteps: number;
  readonly jobs: number;
  /** Where failed modules are kept, and how. */
  readonly out: string;
  readonly save: (path: string, data: Uint8Array) => void;
  /** A result that an interrupted run has already found. */
  readonly recall: (student: string, name: string) => CaseResult | undefined;
  readonly onResult: (student: string, result: CaseResult, fresh: boolean) => void;
}

export function debugCommand(module: string, inputPath: string | undefined): string {
  const path = (text: string): string => shellQuoted(text.startsWith("-") ? `./${text}` : text);
  return `markstack debug ${path(module)} --quirks${inputPath === undefined ? "" : ` --input ${path(inputPath)}`}`;
}

async function mark({ student, compiler }: Submission, each: Case, marking: Marking): Promise<CaseResult> {
  const { name, feature, ruling, program, input, inputPath, expected } = each;
  const attempt = await tryCompiler(compiler, program);
  const { failure } = await judge(attempt, input, expected, marking.maxSteps);
  if (failure === undefined) return { name, feature, ruling, passed: true };
  const result = { name, feature, ruling, passed: false, ...failure, program: program.name };
  if (attempt.module === undefined || !["fault", "limit", "output"].includes(failure.kind)) return result;
  const kept = join(marking.out, student, `${name}.mod`);
  marking.save(kept, attempt.module.bytes);
  return { ...result, debug: debugCommand(kept, inputPath) };
}

/** If the compilers' signal aborts, it returns the marks of those students who were finished. */
export async function grade(
  submissions: readonly Submission[],
  cases: readonly Case[],
  marking: Marking,
): Promise<Marks[]> {
  const results = submissions.map(() => new Map<Case, CaseResult>());
  const queue = submissions
    .flatMap((submission, index) => cases.map((each) => ({ submission, each, found: results[index] })))
    .values();

  async function work(): Promise<void> {
    for (const { submission, each, found } of queue) {
      const recalled = marking.recall(submission.student, each.name);
      try {
        const result = recalled ?? (await mark(submission, each, marking));
        found?.set(each, result);
        marking.onResult(submission.student, result, recalled === undefined);
      } catch (thrown) {
        if (submission.compiler.signal.aborted) return;
        throw thrown;
      }
    }
  }
  await Promise.all(Array.from({ length: Math.min(marking.jobs, submissions.length * cases.length) }, work));

  return submissions.flatMap(({ student }, index) => {
    const found = cases.flatMap((each) => results[index]?.get(each) ?? []);
    if (found.length < cases.length && (submissions.length > 1 || found.length === 0)) return [];
    return { student, passed: found.filter(({ passed }) => passed).length, total: cases.length, cases: found };
  });
}
