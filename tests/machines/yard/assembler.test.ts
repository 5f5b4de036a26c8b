import { describe, expect, test } from "vitest";
import { hexOfUnits } from "../../../machines/kit/bits.js";
import { disassemble } from "../../../machines/yard/disassembler.js";
import { MONITOR, OBJ } from "../../../machines/yard/formats.js";
import { attempt, build, lines, problems } from "./harness.js";

const code = (text: string) =>
  build(lines(text))
    .image.map(({ units }) => hexOfUnits(units, 2))
    .join(" ");
const file = (text: string) => ({ name: "a", bytes: new TextEncoder().encode(text) });

test.each([
  ["MOV R1 r2", "0021"],
  ["and r1, #$ffff_ff00", "1e81"],
  ["and.not r1, #$ffff_ff00", "1681"],
  ["ld r1, 64(sp)", "b0408ad1"],
  ["ld r1, (sp) | ld r1, 0(sp)", "82d18801"],
  ["imm12 #';' | imm12 #',", "b03bb02c"],
  ["a: equ b+1 | b: equ 2 | imm12 #a", "b003"],
  ["rbsr.d (r3) | trap #7", "fc13ff07"],
  ["imm #x | x: nop", "022e000000000002"],
  ["a: imm #.x | .x: nop | b: imm #.x | .x: nop", "022e0000026e00000000000200000006"],
  ["nop | end | nonsense", "0000"],
])("%j is %s", (text, expected) => expect(code(text)).toBe(expected));

test.each([
  ["mov r0, #100", "bad-constant"],
  ["mov r0, 1", "expected"],
  ["mov pc, r0", "unknown-register"],
  ["imm12 #3 * 2", "expected"],
  ["imm12 #3*-2", "expected"],
  ["imm12 #$fg", "bad-number"],
  ["imm12 #1/0", "divide"],
  ["ld r0, 4(r1)", "bad-mode"],
  ["ld r0, 64", "bad-mode"],
  ["ld.b r0, 4(sp)", "bad-mode"],
  ["ld r0, 2(sp)", "misaligned"],
  ["ld r0, x(sp) | x: equ 4", "forward-reference"],
  ["lsl r0, #32", "out-of-range"],
  ["ldi 2", "out-of-range"],
  ["bra 3", "misaligned"],
  ["spam.and #1", "lone-spam"],
  ["x: equ x", "circular-symbol"],
  [".verify pass", "nothing-to-verify"],
  ["x: .expect x, 1", "expectation"],
  [".error", "user-error"],
])("%j is refused as %s", (text, expected) => expect(problems(lines(text))).toEqual([[expected, 1]]));

test("slips that still assemble are warnings", () => {
  const text = "nop\n imm12 #4096\n dc.b 256\n dc.w 1\n .global x\n:\n";
  expect(attempt(text).value).toBeDefined();
  const codes = ["unindented", "truncated", "truncated", "misaligned", "ignored-directive", "empty-label"];
  expect(problems(text)).toEqual(codes.map((each, index) => [each, index + 1]));
});

test("an instruction in column 1 is told to move", () => {
  expect(attempt("mov r0, r1").diagnostics[0]?.help).toContain("indent");
});

test("files share their names, and each has its own end and pool", () => {
  expect(build(" imm #5000\n end", "x: bra x").symbols.get("x")).toBe(8);
});

test("a long chain of equates is no deep recursion", () => {
  const chain = Array.from({ length: 5000 }, (_, index) => `a${index + 1} equ a${index}+1`);
  expect(build(["a0 equ 0", ...chain].join("\n")).symbols.get("a5000")).toBe(5000);
});

test("words of every kind survive disassembly, in any company", () => {
  const words = Array.from({ length: 8000 }, (_, index) => Math.imul(index * index + index, 0x9e3779b1) >>> 16);
  const image = [{ address: 1, units: [7, ...words.flatMap((word) => [word >> 8, word & 0xff])] }];
  expect(build(disassemble({ ...build(""), image })).image).toEqual(image);
});

describe("object files", () => {
  const program = build(lines('org $10 | inc r1 | dc.w 2 | dc.q 3 | ds.b 1 | dc.s "abcdefghijklmnopq"'));

  test(".obj has an item a line", () => {
    expect(OBJ.write(program).value).toContain("\n@10\nop16=4211\nwyde=0002\nquad=00000003\n@19\nbyte=61\n");
  });

  test("monitor commands have up to 16 bytes", () => {
    expect(MONITOR.write(program).value).toMatch(
      /^M 00000010 42 11 00 02 00 00 00 03\nM 00000019 61 .* 70\nM 00000029 71\n$/,
    );
  });

  test.each([OBJ, MONITOR])("$name reads back, and is not mistaken for assembly", (format) => {
    const text = (format.write(program).value as string).replaceAll("\n", " \r\n");
    expect([format.recognises!(file(text)), format.recognises!(file("M nop\nbyte equ 1"))]).toEqual([true, false]);
    expect(format.read!([file(text)], {}).value?.image).toEqual(program.image);
  });

  test("damage is reported at each line", () => {
    expect(OBJ.read!([file("@0\nop16=12\nword=1234\n")], {}).diagnostics).toHaveLength(2);
  });

  test("checks are not dropped in silence", () => {
    expect(OBJ.write(build(lines("nop | .verify pass"))).diagnostics).toMatchObject([{ code: "checks-dropped" }]);
  });
});
