/** Checks a student's file against an exercise. */
import type { InputFile } from "../../compiler/text/decode.js";
import type { Diagnostic } from "../../compiler/text/diagnostic.js";
import { didYouMean } from "../../compiler/text/suggest.js";
import { quote } from "../../compiler/text/wording.js";
import { openAssembly, openCd25, type OpenSettings } from "../../machines/open.js";
import { UsageError } from "../../runtime/fault.js";
import { BURROUGHS_EXERCISES } from "./exercises/burroughs.js";
import { COMPILING_EXERCISES } from "./exercises/compiling.js";
import { MACHINES_EXERCISES } from "./exercises/machines.js";
import { MIPS_EXERCISES } from "./exercises/mips.js";
import type { Exercise, Trial } from "./trials.js";

export const EXERCISES = [...COMPILING_EXERCISES, ...BURROUGHS_EXERCISES, ...MIPS_EXERCISES, ...MACHINES_EXERCISES];

export interface Verdict {
  readonly target: string;
  readonly trial: Trial;
  readonly mistake: string | undefined;
}

export interface Report {
  readonly passed: boolean;
  /** The errors, if the file could not be translated. */
  readonly diagnostics: readonly Diagnostic[];
  readonly verdicts: readonly Verdict[];
}

/** `advice` is for a name that is like none. */
export function findExercise(name: string, advice: string): Exercise {
  const exercise = EXERCISES.find(({ file }) => file === name.toLowerCase());
  if (exercise !== undefined) return exercise;
  const files = EXERCISES.map(({ file }) => file);
  throw new UsageError(`no exercise is named ${quote(name)}; ${didYouMean(name, files) ?? advice}`);
}

export async function checkExercise(
  exercise: Exercise,
  file: InputFile,
  include?: OpenSettings["include"],
): Promise<Report> {
  const verdicts: Verdict[] = [];
  for (const target of exercise.targets) {
    // The exercise decides the language, so that CD25 does not pass for work that was to be compiled by hand.
    const { value, diagnostics } = await (exercise.file.endsWith(".cd")
      ? openCd25(file, { target })
      : openAssembly([file], { target, include }));
    if (value === undefined) return { passed: false, diagnostics, verdicts: [] };
    for (const trial of exercise.trials) {
      const mistake = trial.judge(value);
      verdicts.push({ target, trial, mistake });
      if (mistake !== undefined && trial.isPrecondition === true) break;
    }
  }
  return { passed: verdicts.every(({ mistake }) => mistake === undefined), diagnostics: [], verdicts };
}
