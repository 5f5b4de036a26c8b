import { lineOf, createSource } from "../../compiler/text/source.js";
import { compileSource } from "../../machines/compile.js";
import { findMachine } from "../../machines/registry.js";
import { runBatch } from "../../runtime/batch.js";

/** Compiles and runs CD25, and gives the result as plain data. */
export async function runCd25(text, target = "sm25", { input = "", optimise = false, maxSteps = 50_000_000 } = {}) {
  const about = findMachine(target);
  const { value, diagnostics } = await compileSource(createSource("test.cd", text), about, { optimise });
  const error = diagnostics.find(({ severity }) => severity === "error");
  if (value === undefined) return { status: "rejected", output: "", error, message: error?.message };
  const { status, output, steps, fault } = runBatch(await about.load(), value.program, { input, maxSteps });
  return {
    status,
    output,
    steps,
    fault: fault && { kind: fault.kind, line: fault.span && lineOf(fault.span) },
    message: fault?.message,
  };
}
