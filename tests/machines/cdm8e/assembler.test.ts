import { describe, expect, test } from "vitest";
import { LOGISIM_IMAGE, RAW_IMAGE } from "../../../machines/cdm8e/images.js";
import { writeObject } from "../../../machines/cdm8e/object-file.js";
import { cdm8eTarget } from "../../../machines/cdm8e/target.js";
import { attempt, build, problems, showImage } from "./harness.js";

test.each([
  ["asect 0;x: br x;nop;nop x;rannum", "0:eeffef00effbdf"],
  ["asect 0;if: end, do: ldi r0, 007;jmp end", "0:d007dd0000"],
  ["asect 0;ldi r1, '#';ldi r2, \",\";dc \"é\\101\", 'z'", "0:d123d22cc3a9417a"],
  ["asect 0;if;is z;inc r0;else;fi", "0:e1028c"],
  ["asect 0;do;do;continue;until z;break;until cs", "0:ee01e1fdee03e3f9"],
  ["asect 0;ldi r0, 5 - t.b;dc t.b;tplate t;a: dc a, 1;b:", "0:d00203"],
  ["asect 0;goto z, far;goto z, near;asect 0x84;near:;asect 0x200;far:", "0:e104dd0002e07e"],
  ["asect 0;f: ext;jsr f;x:;rsect a;f> jmp x;rsect a;y: jmp y", "0:d60300dd0300dd0600"],
  ["asect 0;f: ext;dc f;rsect a;f> goto z, f;do;until z", "0:0200e104dd0200e1ff"],
  ["macro skip/1;b$1 out';dc \"$1'\", '?';out':;mend;asect 0;skip z;skip lt", "0:e0052431273feb052431273f"],
  ["macro tst/1;inc $1;mend;macro add/1;add $1, $1;mend;asect 0;tst r1;add r1;add r0, r1", "0:8d1511"],
  ["asect 0;halt;end.;not assembly at all", "0:d4"],
])("%s", (text, image) => expect(showImage(build(text))).toBe(image));

test.each([
  ["halt", "no-section", 1],
  ["asect 0;add r0", "expected", 2],
  ["asect 0;add r0, r4", "unknown-register", 2],
  ["asect 0;HALT", "unknown-instruction", 2],
  ["asect 0;clr r0, r1", "macro-arity", 2],
  ["asect 0;ldi r0, 256", "out-of-range", 2],
  ['asect 0;ldi r0, "é"', "out-of-range", 2],
  ["asect 0;x: dc x + x", "relative-operand", 2],
  ["asect 0;x: ds x", "expected", 2],
  ["asect 0;x:;x:", "duplicate-symbol", 3],
  ["asect 0;x: ext;ldi r0, x", "relative-operand", 3],
  ["asect 0;x: ext;br x", "far-branch", 3],
  ["asect 0;x: ext;jmp x", "unresolved-ext", 3],
  ["asect 0;x>;asect 1;halt;rsect a;x>", "duplicate-symbol", 6],
  ["asect 0;dc 1, 2;asect 1;dc 3", "overlap", undefined],
  ["asect 0xffff;dc 1, 2", "memory-full", 2],
  ["asect 0;if;is zero;fi", "unknown-condition", 3],
  ["asect 0;while;wend", "control", 3],
  ["asect 0;do;halt", "control", 4],
  ["asect 0;save r0;halt", "control", 2],
  ["asect 0;restore", "control", 2],
  ["tplate t;halt", "template", 2],
  ["macro m/1;unique $1, r0;mend;asect 0;m r0", "unique", 5],
  ["macro m/0;inc ?t;mend;asect 0;m", "bad-macro", 5],
  ["macro m/0;m;mend;asect 0;m", "limit", 5],
  ["macro m/1;m $1$1$1$1;mend;asect 0;m x", "limit", 5],
  ["macro m/0;halt;mend;macro m/0;wait;mend", "duplicate-macro", 4],
])("%j is refused as %s", (text, code, line) => expect(problems(text)).toEqual([[code, line]]));

test("of two asects' labels the higher wins, with a warning", () => {
  const text = "asect 9;x:;asect 0;x: dc x";
  expect([problems(text), showImage(build(text))]).toEqual([[["duplicate-symbol", 2]], "0:0900"]);
});

test("a label of another rsect is explained", () => {
  expect(attempt(["asect 0;jsr f;rsect a;f: rts"]).diagnostics[0].help).toBe(
    "define it as 'f>', and declare 'f: ext' in this section",
  );
});

test("a macro library serves every file, wherever it is given", () => {
  expect(showImage(build("asect 0;twice r2", "*twice/1;shla $1;*other/0;halt"))).toBe("0:96");
});

describe("object files", () => {
  const MAIN = "asect 0;f: ext;jsr f;ldi r0, high(f + 0xfb);start> halt";
  const LIBRARY = "rsect lib;start: ext;f> ldi r0, low(f + 1);jmp start;rsect unused;missing: ext;jmp missing";
  const objectOf = (text: string) => writeObject(attempt([text], { unlinked: true }).value!);

  test("are what cocas writes", () => {
    expect(objectOf(MAIN)).toBe(
      "TARG CDM8E\nABS  00: d6 00 00 d0 00 d4\nNTRY start 05\nXTRN f: $abs 01 $abs 04:1:2+fb\n",
    );
  });

  test("link with each other and with assembly", () => {
    for (const files of [
      [MAIN, LIBRARY],
      [objectOf(MAIN), LIBRARY],
      [objectOf(MAIN), objectOf(LIBRARY)],
    ]) {
      expect(showImage(build(...files))).toBe("0:d60600d001d4d007dd0500");
    }
  });

  test.each(["DATA 00", "NAME a\nDATA 00\nREL 00", "XTRN f: $abs 01", "XTRN f: a 01"])("%j is refused", (records) => {
    expect(problems(`TARG CDM8E\n${records}`)[0][0]).toBe("bad-object");
  });
});

describe("images", () => {
  const read = (text: string) => LOGISIM_IMAGE.read!([{ name: "a.img", bytes: Buffer.from(text) }], {});

  test("Logisim's form shortens five zeros or more, and drops the last", () => {
    const program = build("asect 1;dc 7;asect 0x120;dc 0xab, 0");
    expect(LOGISIM_IMAGE.write(program).value).toBe("v2.0 raw\n00\n07\n286*00\n# 0x120\nab\n");
    expect(RAW_IMAGE.write(program).value).toHaveLength(65536);
  });

  test("counts are decimal", () => {
    expect(showImage(read("\ufeffv2.0 raw\r\n7 # c\r\n10*A\tFF").value!)).toBe(`0:07${"0a".repeat(10)}ff`);
  });

  test.each(["", "d4", "v2.0 raw\n100", "v2.0 raw\n0x1", "v2.0 raw\n65537*0"])("%j is refused", (text) => {
    expect(read(text).diagnostics).toHaveLength(1);
  });

  test("every pair of bytes disassembles and assembles back, at both ends of memory", () => {
    const units = Array.from(
      { length: 1024 },
      (_, index) => [index >> 2, 0x80, 0, index % 16 === 3 ? 0xee : 0][index % 4],
    );
    const program = {
      ...build(""),
      image: [
        { address: 0, units: [0xee, 0x80, ...units] },
        { address: 0xfffc, units: [0xee, 0x7f, 0xdd, 1] },
      ],
    };
    expect(showImage(build(cdm8eTarget.disassemble(program)))).toBe(showImage(program));
  });
});
