import { createSource, lineOf } from "../../../compiler/text/source.js";
import { assemble } from "../../../machines/smite/assembler.js";
import { smiteTarget } from "../../../machines/smite/target.js";
import { type BatchPlan, runBatch } from "../../../runtime/batch.js";

export const attempt = (text: string, wordSize = 8, bigEndian = false) =>
  assemble([createSource("test.s", text)], { wordSize, bigEndian });

export function build(text: string, wordSize = 8, bigEndian = false) {
  const { value, diagnostics } = attempt(text, wordSize, bigEndian);
  if (value === undefined) throw new Error(diagnostics.map(({ message }) => message).join("\n"));
  return value;
}

export const problems = (text: string) =>
  attempt(text).diagnostics.map(({ code, span }) => [code, span && lineOf(span)]);
export const hexOf = (bytes: ArrayLike<number>) => Buffer.from(Uint8Array.from(bytes)).toString("hex");

export function run(text: string, plan: BatchPlan = {}, wordSize = 8, bigEndian = false) {
  const result = runBatch(smiteTarget, build(text, wordSize, bigEndian), { maxSteps: 200_000, ...plan });
  const { processor } = result;
  return {
    ...result,
    registers: Object.fromEntries(processor.registers().map(({ name, value }) => [name, BigInt(value)])),
    stack: processor
      .stack(20)
      .map(({ text }) => BigInt(text))
      .reverse(),
  };
}

export function seeded(seed: number) {
  return (limit: number) => Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * limit);
}
