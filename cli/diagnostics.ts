import { type Diagnostic, hasErrors } from "../compiler/text/diagnostic.js";
import { showDiagnostic } from "../compiler/text/frame.js";
import { count } from "../compiler/text/wording.js";
import { diagnosticData } from "../machines/results.js";
import { EXIT } from "./exit.js";
import { paintError, writeError, writeJson } from "./host/streams.js";

/** To standard error, with a count at the end if there are several errors. */
export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics) writeError(`${showDiagnostic(diagnostic, paintError)}\n`);
  const errors = diagnostics.filter(({ severity }) => severity === "error").length;
  if (errors > 1) writeError(`${count(errors, "error")}\n`);
}

/** Ends a command that translates: its diagnostics, as text or in JSON beside `result`, and its exit status. */
export function conclude(diagnostics: readonly Diagnostic[], json: boolean | undefined, result: object = {}): void {
  if (json === true) writeJson({ ...result, diagnostics: diagnostics.map(diagnosticData) });
  else printDiagnostics(diagnostics);
  process.exitCode = hasErrors(diagnostics) ? EXIT.rejected : EXIT.success;
}
