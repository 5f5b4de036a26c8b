import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { markstack, scratchFolder } from "../../support/command.js";

// The expected output is that of MARS 4.5 for the same words.
const mars = (cwd: string, words: string) => markstack(["mars", ...words.split(" ")], { cwd });
const PROGRAM = '.data\nx: .asciiz "ABCD"\n.text\nlw $t0, x\naddi $t1, $t0, -1\n';

test("prints counts, registers and memory, and dumps segments", () => {
  const cwd = scratchFolder({ "p.s": PROGRAM });
  const { stdout } = mars(cwd, "NC ic p.s t0 f0 0x10010000-0x10010004 dump .text HEX t dump .data HexText d");
  expect(stdout).toBe(
    "\n4\n\n$t0\t0x44434241\n$f0\t0x00000000\t0x0000000000000000\nMem[0x10010000]\t0x44434241\t0x00000000\t\n",
  );
  expect(readFileSync(join(cwd, "t"), "utf8").split("\n")[1]).toBe(":040004008C28000044");
  expect(readFileSync(join(cwd, "d"), "utf8")).toBe(`44434241\n${"00000000\n".repeat(1023)}`);
});

test("links a folder, passes arguments and returns the program's status", () => {
  const cwd = scratchFolder({
    "main.s": "lw $s0, 4($a1)\nj show",
    "a.asm": ".globl show\nshow: move $a0, $s0\nli $v0, 4\nsyscall\nli $a0, 7\nli $v0, 17\nsyscall",
  });
  expect(mars(cwd, "nc p main.s pa one --two")).toMatchObject({ status: 7, stdout: "--two\n" });
});

test("exits with the status asked for after an error, and stops at a limit", () => {
  const cwd = scratchFolder({ "bad.s": "nop\nli $t0, 1", "zero.s": "lw $t0, 0", "loop.s": "x: j x" });
  const ending = "\n\nProcessing terminated due to errors.\n";
  const rejected = mars(cwd, "nc np ae3 bad.s");
  expect(rejected.status).toBe(3);
  expect(rejected.stdout).toMatch(new RegExp(`^Error in .*bad.s line 2 column 1: .*${ending}$`));
  const faulted = mars(cwd, "nc me se4 zero.s");
  expect(faulted).toMatchObject({ status: 4, stdout: "" });
  expect(faulted.stderr).toContain(`line 1: Runtime exception at 0x00400000: address out of range 0x00000000${ending}`);
  expect(mars(cwd, "nc 100 loop.s").stdout).toBe("\nProgram terminated when maximum step limit 100 reached.\n\n");
});

test("names a macro's line and an unknown syscall, encodes each character, and refuses to dump what is no memory", () => {
  const text =
    '.data\ns: .asciiz "É¿"\n.macro call\nsyscall\n.end_macro\n.text\nla $a0, s\nli $v0, 4\ncall\nli $v0, 60\ncall';
  const { stdout } = mars(scratchFolder({ "p.s": text }), "p.s 0x2 dump 0x2000-0x2040 HexText o pa nc");
  expect(stdout.replace(/ in .*p\.s/, " in p.s")).toBe(
    "É¿Error in p.s line 11->4: Runtime exception at 0x00400014: invalid or unimplemented syscall service: 60 \n" +
      "\nProcessing terminated due to errors.\n\n$0x2\t0x0000003c\n" +
      "Error while attempting to save dump, file o!  Could not access address: 8192!\n",
  );
});

test("keeps a program's files inside the current folder unless told otherwise", () => {
  const text = '.data\nn: .asciiz "../out"\n.text\nla $a0, n\nli $a1, 1\nli $v0, 13\nsyscall';
  const cwd = join(scratchFolder({ "inner/p.s": text }), "inner");
  expect(mars(cwd, "nc dec v0 p.s")).toMatchObject({
    stdout: "\n$v0\t-1\n",
    stderr: expect.stringContaining("--allow-files"),
  });
  expect(mars(cwd, "--allow-files .. nc dec v0 p.s")).toMatchObject({ stdout: "\n$v0\t3\n", stderr: "" });
});
