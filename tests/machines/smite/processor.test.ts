import { describe, expect, test } from "vitest";
import { WORD_SIZES } from "../../../machines/smite/configuration.js";
import { INSTRUCTIONS } from "../../../machines/smite/instructions.js";
import { SmiteProcessor } from "../../../machines/smite/processor.js";
import { advance } from "../../../runtime/advance.js";
import { Console } from "../../../runtime/console.js";
import { createEnvironment } from "../../../runtime/environment.js";
import type { Extension } from "../../../runtime/extension.js";
import { build, hexOf, run, seeded } from "./harness.js";

describe.each(WORD_SIZES)("at word size %i", (wordSize) => {
  const bits = BigInt(8 * wordSize);
  const least = -(2n ** (bits - 1n));
  test.each([
    [`LIT ${least} LIT -1 ADD`, [-least - 1n]],
    [`LIT ${least} LIT -1 DIVMOD`, [least, 0n]],
    ["LIT -7 LIT 2 DIVMOD", [-3n, -1n]],
    ["LIT -1 LIT 2 UDIVMOD", [-least - 1n, 1n]],
    [`LIT -1 LIT ${bits} LSHIFT LIT -1 LIT -1 RSHIFT LIT -2 LIT ${bits} ARSHIFT`, [0n, 0n, -1n]],
    ["LIT -1 LIT 1 LT LIT -1 LIT 1 ULT", [1n, 0n]],
    ["LIT 7 LIT 8 LIT 9 LIT 2 SWAP LIT 1 DUP", [9n, 8n, 7n, 8n]],
    ["LIT 7 LIT 8 POP POP LIT 2 SET_STACK_DEPTH", [2n, 8n]],
  ])("%s", (text, stack) => expect(run(`${text} HALT`, {}, wordSize).stack).toEqual(stack));

  test("ENDISM orders the bytes of a word", () => {
    const text = "LIT 1 LIT 0x400 STORE LIT 0x400 LOADB HALT";
    expect([run(text, {}, wordSize).stack, run(text, {}, wordSize, true).stack]).toEqual([[1n], [0n]]);
  });
});

test.each([
  ["LIT 1 ADD", "stack", 3, 1n, [1n]],
  ["LIT 1 LIT -1 DUP", "stack", 3, 0n, [1n, -1n]],
  ["LIT 16390 SET_STACK_DEPTH", "stack", 2, 6n, [16390n]],
  ["LIT 0x100001 LOAD", "address", 5, 0x100001n, [0x100001n]],
  ["LIT 5 LIT 0x100000 STOREB", "address", 6, 0x100000n, [5n, 0x100000n]],
  ["LIT 9 CALL", "alignment", 7, 9n, [9n]],
  ["LIT 1 LIT 0 UDIVMOD", "divide", 8, 0n, [1n, 0n]],
  ["LIT 99 LIT 1 EXT", "opcode", 17, 0n, [99n, 1n]],
  ["LIT 1 LIT 16 LIT 1 EXT", "stack", 3, 4n, [1n, 16n, 1n]],
  ["", "address", 5, 0x100000n, []],
])("%j is a %s fault, error %i, and has no effect", (text, kind, code, bad, stack) => {
  const result = run(text);
  expect([result.fault?.kind, result.registers.BAD, result.stack]).toEqual([kind, bad, stack]);
  expect(result.fault?.message).toContain(`(error ${code})`);
});

test("READ and WRITE give a count, or -1 for a bad range or descriptor", () => {
  const ext = (address: number, descriptor: number, routine: number) =>
    `LIT ${address} LIT 4 LIT ${descriptor} LIT ${routine} LIT 1 EXT `;
  const text =
    ext(2000, 0, 15) + ext(2000, 0, 15) + ext(1999, 1, 16) + ext(2000, 2, 16) + ext(0xffffe, 1, 16) + ext(0, 1, 15);
  expect(run(`${text} HALT`, { input: "abc" })).toMatchObject({ output: "\0abc", stack: [3n, 0n, 4n, 4n, -1n, -1n] });
});

describe("an extension", () => {
  const extension: Extension = (call) => {
    if (call.library !== 7n) return false;
    call.write(1000, call.read(0, 1));
    call.push(call.pop() * call.pop() + call.routine);
    return true;
  };

  test("takes arguments, gives results and leaves the console alone", () => {
    const { stack, processor } = run("LIT -6 LIT 7 LIT 2 LIT 7 EXT LIT 6 LIT 1 EXT HALT", { extension });
    expect([stack, processor.peek(1000)]).toEqual([[-40n, 1n], 0xc7]);
  });

  test("has no effect if it fails", () => {
    const { stack, processor, fault } = run("LIT 5 LIT 2 LIT 7 EXT", { extension });
    expect([stack, processor.peek(1000), fault?.kind]).toEqual([[5n, 2n, 7n], 0, "stack"]);
  });
});

test("a fault names its line and the calls in progress; a jump to a return address is no return", () => {
  const { fault } = run(
    "LIT 1 LIT f CALL\nf: LIT 1 DUP LIT base BRANCHZ\nLIT 0 LIT f CALL\nafter: LIT 0 UDIVMOD\nbase: LIT after BRANCH",
  );
  expect([fault?.instruction, fault?.calls.map(({ name }) => name)]).toEqual(["UDIVMOD", ["f", "f", "main"]]);
});

// A budget of 1 always takes the big-integer step, and a larger one the fast loop.
test.each([
  [4, false],
  [4, true],
  [8, false],
  [8, true],
])("the fast loop agrees with the definition at word size %i, big-endian %s", (wordSize, bigEndian) => {
  const random = seeded(wordSize + Number(bigEndian));
  const edges = [0n, 1n, 2n, 3n, 8n, 31n, 32n, 33n, 63n, 64n, 4096n, 4097n, 2n ** 20n, 2n ** 31n, 2n ** 32n, 2n ** 63n];
  const value = () =>
    BigInt.asIntN(
      8 * wordSize,
      [edges[random(16)], -edges[random(16)], edges[random(16)] - 1n, BigInt(random(2 ** 32)) ** 2n][random(4)],
    );
  const environment = createEnvironment(new Console(() => undefined));
  const [fast, slow] = [0, 1].map(() => new SmiteProcessor(build("", wordSize, bigEndian), environment));
  for (let round = 0; round < 800; round++) {
    const { mnemonic } = INSTRUCTIONS[round % 32];
    const operands = Array.from({ length: random(5) }, () => `${random(4) ? "LIT" : "LIT_PC_REL"} ${value()}`);
    const code = build(
      `${operands.join(" ")} ${mnemonic} ${mnemonic.startsWith("LIT") ? value() : ""} HALT`,
      wordSize,
      bigEndian,
    );
    const [a, b] = [fast, slow].map((processor) => {
      processor.state.memory.set(code.image[0].units);
      processor.setRegister("PC", 0n);
      processor.setRegister("STACK_DEPTH", round % 7 === 0 ? 16382n : 0n);
      let stop = advance(processor, processor === fast ? 12 : 1);
      for (let done = 1; processor === slow && done < 12 && stop.reason === "budget"; done++)
        stop = advance(processor, 1);
      const stack = processor.stack(6).map(({ hex }) => hex);
      return [
        stop.reason,
        { ...processor.state.registers },
        processor.depth,
        stack,
        hexOf(processor.state.memory.subarray(4088, 4104)),
      ];
    });
    expect(a, `${operands.join(" ")} ${mnemonic}`).toEqual(b);
  }
});

test.each(["LIT 0xfffff LOAD", "LIT 0 LIT 0xffffc STORE", "LIT 0xffff9 BRANCH"])(
  "%s has a valid address in the last word, so its error is one of alignment",
  (text) => expect(run(text).fault?.kind).toBe("alignment"),
);
