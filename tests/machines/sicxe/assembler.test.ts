import { expect, test } from "vitest";
import { createSource } from "../../../compiler/text/source.js";
import { NO_INCLUDES } from "../../../machines/kit/target.js";
import { sicTarget, sicxeTarget } from "../../../machines/sicxe/target.js";
import { assembled, imageOf, problemsOf, translate } from "./support.js";

test.each([
  [" LDA #5| +JSUB 0x1036| SHIFTL T,16| ADDR A,X| RSUB", "0:0100054b101036a45f90014f0000"],
  ["P START 1000|HERE J HERE", "1000:3f2ffd"],
  [" BASE T| LDA T,X| RESB 4000|T WORD 1", "0:03c000 fa3:000001"],
  ["N WORD 1| RESB 3000| LDA N", "0:000001 bbb:030000"],
  [" LDA N| RESB 5000|N RESW 1", "0:00138b"],
  ["TOP|LDA TOP| LDA 007 seven", "0:032ffd030007"],
  ["ADD LDA ADD, X", "0:03affd"],
  ["N EQU 2 // two| RESB N * 2 /* four */| BYTE ---1", "4:ff"],
  [" LDA =B5| LDCH =X'05'| LDF =F'1.5'", "0:0320065320037320010" + "53ff800000000"],
  [" RESB LEN| FIX| USE D|A WORD 1|B EQU *|LEN EQU B-A", "3:c4000001"],
  ["M START 0| FIX|S CSECT| NORM| END| BYTE 7", "0:c407c8"],
  [" BYTE C'é.#'", "0:c3a92e23"],
])("%s", (text, image) => {
  expect(imageOf(assembled(text))).toBe(image);
});

test.each([
  [" LDA 5000", "1 out-of-reach"],
  [" LDA #N| RESB 5000|N WORD 1", "1 out-of-reach"],
  [" +LDA #-1", "1 out-of-range"],
  [" LDA #1,X", "1 bad-addressing"],
  [" +CLEAR A", "1 bad-addressing"],
  [" SHIFTL A,17", "1 out-of-range"],
  [" BYTE X'123'", "1 odd-digits"],
  [" FIX|P START 0", "2 misplaced-start"],
  ["A EQU A+1", "1 circular-symbol"],
  [" RESB N|N WORD 1", "1 forward-address"],
  [" EXTREF E| LDA E", "2 import-use"],
  [" EXTREF E| +LDA E", "2 unresolved-import"],
  [" EXTDEF TOOLONG|TOOLONG FIX", "1 long-name"],
  [" RESB 1048576| FIX", "2 memory-full"],
  [" LDA #-1", "1 negative-immediate"],
  [" LDF #1.5", "1 lost-operand"],
  ["T LDA T + 3", "1 lost-operand"],
  ["RSUB| FIX", "1 mnemonic-label"],
])("%s is reported", (text, problem) => {
  expect(problemsOf(translate(text))).toEqual([problem]);
});

test("every mistake is reported at once, each with its cure", () => {
  const { diagnostics } = translate("LDA FIVE| LOOP LDA FIVE|FIVE WROD 5| J FVIE");
  expect(diagnostics.map(({ help }) => help)).toEqual([
    "a word in column 1 is a label, so indent LDA",
    "if it is a label, start it in column 1",
    "did you mean 'WORD'?",
    "did you mean 'FIVE'?",
  ]);
});

test("plain SIC has one format, and starts at the code that follows END's operand", () => {
  const program = assembled("P START 100|N WORD 1| LDA N,X| RSUB| END P", { target: sicTarget });
  expect([imageOf(program), program.entry]).toEqual(["100:0000010081004c0000", 0x103]);
  expect(problemsOf(translate(" LDA #1| +J 0| CLEAR A", { target: sicTarget }))).toEqual(
    [1, 2, 3].map((line) => `${line} xe-only`),
  );
});

test.each([sicTarget, sicxeTarget])("on $id, an instruction with any flags disassembles to its own bytes", (target) => {
  for (const first of [0x00, 0x01, 0x02, 0x03, 0x3f, 0x4c, 0x4f, 0x90, 0xa4, 0xb0, 0xb4]) {
    const lines = Array.from({ length: 16 }, (_, flags) => {
      const bytes = [first, flags * 17, flags * 16, 0xc4].map((byte) => byte.toString(16).padStart(2, "0"));
      return ` BYTE X'${bytes.join("")}'| RESB 1`;
    });
    const program = { ...assembled(lines.join("|"), { target }), placements: [] };
    const back = target.assemble([createSource("back", target.disassemble(program))], {
      options: {},
      include: NO_INCLUDES,
    });
    expect(imageOf(back.value)).toBe(imageOf(program));
  }
});
