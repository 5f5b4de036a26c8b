import { describe, expect, test } from "vitest";
import { Cpu } from "../../../machines/cdm8e/cpu.js";
import { cdm8eTarget } from "../../../machines/cdm8e/target.js";
import { advance } from "../../../runtime/advance.js";
import { Console } from "../../../runtime/console.js";
import { createEnvironment } from "../../../runtime/environment.js";
import { build, run } from "./harness.js";

const signed = (byte: number) => (byte < 128 ? byte : byte - 256);
const sum = (unsigned: number, exact: number) => [unsigned & 255, unsigned > 255, exact < -128 || exact > 127];
const difference = (a: number, b: number) => [(a - b) & 255, a >= b, signed(a) - signed(b) !== signed((a - b) & 255)];

/** Each gives the result, C and V, from the manual's arithmetic and not from bit tricks. */
const MODEL = {
  "move r0, r1": (s) => [s, false, false],
  "add r0, r1": (s, d) => sum(s + d, signed(s) + signed(d)),
  "addc r0, r1": (s, d, c) => sum(s + d + c, signed(s) + signed(d) + c),
  "sub r0, r1": difference,
  "and r0, r1": (s, d) => [s & d, false, false],
  "or r0, r1": (s, d) => [s | d, false, false],
  "xor r0, r1": (s, d) => [s ^ d, false, false],
  "not r1": (_, d) => [255 - d, false, false],
  "neg r1": (_, d) => difference(0, d),
  "dec r1": (_, d) => difference(d, 1),
  "inc r1": (_, d) => sum(d + 1, signed(d) + 1),
  "shr r1": (_, d, c) => [128 * c + Math.floor(d / 2), d % 2 === 1, false],
  "shla r1": (_, d) => sum(2 * d, 2 * signed(d)),
  "shra r1": (_, d) => [Math.floor(signed(d) / 2) & 255, d % 2 === 1, false],
  "rol r1": (_, d) => [((2 * d) % 256) + Number(d > 127), d > 127, false],
};

test.each(Object.entries(MODEL))("%s, for every operand", (text, model) => {
  const cpu = new Cpu(createEnvironment(new Console(() => undefined)));
  cpu.code.set(build(`asect 0;${text}`).image[0].units);
  const wrong = [];
  for (let all = 0; all < 1 << 17; all++) {
    const [s, d, c] = [all & 255, (all >> 8) & 255, all >> 16];
    [cpu.r[0], cpu.r[1], cpu.state.pc, cpu.state.ps] = [s, d, 0, 0x57 + 8 * c];
    cpu.run(1);
    const [result, carry, overflow] = model(s, d, c);
    const ps = 0x50 + 8 * Number(carry) + 4 * Number(overflow) + 2 * Number(result === 0) + Number(result > 127);
    if (cpu.r[1] !== result || cpu.state.ps !== ps) wrong.push([s, d, c]);
  }
  expect(wrong.slice(0, 3)).toEqual([]);
});

test("the console can be moved or removed, and gives 0 at the end", () => {
  const echo = (port: number) => `ldv ${port}, r0;stv r0, ${port};ldv ${port}, r1;halt`;
  expect(run(echo(0x7f), { input: "a" })).toMatchObject({ output: "a", r1: 0 });
  expect(run(echo(0), { input: "ab", options: { consolePort: "0" } })).toMatchObject({ output: "a", r1: 98 });
  expect(run(echo(0x7f), { input: "a", options: { consolePort: "none" } })).toMatchObject({ output: "", r0: 0 });
  expect(() => run("halt", { options: { consolePort: "256" } })).toThrow("0 to 0xff");
});

test("an instruction that waits for input has done nothing yet", () => {
  const console = new Console(() => undefined);
  const processor = cdm8eTarget.boot(build("asect 0;ldi r0, 9;setsp 0x7d;popall;halt"), createEnvironment(console));
  const values = () => processor.registers().map(({ value }) => value);
  expect([advance(processor, 9).reason, values()]).toEqual(["input", [9, 0, 0, 0, 0x7d, 0, 4]]);
  console.supply(Uint8Array.of(65));
  expect([advance(processor, 9).reason, values(), processor.steps]).toEqual(["halted", [0, 0, 65, 0, 0x81, 0, 5], 4]);
});

test.each(["osix 1", "dc 0xdc", "dc 0xde"])("%s is an opcode fault, with the calls that led to it", (text) => {
  const { fault } = run(`jsr f;halt;f: inc r0;${text}`);
  expect([fault?.kind, fault?.position, fault?.calls.map(({ name }) => name)]).toEqual(["opcode", 5, ["f", "main"]]);
});

test("a program with no halt is warned of once", () => {
  expect(run("inc r0", { maxSteps: 5_000_000 }).warnings.map(({ code }) => code)).toEqual(["empty-memory"]);
});

test("a program with no code at all is a fault", () => {
  expect(run("", { maxSteps: 100 })).toMatchObject({ status: "fault", steps: 0 });
});

describe("external interrupts", () => {
  const HANDLERS = ["two: ldi r3, '2';stv r3, 0x7f;rti", "five: ldi r3, '5';stv r3, 0x7f;rti"].join(";");
  const raise = (main: string, ...requests: [number, number][]) =>
    run(`${main};${HANDLERS};asect 0xffe8;dc two, 0, 0;asect 0xfff4;dc five, 0, 0`, {
      interrupts: requests.map(([step, level]) => ({ step, level })),
    });

  test("wait while I is clear, and then the lowest vector goes first", () => {
    expect(raise("inc r0;inc r0;halt", [1, 5]).output).toBe("");
    expect(raise("inc r0;inc r0;ei;halt", [0, 5], [1, 2])).toMatchObject({ output: "25", r0: 2, sp: 0, ps: 0x80 });
  });

  test("are named in a trace, at the handler's first instruction", () => {
    const told: string[] = [];
    run(`ei;halt;${HANDLERS};asect 0xffe8;dc two, 0, 0`, {
      interrupts: [{ step: 0, level: 2 }],
      trace: (instruction, [account]) => account?.includes("vector 2") && told.push(instruction.text),
    });
    expect(told).toEqual(["ldi r3, 0x32"]);
  });

  test("keep the flags of the program", () => {
    expect(raise("ei;dec r0;inc r1;dec r0;halt", [12, 2])).toMatchObject({ output: "2", r0: 254, ps: 0x89 });
  });

  test("end a wait, and return to the instruction after it", () => {
    expect(raise("ei;wait;inc r0;wait;inc r0;halt", [500, 5])).toMatchObject({ status: "halted", output: "5", r0: 1 });
  });

  test("do not end a halt, or a wait with I clear", () => {
    expect([raise("ei;halt", [500, 5]).output, raise("wait", [500, 5]).output]).toEqual(["", ""]);
  });

  test("have eight levels", () => expect(() => raise("halt", [0, 8])).toThrow("vectors 0 to 7"));
});
