import { expect, test } from "vitest";
import type { Module } from "../../../machines/sm25/module.js";
import { State } from "../../../machines/sm25/state.js";
import { step } from "../../../machines/sm25/step.js";
import { Accelerator } from "../../../machines/sm25/translator/accelerator.js";
import { Profile } from "../../../machines/sm25/translator/profile.js";
import { translatePage } from "../../../machines/sm25/translator/page.js";
import { showWord } from "../../../machines/sm25/words.js";
import { Console } from "../../../runtime/console.js";
import { createEnvironment } from "../../../runtime/environment.js";
import { Fault } from "../../../runtime/fault.js";
import { randomModule } from "./random-modules.js";
import { assembled, run } from "./support.js";

const SEEDS = Number(process.env.SM25_SEEDS ?? 250);

function start(module: Module, quirks = false) {
  const events: string[] = [];
  const console = new Console((bytes) => events.push(String.fromCharCode(...bytes)));
  console.supply(new TextEncoder().encode("3 -4.5"));
  console.closeInput();
  const warn = ({ code, position }) => events.push(`${code} ${position}`);
  return { events, state: new State(module, createEnvironment(console, { options: { quirks }, warn })) };
}

/** Everything that can be observed at each pause, and how the run ends. */
function transcript(module: Module, seed: number, runner: (state: State) => (budget: number) => void): string[] {
  const { events, state } = start(module, seed % 5 === 0);
  const advance = runner(state);
  for (let slice = 0, over = false; slice < 24 && !over; slice++) {
    try {
      advance(1 + ((seed * 31 + slice * 97) % 700));
      over = state.halted;
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown;
      events.push(`${thrown.kind}: ${thrown.message}`);
      over = true;
    }
    state.environment.console.flush();
    const words = Array.from({ length: state.height + 8 }, (_, index) => showWord(state, state.b1 / 8 + index));
    events.push([state.steps, state.pc, state.sp, state.b2, state.depth, state.lastGlobal, ...words].join());
  }
  return events;
}

function interpreter(state: State) {
  return (budget: number) => {
    for (let left = budget; left > 0 && !state.halted; left--) step(state);
  };
}

const accelerated = (threshold: number) => (state: State) => {
  const accelerator = new Accelerator(state, threshold);
  return (budget: number) => accelerator.run(budget);
};

test("translated code does exactly what the interpreter does, wherever it is paused", { timeout: 600_000 }, () => {
  const endings = new Set<string>();
  for (let seed = 0; seed < SEEDS; seed++) {
    const module = randomModule(seed);
    const plain = transcript(module, seed, interpreter);
    const fast = transcript(module, seed, accelerated(20 + (seed % 100)));
    expect(fast, `seed ${seed}`).toEqual(plain);
    for (const event of plain) endings.add(event.split(":")[0]!);
  }
  expect([...endings]).toEqual(expect.arrayContaining(["bounds", "tag", "undefined", "address", "divide", "stack"]));
});

const FIBONACCI = `STEP / LB 20 / LB 1 / LA0 fib / JS2 / VALPR / HALT
  fib: LA0 more / LV2 -8 / LB 2 / SUB / LT / BF / LV2 -8 / RVAL / RETN
  more: STEP / LV2 -8 / LB 1 / SUB / LB 1 / LA0 fib / JS2
  STEP / LV2 -8 / LB 2 / SUB / LB 1 / LA0 fib / JS2 / ADD / RVAL / RETN`;

test("a recursion runs in translated code without leaving it", () => {
  const { state } = start(assembled(FIBONACCI).module);
  const profile = new Profile();
  while (state.steps < 2000 || profile.arrivals[state.pc] === 0) profile.observe(state);
  const before = state.steps;
  translatePage(state, profile, 10_000).run(100_000);
  expect(state.steps - before).toBeGreaterThan(99_990);
});

test.each([3, 40])("one translated RETN pops frames of any size up to %i", (sizes) => {
  const { module } = assembled(`ZERO
    again: LA1 0 / LV1 0 / LB 1 / ADD / ST / LV1 0 / LB ${sizes} / REM / LB 1 / LA0 grow / JS2 / LA0 again / BR
    grow: LA0 done / LV2 -8 / GT / BF / TRUE / LA2 -8 / LV2 -8 / LB 1 / SUB / ST / LA0 grow / BR
    done: RETN`);
  const fast = transcript(module, 1, accelerated(20));
  expect(fast).toHaveLength(24);
  expect(fast).toEqual(transcript(module, 1, interpreter));
});

test("a long run counts every step", () => {
  // There are 10,946 calls that do 9 instructions, 10,945 that do 23, and 7 instructions in the main program.
  expect(run(FIBONACCI)).toMatchObject({ output: " 6765", steps: 10_946 * 9 + 10_945 * 23 + 7 });
  expect(run(FIBONACCI, { maxSteps: 123_457 })).toMatchObject({ status: "limit", steps: 123_457 });
});

test("a hot recursion that fills memory faults at the push that does not fit", () => {
  // The code takes 2 words, leaving 6,940: two for each call.
  const { fault, steps } = run("again: NO-OP / NO-OP / ZERO / LA0 again / JS2");
  expect([fault?.kind, fault?.instruction, steps]).toEqual(["stack", "ZERO", 3470 * 5 + 2]);
});
