import { describe, expect, test } from "vitest";
import { disassemble } from "../../../machines/stol/disassembler.js";
import { LCODE } from "../../../machines/stol/lcode.js";
import { attempt, build, problems } from "./harness.js";

const words = (text: string) => Array.from(build(text).image[0]!.units, (word) => word.toString(16)).join(" ");
const read = (text: string) => LCODE.read!([{ name: "a.lcode", bytes: new TextEncoder().encode(text) }], {});

test("the start-up code assembles to the words printed in the manual's 1.3", () => {
  expect(words("mov sp,0x7000\npspw sp\nmov sp,0x8000\npush sp\nrtp")).toBe("c4f0 7000 190f c4f0 8000 110f d0f");
});

test.each([
  ["br @+3", "3"],
  ["br 3+@", "3"],
  ["br @-1", "0 ffff"],
  ["HALT.Z", "40 0"],
  ["br x\nx:", "0 2"],
  ["/define one 1\nmov r1,one", "c410 1"],
  ["mov (r1+0),(r2-1)", "cf12 ffff 0"],
  ["dw '\\101',-'a',\"é\"", "41 ff9f c3 a9"],
])("%j is %s", (text, expected) => expect(words(text)).toBe(expected));

test.each([
  ["mov r1", "operand-count"],
  ["mvo r1,r2", "unknown-instruction"],
  ["add.z r1,r2", "bad-condition"],
  ["nop.z", "bad-condition"],
  ["br.q @", "unknown-condition"],
  ["asl (r1),1", "bad-mode"],
  ["asl r1,16", "out-of-range"],
  ["x: asl r1,x", "bad-mode"],
  ["trap 8", "out-of-range"],
  ["x: mov r1,x+1", "expected"],
  ["/define a b", "expected"],
  ["sp: nop", "reserved-name"],
  ["a: b: nop", "second-label"],
  ["mov r1,'ab'", "bad-character"],
  ["res 0x8001", "memory-full"],
])("%j is refused as %s", (text, code) => expect(problems(text)).toEqual([[code, 1]]));

test("all mistakes are reported at once, and code may not follow /bss", () => {
  expect(problems("br nowhere\nmov r1,70000\n/bss\nnop")).toEqual([
    ["undefined-symbol", 1],
    ["truncated", 2],
    ["code-in-bss", 4],
  ]);
  expect(attempt("loop: br lop").diagnostics[0]?.help).toBe("did you mean 'loop'?");
});

test("each file has its own /bss, and both segments go on from the last file", () => {
  const { symbols } = build("nop\n/bss\na: res 3", "f: ret\n/bss\nb: res 1");
  expect(Object.fromEntries(symbols)).toEqual({ a: 0x200, f: 0x8001, b: 0x203 });
});

test("words of every kind survive disassembly", () => {
  for (const extension of [0, 3, 0x1234]) {
    for (let start = extension === 3 ? 0 : 5; start < 0x10000; start += 0x2000) {
      const firsts = Array.from({ length: 0x2000 / 16 }, (_, index) => (start + 16 * index + (index % 3) * 5) & 0xffff);
      const image = [{ address: 0x8000, units: firsts.flatMap((word) => [word, extension]) }];
      expect(build(disassemble({ ...build(""), image })).image).toEqual(image);
    }
  }
});

describe(".lcode", () => {
  test("is written as stolas writes it", () => {
    expect(LCODE.write(build("mov r0,0x100\nmov (r0),'A'\nhalt\ndw 1,2,3")).value).toBe(
      "v3.0 hex words addressed\n0000: c400 0100 c800 0041 0000 0000 0001 0002\n0008: 0003\n",
    );
  });

  test("keeps vectors and a boot ROM", () => {
    const program = build("/org 0\nnop\n/org 0xf0\nrtp\n/org 0x8000\nhalt");
    const { image, entry } = read(LCODE.write(program).value as string).value!;
    expect([image, entry]).toEqual([program.image, 0]);
  });

  test("keeps the low 16 bits of a long word, whatever the line ends", () => {
    expect(read("\ufeffv3.0 hex words addressed\r\n0000:\tC400 fffffffe").value?.image).toEqual([
      { address: 0x8000, units: [0xc400, 0xfffe] },
    ]);
  });

  test.each(["", "v2.0 raw\n1 2", "v3.0 hex words addressed\n0000: c4g0"])("refuses %j", (text) => {
    expect(read(text).diagnostics).toMatchObject([{ severity: "error", phase: "load" }]);
  });
});

test("an octal escape takes three digits even when they make more than a byte", () => {
  expect(Array.from(build(String.raw`dw "\7771",'\400'`).image[0].units)).toEqual([0o777, 0x31, 0o400]);
});
