import { expect, test } from "vitest";
import { sicTarget, sicxeTarget } from "../../../machines/sicxe/target.js";
import { runBatch } from "../../../runtime/batch.js";
import { assembled, imageOf, problemsOf, translate } from "./support.js";

const [relocatable, absolute] = sicxeTarget.formats;
const MAIN = "MAIN START 0| EXTDEF N| EXTREF SHOW|FIRST +LDA N| +JSUB SHOW|HALT J HALT|N WORD 65| END FIRST";
const SHOW = "SHOW START 0| EXTREF N| +LDA N| WD DEV| RSUB|DEV BYTE 1|GAP WORD N-DEV";
const unlinked = { options: { unlinked: true } };
const fileOf = (text: string) => ({ name: "a.obj", bytes: new TextEncoder().encode(text.replaceAll("|", "\r\n")) });
const read = (...texts: string[]) => relocatable.read(texts.map(fileOf), {});

test("the records are those that SicTools writes", () => {
  expect(relocatable.write(assembled(MAIN, unlinked)).value.split("\n")).toEqual([
    "HMAIN  00000000000E",
    "DN     00000B",
    "RSHOW  ",
    "T0000000E0310000B4B1000003F2FFD000041",
    "M00000105",
    "M00000505+SHOW",
    "E000000",
    "",
  ]);
});

test("modules assembled apart link to what they give together", () => {
  const objects = [MAIN, SHOW].map((text) => relocatable.write(assembled(text, unlinked)).value as string);
  const linked = read(...objects).value!;
  expect(imageOf(linked)).toBe("0:0310000b4b10000e3f2ffd000041" + "0310000bdf20034f000001fffff3");
  expect(imageOf(assembled([MAIN, SHOW]))).toBe(imageOf(linked));
  expect(runBatch(sicxeTarget, read(absolute!.write(linked).value as string).value!).output).toBe("A");
});

test("a D record counts from the START address, as SicTools writes it", () => {
  const text = relocatable.write(assembled("P START 10| EXTDEF N,K| +LDA N| RESB 40|N WORD 1|K EQU 5")).value as string;
  expect(text).toContain("DN     00002C");
  expect(Object.fromEntries(read(text).value!.symbols)).toMatchObject({ N: 0x3c, K: 5 });
  expect(read("HP     001000000006|DN     001003|E").value!.symbols.get("N")).toBe(0x1003);
});

test("a program with open imports does not run", () => {
  expect(() => runBatch(sicxeTarget, assembled(MAIN, unlinked))).toThrow("--unlinked");
});

test.each([
  "H^COPY  ^001000^000006|T^001000^06^001003^4C0000|E^001000",
  "H COPY 001000 000006||T 001000 06 001003 4c0000 |E 001000",
])("separators are ignored in %s", (text) => {
  expect(relocatable.recognises({ ...fileOf(text), name: "a.txt" })).toBe(true);
  expect(imageOf(read(text).value)).toBe("1000:0010034c0000");
});

test("a record that names its own section adds only the distance moved, as SICVM means it", () => {
  const { value } = sicTarget.formats[0].read([fileOf("HP     001000000003|T00100003009000|M00100104+P|E001000")], {});
  expect(imageOf(value)).toBe("1000:009000");
});

test.each([
  ["HP     000000000003|T000000030100|E", "2 bad-record"],
  ["HP     000000000003|T00000003010005", "1 bad-record"],
  ["HP     000000000003|M00000205|E", "2 bad-record"],
  ["HP     000000000003|Q|E", "2 bad-record"],
  ["HP     0FFFFF000003|E", "1 memory-full"],
  ["HP     000000000003|M00000005+NONE|E", "2 unresolved-import"],
  ["HP     000000000003|DN     000000|E|HQ     000000000003|DN     000000|E", "5 duplicate-symbol"],
])("%s is refused", (text, problem) => {
  expect(problemsOf(read(text))).toEqual([problem]);
});

test("a 12-bit address that linking pushes out of reach is an error", () => {
  expect(problemsOf(translate(" RESB 4096|S CSECT|N RESB 3000| LDA N"))).toEqual(["4 out-of-reach"]);
});
