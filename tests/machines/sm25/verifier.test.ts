import { expect, test } from "vitest";
import { programOf } from "../../../machines/sm25/module.js";
import { verify } from "../../../machines/sm25/verifier/index.js";
import { randomModule } from "./random-modules.js";
import { assembled } from "./support.js";

const CONSTANTS = `\n.integers / odd: .integer 9007199254740993 / .reals / half: .real 0.5 / .strings / s: .string "s"`;
const MAYBE = "READI / GT / BF";
const CALL = "ZERO / LA0 f / JS2";
const codes = (text: string) => verify(assembled(text + CONSTANTS)).map(({ code }) => code);

test.each([
  ["branch-into-instruction", "LA0 2 / BR / HALT"],
  ["branch-range", "LA0 s / BR"],
  ["stack-depth", `LA0 end / ${MAYBE} / ZERO / end: HALT`],
  ["stack-depth", `again: STEP / LA0 again / ${MAYBE} / HALT`],
  ["stack-underflow", "ZERO / ADD / HALT"],
  ["stack-underflow", `${CALL} / HALT / f: VALPR / RETN`],
  ["wrong-tag", "TRUE / LA0 end / BF / end: HALT"],
  ["wrong-tag", "STEP / LA1 0 / LV0 half / ST / LV1 0 / LB 2 / REM / HALT"],
  ["wrong-tag", "TRUE / LB 1 / LA0 f / JS2 / HALT / f: LV2 -8 / VALPR / RETN"],
  ["wrong-tag", "LV0 s / HALT"],
  ["undefined-word", "LB 2 / ALLOC / LA1 0 / ZERO / ST / LV1 8 / HALT"],
  ["undefined-word", `STEP / ${CALL} / VALPR / HALT / f: RETN`],
  ["offset-range", "ZERO / LV1 8 / HALT"],
  ["offset-range", "LV2 16 / HALT"],
  ["offset-range", `${CALL} / HALT / f: LV2 -8 / RETN`],
  ["offset-range", `${CALL} / HALT / f: ZERO / LV2 24 / RETN`],
  ["offset-range", `ZERO / ${CALL} / HALT / f: LV1 8 / RETN`],
  ["unaligned-offset", "ZERO / ZERO / LV1 4 / HALT"],
  ["store-range", `${CALL} / HALT / f: LA2 8 / ZERO / ST / RETN`],
  ["parameter-count", "ZERO / LB 2 / LA0 f / JS2 / HALT / f: RETN"],
  ["no-result-word", `${CALL} / HALT / f: ZERO / RVAL / RETN`],
  ["outside-call", "RETN"],
  ["no-ending", "LV0 half / LH 1"],
  ["no-ending", `${CALL} / f: RETN`],
  ["no-ending", `${CALL} / HALT / f: NEWLN`],
  ["endless-loop", `LA0 end / ${MAYBE} / spin: LA0 spin / BR / end: HALT`],
  ["block-size", "LB 2 / LB 2 / SUB / ALLOC / HALT"],
  ["not-a-string", "LA0 half / STRPR / HALT"],
  ["bad-opcode", ".byte 6"],
  ["course-abs", "READI / ABS / HALT"],
  ["course-pow", "READF / LB 2 / POW / HALT"],
  ["course-ne", "READF / ZERO / SUB / NE / HALT"],
  ["course-digits", "LV0 odd / HALT"],
])("finds %s in %s", (code, text) => {
  expect(codes(text)).toEqual([code]);
});

test.each([
  ["a variable set on one path", `STEP / LA0 end / ${MAYBE} / LA1 0 / ZERO / ST / end: LV1 0 / HALT`],
  [
    "a variable set on an earlier turn",
    `STEP / a: LA0 b / ${MAYBE} / LV1 0 / VALPR / b: LA1 0 / ZERO / ST / LA0 a / BR`,
  ],
  ["a global set by a call", `STEP / ${CALL} / LV1 0 / HALT / f: LA1 0 / ZERO / ST / RETN`],
  [
    "a variable set through its address",
    "STEP / LA1 0 / LB 1 / LA0 f / JS2 / LV1 0 / HALT / f: LA2 -8 / L / ZERO / ST / RETN",
  ],
  ["a block whose size is read", "READI / ALLOC / LA1 800 / ZERO / ST / HALT"],
  ["a deliberate missing result", `STEP / ${CALL} / VALPR / HALT / f: STEP / RVAL`],
  ["a call that never returns", `${CALL} / f: HALT`],
  ["ABS of a real and NE of an integer", "READF / ABS / READI / NE / HALT"],
])("accepts %s", (_, text) => {
  expect(codes(text)).toEqual([]);
});

test("reports independent mistakes together", () => {
  expect(codes("TRUE / VALPR / LV1 0 / VALPR / READF / ALLOC / HALT")).toEqual([
    "wrong-tag",
    "offset-range",
    "wrong-tag",
  ]);
});

test("follows a long chain of calls and a long run of loops", () => {
  const many = (line: (index: number) => string) => Array.from({ length: 900 }, (_, index) => line(index)).join("\n");
  const loops = many(
    (n) => `LA1 0 / ZERO / ST / l${n}: LA1 0 / READI / ST / LA0 l${n} / ${MAYBE} / ZERO / LA0 f${n} / JS2`,
  );
  const chain = many((n) => `f${n}: ZERO / LA0 f${n + 1} / JS2 / RETN`);
  expect(codes(`ZERO / ${loops} / HALT / ${chain} / f900: TRUE / VALPR / RETN`)).toEqual(["wrong-tag"]);
});

test("comes to a verdict on damaged modules", () => {
  for (let seed = 0; seed < 60; seed++) {
    expect(verify(programOf(randomModule(seed))).map(({ code }) => code)).not.toContain("limit");
  }
});
