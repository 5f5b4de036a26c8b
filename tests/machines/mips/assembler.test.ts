import { describe, expect, test } from "vitest";
import { showDiagnostic } from "../../../compiler/text/frame.js";
import { lineOf, textOf } from "../../../compiler/text/source.js";
import { hexOfUnits } from "../../../machines/kit/bits.js";
import { textDump } from "../../../machines/mips/dumps.js";
import { INSTRUCTIONS } from "../../../machines/mips/instructions.js";
import { mipsTarget } from "../../../machines/mips/target.js";
import { assemble, build, createRandom } from "./support.js";

const words = (...given: Parameters<typeof build>) =>
  textDump(build(...given))
    .words.map((word) => (word >>> 0).toString(16).padStart(8, "0"))
    .join(" ");

test("the table has MARS's 155 basic forms", () => expect(INSTRUCTIONS).toHaveLength(155));

describe("gives the bytes that MARS 4.5 gives", () => {
  test.each([
    ["l.s $f14, 0($t0)", "3c010000 00280821 c42e0000"],
    ["lwc1 $f14, 0($t0)", "c50e0000"],
    ["lw $4, 2147483647($17)", "3c018000 00310821 8c24ffff"],
    [".eqv N 5|li $t1, -N", "2409fffb"],
    [".macro m|li $t0, LATE|.end_macro|.eqv LATE 4|m", "24080004"],
    [".macro m(%x)|l: li $t0, -%x|b l|.end_macro|m(4)|m 5", "2408fffc 0401fffe 2408fffb 0401fffe"],
    [".data:|x: .word 1|.text:|add: lw $t0 x", "3c011001 8c280000"],
    [".extern a 3|.extern b 4|la $t1, b", "3c011000 34290003"],
    [".macro m(%a,%b,%c)|la $t0,%a %b %c|.end_macro|x: m(x+4)", "3c010040 34280004"],
    ["x: la $t3,x,+4", "3c010040 342b0004"],
    [".macro m(%a?)|li $t0,%a?|.end_macro|m(4)", "24080004"],
    [".eqv A|li $0x1,1", "24010001"],
  ])("%s", (text, expected) => expect(words(text)).toBe(expected));

  test.each([
    [String.raw`.data|.asciiz "\n`, "0a00"],
    [`.data|.asciiz "abc`, "616200"],
    [String.raw`.data|.byte 09 010 5-3 '\101' '#' 4294967297`, "090805fd412301"],
    [".data|.byte 1|x: .word x, x", "010000000100011004000110"],
    [".kdata|.byte 1|.word 2", "010000000000000002000000"],
    [".data|.byte 1 2|.data 0x10010000|.space 1|.byte 9|8", "010908"],
    [".data|.byte 1|x: byte 7:3|$f0|9", "0107070709"],
  ])("%s", (text, expected) => expect(hexOfUnits(build(text).image[0].units, 2)).toBe(expected));
});

test("a file goes on in kernel text if the one before ended there, as in MARS", () => {
  expect(words(["nop|.ktext|nop", "li $t0, 1|k: nop|.text|la $t1, k"])).toBe("00000000 3c018000 34290008");
});

test("files share only their global labels", () => {
  expect(words(["x: jal f|j x", ".globl f|x: nop|f: j x"])).toBe("0c100003 08100000 00000000 08100002");
  expect(assemble(["jal f", "f: nop"]).diagnostics[0].help).toContain(".globl f");
});

test.each([
  ["addd $t0, $t1, $t2", "addd", "did you mean 'add'?"],
  ["add $t0, $t1, t2", "t2", "'$t2'"],
  ["move $t0, $s8", "$s8", "$fp"],
  ["j $ra", "$ra", "'jr'"],
  ["li $t0, x|x:", "x", "'la'"],
  ["li $t0, 1 ; one", ";", "#"],
  ["li.s $f0, 1.5", "li.s", ".float"],
  ["SIZE = 4", "SIZE", ".eqv"],
  [".data|total .word 1", ".word", "'total:'"],
  [".data|.asciiz “hi”", "“", "straight quotes"],
  [".word 1", ".word", ".data"],
  ["loop: j lopo", "lopo", "'loop'"],
])("%s is refused with a cure", (text, marked, cure) => {
  const [error] = assemble(text).diagnostics;
  expect(textOf(error.span!)).toBe(marked);
  expect(error.help).toContain(cure);
});

test.each([
  [".data|x: word 0:9", "'word' is ignored"],
  ["c.eq.s 9, $f0, $f1", "9 is taken for 1"],
  [".eqv A", "this .eqv is ignored"],
])("%s assembles, as in MARS, but with a warning", (text, words) => {
  expect(assemble(text).diagnostics).toMatchObject([{ severity: "warning", message: expect.stringContaining(words) }]);
});

test("refuses words after .end_macro, and nothing else because of them", () => {
  expect(assemble(".macro m|nop|.end_macro m|m").diagnostics.map(({ span }) => lineOf(span!))).toEqual([3]);
});

test("a frame names each file that it moves to", () => {
  const [error] = assemble(
    '.include "m.inc"|m(40)',
    {},
    { "m.inc": ".macro m(%n)|sll $t0, $t0, %n|.end_macro" },
  ).diagnostics;
  expect(showDiagnostic(error).match(/(?<=--> ).*/g)).toEqual(["a.s:2:3", "m.inc:2:1", "a.s:2:1"]);
});

test("reports every error, through macros and includes", () => {
  const files = { "m.inc": ".macro twice(%n)|sll $t0, $t0, %n|j nowhere|.end_macro" };
  const { diagnostics } = assemble('.include "m.inc"|twice(40)|bad|twice(1, 2)', {}, files);
  const places = diagnostics.map(({ span, notes = [] }) =>
    [span!, ...notes.map((note) => note.span)].map((each) => `${each.source.name}:${lineOf(each)}`).join(" "),
  );
  expect(places).toEqual(["a.s:2 m.inc:2 a.s:2", "a.s:3", "a.s:4", "m.inc:3 a.s:2"]);
});

const doubling = (define: (level: number) => string) =>
  Array.from({ length: 40 }, (_, level) => define(level)).join("|");

test.each([
  ["recursion", ".macro m|m|.end_macro|m", "macro"],
  ["a circle of names", ".eqv A B|.eqv B A|li $t0, A", "circular-symbol"],
  ["a file that includes itself", '.include "self"', "include"],
  ["names that double", `${doubling((n) => `.eqv A${n} A${n + 1} A${n + 1}`)}|.data|A0`, "limit"],
  ["a number that never ends", `li $t0, ${"1".repeat(200_000)}x`, "bad-number"],
  ["a huge repeat", ".data|.word 0:2000000000", "memory-full"],
])("refuses %s", (_, text, code) => {
  expect(assemble(text, {}, { self: '.include "self"' }).diagnostics[0].code).toBe(code);
});

test("any words of text and bytes of data disassemble and assemble back", () => {
  const random = createRandom(5);
  const word = () => INSTRUCTIONS[random(155)].bits | (random(2 ** 26) & random(2 ** 26) & (random(2) ? -1 : 0x31));
  const numbers = (make: () => number) => Array.from({ length: 1500 }, make).join(" ");
  const program = build(`.inst ${numbers(word)}|.data 0x10010001|.byte ${numbers(() => random(3) * random(60))}`);
  const text = mipsTarget.disassemble(program);
  expect(text).toMatch(/^L\w+: /m);
  expect(build(text).image).toEqual(program.image);
});

test.each(["ihex", "hextext", "binarytext", "hex"])("reads back the format %s", (name) => {
  const program = build(`li $t0, 0x12345678|x: j x${name === "ihex" ? "|.data 0x1001fff0|.word 7:9" : ""}`);
  const text = mipsTarget.formats.find((each) => each.name === name)!.write(program).value as string;
  const file = { name: "p", bytes: new TextEncoder().encode(`\ufeff${text.replaceAll("\n", "\r\n")}`) };
  const reader = mipsTarget.formats.find((each) => each.recognises?.(file));
  expect(reader?.read?.([file], {}).value?.image).toEqual(program.image);
});
