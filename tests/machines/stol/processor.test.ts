import { describe, expect, test } from "vitest";
import { combine, shift } from "../../../machines/stol/alu.js";
import { stolTarget } from "../../../machines/stol/target.js";
import { advance } from "../../../runtime/advance.js";
import { Console } from "../../../runtime/console.js";
import { createEnvironment } from "../../../runtime/environment.js";
import { build, run } from "./harness.js";

const EDGES = [0, 1, 2, 0x00ff, 0x4000, 0x5a5a, 0x7fff, 0x8000, 0x8001, 0xc000, 0xffff];
const signed = (value: number) => (value << 16) >> 16;
const outcome = (value: number, c: boolean, v: boolean) =>
  ((Number(c) * 8 + Number(v) * 4 + (value >> 15) * 2 + Number(value === 0)) << 16) | value;

test("sums and differences set the flags that whole-number arithmetic gives", () => {
  for (const [opcode, sign] of [
    [5, -1],
    [7, 1],
  ] as const) {
    for (const [a, b] of EDGES.flatMap((a) => EDGES.map((b) => [a, b] as const))) {
      for (const carry of [0, 1]) {
        const unsigned = a + sign * (b + carry);
        const result = unsigned & 0xffff;
        const overflow = signed(a) + sign * (signed(b) + carry) !== signed(result);
        expect(combine(opcode, a, b, carry * 8)).toBe(outcome(result, unsigned !== result, overflow));
      }
    }
  }
});

/** The manual's 3.7, one place at a time. */
function shiftSlowly(name: string, start: number, count: number, carryIn: boolean) {
  const throughCarry = name === "rlc" || name === "rrc";
  let [value, c, v] = [start, throughCarry && carryIn, false];
  for (let step = 0; step < count; step++) {
    const left = ["asl", "rol", "rlc"].includes(name);
    const out = left ? value >> 15 : value & 1;
    const into = throughCarry ? Number(c) : name.startsWith("ro") ? out : name === "asr" ? value >> 15 : 0;
    const next = left ? ((value << 1) & 0xffff) | into : (value >> 1) | (into << 15);
    c = throughCarry ? out === 1 : !name.startsWith("ro") && (c || out === 1);
    v ||= name === "asl" && next >> 15 !== value >> 15;
    value = next;
  }
  return outcome(value, c, v);
}

test.each(["lsr", "asl", "asr", "rol", "ror", "rlc", "rrc"].map((name, index) => [name, index + 1] as const))(
  "%s agrees with that many single shifts",
  (name, kind) => {
    const cases = EDGES.flatMap((value) => Array.from({ length: 72 }, (_, n) => [value, n >> 1, n & 1] as const));
    expect(cases.map(([value, count, c]) => shift(kind, value, count, c * 8))).toEqual(
      cases.map(([value, count, c]) => shiftSlowly(name, value, count, c === 1)),
    );
  },
);

describe("external interrupts", () => {
  const handlers = [2, 5, 7].map(
    (p) => `/org ${0xe0 + 2 * p}\nba on${p}\n/org ${0x9000 + 8 * p}\non${p}: mov (r0),'${p}'\nrtp`,
  );
  const setMask = "/org 0xf0\nba mask\n/org 0xa000\nmask: andsr r2,0xff8f\norsr r2,r1\nrtp";
  const system = (body: string) => [...handlers, setMask, "/org 0x8000\nmov r0,0x100", body].join("\n");
  const raise = (step: number, ...levels: number[]) => ({ interrupts: levels.map((level) => ({ step, level })) });

  test("go to their vector in system mode, pushing the instruction not yet run", () => {
    const { registers, processor } = run("nop\nnop\nhalt", raise(1, 3));
    expect(registers).toMatchObject({ pc: 0xe6, sr: 0x8000, ssp: 0x7fff, psp: 0x7000 });
    expect(processor.peek(0x7fff)).toBe(0x8001);
  });

  test("wake a halt and return to it", () => {
    const { output, registers } = run(system("mov (r0),'a'\nhalt\nmov (r0),'b'"), raise(500, 2));
    expect([output, registers.pc, registers.sr]).toEqual(["a2", 0x8004, 0x0f00]);
  });

  test("are served highest first, in whatever order they came", () => {
    expect(run(system("nop\nhalt"), raise(1, 5, 7, 2)).output).toBe("752");
  });

  test("wait while they are below the mask", () => {
    const body = "mov r1,0x50\ntrap 0\nmov (r0),'a'\nmov r1,0\ntrap 0\nmov (r0),'b'\nhalt";
    expect(run(system(body), raise(7, 2, 5)).output).toBe("5a2b");
  });

  test("have eight priorities", () => {
    expect(() => run("halt", raise(0, 8))).toThrow("0 to 7");
  });
});

test("a write that would change ROM is ignored, with one warning", () => {
  const { warnings, registers } = run("mov r1,x\ncmp (r1),1\nmov (r1),1\nmov (r1),2\nmov r2,(r1)\nhalt\nx: dw 9");
  expect(registers.r2).toBe(9);
  expect(warnings).toMatchObject([{ code: "rom-write", position: 0x8003 }]);
});

test.each(["0xf000", "0x6011", "0x3011", "0x1000", "0x0c00", "0xd400"])("%s faults and changes nothing", (word) => {
  expect(run(`nop\ndw ${word}`)).toMatchObject({ fault: { kind: "opcode", position: 0x8001 }, steps: 1 });
});

test("an instruction that reads two keys takes neither until both are typed", () => {
  const console = new Console(() => undefined);
  const processor = stolTarget.boot(build("mov r1,0x101\ncmp (r1),(r1)\nhalt"), createEnvironment(console));
  console.supply(Uint8Array.of(1));
  expect([advance(processor, 9).reason, console.consumed, processor.position]).toEqual(["input", 0, 0x8002]);
  console.supply(Uint8Array.of(1));
  expect([advance(processor, 9).reason, console.consumed]).toEqual(["halted", 2]);
});

test("save puts back the mode, both stack pointers and a waiting request", () => {
  const processor = stolTarget.boot(build("nop\nnop\nhalt"), createEnvironment(new Console(() => undefined)));
  processor.interrupt!(1);
  const [before, restore] = [processor.registers(), processor.save()];
  processor.execute(5);
  restore();
  expect([processor.registers(), processor.steps, processor.position]).toEqual([before, 0, 0xe2]);
});
