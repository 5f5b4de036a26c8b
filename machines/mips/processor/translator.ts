/** The fast path: decides which code is hot enough to translate, and runs it. */
import { type Basic, decode, destinationOf } from "../encoding.js";
import { within } from "../layouts.js";
import type { Cpu } from "./cpu.js";
import { compileRegion, type Compiled } from "./region-code.js";
import { findRegion } from "./regions.js";
import { conditionFor, type Context, statementFor } from "./templates.js";

/** Translated code counts its budget in 32 bits. */
const LARGEST_BUDGET = 1 << 30;

export class Translator {
  /** For each word of user text, how often it has been interpreted, or if negative which entry starts there. */
  private readonly heat: Int32Array;
  private readonly entries: Compiled[] = [];
  /** Instructions interpreted since the last translation. */
  private interpreted = 0;

  /**
   * An instruction is hot once it has been interpreted `threshold` times. Translating is costly, so it also waits
   * until the interpreter has done the square of that.
   */
  constructor(
    private readonly cpu: Cpu,
    private threshold: number,
  ) {
    this.heat = new Int32Array(cpu.memory.text.size >> 2);
  }

  /** Runs translated code from the pc, if there is any, and says how many instructions that was. */
  run(budget: number): number {
    const { cpu, heat, threshold } = this;
    const index = this.indexOf(cpu.pc);
    if (index < 0 || index >= heat.length || cpu.pc & 3) return 0;
    if (heat[index]! >= 0) {
      const earned = this.interpreted++ >= threshold * threshold;
      if (heat[index]! < threshold) heat[index]!++;
      else if (earned) this.translate();
      if (heat[index]! >= 0) return 0;
    }
    const piece = Math.min(budget, LARGEST_BUDGET);
    return piece - this.entries[~heat[index]!]!(piece);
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
    const context: Context = { cpu: this.cpu, read: String, write: String, bail: "" };
    if (mnemonic === "jr") return true;
    if (mnemonic !== "j" && !holdsCode(address + 4)) return false;
    if (target === undefined) return statementFor(context, basic) !== undefined;
    return holdsCode(target) && !program.farBranches.has(address) && conditionFor(context, basic) !== undefined;
  }

  private translate(): void {
    const { cpu, heat, entries } = this;
    const root = decode(cpu.memory.codeAt(cpu.pc) ?? -1, cpu.pc);
    heat[this.indexOf(cpu.pc)] = 0;
    if (root === undefined || !this.suits(root, cpu.pc)) return;
    const { blocks, whole } = findRegion(cpu, cpu.pc, (basic, address) => this.suits(basic, address));
    this.interpreted = 0;
    try {
      const compiled = compileRegion(cpu, blocks);
      // A loop at the edge of a region that was cut short is better served by a region of its own.
      for (const { address } of blocks) {
        const index = this.indexOf(address);
        if (address === cpu.pc || (whole && heat[index]! >= 0)) heat[index] = ~entries.length;
      }
      entries.push(compiled);
    } catch (thrown) {
      // Some hosts forbid making code from text.
      if (!(thrown instanceof EvalError)) throw thrown;
      this.threshold = Infinity;
    }
  }
}
