import { describe, expect, test } from "vitest";
import { imageBytes, programOf, WORD_SIZES } from "../../../machines/smite/configuration.js";
import { disassemble } from "../../../machines/smite/disassembler.js";
import { listing } from "../../../machines/smite/listing.js";
import { OBJECT_MODULE, readModule } from "../../../machines/smite/object-module.js";
import { build, hexOf, problems, seeded } from "./harness.js";

const EXAMPLE = "LIT 5 LIT -7 ADD HALT";

test("literals follow their opcode word, in either byte order", () => {
  expect(hexOf(imageBytes(build(EXAMPLE, 4)))).toBe("c7417d0005000000f9ffffff");
  expect(hexOf(imageBytes(build(EXAMPLE, 4, true)))).toBe("007d41c700000005fffffff9");
});

test.each([
  [2, 2, "ARSHIFT", "EQ"],
  [4, 5, "CALL", "POP"],
  [8, 10, "ARSHIFT", "EQ"],
  [16, 21, "CALL", "POP"],
  [32, 42, "ARSHIFT", "EQ"],
])("at word size %i, %i opcodes and then %s fit in a word, but not %s", (wordSize, slots, small, large) => {
  const size = (last: string) => imageBytes(build("ADD ".repeat(slots) + last, wordSize)).length;
  expect([size(small), size(large)]).toEqual([wordSize, 2 * wordSize]);
});

test.each([
  ["LIT", "expected"],
  ["LIT 1+2", "expected"],
  ["LIT 12x", "bad-number"],
  ["LIT 'ab'", "bad-character"],
  ["LIT 0x10000000000000000", "out-of-range"],
  ["LIT nowhere", "undefined-symbol"],
  ["ADDD", "unknown-instruction"],
  [".wrod 1", "unknown-directive"],
  [".byte 256", "out-of-range"],
  [".byte 1 HALT", "expected"],
  ["a: .space a", "expected"],
  ["a: a: HALT", "duplicate-symbol"],
  ["WORD_SIZE: HALT", "reserved-name"],
])("%j is refused as %s", (text, code) => expect(problems(text)).toEqual([[code, 1]]));

test("every mistake is reported at once, and a misalignment only once", () => {
  expect(problems(".byte 1\nPOP\nPOP\nLIT x\nFOO")).toEqual([
    ["unaligned", 2],
    ["undefined-symbol", 4],
    ["unknown-instruction", 5],
  ]);
  expect(problems(".space 0x100000\nHALT")).toEqual([["memory-full", 2]]);
});

test.each(WORD_SIZES)("any bytes disassemble and assemble back at word size %i", (wordSize) => {
  const random = seeded(wordSize);
  for (let round = 0; round < 30; round++) {
    const bigEndian = round % 2 === 1;
    const code = Uint8Array.from({ length: random(40 * wordSize) }, () =>
      random(3) > 0 ? 0 : random(2) ? random(32) : random(256),
    );
    const text = disassemble(programOf({ wordSize, bigEndian }, code));
    expect(hexOf(imageBytes(build(text, wordSize, bigEndian)))).toBe(hexOf(code));
  }
});

test("the listing shows a word and its literals beside the line that opens it", () => {
  expect(listing(build("start: LIT 5\nHALT", 2))).toMatch(
    /^0x00000 +07c7 +1 {2}start: LIT 5\n0x00002 +0005\n +2 {2}HALT\n/,
  );
});

describe("object modules", () => {
  const MODULE = "534d4954450000040c000000c7417d0005000000f9ffffff";
  const file = (hex: string, before = "") => ({
    name: "a.obj",
    bytes: Buffer.concat([Buffer.from(before), Buffer.from(hex, "hex")]),
  });

  test("are written as the reference writes them", () => {
    expect(hexOf(OBJECT_MODULE.write(build(EXAMPLE, 4)).value as Uint8Array)).toBe(MODULE);
  });

  test.each([file(MODULE), file(`${MODULE}ffff`, "#!/usr/bin/env smite\n"), file(MODULE.slice(10), "smite")])(
    "are read with their own word size",
    (module) => {
      const { value } = readModule([module]);
      expect([OBJECT_MODULE.recognises!(module), value!.wordSize, imageBytes(value!).length]).toEqual([true, 4, 12]);
    },
  );

  test.each([
    ["534d4954450a000404000000", "does not start"],
    ["534d4954450002040400000001020304", "ENDISM is 2"],
    ["534d495445000003040000", "WORD_SIZE is 3"],
    ["534d49", "inside its header"],
    ["534d495445000004ffffffff", "do not fit"],
    [MODULE.slice(0, -2), "promises 12 bytes, but it has 11"],
  ])("%s is refused: %s", (hex, cause) => {
    expect(OBJECT_MODULE.recognises!(file(hex))).toBe(true);
    expect(readModule([file(hex)]).diagnostics[0].message).toContain(cause);
  });

  test("are not confused with assembly", () => {
    expect(OBJECT_MODULE.recognises!({ name: "a.s", bytes: Buffer.from("smite: HALT") })).toBe(false);
  });
});
