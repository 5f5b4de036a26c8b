import { expect, test } from "vitest";
import { flip } from "../../../machines/yard/operations.js";
import { yardTarget } from "../../../machines/yard/target.js";
import { advance } from "../../../runtime/advance.js";
import { Console } from "../../../runtime/console.js";
import { createEnvironment } from "../../../runtime/environment.js";
import { build, lines, run } from "./harness.js";

const finish = (text: string, input = "") => run(lines(`${text} | done: bra done | nop`), { input });
const boot = (text: string, console = new Console(() => undefined)) =>
  yardTarget.boot(build(lines(text)), createEnvironment(console));

test("flip moves bit i to bit i xor n", () => {
  const pairs = Array.from({ length: 1024 }, (_, index) => [index >> 5, index & 31] as const);
  expect(pairs.map(([i, n]) => flip(1 << i, n) | 0)).toEqual(pairs.map(([i, n]) => 1 << (i ^ n)));
});

test.each([
  ["mov pushes and pops", "mov rs, #7 | mov rs, #9 | mov r1, rs | mov r2, rs", { r1: 9, r2: 7 }],
  ["pc is the instruction's own address", "nop | lea r1, (pc)", { r1: 2 }],
  ["rbra counts in bytes", "mov r1, #6 | rbra (r1) | inc r2 | inc r2 | inc r3", { r2: 0, r3: 1 }],
  ["a skip in a delay slot cancels the target", "bra.d x | skip | x: inc r1 | inc r2", { r1: 0, r2: 1 }],
  ["SPAM in a dead slot does nothing", "bra x | dc.w $f7ff | x: inc r1", { r1: 1 }],
  ["a skipped halt does not halt", "skip | bra @ | inc r1", { r1: 1 }],
  [
    "the byte is at the end of the port",
    "mov r9, #$c000_0000 | ld.ub r1, (r9) | add r9, #3 | ld.ub r2, (r9)",
    { r1: 0, r2: 98 },
  ],
  ["a self-checking program has the test bench's flags", "when.fs #1 | inc r1 | .verify r1, #1", { r1: 1 }],
])("%s", (_, text, registers) => expect(finish(text, "ab")).toMatchObject({ status: "halted", registers }));

test.each([
  ["rts", "stack", "empty"],
  ["st rs, 0(sp)", "stack", "empty"],
  ["add r1, rs", "opcode", "r15"],
  ["mov.not rs, r1", "opcode", "r15"],
  ["rti", "opcode", "interrupt"],
  ["dc.w $c000", "opcode", "coprocessor"],
  ["dc.w $d530", "opcode", "reserved"],
  ["trap #3", "trap", "trap 3"],
  ["mov r1, #1 | st.w r0, (r1)", "alignment", "$0001"],
  ["mov r1, #1 | jmp (r1)", "alignment", "odd"],
  ["st r0, -4(sp)", "address", "$fffffffc"],
  ["mov r1, #-2 | jmp (r1)", "address", "$fffffffe"],
  ["mov r1, #4 | .verify r1, #5", "trap", "line 2 of 0.s failed: r1 is 4"],
  ["bra done | nop | .verify fail", "trap", "never"],
  ["nop | .verify r0, #0, #2", "trap", "1 time, not 2"],
])("%j is a fault of kind %s", (text, kind, words) => {
  expect(finish(text).fault).toMatchObject({ kind, message: expect.stringContaining(words) });
});

test("a failed check stops on its instruction", () => {
  expect(finish("nop | inc r1 | .verify r1, #0").fault?.position).toBe(2);
});

test("a delay slot belongs to the routine that it is written in", () => {
  const processor = boot("bsr f | bra @ | f: rts | nop");
  const seen = Array.from({ length: 4 }, () => {
    processor.execute(1);
    return [processor.position, processor.depth, processor.cancelled];
  });
  expect(seen).toEqual([
    [2, 0, true],
    [4, 1, false],
    [6, 1, true],
    [2, 0, false],
  ]);
});

test("at a terminal, only a program that asks for input waits for it", () => {
  for (const [bit, reason] of [
    [7, "halted"],
    [6, "input"],
  ] as const) {
    const console = Object.assign(new Console(() => undefined), { interactive: true });
    const processor = boot(`mov r8, #$8000_0000 | ld r0, (r8) | skip.bs r0, #${bit} | nop | bra @`, console);
    expect(advance(processor, 9).reason).toBe(reason);
  }
});

test("save puts back a state in the middle of a call", () => {
  const processor = boot("bsr.d f | inc r1 | bra @ | f: rts | nop");
  processor.execute(1);
  const [before, restore] = [processor.registers(), processor.save()];
  processor.execute(9);
  restore();
  expect(processor.registers()).toEqual(before);
  processor.execute(1);
  expect([processor.position, processor.depth]).toEqual([6, 1]);
});
