import { expect, test } from "vitest";
import { yardTarget } from "../../../machines/yard/target.js";
import { Timeline } from "../../../runtime/control/timeline.js";
import { build, lines, run } from "./harness.js";

const COUNTER = "inc r9 | rti | inc r10";
const program = (main: string, handler = COUNTER) => lines(`${main} | done: bra done | org $200 | ${handler}`);
const at = (...steps: number[]) => ({ interrupts: steps.map((step) => ({ step, level: 0 })) });

// A live slot, a dead slot, a skip, a SPAM, a long branch's prefix, and a call and return with slots.
const TANGLE = `ei | bra.d a | inc r1 | inc r2 | a: bra b | inc r2 | b: skip.a | inc r2 | skip.a | spam.and #%1010_0000
  | inc r2 | inc r1 | inc r2 | lbra c | inc r2 | c: bsr.d f | inc r1 | bra done | f: rts.d | inc r1`;

test.each([
  [COUNTER, 0],
  ["inc r9 | rti.d | inc r10", 1],
])("the handler '%s' may come at any step, and the program goes on as it would have", (handler, r10) => {
  const text = program(TANGLE, handler);
  const alone = run(text);
  expect(alone.registers).toMatchObject({ r1: 4, r2: 0, r9: 0 });
  for (let step = 0; step < alone.steps; step++) {
    const { status, steps, registers, processor } = run(text, at(step));
    expect([status, steps, processor.depth]).toEqual(["halted", alone.steps + 3, 0]);
    expect(registers).toEqual({ ...alone.registers, r9: 1, r10 });
  }
});

test("a request waits for ei, and for the handler's end", () => {
  expect(run(program("inc r1 | ei | di | inc r1"), at(3)).registers).toMatchObject({ r9: 0, ie: 0 });
  expect(run(program("skip.a | ei | nop"), at(0)).registers).toMatchObject({ r9: 0 });
  expect(run(program("inc r1 | inc r1 | ei | inc r1", "mov r9, r1 | rti"), at(0)).registers).toMatchObject({ r9: 2 });
  const nested = "inc r9 | add r8, r9 | rti";
  expect(run(program("ei | nop", nested), at(1, 2)).registers).toMatchObject({ r9: 2, r8: 3 });
});

test("an interrupt wakes the closing branch only if it is enabled", () => {
  expect(run(program("ei"), at(50, 60))).toMatchObject({ status: "halted", registers: { r9: 2, pc: 2 } });
  expect(run(program("nop"), at(50))).toMatchObject({ status: "halted", steps: 2 });
});

test("there is one level", () => {
  expect(() => run(program("ei"), { interrupts: [{ step: 1, level: 1 }] })).toThrow("level 0");
});

test("stepping back through a handler puts everything back", () => {
  const timeline = new Timeline(yardTarget, build(program(TANGLE)), at(2));
  const stateAt = (step: number) => {
    timeline.seek(step);
    return [timeline.processor.registers(), timeline.processor.depth];
  };
  const steps = [1, 2, 3, 4, 5, 6, 7];
  const forward = steps.map(stateAt);
  expect(forward.map(([, depth]) => depth)).toEqual([0, 1, 1, 1, 0, 0, 0]);
  expect(steps.toReversed().map(stateAt).reverse()).toEqual(forward);
});
