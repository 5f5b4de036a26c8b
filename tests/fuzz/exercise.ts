import assert from "node:assert";
import type { Random } from "../../compiler/generate/random.js";
import { type Diagnostic, hasErrors, type Outcome } from "../../compiler/text/diagnostic.js";
import { showDiagnostic } from "../../compiler/text/frame.js";
import { showFault } from "../../machines/fault-text.js";
import { listingOf } from "../../machines/kit/listing.js";
import type { Target } from "../../machines/kit/target.js";
import { diagnosticData, imageData, registerData } from "../../machines/results.js";
import { runBatch } from "../../runtime/batch.js";
import type { Processor } from "../../runtime/processor.js";
import type { Program } from "../../runtime/program.js";

/** What a JavaScript value looks like when it leaks into a message. */
const LEAK = /\[object |\bat undefined|0x(NaN|undefined)/;

export function showAll(diagnostics: readonly Diagnostic[]) {
  for (const diagnostic of diagnostics) {
    const { span, message } = diagnostic;
    assert(span === undefined || (span.start >= 0 && span.start <= span.source.text.length), `span of: ${message}`);
    assert(!LEAK.test(showDiagnostic(diagnostic)), message);
    diagnosticData(diagnostic);
  }
}

/** A stage gives a value or says why not. */
export function valueOf<Value>({ value, diagnostics }: Outcome<Value>) {
  showAll(diagnostics);
  assert.equal(value === undefined, hasErrors(diagnostics), "a value or an error, and not both");
  return value;
}

/** All that a fault report and the debugger ask of a stopped processor. */
function inspect(random: Random, program: Program, processor: Processor) {
  const frames = processor.frames();
  assert(frames.length > 0, "there is always a frame");
  JSON.stringify(registerData(processor));
  const pointed = processor.registers().map(({ value }) => Number(value));
  const stacked = processor.stack(20).map(({ address }) => address);
  const places = [...pointed, ...stacked, frames[0].base, processor.position, random.between(0, 2 ** 20), -1];
  for (const place of places.filter(Number.isSafeInteger)) {
    processor.peek(place);
    processor.word(place);
    const instruction = processor.instructionAt(place);
    assert(instruction === undefined || instruction.next !== place, "an instruction takes some room");
  }
  const { sourceMap } = program;
  const variables = sourceMap?.globals(processor) ?? [];
  for (const { members, memberCount = 0 } of variables) if (memberCount < 1000) members?.();
}

/** Runs a program at full speed, or narrating each step, and looks at what is left. */
export function exerciseProcessor(random: Random, target: Target, program: Program, options = {}) {
  const traced = random.chance(0.4);
  const trace = (_, account) => assert(!LEAK.test(account.join("\n")), account.join("\n"));
  const input = random.pick(["", "3 4 -5 2.5\nword\n", "99999999999999999999999\n\xff"]);
  const plan = traced ? { maxSteps: 60, trace } : { maxSteps: 5000 };
  const { fault, processor, steps } = runBatch(target, program, { ...plan, input, options, maxOutputBytes: 1 << 16 });
  assert(steps <= plan.maxSteps, "the step limit holds");
  if (fault !== undefined) assert(!LEAK.test(showFault(target, fault)), fault.message);
  inspect(random, program, processor);
}

/** All that the commands do with a program once they have it. */
export async function exerciseProgram(random: Random, target: Target, program: Program, options = {}) {
  exerciseProcessor(random, target, program, options);
  // A mutated size can reserve megabytes, which are slow to show and show nothing new.
  if (program.image.some(({ units }) => units.length > 20_000)) return;
  target.disassemble(program);
  listingOf(target, program);
  imageData(target, program);
  for (const format of target.formats) valueOf(format.write(program));
  showAll((await target.verify?.(program)) ?? []);
}
