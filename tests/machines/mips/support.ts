import { createSource } from "../../../compiler/text/source.js";
import { mipsTarget } from "../../../machines/mips/target.js";
import { runBatch, type BatchPlan } from "../../../runtime/batch.js";
import type { MachineOptions } from "../../../runtime/machine.js";
import type { Processor } from "../../../runtime/processor.js";

/** `|` ends a line, to keep small programs small. Files are named a.s, b.s and so on. */
export function assemble(texts: string | string[], options: MachineOptions = {}, files: Record<string, string> = {}) {
  const lines = (text: string) => text.replaceAll("|", "\n");
  const sources = [texts].flat().map((text, index) => createSource(`${"abc"[index]}.s`, lines(text)));
  const include = (name: string) =>
    name in files ? { name, bytes: new TextEncoder().encode(lines(files[name])) } : { error: "there is no such file" };
  return mipsTarget.assemble(sources, { options, include });
}

export function build(...given: Parameters<typeof assemble>) {
  const { value, diagnostics } = assemble(...given);
  if (value === undefined) throw new Error(diagnostics.map(({ message }) => message).join("\n"));
  return value;
}

export function run(text: string, plan: BatchPlan = {}) {
  return runBatch(mipsTarget, build(text, plan.options), { maxSteps: 3_000_000, ...plan });
}

export function register(processor: Processor, name: string) {
  return Number(processor.registers().find((each) => each.name === name)?.value) | 0;
}

/** A seeded source of whole numbers below a bound. */
export function createRandom(seed: number) {
  let state = seed;
  return (bound: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return Math.floor(((state >>> 0) / 2 ** 32) * bound);
  };
}
