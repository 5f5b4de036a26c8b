import { expect } from "vitest";
import { createSource, lineOf } from "../../../compiler/text/source.js";
import { hexOfUnits } from "../../../machines/kit/bits.js";
import { NO_INCLUDES } from "../../../machines/kit/target.js";
import { sicxeTarget } from "../../../machines/sicxe/target.js";
import { runBatch } from "../../../runtime/batch.js";

/** `|` separates lines. */
export function translate(texts: string | string[], { target = sicxeTarget, options = {} } = {}) {
  const sources = [texts].flat().map((text, index) => createSource(`${index}.asm`, text.replaceAll("|", "\n")));
  return target.assemble(sources, { options, include: NO_INCLUDES });
}

export function assembled(...given: Parameters<typeof translate>) {
  const { value, diagnostics } = translate(...given);
  expect(diagnostics.filter(({ severity }) => severity === "error").map(({ message }) => message)).toEqual([]);
  return value!;
}

export const imageOf = ({ image }) =>
  image.map(({ address, units }) => `${address.toString(16)}:${hexOfUnits(units, 2)}`).join(" ");

export const problemsOf = ({ diagnostics }) => diagnostics.map(({ span, code }) => `${lineOf(span)} ${code}`);

export function run(text: string, plan = {}, target = sicxeTarget) {
  const result = runBatch(target, assembled(text, { target }), { maxSteps: 1e6, ...plan });
  const registers = Object.fromEntries(result.processor.registers().map(({ name, value }) => [name, value]));
  return { ...result, ...registers, kind: result.fault?.kind };
}
