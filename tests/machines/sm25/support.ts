import { createSource } from "../../../compiler/text/source.js";
import { assemble } from "../../../machines/sm25/assembler.js";
import { MODULE_FORMAT } from "../../../machines/sm25/module-format.js";
import { sm25Target } from "../../../machines/sm25/target.js";
import { Console } from "../../../runtime/console.js";
import { type BatchPlan, runBatch } from "../../../runtime/batch.js";
import { createEnvironment } from "../../../runtime/environment.js";
import type { Environment } from "../../../runtime/machine.js";

/** In these tests a slash also ends a line of assembly. */
export function tryAssembling(text: string) {
  return assemble([createSource("test.s", text.replaceAll(" / ", "\n"))]);
}

export function assembled(text: string) {
  const { value, diagnostics } = tryAssembling(text);
  if (value === undefined) throw new Error(diagnostics.map(({ message }) => message).join("\n"));
  return value;
}

export function loadModule(contents: string | Uint8Array) {
  const bytes = typeof contents === "string" ? new TextEncoder().encode(contents) : contents;
  return MODULE_FORMAT.read!([{ name: "test.mod", bytes }], {});
}

export function run(text: string, plan: BatchPlan = {}) {
  return runBatch(sm25Target, assembled(text), { maxSteps: 1_000_000, ...plan });
}

export function boot(text: string, given: Partial<Environment> = {}) {
  return sm25Target.boot(assembled(text), createEnvironment(new Console(() => undefined), given));
}
