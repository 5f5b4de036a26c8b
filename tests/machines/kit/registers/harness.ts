import { createSource } from "../../../../compiler/text/source.js";
import { compileSource } from "../../../../machines/compile.js";
import { findMachine } from "../../../../machines/registry.js";
import { runBatch } from "../../../../runtime/batch.js";

export const attempt = (id: string, text: string, options = {}) =>
  compileSource(createSource("test.cd", text), findMachine(id), { options });

/** Compiles once, for any number of runs. */
export async function build(id: string, text: string) {
  const { value, diagnostics } = await attempt(id, text);
  if (value === undefined) throw new Error(diagnostics.map(({ message }) => message).join("\n"));
  const target = await findMachine(id).load();
  const run = (input = "", maxSteps = 500_000_000) => runBatch(target, value.program, { input, maxSteps });
  return { ...value, target, run };
}

export function seeded(seed: number) {
  return (below: number) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * below);
  };
}
