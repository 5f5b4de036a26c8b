import { createSource, lineOf } from "../../compiler/text/source.js";
import { NO_INCLUDES, type Target } from "../../machines/kit/target.js";
import { type BatchPlan, runBatch } from "../../runtime/batch.js";
import type { Program } from "../../runtime/program.js";

/** Short ways to assemble and run text on one machine. Each text is a file, named 0.s, 1.s and so on. */
export function harnessFor<Loaded extends Program>(target: Target<Loaded>) {
  function attempt(...texts: string[]) {
    const sources = texts.map((text, index) => createSource(`${index}.s`, text));
    return target.assemble(sources, { options: {}, include: NO_INCLUDES });
  }

  function build(...texts: string[]) {
    const { value, diagnostics } = attempt(...texts);
    if (value === undefined) throw new Error(diagnostics.map(({ message }) => message).join("\n"));
    return value;
  }

  const problems = (text: string) => attempt(text).diagnostics.map(({ code, span }) => [code, span && lineOf(span)]);

  function run(text: string, plan: BatchPlan = {}) {
    const result = runBatch(target, build(text), { maxSteps: 10_000, ...plan });
    const registers = Object.fromEntries(result.processor.registers().map(({ name, value }) => [name, value]));
    return { ...result, registers };
  }

  return { attempt, build, problems, run };
}
