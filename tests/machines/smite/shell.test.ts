import { expect, test } from "vitest";
import { programOf } from "../../../machines/smite/configuration.js";
import { completions } from "../../../machines/smite/shell/language.js";
import { Shell } from "../../../machines/smite/shell/shell.js";
import { Console } from "../../../runtime/console.js";
import { createEnvironment } from "../../../runtime/environment.js";
import { UsageError } from "../../../runtime/fault.js";
import { hexOf } from "./harness.js";

/** Commands are separated by semicolons. Returns the lines shown. */
function session(script: string, files = new Map<string, Uint8Array>()) {
  const shown: string[] = [];
  const userFiles = {
    read: (name: string) => files.get(name) ?? { error: "there is no such file" },
    write: (name: string, bytes: Uint8Array) => void files.set(name, bytes),
  };
  const host = {
    newEnvironment: () => createEnvironment(new Console(() => undefined), { userFiles }),
    print: (text: string) => shown.push(...text.split("\n")),
    explain: ({ kind }) => shown.push(`fault ${kind}`),
  };
  const shell = new Shell(host, programOf({ wordSize: 4, bigEndian: false }, new Uint8Array(0)));
  for (const line of script.split(";")) {
    try {
      if (!shell.finished) Array.from(shell.perform(line));
    } catch (thrown) {
      if (!(thrown instanceof UsageError)) throw thrown;
      shown.push(`error: ${thrown.message}`);
    }
  }
  return shown;
}

const SUM = "number 5; NUMBER -7; oadd; OHALT;";

test.each([
  [`${SUM} run; data`, ["HALT code 128 was returned", "Data stack: -2 (0xfffffffe)"]],
  [`${SUM} st; pc; i`, ["PC = 0x4 (4)", "I = 0x7d41c7 (8208839)"]],
  [`${SUM} step 9`, ["HALT code 128 was returned after 5 steps"]],
  [`${SUM} step to 8; sta; step to 0x40`, ["Data stack: 5 (0x5)", "HALT code 128 was returned at PC = 0xc"]],
  [`${SUM} disassemble 2 + 4`, ["0x0: LIT 5 LIT -7 ADD HALT"]],
  ["opop; run; re", ["fault stack", "HALT code 3 was returned", "PC = 0x4 (4)            I = 0x4 (4)  POP"]],
  [
    "tod 1; tor -WORD_SIZE; rp; rfrom; dfrom; return",
    ["STACK_DEPTH = 0x2 (2)", "-4 (0xfffffffc)", "1 (0x1)", "Data stack empty"],
  ],
  ["8 = 0x1234; 8=5; 8; 8 = 05; 8", ["0x8: 0x1205 (4613) (word)", "0x8: 0x5 (5) (word)"]],
  ["9 = 42; 9; 9 = ohalt; 0x9 // a comment", ["0x9: 0x2a (42) (byte)", "0x9: 0x1f (31) (byte)"]],
  ["opop; pc = 16; opop; byte 7; 0; 16; 20", ["0x0: 0x4 (4) (word)", "0x10: 0x4 (4) (word)", "0x14: 0x7 (7) (word)"]],
  [`${SUM} st 2; pc = 0; i; sp = 0; data extra words`, ["I = 0x0 (0)", "Data stack empty"]],
  [`${SUM} tod 1; initialise; 0; sp`, ["0x0: 0x0 (0) (word)", "STACK_DEPTH = 0x0 (0)"]],
  [
    "endism; word_size; mem; stack_s; quit; pc",
    ["ENDISM = 0x0 (0)", "WORD_SIZE = 0x4 (4)", "MEMORY = 0x100000 (1048576)", "STACK_SIZE = 0x4000 (16384)"],
  ],
  ["byte 72; byte 105; dump 0 3", [`0x000000  48 69 00${" ".repeat(40)}  |Hi.|`]],
])("%s", (script, shown) => expect(session(script)).toEqual(shown));

test("TRACE shows the registers and the stack after each step", () => {
  const shown = session(`${SUM} trace 2`);
  expect([shown.length, shown[3]]).toEqual([4, "Data stack: 5 (0x5)"]);
  expect(shown[2]).toMatch(/^PC = 0x8 \(8\) +I = 0x1f507 .*LIT ADD HALT$/);
});

test("DUMP and DISASSEMBLE start before PC by default", () => {
  const [dumped, listed] = ["dump", "dis"].map((command) => session(`pc = 0x100; ${command}`));
  expect([dumped.length, dumped[0].slice(0, 8), listed.length, listed[0]]).toEqual([16, "0x0000c0", 16, "0xf0: NEXT"]);
});

test("SAVE writes a module that LOAD reads at any aligned address", () => {
  const files = new Map<string, Uint8Array>();
  const shown = session(`${SUM} save a.obj; save "b c" 4 + 3; tod 1; load a.obj 0x20; 0; run; data`, files);
  expect(hexOf(files.get("a.obj")!)).toBe("534d4954450000040c000000c7417d0005000000f9ffffff");
  expect(hexOf(files.get("b c")!)).toBe("534d49544500000403000000050000");
  expect(shown).toEqual(["0x0: 0x0 (0) (word)", "HALT code 128 was returned", "Data stack: -2 (0xfffffffe)"]);
});

test.each([
  ["r", "unknown command"],
  ["add", "write OADD"],
  ["tod", "too few arguments"],
  ["tod 1x", "invalid number"],
  ["tod 0x100000000", "does not fit"],
  ["dfrom", "empty"],
  ["endism = 1", "cannot be changed"],
  ["memory = 1", "cannot be changed"],
  ["pc = 0x100000", "must be from 0"],
  ["handler", "no HANDLER"],
  ["pointer 1", "CALL_NATIVE"],
  ["9 = 256", "only a byte"],
  ["0x100000", "out of range"],
  ["dump 8 8", "less than"],
  ["byte 1; oadd", "word-aligned"],
  ["pc = 0xffffc; number 1", "no more memory"],
  ["load missing", "cannot read"],
  [`${SUM} save a; load a 2`, "word-aligned"],
  [`${SUM} save a 1 4`, "word-aligned"],
])("%j is refused: %s", (script, cause) => {
  expect(session(script)).toEqual([expect.stringMatching(new RegExp(`^error: .*${cause}`))]);
});

test("a LOAD that fails loses nothing", () => {
  expect(session("tod 3; load missing; data").at(-1)).toBe("Data stack: 3 (0x3)");
});

test("completion keeps the letter case", () => {
  expect([completions("obr"), completions("DIS")]).toEqual([["obranch", "obranchz"], ["DISASSEMBLE"]]);
});
