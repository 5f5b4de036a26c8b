import { createSource, lineOf } from "../../../compiler/text/source.js";
import { assemble } from "../../../machines/cdm8e/assembler/index.js";
import { cdm8eTarget } from "../../../machines/cdm8e/target.js";
import { hex, hexOfUnits } from "../../../machines/kit/bits.js";
import { type BatchPlan, runBatch } from "../../../runtime/batch.js";
import type { Program } from "../../../runtime/program.js";

/** Statements are separated by semicolons, and `end` is added. A text that starts with `*` is a macro library. */
export function attempt(texts: string[], options = {}) {
  const sources = texts.map((text, index) =>
    text.startsWith("TARG")
      ? createSource(`${index}.obj`, text)
      : text.startsWith("*")
        ? createSource(`${index}.mlb`, text.replaceAll(";", "\n"))
        : createSource(`${index}.asm`, `${text};end`.replaceAll(";", "\n")),
  );
  return assemble(sources, options, "assembly");
}

export function build(...texts: string[]) {
  const { value, diagnostics } = attempt(texts);
  if (value === undefined) throw new Error(diagnostics.map(({ message }) => message).join("\n"));
  return value;
}

export const showImage = ({ image }: Program) =>
  image.map(({ address, units }) => `${hex(address, 1)}:${hexOfUnits(units, 2)}`).join(" ");

export const problems = (...texts: string[]) =>
  attempt(texts).diagnostics.map(({ code, span }) => [code, span && lineOf(span)]);

export function run(text: string, plan: BatchPlan = {}) {
  const result = runBatch(cdm8eTarget, build(`asect 0;${text}`), { maxSteps: 10_000, ...plan });
  return { ...result, ...Object.fromEntries(result.processor.registers().map(({ name, value }) => [name, value])) };
}
