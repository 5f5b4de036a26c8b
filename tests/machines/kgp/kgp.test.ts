import { expect, test } from "vitest";
import { createSource, lineOf } from "../../../compiler/text/source.js";
import { kgpTarget } from "../../../machines/kgp/target.js";
import { hexOfUnits } from "../../../machines/kit/bits.js";
import { NO_INCLUDES } from "../../../machines/kit/target.js";
import { runBatch } from "../../../runtime/batch.js";

/** `|` separates lines. */
const translate = (text: string) =>
  kgpTarget.assemble([createSource("a.asm", text.replaceAll("|", "\n"))], { options: {}, include: NO_INCLUDES });
const fileOf = (text: string) => ({ name: "a", bytes: new TextEncoder().encode(text) });
const [verilog, readmemh] = kgpTarget.formats;

test.each([
  ["ADD R1,R2,R3", "00430800"],
  ["addi r1, 10", "0420000a"],
  ["LD R2,10(R6)", "48c2000a"],
  ["MOVE R10,R5", "78aa0000"],
  ["BZ R8,#-75", "651fffb5"],
  ["BR #-3", "5bfffffd"],
  ["STDP SP,1(R0)", "541f0001"],
  ["HALT #0", "7c000000"],
  ["NOP R0", "80000000"],
  ["NOP|here: BR here|ADDI R1,#here", "800000005800000004200001"],
])("%s", (text, words) => {
  expect(hexOfUnits(translate(text).value!.image[0]!.units, 8)).toBe(words);
});

test.each([
  ["ADDI R1,R2,#5", "1 expected"],
  ["LDSP R1,0(R0)", "1 expected"],
  ["ADD R1,R2", "1 expected"],
  ["LD R1,32768(R0)", "1 out-of-range"],
  ["BR #1048576", "1 out-of-range"],
  ["a: NOP|a: NOP", "2 duplicate-symbol"],
  [".data|NOP", "2 wrong-section"],
  ["BR d|.data|d: .word 1", "1 wrong-section"],
  ["SLAI R1,#4", "1 shift-count"],
])("%s is reported", (text, problem) => {
  expect(translate(text).diagnostics.map(({ span, code }) => `${lineOf(span!)} ${code}`)).toEqual([problem]);
});

test.each([
  ["ADDI SP,#9|PUSH SP|POP R1", { R1: 9, R31: 9 }],
  ["ADDI SP,#9|ADDI R1,#4|PUSH R1|POP SP", { R31: 4 }],
  ["LD R1,-1(R0)|BPL R0,#2|ADDI R2,#1", { R1: 0xffffffff, R2: 1, PC: 3 }],
  ["SUBI SP,#1|POP R1", { fault: "stack", PC: 1 }],
  ["ADDI SP,#9|ADDI R1,#50|PUSH R1|RET", { fault: "address", PC: 3, R31: 8 }],
])("%s runs", (text, expected) => {
  const { processor, fault } = runBatch(kgpTarget, translate(text).value!);
  const registers = Object.fromEntries(processor.registers().map(({ name, value }) => [name, value]));
  expect({ ...registers, fault: fault?.kind }).toMatchObject({ fault: undefined, ...expected });
});

test("a step is told by the manual's signals and five stages", () => {
  const accounts: (readonly string[])[] = [];
  runBatch(kgpTarget, translate("ADDI R2,#7|ST R2,10(R6)").value!, { trace: (_, account) => accounts.push(account) });
  expect(accounts[1]).toEqual([
    "data[10] = 7",
    "ALUop=0000 ALUsource=01 WriteReg=00 MemWrite=1 MemRW=1 Res=01 Branch=000 St=000",
    "IF   npc = 2",
    "ID   rReg1 = R6, rReg2 = R2, imm16 = 10",
    "EX   A = 0, B = 10, alu_out = 10",
    "MEM  pc = 2, mar = 10, datain = 7",
    "WB   -",
  ]);
});

test.each([
  [verilog, "mem[0] <= 32'b00000100001000000000000000001010;\ndata[3] <= 32'b11111111111111111111111111111111;\n"],
  [readmemh!, "@0\n0420000a\n@100003\nffffffff\n"],
])("both memories go into and come out of the format %#", (format, text) => {
  const program = translate("ADDI R1,#10|.data 3|.word -1").value!;
  expect(format.write(program).value).toBe(text);
  expect(format.recognises!(fileOf(`// saved\r\n${text}`))).toBe(true);
  expect(format.recognises!(fileOf("ADD R1,R2,R3"))).toBe(false);
  expect(format.read!([fileOf(text)], {}).value).toMatchObject({ image: program.image, data: program.data });
});

test("a whole Verilog module is read for the words that it assigns", () => {
  const file = fileOf(`module Memory (addr);
    reg [31:0] mem[127:0];
    initial begin mem[0]  <= 32'h0420000a; /* mem[1] <= 32'd1;
      mem[2] <= 32'd2; // */ mem[1] = 32'd7; // mem[3] <= 32'd3;
    end
    always @(addr) mem[addr] = datain;
  endmodule`);
  expect(verilog.recognises!(file)).toBe(true);
  expect(verilog.read!([file], {}).value!.image).toEqual([{ address: 0, units: [0x0420000a, 7] }]);
});

test("a word with stray bits in an unused field is disassembled as data", () => {
  const text = kgpTarget.disassemble(translate("top: .word 0x00430801|BR top|BZ R1,#40").value!);
  expect(text.split("\n").map((line) => line.replace(/ *;.*/, "").replace(/ +/g, " "))).toEqual([
    "top: .word 0x00430801",
    " BR top",
    " BZ R1,#40",
    "",
  ]);
});
