import fc from "fast-check";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { includeFile } from "../../../cli/host/files.js";
import { type Opened, openFiles } from "../../../machines/open.js";
import { MACHINES } from "../../../machines/registry.js";
import { advance } from "../../../runtime/advance.js";
import { Console } from "../../../runtime/console.js";
import { Control } from "../../../runtime/control/control.js";
import { Timeline } from "../../../runtime/control/timeline.js";
import { createEnvironment } from "../../../runtime/environment.js";
import { outputText } from "../../../runtime/output-text.js";
import type { Processor } from "../../../runtime/processor.js";
import { FACTORIAL } from "../../cli/debugger/programs.js";

const LONGEST = 5000;

function stateOf(processor: Processor, output: string) {
  const { position, steps, depth } = processor;
  return {
    position,
    steps,
    depth,
    output,
    registers: processor.registers(),
    stack: processor.stack(16),
    frames: processor.frames(),
  };
}

/** The same program on a processor that is never wound back. */
function runStraight({ target, program }: Opened, input: Uint8Array) {
  const pieces: Uint8Array[] = [];
  const console = new Console((bytes) => pieces.push(bytes.slice()));
  console.supply(input);
  console.closeInput();
  const processor = target.boot(program, createEnvironment(console));
  function stateAfter(steps: number) {
    if (steps > 0) advance(processor, steps);
    console.flush();
    return stateOf(processor, outputText(Buffer.concat(pieces)));
  }
  return { processor, stateAfter };
}

/** Where a memory differs from its twin, or from zeros if it has none. */
function differingMemories(one: Processor, other: Processor): number[] {
  const bytesOf = (view: ArrayBufferView) => Buffer.from(view.buffer, view.byteOffset, view.byteLength);
  return one.memories.flatMap((memory, index) => {
    const twin = other.memories[index] ?? Buffer.alloc(memory.byteLength);
    return bytesOf(memory).equals(bytesOf(twin)) ? [] : [index];
  });
}

/** The first of the runs is the whole program, if there are several. */
function checkReversible(opened: Opened, input: Uint8Array, numRuns: number) {
  const timeline = new Timeline(opened.target, opened.program, { input });
  const control = new Control(timeline);
  timeline.runTo(LONGEST);
  const end = timeline.now;
  const state = () => stateOf(timeline.processor, timeline.transcript.text());
  const property = fc.property(fc.nat(end), fc.nat(end), (start, wanted) => {
    const count = Math.min(wanted, end - start);
    Array.from(control.goTo(start));
    const before = state();
    Array.from(control.move("instruction", "forward", count));
    const after = state();
    Array.from(control.move("instruction", "backward", count));
    const straight = runStraight(opened, input);
    expect([state(), straight.stateAfter(start)]).toEqual([before, before]);
    expect(differingMemories(timeline.processor, straight.processor)).toEqual([]);
    expect(straight.stateAfter(count)).toEqual(after);
  });
  fc.assert(property, {
    seed: 6900,
    numRuns,
    examples: numRuns > 1 ? [[0, end]] : [],
    unbiased: true,
    endOnFailure: true,
  });
}

describe.each(MACHINES)("on $id, n steps forward and n back restore the state", ({ id, loadBackEnd }) => {
  const folder = `samples/${id}`;
  const samples = (existsSync(folder) ? readdirSync(folder) : []).filter((name) => /\.(?!out$|in$|md$)\w+$/.test(name));

  test.each(samples)("of %s", async (name) => {
    const path = `${folder}/${name}`;
    const inputPath = path.replace(/\.\w+$/, ".in");
    const { value } = await openFiles([{ name: path, bytes: readFileSync(path) }], {
      target: id,
      include: includeFile,
    });
    checkReversible(value!, existsSync(inputPath) ? readFileSync(inputPath) : new Uint8Array(0), 1);
  });

  if (loadBackEnd === undefined) return;
  test("of a compiled program that ends in a fault", async () => {
    const text = FACTORIAL.replace(", x : real", "");
    const file = { name: "factorial.cd", bytes: Buffer.from(text) };
    const { value } = await openFiles([file], { target: id });
    checkReversible(value!, new Uint8Array(0), 2);
  });
});
