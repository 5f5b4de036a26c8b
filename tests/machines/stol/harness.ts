import { createSource, lineOf } from "../../../compiler/text/source.js";
import { assemble } from "../../../machines/stol/assembler.js";
import { stolTarget } from "../../../machines/stol/target.js";
import { type BatchPlan, runBatch } from "../../../runtime/batch.js";

export const attempt = (...texts: string[]) => assemble(texts.map((text, index) => createSource(`${index}.s`, text)));

export function build(...texts: string[]) {
  const { value, diagnostics } = attempt(...texts);
  if (value === undefined) throw new Error(diagnostics.map(({ message }) => message).join("\n"));
  return value;
}

export const problems = (text: string) =>
  attempt(text).diagnostics.map(({ code, span }) => [code, span && lineOf(span)]);

export function run(text: string, plan: BatchPlan = {}) {
  const result = runBatch(stolTarget, build(text), { maxSteps: 10_000, ...plan });
  return {
    ...result,
    registers: Object.fromEntries(result.processor.registers().map(({ name, value }) => [name, value])),
  };
}
