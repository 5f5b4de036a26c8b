import { type Diagnostic, inSourceOrder, type Outcome, type Phase, type Problem } from "./diagnostic.js";

/** A file with more errors than this is not what the stage expects at all, so it stops reading. */
export const MAX_ERRORS = 100;
const MAX_WARNINGS = 1000;

/** Abandons the statement at hand, or the whole stage if no `attempt` is under way. It never leaves `collect`. */
class Rejection extends Error {
  constructor(
    readonly problem: Problem,
    readonly fatal: boolean,
  ) {
    super(problem.message);
  }
}

export function reject(problem: Problem): never {
  throw new Rejection(problem, false);
}

/** Abandons the whole stage: for a limit, past which every later line would fail too. */
export function giveUp(problem: Problem): never {
  throw new Rejection(problem, true);
}

export interface Report {
  error(problem: Problem): void;
  warn(problem: Problem): void;
  /** Runs one statement's worth of work. If it calls `reject`, that is recorded and the stage goes on. */
  attempt<Result>(work: () => Result, amend?: (problem: Problem) => Problem): Result | undefined;
  failed(): boolean;
}

/** Runs a stage and gathers what it reports. Its result counts only if it reported no error. */
export function collect<Value>(phase: Phase, stage: (report: Report) => Value | undefined): Outcome<Value> {
  const diagnostics: Diagnostic[] = [];
  const seen = new Set<string>();
  const counts = { error: 0, warning: 0 };

  function add(severity: Diagnostic["severity"], problem: Problem): void {
    // A later pass over the same statement finds the same mistake.
    const key = [problem.span?.source.name, problem.span?.start, problem.message].join("\n");
    if (seen.has(key)) return;
    seen.add(key);
    counts[severity]++;
    diagnostics.push({ ...problem, severity, phase });
  }

  const report: Report = {
    error(problem) {
      if (counts.error >= MAX_ERRORS) {
        giveUp({ code: "too-many-errors", message: `stopped after ${MAX_ERRORS} errors` });
      }
      add("error", problem);
    },
    warn(problem) {
      if (counts.warning < MAX_WARNINGS) add("warning", problem);
    },
    attempt(work, amend) {
      try {
        return work();
      } catch (thrown) {
        if (!(thrown instanceof Rejection) || thrown.fatal) throw thrown;
        report.error(amend?.(thrown.problem) ?? thrown.problem);
        return undefined;
      }
    },
    failed: () => counts.error > 0,
  };

  let value: Value | undefined;
  try {
    value = stage(report);
  } catch (thrown) {
    if (!(thrown instanceof Rejection)) throw thrown;
    add("error", thrown.problem);
  }
  return { value: report.failed() ? undefined : value, diagnostics: inSourceOrder(diagnostics) };
}
