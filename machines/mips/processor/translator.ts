/**
 * The fast path: hot code becomes a JavaScript function with the registers in local variables, which the engine
 * compiles. The function always stops between two instructions with the state exact, so the interpreter can go on.
 */
import { type Basic, destinationOf } from "../encoding.js";
import { within } from "../layouts.js";
import { RA, SP, ZERO } from "../registers.js";
import type { Cpu } from "./cpu.js";
import { highProduct } from "./execute.js";
import { type Block, findRegion } from "./regions.js";
import { conditionFor, type Context, statementFor } from "./templates.js";

/** Runs at most `budget` instructions from a block of its region. Sets the pc, and returns the unused budget. */
type Compiled = (block: number, budget: number) => number;

/** The engine optimises a function best if it is called often, so it gets its budget in pieces. */
const PIECE = 1 << 13;

function writeFunction(cpu: Cpu, blocks: readonly Block[], numbers: ReadonlyMap<number, number>): string {
  const read = new Set<number>();
  const written = new Set<number>();
  const variable = (register: number): string => (read.add(register), `r${register}`);
  const leave = (address: number | string, unspent = 0): string =>
    `{ pc = ${address}; unspent = ${unspent}; break run; }`;
  const contextAt = (address: number, unspent: number): Context => ({
    memory: cpu.memory,
    read: (register) => (register === ZERO ? "0" : variable(register)),
    write: (register) => (register === ZERO ? "x" : (written.add(register), variable(register))),
    bail: leave(address, unspent),
  });

  function writeBlock({ address: start, instructions }: Block, number: number): string {
    const { length } = instructions;
    const goTo = (target: number): string => {
      if (target === start) return "continue;";
      return numbers.has(target) ? `{ block = ${numbers.get(target)!}; continue run; }` : leave(target);
    };
    const lines = instructions.map((basic, index) => {
      const address = start + 4 * index;
      const c = contextAt(address, length - index);
      const { mnemonic } = basic.instruction;
      const target = destinationOf(basic);
      if (mnemonic === "jr") {
        const to = c.read(basic.values[0] ?? 0);
        const cases = `block = blockAt(${to}); if (block < 0) ${c.bail}`;
        return `${cases} calls.leave(${to}); continue run;`;
      }
      if (target === undefined) return statementFor(c, basic) ?? "";
      const link = `calls.enter(${address}, ${target}, ${address + 4}, ${c.read(SP)}); ${c.write(RA)} = ${address + 4};`;
      return mnemonic === "jal" ? `${link} ${goTo(target)}` : `if (${conditionFor(c, basic) ?? ""}) ${goTo(target)}`;
    });
    const end = start + 4 * length;
    // A block that branches to its own start is a loop; one that ends at the next falls into that case.
    return [
      `case ${number}: for (;;) { if (budget < ${length}) ${leave(start)} budget = (budget - ${length}) | 0;`,
      ...lines,
      `break; } ${blocks[number + 1]?.address === end ? "" : leave(end)}`,
    ].join("\n");
  }

  const cases = blocks.map(writeBlock);
  return [
    "const { cpu, calls, registers, floatBits, singles, doubles, flags, bytes, halves, words, highProduct, blockAt } = scope;",
    "return (block, budget) => { let x = 0, at = 0, pc = 0, unspent = 0;",
    ...Array.from(read, (register) => `let r${register} = registers[${register}];`),
    "run: for (;;) switch (block) {",
    ...cases,
    "}",
    ...Array.from(written, (register) => `registers[${register}] = r${register};`),
    "cpu.pc = pc; return (budget + unspent) | 0; };",
  ].join("\n");
}

function compile(cpu: Cpu, blocks: readonly Block[]): Compiled {
  const numbers = new Map(blocks.map(({ address }, number) => [address, number]));
  const first = blocks[0]!.address;
  const table = new Int16Array(((blocks.at(-1)!.address - first) >> 2) + 1).fill(-1);
  for (const [address, number] of numbers) table[(address - first) >> 2] = number;
  const blockAt = (address: number): number => {
    const index = (address - first) >> 2;
    return (address & 3) === 0 && index >= 0 && index < table.length ? table[index]! : -1;
  };
  const { calls, registers, floatBits, singles, doubles, flags } = cpu;
  const { bytes, halves, words } = cpu.memory;
  const scope = {
    cpu,
    calls,
    registers,
    floatBits,
    singles,
    doubles,
    flags,
    bytes,
    halves,
    words,
    highProduct,
    blockAt,
  };
  // The text is made only of numbers and the templates, never of anything that the user wrote.
  // eslint-disable-next-line @typescript-eslint/no-implied-eval
  const create = new Function("scope", writeFunction(cpu, blocks, numbers)) as (scope: object) => Compiled;
  return create(scope);
}

export class Translator {
  /** For each word of user text, how often it has been interpreted, or if negative which entry starts there. */
  private readonly heat: Int32Array;
  private readonly entries: { readonly compiled: Compiled; readonly block: number }[] = [];

  /** An instruction is hot once it has been interpreted `threshold` times. */
  constructor(
    private readonly cpu: Cpu,
    private threshold: number,
  ) {
    this.heat = new Int32Array(cpu.memory.text.size >> 2);
  }

  /** Runs translated code from the pc, if there is any, and says how many instructions that was. */
  run(budget: number): number {
    const { cpu, heat } = this;
    const index = this.indexOf(cpu.pc);
    if (index < 0 || index >= heat.length) return 0;
    if (heat[index]! >= 0 && heat[index]! <= this.threshold && heat[index]!++ === this.threshold) this.translate();
    if (heat[index]! >= 0) return 0;
    const { compiled, block } = this.entries[~heat[index]!]!;
    const piece = Math.min(budget, PIECE) | 0;
    return piece - compiled(block, piece);
  }

  private indexOf(address: number): number {
    return (address - this.cpu.memory.text.first) >> 2;
  }

  /** Translated code never halts, so it leaves to the interpreter any instruction that may be the last. */
  private suits(basic: Basic, address: number): boolean {
    const { memory, program } = this.cpu;
    const holdsCode = (at: number): boolean =>
      within(program.settings.layout.text, at) && memory.codeAt(at) !== undefined;
    const { mnemonic } = basic.instruction;
    const target = destinationOf(basic);
    const context: Context = { memory, read: String, write: String, bail: "" };
    if (mnemonic === "jr") return true;
    if (mnemonic !== "j" && !holdsCode(address + 4)) return false;
    if (target === undefined) return statementFor(context, basic) !== undefined;
    return holdsCode(target) && !program.farBranches.has(address) && conditionFor(context, basic) !== undefined;
  }

  private translate(): void {
    const { cpu, heat, entries } = this;
    const { blocks, whole } = findRegion(cpu, cpu.pc, (basic, address) => this.suits(basic, address));
    if (!blocks.some(({ address }) => address === cpu.pc)) return;
    try {
      const compiled = compile(cpu, blocks);
      // A loop at the edge of a region that was cut short is better served by a region of its own.
      blocks.forEach(({ address }, block) => {
        const index = this.indexOf(address);
        if (address === cpu.pc || (whole && heat[index]! >= 0)) heat[index] = ~(entries.push({ compiled, block }) - 1);
      });
    } catch (thrown) {
      // Some hosts forbid making code from text.
      if (!(thrown instanceof EvalError)) throw thrown;
      this.threshold = -1;
    }
  }
}
