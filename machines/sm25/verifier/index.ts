/** Finds mistakes in a module without running it, by abstract interpretation of its tags and its stack. */
import type { Diagnostic } from "../../../compiler/text/diagnostic.js";
import { collect } from "../../../compiler/text/report.js";
import { spanAt } from "../../../runtime/whereabouts.js";
import { NO_ENDING_HELP } from "../advice.js";
import { B0, type Sm25Program } from "../module.js";
import { Analysis, type Finding } from "./analysis.js";
import { followRoutine, MAX_WORK } from "./paths.js";

function findAll(analysis: Analysis): Finding[] {
  if (analysis.module.code.length === 0) {
    return [
      { severity: "error", code: "no-ending", message: "there are no instructions", help: NO_ENDING_HELP, offset: 0 },
    ];
  }
  // What looks wrong may turn out right once more is known of the calls, so only the last round is believed.
  for (const routine of analysis.pending) {
    analysis.pending.delete(routine);
    followRoutine(analysis, routine);
  }
  const findings = [...analysis.routines.values()].flatMap((routine) => followRoutine(analysis, routine));
  if (analysis.work <= MAX_WORK) return findings.sort((a, b) => a.offset - b.offset);
  const message = "the module has too many paths to follow, so it is not verified";
  return [{ severity: "warning", code: "limit", message, offset: 0 }];
}

export function verify(program: Sm25Program): Diagnostic[] {
  const { diagnostics } = collect("load", (report) => {
    for (const { severity, offset, message, ...finding } of findAll(new Analysis(program.module, followRoutine))) {
      const span = program.codeSpan?.(offset) ?? spanAt(program, B0 + offset);
      const problem = { ...finding, message: `at ${B0 + offset}: ${message}`, span };
      if (severity === "error") report.error(problem);
      else report.warn(problem);
    }
  });
  return [...diagnostics];
}
