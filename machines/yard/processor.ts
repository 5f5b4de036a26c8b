import { type Fault, UsageError } from "../../runtime/fault.js";
import type { Environment } from "../../runtime/machine.js";
import { fitBits, plainStack, plainWord, setPlainWord, type WordShape } from "../../runtime/plain-words.js";
import type { Frame, Instruction, Processor, Register, Word } from "../../runtime/processor.js";
import { alignUp, hex, toSigned } from "../kit/bits.js";
import { RAM_BYTES } from "./board.js";
import { Bus } from "./bus.js";
import { CANCEL, Core, DEAD_SLOT } from "./core.js";
import { longTarget, showAddress, showWord, targetOf } from "./decode.js";
import { IMM, Op, R15, rowOf, SP } from "./instructions.js";
import type { YardProgram } from "./program.js";
import { Verifier } from "./verifier.js";

const QUAD: WordShape = { unitBits: 8, unitsPerWord: 4, bigEndian: true };
const NARROW_REGISTERS: Readonly<Record<string, number>> = { cancel: 8, ie: 1 };
/** Nothing tells the machine where a stack begins, so it is taken to be at a multiple of this. */
const STACK_ALIGNMENT = 0x100;
/** V8 compiles a loop better if it has seen it end. */
const STEPS_A_RUN = 4096;

/** The core, with `.verify` and what the command line and the debugger ask of it. */
export class YardProcessor extends Core implements Processor {
  readonly memories: ArrayBufferView[] = [this.bus.bytes, this.calls.stack.memory];
  private readonly verifier: Verifier | undefined;
  /** A failed check, which ends the run. */
  private failure: Fault | undefined;

  constructor(
    private readonly program: YardProgram,
    environment: Environment,
  ) {
    super(new Bus(program, environment));
    if (program.checks.length > 0) this.memories.push((this.verifier = new Verifier(program.checks)).firings);
  }

  get position(): number {
    return this.pc >>> 0;
  }

  get depth(): number {
    return this.calls.stack.depth;
  }

  get cancelled(): boolean {
    return (this.queue & CANCEL) !== 0;
  }

  get asleep(): boolean {
    return this.halted && this.interrupts.open;
  }

  execute(budget: number): boolean {
    const { verifier } = this;
    const end = this.steps + budget;
    while (this.steps < end && !this.halted && this.failure === undefined) {
      if (verifier === undefined) this.run(Math.min(end - this.steps, STEPS_A_RUN));
      else this.stepAndVerify(verifier);
      this.serveInterrupt();
    }
    if (this.failure !== undefined) throw this.failure;
    return this.halted;
  }

  interrupt(level: number): void {
    if (level !== 0) throw new UsageError(`YARD has one interrupt, of level 0, and none of level ${level}`);
    this.interrupts.requested = true;
    this.serveInterrupt();
  }

  private serveInterrupt(): void {
    if (this.failure === undefined) this.takeInterrupt();
  }

  private stepAndVerify(verifier: Verifier): void {
    const { pc, queue } = this;
    this.run(1);
    this.failure =
      verifier.afterStep(pc, (register) => (register === R15 ? this.returns.entries()[0] : this.r[register])) ??
      (this.halted ? verifier.atHalt() : undefined);
    if (this.failure !== undefined) Object.assign(this, { pc, queue, steps: this.steps - 1 });
  }

  registers(): Register[] {
    const entries = this.returns.entries();
    const queue = this.queue & 0xff;
    return [
      ...Array.from(this.r.subarray(0, R15), (value, index): Register => {
        return { name: `r${index}`, value: value >>> 0, bits: 32, ...(index === SP && { role: "stack" }) };
      }),
      { name: "rs", value: entries[0] ?? 0, bits: 32, text: `[${entries.map(showAddress).join(" ")}]` },
      { name: "cancel", value: queue, bits: 8, text: queue.toString(2).padStart(8, "0"), role: "minor" },
      { name: "ie", value: Number(this.interrupts.enabled), bits: 1, role: "minor" },
      { name: "pc", value: this.position, bits: 32 },
    ];
  }

  setRegister(name: string, given: bigint): void {
    const value = Number(fitBits(given, NARROW_REGISTERS[name] ?? 32)) | 0;
    const general = /^r(\d|1[0-4])$/.exec(name)?.[1];
    if (general !== undefined) this.r[Number(general)] = value;
    else if (name === "cancel") this.queue = value;
    else if (name === "ie") this.interrupts.enabled = value === 1;
    else if (name === "pc") this.restartAt(value);
    else if (name !== "rs") throw new UsageError(`YARD has no register '${name}'`);
    else if (this.returns.entries().length === 0) throw new UsageError("the return stack is empty");
    else {
      this.returns.pop();
      this.returns.push(value);
    }
    this.serveInterrupt();
  }

  readonly peek = (address: number): number | undefined => this.bus.bytes[address];

  word(address: number): Word | undefined {
    return plainWord(this.peek, QUAD, address);
  }

  setWord(address: number, text: string): void {
    setPlainWord({ peek: this.peek, poke: (at, unit) => (this.bus.bytes[at] = unit) }, QUAD, address, text);
  }

  instructionAt(position: number): Instruction | undefined {
    if (position % 2 !== 0 || this.peek(position) === undefined) return undefined;
    const word = this.bus.view.getUint16(position);
    const row = rowOf(word);
    const target = row?.op === Op.LongBranch ? longTarget(word, position, this.prefixOf(position)) : undefined;
    const text = showWord(word, showAddress(target ?? targetOf(word, position) ?? 0));
    return { position, next: position + 2, hex: hex(word, 4), text, summary: row?.summary ?? "Not an instruction." };
  }

  /** What imm will hold at a long branch: what an `imm12` just before gives it, or else what it holds now. */
  private prefixOf(position: number): number {
    const before = position === 0 ? 0 : this.bus.view.getUint16(position - 2);
    return rowOf(before)?.op === Op.Imm12 && position !== this.pc ? toSigned(before, 12) : this.r[IMM]!;
  }

  stack(limit: number): Word[] {
    const top = this.r[SP]! >>> 0;
    const bottom = Math.min(this.stackBase, RAM_BYTES);
    return top < bottom ? plainStack(this.peek, QUAD, top, bottom, limit) : [];
  }

  frames(): Frame[] {
    return this.calls.stack.frames(this.position, { entry: 0, base: this.stackBase });
  }

  private get stackBase(): number {
    if (this.program.sourceMap !== undefined) return RAM_BYTES;
    return alignUp(Math.max(this.r[SP]! >>> 0, this.calls.outermostStackPointer), STACK_ALIGNMENT);
  }

  narrate(): () => string[] {
    const { queue, cancelled } = this;
    if (this.interrupts.takenAt === this.steps) return () => ["took the interrupt, and began its handler"];
    const why = queue & DEAD_SLOT ? "it is in the slot after a branch" : "it is skipped";
    const spam = (queue & DEAD_SLOT) === 0 && this.instructionAt(this.position)?.text.startsWith("spam") === true;
    return () => (cancelled && !spam ? [`does nothing: ${why}`] : []);
  }

  save(): () => void {
    const { steps, pc, next, queue, halted, failure } = this;
    const arrays = [this.r, this.returns.memory].map((array) => [array, array.slice()] as const);
    const [restoreCalls, restoreInterrupts] = [this.calls.save(), this.interrupts.save()];
    return () => {
      restoreCalls();
      restoreInterrupts();
      Object.assign(this, { steps, pc, next, queue, halted, failure });
      for (const [array, copy] of arrays) array.set(copy);
    };
  }
}
