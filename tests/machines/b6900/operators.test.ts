// Expected values are worked from the B6900 System Reference Manual: sections 2 (formats) and 7 to 10 (operators).
import { describe, expect, test } from "vitest";
import { OPERATORS } from "../../../machines/b6900/operators.js";
import { run, stackOf } from "./harness.js";

const DATA = `
.data words | .word 10, 20, 30, 40 | .data pairs, double | .double 1.0, 0.5 | .data buffer | .word 0, 0, 0
.data rows | .word 5:desc(2), 5:desc(3) | .data list | .word 0x000000000002, 0x000005000000, 0x000003000001
.data vowels | .word 0, 0, 0, 0, 0, 0, 0x44000000, 0 | .data guarded | .word 3:7, 1
.data digits | .word 0x0000f0f1f2f3, 0x0000f4f5f6f7, 0x0000f8f9c1c2, 0x0000c3c4c5c6
.string text, "ABCDEFGH" | .string other, "ABCXEFGH" | .string number, "00123" | .string owed, "12L"
.edit table | SFSC 1 | MCHR 2 | SRSC 3 | MCHR 1 | SRDC 1 | INSU 2, '-' | SFDC 0 | INSG '-', '+' | ENDE
.edit money | RSTF | MFLT 4, '*', '-', '$' | ENDF '-', '$' | INSC 1, '0', '.' | MVNU 1 | ENDE`;

/** `@x` stands for fetching the descriptor of area x. */
const program = (code) => `.segment main | ${code.replace(/@(\w+)/g, "NAMC $1 | LOAD")} | HALT\n${DATA}`;
const HALF = "026c000000000";
const TWELVE = "0259800000000";
const toInteger = (bits) => String(parseInt(bits, 16));
/** Leaves a pointer's character number and word offset in place of the pointer. */
const PLACE = "DUPL | ISOL 39, 4 | EXCH | ISOL 35, 16";

const STACK_CASES = [
  ["NAMC (0,3) | SXSN", "1000000000003"],
  [
    "ZERO | ONE | LT8 255 | LT16 65535 | LT48 -12 | LT48 12.0 | NOOP | VARI | NOOP | RUNI",
    `0 1 255 65535 -12 ${TWELVE}`,
  ],
  ["LT8 7 | LT8 5 | ADD | LT8 7 | LT8 9 | SUBT | LT8 6 | LT48 -7 | MULT", "12 -2 -42"],
  ["LT48 549755813887 | LT8 5 | ADD", "0009000000001"],
  ["ONE | LT8 2 | DIVD | ONE | LT8 10 | DIVD", `${HALF} 0276666666666`],
  ["LT48 -7 | LT8 2 | IDIV | LT48 -7 | LT8 2 | RDIV | LT48 7.5 | LT8 7 | RDIV", `-3 -1 ${HALF}`],
  ["LT48 2.75 | NTIA | LT48 -2.75 | NTIA | LT48 2.5 | NTGR | LT48 2.25 | NTGR", "2 -2 3 2"],
  ["LT8 12 | NTGD | LT8 12 | XTND", "2068000000000 200000000000c 200000000000c 2000000000000"],
  ["LT8 12 | NORM | LT8 12 | SNGL | LT8 12 | CHSN | ZERO | CHSN", `${TWELVE} ${TWELVE} -12 0400000000000`],
  ["ONE | XTND | LT8 3 | DIVD | DUPL | SNGT | EXCH | SNGL", "026aaaaaaaaaa 026aaaaaaaaab"],
  ["ONE | XTND | LT8 10 | DIVD", "2276666666666 2003333333333"],
  ["LT48 0x4000000000 | LT8 4 | MULX | NTGD", "2068000000002 2000000000000"],
  ["@words | XTND | ISOL 42, 23 | @pairs | SNGT | ISOL 42, 23", `${2 ** 20 + 2} 4`],
  ["LT8 3 | LT8 4 | JOIN | DUPL | SPLT | LT8 5 | SPLT", "2000000000003 2000000000004 3 4 5 0"],
  ...Object.entries({ LESS: "100", GREQ: "011", GRTR: "001", LSEQ: "110", EQUL: "010", NEQL: "101" }).map(
    ([name, answers]) => [
      [11, 12, 13].map((x) => `LT8 ${x} | LT48 12.0 | ${name}`).join(" | "),
      [...answers].join(" "),
    ],
  ),
  ["ONE | ONE | LESS | RCMP | LT8 2 | ONE | EQUL | RCMP | ZERO | CHSN | ZERO | EQUL", "0 1 0 1 1"],
  ["LT8 12 | LT8 10 | LAND | LT8 12 | LT8 10 | LOR | LT8 12 | LT8 10 | LEQV | LNOT", "8 14 6"],
  ["LT8 12 | LT48 12.0 | SAME | LT8 12 | DUPL | SAME | NAMC (2,2) | LT16 0x1002 | SAME", "0 1 0"],
  ["ZERO | BSET 3 | ONE | LT8 4 | DBST | LT8 15 | BRST 1 | LT8 15 | ZERO | DBRS", "8 17 13 14"],
  ["LT16 0xabcd | ISOL 11, 8 | LT16 0xabcd | LT8 15 | LT8 4 | DISO | LT48 0xa00000000005 | ISOL 3, 8", "188 10 90"],
  ["LT16 0xffff | ZERO | INSR 11, 8 | ZERO | LT8 7 | LT8 4 | LT8 0x1a | DINS", "61455 160"],
  ["ONE | LT16 0xab00 | FLTR 11, 15, 8 | ZERO | LT8 1 | LT8 3 | LT8 4 | LT8 0xe | DFTR", "2737 0800000000003"],
  ["LT8 12 | LOG2 | ZERO | LOG2 | LT8 7 | LT8 3 | JOIN | CBON", "4 0 5"],
  ["LT8 9 | LT8 6 | STAG | DUPL | RTAG", "6000000000009 6"],
  ["ONE | LT8 2 | EXCH | LT8 3 | DUPL | LT8 4 | DLET", "2 1 3 3"],
  ["ONE | LT8 2 | LT8 3 | RSUP | LT8 4 | LT8 5 | LT8 6 | RSDN", "2 3 1 6 4 5"],

  ["LT8 12 | SCLF 3 | LT48 -12 | LT8 2 | DSLF | ROFF", "12000 -1200 0"],
  ["LT48 1e20 | SCLF 12 | DLET | ROFF | ROFF", "1 0"],
  ["LT16 1299 | SCRT 2 | LT16 1299 | ONE | DSRT | LT16 1250 | SCRR 2 | LT16 1249 | LT8 2 | DSRR", "12 129 13 12"],
  ["LT16 1234 | SCRS 3 | LT16 1234 | ONE | DSRS", "0234000000000 1 0400000000000 123"],
  ["LT8 34 | SCRF 3 | ROFF | LT16 1234 | LT8 2 | DSRF | ROFF", "0034000000000 0 0340000000000 1"],
  ["@number | LT8 5 | ICVD | RTFF | @owed | LT8 3 | ICVD", "123 1 -123"],
  [`@number | LT8 4 | ICVU | ${PLACE}`, "12 4 0"],
  [`@owed | LT8 3 | PACD | RTFF | @number | LT8 4 | PACU | ${PLACE}`, `${0x123} 1 ${0x12} 4 0`],
  ["@text | LT8 2 | SISO | @text | LT8 7 | SISO", `${toInteger("c1c2")} 20000000000c1 2c2c3c4c5c6c7`],

  ["ZERO | PUSH | NAMC (2,2) | LT8 5 | STOD | LT8 6 | NAMC (2,2) | STON | VALC (2,2)", "6 6 6"],
  ["NAMC (2,3) | ZERO | PUSH | NAMC (2,2) | LT8 5 | STOD | NAMC (2,2) | EVAL", "1000000001003 5 1402000100003"],
  ["NAMC (2,3) | STFF | NAMC (1,2) | STFF", "1402000100003 1401000000002"],
  ["NAMC (2,2) | PUSH | ONE | NAMC (2,2) | OVRD | LT8 2 | NAMC (2,2) | OVRN | LT8 3 | NAMC (2,2) | RDLK", "3 2 2"],
  ["NAMC words | LT8 2 | NXLV | LT8 3 | NAMC words | INDX | LOAD | ONE | VALC words", "30 40 20"],
  ["NAMC pairs | ONE | NXLV", "226c000000000 2000000000000"],
  ["NAMC rows | ONE | NXLN | LT8 2 | INDX | LT8 9 | STOD | LT8 2 | ONE | VALC rows", "9"],
  [
    "LT48 0x100025800000 | LT8 5 | STAG | PUSH | NAMC (2,2) | LT16 599 | INDX | LT8 7 | STOD | LT16 599 | VALC (2,2)",
    "5900025840000 7",
  ],
  ["LT16 0x1001 | LODT | NAMC words | LODT | ISOL 47, 2 | @words | ISOL 47, 2", "3c01000008001 2 3"],
  ["LT8 3 | LT48 0x000a00050002 | OCRX", "22"],
  ["LT8 30 | LT8 255 | @words | SRCH | LT8 31 | LT8 255 | @words | SRCH", "2 -1"],
  ["LT8 0x30 | @list | ZERO | LLLU | LT8 0x40 | @list | ZERO | LLLU | LT8 0x51 | @list | ZERO | LLLU", "0 2 -1"],

  ["ONE | BRTR a | ZERO | a: ONE | BRFL b | LT8 2 | b: BRUN c | LT8 3 | c: LT8 4", "2 4"],
  ["ONE | LT8 half(a) | DBTR | ZERO | .align | a: ONE | ZERO | DBFL | MPCW b | DBUN | LT8 3 | b: LT8 4", "4"],
  [
    "LT48 0x002000500001 | LT8 4 | STAG | PUSH | a: ONE | NAMC (2,2) | STBR b | BRUN a | b: NOOP",
    "4002000500007 1 1 1",
  ],
  ["LT8 9 | PUSH | NAMC (2,2) | STBR a | a: NOOP", "9 9 0"],
  ["MKST | NAMC (0,5)", "3000000000002 1000000000005"],
  [
    "MPCW p | PUSH | NAMC (2,2) | LT8 4 | IMKS | ENTR | BRUN z | .proc p, 3 | VALC (3,2) | DUPL | MULT | RETN | z: EXCH | DLET",
    "16",
  ],
  ["MKST | MPCW p | ENTR | BRUN z | .proc p, 3 | ONE | EXIT | z: LT8 2", "2"],

  ["WHOI | LT8 38 | RPRR | LT8 7 | LT8 99 | SPRR | LT8 7 | RPRR | LT8 39 | RPRR | ONE | SINT", "1 4097 99 0"],
  ["NOOP | NOOP | RTOD | LT8 100 | WTOD | RTOD | RCPC | RCPC", "2 101 6 1"],
  ["DEXI | MKST | MPCW p | ENTR | .proc p, 3 | EEXI | NAMC (3,1) | LOAD | ISOL 19, 1", "340200010c002 300020028a002 1"],
  ["ONE | IDLE | ONE", "1"],

  [`@buffer | @text | LT8 7 | TUNU | ${PLACE} | RSUP | ${PLACE}`, "1 1 1 1"],
  ["@buffer | @words | LT8 2 | TWSD | ONE | VALC buffer", "20"],
  [`@buffer | @words | LT8 2 | TWSU | ${PLACE} | RSUP | DLET`, "0 2"],
  ["@buffer | @guarded | LT8 2 | TWOD | NAMC buffer | ZERO | INDX | LOAD", "3000000000007"],
  [`@buffer | @guarded | ONE | TWOU | DLET | ${PLACE}`, "0 1"],
  ["@buffer | LT48 0xc1c2c3c4c5c6 | LT8 2 | TUNU | EXCH | DLET", "0c3c4c5c6c1c2"],
  [
    "@text | LT8 8 | @vowels | SWTD | RTFF | @text | ONE | @vowels | SWTD | RTFF | @text | LT8 8 | @vowels | SWFD | RTFF",
    "0 1 0",
  ],
  [
    "@text | LT8 8 | @vowels | SWTU | EXCH | DLET | NAMC text | ONE | INDX | LT8 7 | @vowels | SWFU | EXCH | DLET",
    "7 4",
  ],
  [
    "@buffer | @text | LT8 8 | @vowels | TWTU | RSDN | DLET | DLET | @buffer | @text | LT8 8 | @vowels | TWFU | RSDN | DLET | DLET",
    "7 8",
  ],
  ["@text | LT8 'E' | SNEU | EXCH | DLET", `${2 ** 20 - 1 - 4}`],
  [`@text | LT8 3 | EXPU | SFDC | ${PLACE}`, "3 0"],

  [
    "ONE | ONE | ONE | @words | @words | LT8 4 | @words | BSET 44 | VMOS | LDAI | LDBI | MULT | STCI | .align | LT8 3 | VALC words",
    "1600",
  ],
  [
    "ZERO | PUSH | ONE | ONE | ONE | @words | @words | LT8 4 | @words | BSET 44 | VMOM | a: VEBR z | LDAI | FTCH (2,2) | ADD | STOR (2,2) | BRUN a | z: NOOP",
    "100",
  ],
];

/** Increments 1, 2 and 3 for A, B and C over `words`; each loads, or stores, twice. */
for (const [index, pointer] of [..."ABC"].entries()) {
  const within = (code) => `LT8 2 | ONE | LT8 3 | @words | @words | @words | VMOM | ${code} | VMEX`;
  const doubles = (code) => `LT8 2 | LT8 2 | LT8 2 | @pairs | @pairs | @pairs | VMOM | ${code} | VMEX`;
  STACK_CASES.push(
    [within(`LD${pointer} | LD${pointer}I | LD${pointer}`), `10 10 ${20 + 10 * index}`],
    [
      `${within(`ONE | ST${pointer}I | LT8 2 | ST${pointer}`)} | ZERO | VALC words | LT8 ${index + 1} | VALC words`,
      "1 2",
    ],
    [doubles(`DL${pointer}I | DL${pointer}`), "2261000000000 2000000000000 226c000000000 2000000000000"],
    [
      `${doubles(`LT8 3 | DS${pointer}I | LT8 4 | DS${pointer}`)} | ZERO | VALC pairs | ONE | VALC pairs`,
      "2000000000003 2000000000000 2000000000004 2000000000000",
    ],
  );
}

const PRINT = (count) => `MKST | NAMC PUTTEXT | @buffer | LT8 ${count} | ENTR`;
const OUTPUT_CASES = [
  [`@buffer | @text | LT8 8 | TUND | ${PRINT(8)}`, "ABCDEFGH"],
  [`@buffer | LT48 0xc1c2c3c4c5c6 | LT8 8 | TUND | ${PRINT(8)}`, "ABCDEFAB"],
  [`@buffer | @text | LT8 8 | @vowels | TWTD | ${PRINT(2)}`, "A?"],
  [`@buffer | NAMC text | ONE | INDX | LT8 7 | @vowels | TWFD | ${PRINT(4)}`, "BCD?"],
  [`@buffer | BSET 42 | @text | BRST 42 | BSET 41 | LT8 4 | @digits | TRNS | ${PRINT(4)}`, "C1C2"],
  [`@buffer | LT48 0x123400000000 | LT8 3 | UABD | ${PRINT(3)}`, "123"],
  [`@buffer | LT48 0x120000000000 | LT8 2 | UABU | LT48 0x300000000000 | ONE | USND | ${PRINT(3)}`, "123"],
  [`@buffer | LT48 -12 | SXSN | SCRF 2 | LT8 2 | USNU | LT48 0x300000000000 | ONE | USND | ${PRINT(3)}`, "1KL"],
  [`@buffer | @text | @table | TEED | ${PRINT(5)}`, "BC--+"],
  [`@buffer | @number | @money | TEEU | DLET | @text | ONE | TUND | ${PRINT(8)}`, "**$1203A"],
  [`@buffer | @number | LT8 5 | EXSD | MINS ' ' | ${PRINT(5)}`, "  123"],
  [
    `LT48 -1 | SXSN | @buffer | @number | LT8 4 | EXSU | MVNU | DLET | ONE | EXPU | SRDC | ZERO | EXPU | INOP | ${PRINT(4)}`,
    "001K",
  ],
];

// "ABCDEFGH" against 'C', from its first character and from its third and fourth; and "ABC…" against "ABCX…".
const WHILE_RUNS = { LS: [2, 0, 0], GE: [0, 4, 4], GT: [0, 0, 4], LE: [3, 1, 0], EQ: [0, 1, 0], NE: [2, 0, 4] };
const COMPARISONS = { LS: "0 1 0", GE: "1 0 1", GT: "0 0 1", LE: "1 1 0", EQ: "1 0 0", NE: "0 1 1" };
for (const [relation, runs] of Object.entries(WHILE_RUNS)) {
  const each = (code) =>
    [0, 2, 3].map((start) => code(`NAMC text | LT8 ${start} | INDX | LT8 4 | LT8 'C'`)).join(" | ");
  const [left, ranOut] = [runs.map((count) => 4 - count).join(" "), runs.map((count) => Number(count === 4)).join(" ")];
  const pairs = ["@text | @other | LT8 3", "@text | @other | LT8 8", "@other | @text | LT8 8"];
  STACK_CASES.push(
    [each((inputs) => `${inputs} | S${relation}D | RTFF`), ranOut],
    [each((inputs) => `${inputs} | S${relation}U | EXCH | DLET`), left],
    [each((inputs) => `@buffer | ${inputs} | T${relation}D | RTFF`), ranOut],
    [each((inputs) => `@buffer | ${inputs} | T${relation}U | DLET | DLET | ISOL 39, 4`), runs.join(" ")],
    [pairs.map((inputs) => `${inputs} | C${relation}D | RTFF`).join(" | "), COMPARISONS[relation]],
    [`${pairs[1]} | C${relation}U | EXCH | DLET | ${PLACE} | RTFF`, `2 1 ${COMPARISONS[relation][2]}`],
  );
}

const FAULT_CASES = [
  ["ZERO | LT8 6 | STAG | ONE | ONE | ONE | @words | @words | @words | VMOM | FTCH (2,2)", "tag", "a number at 0x1003"],
  ["NVLD", "opcode", "NVLD was reached"],
  [".syl 0xbc", "opcode", "BC is not an operator"],
  [".syl 0x95, 0xe0", "opcode", "95E0 is not an operator"],
  ["VARI | VARI", "opcode", "another VARI"],
  ["@buffer | @text | @text | TEED", "opcode", "C1 is not an edit operator"],
  ...["SCNI", "SCNO", "CUIO", "MVST"].map((name) => [`ONE | ONE | ${name}`, "privilege", "not simulated"]),
  ["ONE | ZERO | DIVD", "divide", "1 was divided by 0"],
  ["LT48 1e60 | DUPL | MULT", "overflow", "exponent overflow"],
  ["LT48 1e-40 | DUPL | MULT", "overflow", "exponent underflow"],
  ["LT48 549755813887 | ONE | ADD | NTGR", "overflow", "integer overflow"],
  ["NAMC (2,2) | ONE | ADD", "tag", "expected a number, but found an IRW"],
  ["ZERO | LT8 6 | STAG | PUSH | VALC (2,2)", "undefined", "tag 6"],
  ["NAMC (2,2) | PUSH | VALC (2,2)", "tag", "round in a circle"],
  ["NAMC words | LT8 4 | NXLV", "bounds", "4 is outside 0 to 3"],
  ["NAMC words | LT48 -1 | INDX", "bounds", "-1 is outside"],
  ["@buffer | @text | LT8 13 | TUND", "bounds", "the guard word"],
  ["@buffer | @guarded | ONE | TWSD", "bounds", "segmented array"],
  ["@text | @other | ONE | TUND", "privilege", "read-only"],
  ["NAMC (2,0) | ONE | STOD", "privilege", "odd tag protects"],
  ["ZERO | BSET 48", "tag", "from 0 to 47"],
  ["ONE | SCLF 13", "tag", "from 0 to 12"],
  ["DLET | DLET", "stack", "underflow"],
  ["a: ONE | BRUN a", "stack", "overflow"],
  ["ENTR", "stack", "no new mark"],
  ["MPCW p | PUSH | MKST | NAMC (2,2) | ENTR | .proc p, 4", "tag", "its PCW says 4"],
  ["LT16 9000 | DBUN", "bounds", "outside a"],
  ["LT48 desc(3) | LT8 5 | STAG | ZERO | NXLV", "address", "no mother"],
  ["LT48 desc(1000000) | LT8 5 | STAG | PUSH | ZERO | VALC (2,2)", "address", "no room"],
  ["ONE | ONE | ONE | @words | @words | @words | VMOM | MKST", "tag", "vector mode"],
];

const B6500_CASES = [
  ["HEYU | LT48 0x001000500003 | LT8 4 | STAG | PUSH | VALC (2,2)", "4001000500003 3"],
  ["@text | BRST 42 | BSET 41 | BSET 40 | LT8 2 | SISO", String(0xc1c)],
];

test.each(STACK_CASES)("%s leaves %s", (code, expected) => {
  const { fault, processor } = run(program(code));
  expect(fault?.message).toBeUndefined();
  expect(stackOf(processor)).toBe(expected);
});

test.each(OUTPUT_CASES)("%s prints %s", (code, expected) => {
  const { fault, output } = run(program(code));
  expect(fault?.message ?? output).toBe(expected);
});

test.each(FAULT_CASES)("%s is a fault of kind %s", (code, kind, message) => {
  expect(run(program(code)).fault).toMatchObject({ kind, message: expect.stringContaining(message) });
});

describe("the B6500", () => {
  test.each(B6500_CASES)("%s leaves %s", (code, expected) => {
    expect(stackOf(run(program(code), { model: "b6500" }).processor)).toBe(expected);
  });

  test.each([
    ["ONE | VALC words", "tag"],
    ["MKST | MPCW p | ENTR | .proc p, 3", "tag"],
    [".syl 0xef", "opcode"],
    ["LT48 0x80000 | LODT", "address"],
  ])("%s is a fault of kind %s", (code, kind) => {
    expect(run(program(code), { model: "b6500" }).fault?.kind).toBe(kind);
  });
});

test("every operator is in one of the programs above", () => {
  const cases = [...STACK_CASES, ...OUTPUT_CASES, ...FAULT_CASES, ...B6500_CASES];
  const used = new Set(cases.flatMap(([code]) => program(code).match(/\w+/g)));
  expect(OPERATORS.map(({ mnemonic }) => mnemonic).filter((mnemonic) => !used.has(mnemonic))).toEqual([]);
});
