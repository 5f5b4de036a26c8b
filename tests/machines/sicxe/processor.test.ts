import { expect, test } from "vitest";
import { sicTarget } from "../../../machines/sicxe/target.js";
import { run } from "./support.js";

test.each([
  [" LDA =0x800001| SHIFTL A,1| RSUB", { A: 3 }],
  [" LDA =-8388608| DIV =-1| RSUB", { A: 0x800000 }],
  [" LDA =0x123456| LDCH #255| RSUB", { A: 0x1234ff }],
  [" LDF =F'1e30'| FIX| RSUB", { A: 0xffffff }],
  [" LDF =F'-2.75'| RMO F,S| LDA #7| RMO A,F| RSUB", { S: 0xfffffe, F: 0x401c00000000 }],
  [" LDX =-3| LDA T+3,X| RSUB|T WORD 9", { A: 9 }],
  [" LDX #3| BYTE X'02A003'| RSUB| WORD T|T WORD 1| WORD 2", { A: 2 }],
  [" LDA #T| RMO A,PC| LDA #1|T RSUB", { A: 8, steps: 3 }],
  [" TIXR X| RSUB", { X: 1, SW: 0 }],
  [" J @ZERO|ZERO WORD 0", { status: "halted", steps: 1 }],
  [" TIX #3| JLT 0| J *", { status: "halted", X: 3 }],
  [" BYTE X'018000'", { kind: "opcode" }],
  [" BYTE X'036000'", { kind: "opcode" }],
  [" BYTE X'9007'", { kind: "opcode" }],
  [" LDF #1| DIVF #0", { kind: "divide", PC: 3, steps: 1 }],
  [" LDX =-1| STCH 0,X", { kind: "address" }],
  [" +J 0xFFFFF", { kind: "address" }],
  [" WD #2| LDA #65| WD #0| RSUB", { output: "A" }],
])("%s", (text, expected) => {
  expect(run(text)).toMatchObject(expected);
});

test("plain SIC points to the XE when it meets one of its instructions", () => {
  expect(run(" BYTE X'B400'", {}, sicTarget).fault).toMatchObject({
    kind: "opcode",
    help: expect.stringContaining("CLEAR"),
  });
});

test("devices that are bound to files leave the console alone", () => {
  const disk = new Map([
    ["in", [104, 105]],
    ["out", [1, 2, 3]],
  ]);
  const userFiles = {
    read: (path) => (disk.has(path) ? Uint8Array.from(disk.get(path)!) : { error: "no such file" }),
    write: (path, bytes, mode) => void disk.set(path, [...(mode === "append" ? disk.get(path)! : []), ...bytes]),
  };
  const copy = "L RD #0xF1| COMP #0| JEQ E| WD #5| J L|E RSUB";
  expect(run(copy, { userFiles, input: "no", options: { device: ["F1=in", "05=out"] } })).toMatchObject({
    status: "halted",
    output: "",
  });
  expect(disk.get("out")).toEqual([104, 105]);
  expect(run(copy, { userFiles, options: { device: ["f1=lost"] } }).fault.message).toBe(
    "device F1 cannot read lost: no such file",
  );
  expect(() => run(copy, { options: { device: ["in"] } })).toThrow("F1=input.txt");
});

test("a step is told with the way to its target address", () => {
  const accounts: string[][] = [];
  run(" LDX #3| STX T,X| RSUB|T RESW 2", { trace: (_, account) => accounts.push(account) });
  expect(accounts.slice(0, 2)).toEqual([
    ["X = 3"],
    ["memory at 0x000C = 000003", "address: PC 0x0006 + 3 + X 3 = 0x000C"],
  ]);
});
