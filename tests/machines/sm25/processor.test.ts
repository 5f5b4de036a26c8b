import { describe, expect, test } from "vitest";
import { UsageError } from "../../../runtime/fault.js";
import { boot, run } from "./support.js";

const CONSTANTS = ` / HALT / .integers / wide: .integer 4294967297 / odd: .integer 9007199254740993
  least: .integer -9223372036854775808 / .reals / half: .real 0.5 / tiny: .real 0.0000005 / huge: .real 1e300`;
const SHOW = "LA0 no / CONDITION / BF / LB 1 / VALPR / HALT / no: ZERO / VALPR";
const truth = (condition: string) => SHOW.replace("CONDITION", condition);
const NAN = "ZERO / FTYPE / ZERO / DIV";

test.each([
  ["LB -7 / LB 2 / DIV", "-3"],
  ["LB -7 / LB 2 / REM", "-1"],
  ["LB -4 / ZERO / MUL / FTYPE", "0.0"],
  ["LB -4 / LB 2 / REM / FTYPE", "0.0"],
  ["LV0 half / CHS / ITYPE / FTYPE", "0.0"],
  ["ZERO / FTYPE / CHS", "-0.0"],
  ["LV0 wide / DUP / MUL", "8589934593"],
  ["LV0 odd / LB 2 / SUB", "9007199254740991"],
  ["LV0 least / LB -1 / DIV", "-9223372036854775808"],
  ["LV0 least / ABS", "-9223372036854775808"],
  ["LV0 huge / TYPE", "9223372036854775807"],
  [`${NAN} / ITYPE`, "0"],
  ["ZERO / ZERO / POW", "1"],
  ["LB -1 / LV0 odd / POW", "-1"],
  ["LV0 half / LV0 odd / POW", "0.0"],
])("%s gives %s", (code, printed) => {
  expect(run(`${code} / VALPR${CONSTANTS}`).output).toBe(` ${printed}`);
});

test("NaN counts as zero in a relation, as on the course simulator", () => {
  const answers = ["GT", "GE", "LT", "LE", "EQ", "NE"].map((op) => run(truth(`${NAN} / ${op}`) + CONSTANTS).output);
  expect(answers.join("")).toBe(" 0 1 0 1 1 0");
});

describe.each([
  ["course-abs", "LB -5 / ABS / ABS / VALPR", " 5", " 0"],
  ["course-pow", "LV0 half / LB 2 / POW / VALPR", " 0.25", "tag"],
  ["course-ne", truth("LV0 tiny / NE"), " 0", " 1"],
  ["course-digits", "LV0 odd / VALPR", " 9007199254740993", " 9007199254740992"],
  ["course-digits", "READI / VALPR", " 9007199254740993", " 9007199254740992"],
  ["course-32-bits", "LB 2 / LV0 wide / POW / VALPR", " 0", " 2"],
  ["course-32-bits", "STEP / LA1 0 / LB 2 / ARRAY / LV1 0 / LV0 wide / INDEX / SPACE", "bounds", " "],
])("%s in %s", (code, text, guide, course) => {
  const outcome = (quirks: boolean) => {
    const { fault, output, warnings } = run(text + CONSTANTS, { input: "9007199254740993", options: { quirks } });
    return [fault?.kind ?? output, ...warnings.map((warning) => warning.code)];
  };
  test("follows the guide, and warns once", () => expect(outcome(false)).toEqual([guide, code]));
  test("is reproduced by --quirks", () => expect(outcome(true)).toEqual([course]));
});

test.each([
  ["TRUE / LA0 0 / BF", "tag", "found BOOL true under ADDR 10000", "push the address first"],
  ["ZERO / LB 5 / LA1 0 / ST", "tag", "found INTG 5 under ADDR", "push the address first"],
  ["LA0 0 / LB 1 / BT", "tag", "a BOOL", "test it with"],
  ["STEP / VALPR", "undefined", "found UNDF", "RVAL"],
  ["STEP / LV1 0", "undefined", "never been given a value", "store a value"],
  ["ZERO / LA1 0 / LB 1 / LA0 f / JS2 / f: LV2 -8", "tag", "found ADDR", "LA and then L"],
  ["LB 1 / ADD", "stack", "holds only INTG 1", undefined],
  ["RETN", "stack", "no call is in progress", "HALT"],
  ["LV2 16", "address", "no call is in progress", "b1"],
  ["ZERO / LA0 f / JS2 / f: ZERO / RVAL", "stack", "no word for the result", "STEP"],
  ["LB 2 / LA0 f / JS2 / f: RETN", "stack", "must pop 2 parameters", "number of parameters"],
  ["ZERO / ZERO / LB 1 / LA0 f / JS2 / f: LV1 8", "address", "outside the main program's words", "b1"],
  ["ZERO / LA0 f / JS2 / f: LV2 16", "address", "outside this call's words", "ALLOC"],
  ["LA0 half / FALSE / BT", "address", "outside the instructions", "LA0"],
  ["LA0 half / STRPR", "tag", "needs a STRG", "b0"],
  ["LH 7000 / ALLOC", "stack", "ran out of memory", "too large"],
  ["LB 2 / LB -1 / POW", "trap", "negative power -1", undefined],
])("%s is a %s fault", (code, kind, message, help) => {
  expect(run(code + CONSTANTS).fault).toMatchObject({
    kind,
    message: expect.stringContaining(message),
    help: help && expect.stringContaining(help),
  });
});

test("running off the end of the code is an address fault", () => {
  expect(run("LA0 0 / LH 1").fault).toMatchObject({ kind: "address", position: 10_008 });
});

test("character codes above 255 print as those characters", () => {
  expect(run("LA0 s / STRPR / HALT / .strings / s: .byte 8364, 55357, 56832, 233, 0").output).toBe("€😀é");
});

describe("for the debugger", () => {
  const CALL = "ZERO / STEP / LB 7 / LB 1 / LA0 f / JS2 / HALT / f: LV2 -8 / RVAL / RETN";

  test("frames and control words follow the guide's layout", () => {
    const processor = boot(CALL);
    processor.execute(6);
    expect(processor.frames()).toEqual([
      { position: 10_013, entry: 10_013, base: 10_048, start: 10_040, dynamicLink: 10_024 },
      { position: 10_011, entry: 10_000, base: 10_024 },
    ]);
    expect(processor.word(10_048)).toMatchObject({ tag: "MSCW", hex: "000000000000271c" });
    expect(processor.stack(9).map(({ tag }) => tag)).toEqual(["INTG", "MSCW", "INTG", "UNDF", "INTG"]);
  });

  test("each step is narrated, and each write reported", () => {
    const writes: number[] = [];
    const processor = boot(CALL, { onWrite: (address) => writes.push(address) });
    processor.execute(7);
    const account = processor.narrate!();
    processor.execute(1);
    expect([account(), writes.at(-1)]).toEqual([["set the result to INTG 7"], 10_032]);
  });

  test("a saved state comes back, even after a halt", () => {
    const processor = boot(CALL);
    processor.execute(6);
    const [registers, restore] = [processor.registers(), processor.save()];
    expect(processor.execute(1000)).toBe(true);
    restore();
    expect([processor.registers(), processor.steps, processor.depth]).toEqual([registers, 6, 1]);
    expect(processor.execute(0)).toBe(false);
  });

  test("only words on the stack can be edited", () => {
    const processor = boot(CALL);
    processor.execute(1);
    processor.setWord(10_024, "2.5");
    expect(processor.word(10_024)).toMatchObject({ tag: "FLOT", hex: "4004000000000000" });
    expect(() => processor.setWord(10_000, "1")).toThrow(UsageError);
    expect(() => processor.setWord(10_024, "x")).toThrow(UsageError);
  });
});
