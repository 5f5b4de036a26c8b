import { expect, test } from "vitest";
import { assemble, build, randomSource, TARGETS } from "./harness.js";

const { b6900 } = TARGETS;
const [format] = b6900.formats;
const load = (text) => format.read([{ name: "test.code", bytes: new TextEncoder().encode(text) }], {});

test.each([
  ["ADDD", "did you mean 'ADD'?"],
  ["ADD 1", "ADD takes no operands"],
  ["ISOL 3", "write ISOL G, L"],
  ["LT8 256", "from 0 to 255"],
  ["LT8 -1", "from 0 to 255"],
  ["LT48 549755813888", "add .0"],
  ["LT48 1e69", "too large for a single"],
  ["LT48 1e-999999999999", "too small for a single"],
  ["VALC (3,2)", "set the level with .proc"],
  [".proc p, 4 | VALC (2,2048)", "the largest is 2047"],
  ["VALC x | .equ x, (2,2)", "before its .equ"],
  ["NAMC PUTIN", "did you mean 'PUTINT'?"],
  ["p: NAMC p", "declare the procedure with MPCW"],
  ["PUTINT: NOOP", "name of an intrinsic"],
  ["a: NOOP | .segment s | BRUN a", "stays within its segment"],
  ["NOOP | a: LT8 half(a)", "put .align"],
  ["LT8 half(a) | ADDD | a: NOOP", "did you mean 'ADD'?"],
  ["MCHR", "after EXSD"],
  ['.string s, "x" | NOOP', "belongs in a code segment"],
  [".word 1", "belongs in a data area"],
  [".data d, double | .word 1", "pairs of words"],
  ["HEYU", "needs -t b6500"],
  ["; nothing", "nothing to assemble"],
])("%s is rejected", (text, words) => {
  const { value, diagnostics } = assemble(text);
  expect(value).toBeUndefined();
  expect(diagnostics.map(({ message, help }) => `${message} ${help}`)).toEqual([expect.stringContaining(words)]);
});

test("a program may use the names of the intrinsics that serve compiled code", () => {
  expect(build("READINT: BRUN READINT").labels.get("READINT")).toBe(6 * 0x10000);
});

test("a listing shows each operator's own syllables, and names as couples, values and places", () => {
  const text = b6900.listing(build(".equ x, (2,4) | .equ k, -7 | ZERO | a: VALC x | LIT k | STAG"));
  expect(text.replace(/ +/g, " ").split("\n").slice(2)).toEqual([
    "0x10000.0 b0 3 ZERO",
    "0x10000.1 1004 4 a: VALC x",
    "0x10000.3 be 400000000007 5 LIT k",
    "0x10002.0 95b4 6 STAG",
    ...["", "Symbols", "(2,4) x", "-7 k", "0x10000.1 a", ""],
  ]);
});

test("the disassembler splits couples by the level in the PCW that leads to them", () => {
  const text = b6900.disassemble(build("MPCW p | VALC (2,2050) | EXIT | .proc p, 6 | VALC (6,2) | NAMC PUTINT | EXIT"));
  // The two VALCs have the same bits.
  expect(text).toMatch(/VALC \(2,2050\).*1802\n[^]*\.proc \w+, 6\n\s+VALC \(6,2\).*1802\n\s+NAMC PUTINT/);
});

test.each(["b6900", "b6500"])("any areas survive %s's disassembler and its code file", (model) => {
  const below = randomSource(2);
  const target = TARGETS[model];
  const list = (item) => Array.from({ length: 1 + below(60) }, item).join(", ");
  const syllable = () => [below(256), below(256), 0, 0xff, 0xbf, 0xa2, 0x95, 0xd2][below(8)];
  const word = () => `${below(8)}:0x${below(2 ** (1 + below(48))).toString(16)}`;
  for (let trial = 0; trial < 60; trial++) {
    const { image } = build(
      `.edit e | .syl ${list(syllable)} | .segment a | MPCW p | .syl ${list(syllable)} | .proc p, ${below(32)} | .syl ${list(syllable)}
      .data d | .word ${list(word)}, 0.1 | .string s, "a\\"b;\\n" | .segment b | .data f, double | .double 0.1`,
      model,
    );
    expect(build(target.disassemble({ image }), model).image).toEqual(image);
    const bytes = new TextEncoder().encode(target.formats[0].write({ image }).value.replaceAll("\n", "\r\n"));
    expect(target.formats[0].read([{ name: "test.code", bytes }], {}).value.image).toEqual(image);
  }
});

test.each([
  ["B6900 code file code 1 3dfffffffffff", "ends where"],
  ["B6900 code file code 1 0dfffffffffff end", "has tag 3"],
  ["B6900 code file code 99999999 end", "does not fit"],
  ["B6900 code file code 1 3dffffffffff end", "13 hexadecimal digits"],
  ["B6500 code file code 1 3dfffffffffff end", "is for the B6500"],
])("the code file %j is rejected", (text, words) => {
  expect(load(text).diagnostics[0].message).toContain(words);
});
