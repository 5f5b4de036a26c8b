import { describe, expect, test } from "vitest";
import { mipsTarget } from "../../../machines/mips/target.js";
import { advance } from "../../../runtime/advance.js";
import { Console } from "../../../runtime/console.js";
import { createEnvironment } from "../../../runtime/environment.js";
import type { Files } from "../../../runtime/machine.js";
import { build, register, run } from "./support.js";

test.each([
  ["li $t0, 0x10010002|lw $t1, ($t0)", "alignment", "lw needs an address that is a multiple of 4; $t0 is 0x10010002"],
  ["li $t0, 5|sw $t1, 3($t0)", "address", "$t0 is 0x00000005, so 3($t0) is 0x00000008"],
  ["f: addi $sp, $sp, -4000|sw $ra, ($sp)|jal f", "address", "off the end of the stack"],
  ["li $t0, 0x7fffffff|addi $t0, $t0, 1", "overflow", "2147483647 + 1 is 2147483648"],
  ["div $t0, $t1, $t2", "trap", "division by zero: $t2 is 0"],
  ["li $t0, 0x10000|mulo $t0, $t0, $t0", "trap", "does not fit"],
  ["jr $ra", "address", "the return address in $ra is 0x00000000"],
  ["add.d $f0, $f2, $f3", "opcode", "$f3"],
  ["li $v0, 99|syscall", "trap", "no syscall 99"],
  ["li $v0, 5|syscall", "input", "the input has ended"],
  [".data|x:|.text|beq $0, $0, x", "address", "0x10010000"],
])("%s faults", (text, kind, words) => {
  const { fault } = run(text);
  expect(fault).toMatchObject({ kind, message: expect.stringContaining(words) });
  expect(fault?.span).toBeDefined();
});

test("products agree with exact arithmetic", () => {
  const values = [0, 1, -1, 0x7fffffff, -0x80000000, 0x12345679, -0x7654321f, 0xffff];
  for (const [index, a] of values.entries()) {
    const b = values[(index * 3 + 3) % values.length];
    const { processor } = run(`li $t0, ${a}|li $t1, ${b}|mult $t0, $t1|maddu $t0, $t0|msub $t1, $t1`);
    const exact = BigInt(a) * BigInt(b) + BigInt(a >>> 0) ** 2n - BigInt(b) ** 2n;
    const halves = [exact >> 32n, exact].map((half) => Number(BigInt.asIntN(32, half)));
    expect([register(processor, "hi"), register(processor, "lo")]).toEqual(halves);
  }
});

test("lwl and lwr move the bytes that MARS moves in kernel data", () => {
  const fill = "li $t0, 0x11223344|lui $t1, 0x9000|sw $t0, ($t1)|sw $t0, 4($t1)|li $t2, -1|li $t3, -1";
  const { processor } = run(`${fill}|lwl $t2, 1($t1)|lwr $t3, 1($t1)`);
  expect([register(processor, "$t2"), register(processor, "$t3")]).toEqual([-1, 0x44112233]);
});

test("a program may rewrite its own text only if that is allowed", () => {
  const text = "li $t0, 0x24100007|sw $t0, x|x: nop";
  expect(run(text).fault?.help).toContain("--self-modifying");
  expect(register(run(text, { options: { selfModifying: true } }).processor, "$s0")).toBe(7);
});

test("writes, appends to and reads a file", () => {
  const disk = new Map<string, number[]>();
  const files: Files = {
    read: (path) => (disk.has(path) ? Uint8Array.from(disk.get(path)!) : { error: "it is missing" }),
    write: (path, bytes, mode) => void disk.set(path, [...(mode === "append" ? disk.get(path)! : []), ...bytes]),
  };
  const use = (flags: number, service: number, buffer: string) =>
    `la $a0, name|li $a1, ${flags}|li $v0, 13|syscall|move $a0, $v0|la $a1, ${buffer}|li $a2, 4|li $v0, ${service}|syscall|` +
    "li $v0, 16|syscall|";
  const text = `.data|name: .asciiz "abcd"|room: .space 9|.text|${use(1, 15, "name")}${use(9, 15, "name")}${use(0, 14, "room")}`;
  expect(run(`${text}la $a0, room|li $v0, 4|syscall`, { files }).output).toBe("abcd");
  expect(String.fromCharCode(...disk.get("abcd")!)).toBe("abcdabcd");
  expect(run(text).warnings[0].message).toBe("cannot open 'abcd': this run has no files");
});

test("a dialog asks once, however long the answer takes", () => {
  let output = "";
  const console = new Console((bytes) => (output += String.fromCharCode(...bytes)));
  const program = build('.data|q: .asciiz "n?"|.text|la $a0, q|li $v0, 51|syscall');
  const processor = mipsTarget.boot(program, createEnvironment(console));
  expect(advance(processor, 9).reason).toBe("input");
  console.supply(new TextEncoder().encode("42\n"));
  expect(advance(processor, 9).reason).toBe("halted");
  console.flush();
  expect([output, register(processor, "$a0"), register(processor, "$a1")]).toEqual(["n?\n", 42, 0]);
});

test("a saved state brings back the heap and the random numbers", () => {
  const program = build("li $v0, 40|syscall|li $v0, 41|syscall|move $s0, $a0|li $a0, 8|li $v0, 9|syscall");
  const processor = mipsTarget.boot(program, createEnvironment(new Console(() => undefined)));
  processor.execute(2);
  const restore = processor.save();
  for (let round = 0; round < 2; round++, restore()) {
    expect(processor.execute(99)).toBe(true);
    // The first is that of java.util.Random with the seed 0.
    expect([register(processor, "$s0"), register(processor, "$v0"), processor.steps]).toEqual([
      -1155484576, 0x10040000, 8,
    ]);
  }
});

describe("--check-calls", () => {
  const check = (caller: string, body: string, delayedBranching = false) =>
    run(`${caller}|li $v0, 10|syscall|f: ${body}`, { options: { checkCalls: true, delayedBranching } }).warnings.map(
      ({ message }) => message,
    );

  test("names what a function fails to restore, once", () => {
    expect(check("jal f|jal f", "addi $s1, $s1, 1|addi $sp, $sp, -4|jr $ra")).toEqual([
      "f returns with $s1 changed from 0x00000000 to 0x00000001",
      "f returns with $sp changed from 0x7fffeffc to 0x7fffeff8",
    ]);
  });

  test("finds temporaries that are read after a call, by a syscall too", () => {
    const found = check("jal f|move $s0, $t0|li $v0, 1|syscall|neg.d $f0, $f4", "jr $ra");
    expect(found.map((message) => message.split(" ")[0])).toEqual(["$t0", "$a0", "$f4"]);
    expect(found[0]).toContain("call of f on line 1");
  });

  test("lets a register be saved and restored, but not then used", () => {
    const keep = "jal f|sw $t0, -4($sp)|li $t0, 1|lw $t0, -4($sp)";
    expect(check(keep, "jr $ra")).toEqual([]);
    expect(check(`${keep}|move $s0, $t0`, "jr $ra")).toEqual([expect.stringMatching(/^\$t0 is read/)]);
    expect(check("jal f|sw $t0, -4($sp)|lw $s0, -4($sp)", "jr $ra")).toEqual([expect.stringMatching(/^\$t0 is read/)]);
    expect(check("jal f|sw $t0, ($gp)", "jr $ra")).toHaveLength(1);
    expect(check(`${keep}|li $t0, 0|sw $t0, -4($sp)|lw $t0, -4($sp)|move $s0, $t0`, "jr $ra")).toEqual([]);
    const handler = ".ktext 0x80000180|sw $a0, 0x90000000|lw $a0, 0x90000000|li $v0, 10|syscall";
    expect(check("jal f|teq $0, $0", `jr $ra|${handler}`)).toEqual([]);
  });

  test("is silent about a program that keeps the convention", () => {
    expect(check("jal f|move $t0, $v0|add $t1, $t0, $v1|cvt.d.w $f4, $f0|mfc1 $t2, $f5", "jr $ra")).toEqual([]);
    expect(check("jal f|xor $t0, $t0, $t0|sub $t1, $t1, $t1|and $t2, $t2, $0|andi $t3, $t3, 0", "jr $ra")).toEqual([]);
    expect(check("jal f|nop", "addi $sp, $sp, -8|jr $ra|addi $sp, $sp, 8", true)).toEqual([]);
  });
});
