import { describe, expect, test } from "vitest";
import { lineOf } from "../../../compiler/text/source.js";
import { disassemble } from "../../../machines/sm25/disassembler.js";
import { fixedPoint, programOf } from "../../../machines/sm25/module.js";
import { MODULE_FORMAT } from "../../../machines/sm25/module-format.js";
import { randomModule } from "./random-modules.js";
import { assembled, loadModule, tryAssembling } from "./support.js";

describe("the assembler", () => {
  test("writes operands high byte first, and labels as offsets from b0", () => {
    const program = assembled(`LA2 -8 / lh 300 / LA0 s + 1 / .strings / s: .string "a;b" / .reals / .real 1e-3, 2.50`);
    expect(MODULE_FORMAT.write(program).value).toBe(
      "2\n 92 255 255 255 248  42   1  44\n 90   0   0   0  33   0   0   0\n0\n2\n0.001\n2.50\n1\n 97  59  98   0   0   0   0   0\n",
    );
    expect(program.symbols.get("s")).toBe(10_032);
  });

  test("reports every mistake, with its cure", () => {
    const { diagnostics } = tryAssembling("VALPRT / LB 128 / LA0 nowere / nowhere: ADD 1 / .real 1 / LV1 nowhere");
    expect(diagnostics.map(({ span, help }) => `${lineOf(span!)} ${help}`)).toEqual([
      "1 did you mean 'VALPR'?",
      "2 use LH",
      "3 did you mean 'nowhere'?",
      "4 ADD has no operand in the code",
      "5 put .reals before it",
      "6 a label is an offset from b0: use LA0 or LV0",
    ]);
  });

  test("refuses more than memory holds", () => {
    expect(tryAssembling("LV1 0\n".repeat(11_108)).diagnostics.map(({ code }) => code)).toEqual(["memory-full"]);
  });
});

describe("the module reader", () => {
  const HALT = "1 0 0 0 0 0 0 0 0";

  test("skips words, comments and quoted text, as the course simulator does", () => {
    const { value, diagnostics } = loadModule(`// 3 words\ncode1: ${HALT}, "9" ints = 1 -7.9 0 0`);
    expect([value?.module.integers, diagnostics]).toEqual([["-7.9"], []]);
  });

  test("reads UTF-16", () => {
    expect(loadModule(Buffer.from(`\ufeff${HALT}\r\n0\r\n0\r\n0`, "utf16le")).value?.module.code).toHaveLength(8);
  });

  test.each([
    ["", "short-module"],
    [`${HALT} 0 0`, "short-module"],
    ["99999999999999999999999", "section-size"],
    [`${HALT} 6942`, "section-size"],
    [`${HALT} 0 0 0 5`, "extra-numbers"],
    ["1 41 -5 0 0 0 0 0 0 0 0 0", "oversized-byte"],
  ])("says of '%s': %s", (text, code) => {
    expect(loadModule(text).diagnostics.map((diagnostic) => diagnostic.code)).toEqual([code]);
  });
});

describe("the disassembler", () => {
  test("names calls, branches, constants and strings", () => {
    const program = assembled(`a: LA0 f / JS2 / LA0 a / BR / f: LV0 n / LA0 s / .integers / n: .integer 99
      .strings / s: .string "hi"`);
    const text = disassemble(program);
    for (const name of ["function1", "label1", "integer1", "string1"]) expect(text).toContain(`${name}:`);
    expect(text).toMatch(/LA0 string1 +; 10017 +"hi"/);
  });

  test("gives back the same module, oversized bytes and unfinished strings too", () => {
    const odd = loadModule("2 91 0 0 0 320 41 -5 90 0 0 0 26 200 0 0 80 0 1 .5 1 104 -3 300 34 92 10 200 65").value!;
    for (const program of [odd, ...Array.from({ length: 20 }, (_, seed) => programOf(randomModule(seed)))]) {
      expect(assembled(disassemble(program)).module).toEqual(program.module);
    }
  });
});

test.each([0.1, -2.5, 1e21, 1.5e-9, 5e-324, -0, 123456.789])("%d has a fixed-point form", (value) => {
  expect(fixedPoint(value)).toMatch(/^-?\d+\.\d+$/);
  expect(Number(fixedPoint(value))).toBe(value);
});
