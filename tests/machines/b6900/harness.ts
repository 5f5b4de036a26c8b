import { createSource } from "../../../compiler/text/source.js";
import { b6500Target, b6900Target } from "../../../machines/b6900/target.js";
import { NO_INCLUDES } from "../../../machines/kit/target.js";
import { runBatch } from "../../../runtime/batch.js";
import { Console } from "../../../runtime/console.js";
import { createEnvironment } from "../../../runtime/environment.js";

export const TARGETS = { b6900: b6900Target, b6500: b6500Target };

/** In these tests `|` separates the lines of a program. */
export function assemble(text, model = "b6900") {
  return TARGETS[model].assemble([createSource("test.s", text.replaceAll(" | ", "\n"))], {
    options: {},
    include: NO_INCLUDES,
  });
}

export function build(text, model = "b6900") {
  const { value, diagnostics } = assemble(text, model);
  if (value === undefined) throw new Error(diagnostics.map(({ message }) => message).join("\n"));
  return value;
}

export function run(text, { model = "b6900", input = "" } = {}) {
  return runBatch(TARGETS[model], build(text, model), { input, maxSteps: 200_000 });
}

export function boot(program, model = "b6900", given = {}) {
  const console = new Console(() => undefined);
  console.closeInput();
  return TARGETS[model].boot(program, createEnvironment(console, given));
}

export function register(processor, name) {
  return processor.registers().find((each) => each.name === name).value;
}

/** What the outer block has pushed, bottom first: integers in decimal, and other words as 13 hex digits. */
export function stackOf(processor) {
  const words = [];
  const top = register(processor, "S");
  for (let address = 0x1003; address <= top; address++) words.push(processor.peek(address));
  for (const [first, second] of ["BY", "AX"]) {
    if (register(processor, `${first}ROF`) === 0) continue;
    words.push(register(processor, first));
    if (Math.floor(words.at(-1) / 2 ** 48) === 2) words.push(register(processor, second));
  }
  const show = (word) =>
    word < 2 ** 39
      ? word
      : word > 2 ** 46 && word < 2 ** 46 + 2 ** 39
        ? 2 ** 46 - word
        : word.toString(16).padStart(13, "0");
  return words.map(show).join(" ");
}

/** A seeded source of whole numbers below a limit. */
export function randomSource(seed) {
  let state = seed;
  const next = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) >>> 8;
  return (limit) => Math.floor(((next() * 2 ** 24 + next()) / 2 ** 48) * limit);
}
