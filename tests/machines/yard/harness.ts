import { createSource, lineOf } from "../../../compiler/text/source.js";
import { assemble } from "../../../machines/yard/assembler.js";
import { yardTarget } from "../../../machines/yard/target.js";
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
  const result = runBatch(yardTarget, build(text), { maxSteps: 10_000, ...plan });
  return {
    ...result,
    registers: Object.fromEntries(result.processor.registers().map(({ name, value }) => [name, value])),
  };
}

/** Statements parted by `|`, each indented unless it starts with a label and a colon. */
export const lines = (text: string) =>
  text
    .split(/\s*\|\s+/)
    .map((line) => (/^[\w.]*:/.test(line) ? line : ` ${line}`))
    .join("\n");
