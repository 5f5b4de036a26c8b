/** The machine as the command line and the debugger see it. */
import { UsageError } from "../../runtime/fault.js";
import type { Environment } from "../../runtime/machine.js";
import { fitBits, plainStack, plainWord, setPlainWord, type WordShape } from "../../runtime/plain-words.js";
import type { Frame, Instruction, Processor, Register as RegisterView, Word } from "../../runtime/processor.js";
import type { Program } from "../../runtime/program.js";
import { realText } from "../../runtime/real-text.js";
import { fromBigEndian, toBigEndian } from "../kit/bits.js";
import { Core, wrap } from "./core.js";
import { describeInstruction } from "./disassembler.js";
import { floatFromBytes, floatToBytes } from "./encoding.js";
import { Accelerator, canAccelerate } from "./fast/accelerator.js";
import { Condition, type Model, Register, STACK_TOP } from "./instructions.js";
import { narrate } from "./narration.js";
import { showAddress } from "./sections.js";

const WORD: WordShape = { unitBits: 8, unitsPerWord: 3, bigEndian: true };
const LONG_RUN = 8192;
const CONDITION_SIGNS = new Map<number, string>([
  [Condition.Less, "<"],
  [Condition.Equal, "="],
  [Condition.Greater, ">"],
]);

export class SicProcessor implements Processor {
  readonly memories: readonly ArrayBufferView[];
  private readonly core: Core;
  /** Dropped whenever memory is changed from outside. */
  private accelerator: Accelerator | undefined;
  private names: Map<number, string> | undefined;

  constructor(
    private readonly model: Model,
    private readonly program: Program,
    private readonly environment: Environment,
  ) {
    this.core = new Core(model, environment);
    for (const { address, units } of program.image) this.core.bytes.set(units, address);
    this.core.pc = Math.min(program.entry, model.memoryBytes);
    this.memories = [this.core.bytes, this.core.calls.memory];
  }

  get position(): number {
    return this.core.pc;
  }

  get steps(): number {
    return this.core.steps;
  }

  get depth(): number {
    return this.core.calls.depth;
  }

  execute(budget: number): boolean {
    const { core } = this;
    // A debugger wants to hear of every store, and a short run would not repay the translation.
    if (this.environment.onWrite !== undefined || budget < LONG_RUN) return core.interpret(budget);
    if (core.steps < LONG_RUN) return core.interpret(LONG_RUN) || this.execute(budget - LONG_RUN);
    this.accelerator ??= canAccelerate() ? new Accelerator(core) : undefined;
    return this.accelerator?.execute(budget) ?? core.interpret(budget);
  }

  registers(): RegisterView[] {
    const { bank, f, pc } = this.core;
    const view = (number: Register): RegisterView => ({
      name: Register[number],
      value: bank[number]! & 0xffffff,
      bits: 24,
      ...(number === Register.B && this.compiled && { role: "stack" }),
    });
    const float = { name: "F", value: fromBigEndian(floatToBytes(f[0]!)), bits: 48, text: realText(f[0]!) };
    return [
      ...[Register.A, Register.X, Register.L].map(view),
      ...(this.model.xe ? [...[Register.B, Register.S, Register.T].map(view), float] : []),
      { name: "PC", value: pc, bits: 24 },
      { ...view(Register.SW), text: CONDITION_SIGNS.get(bank[Register.SW]!) ?? "<>" },
    ];
  }

  setRegister(name: string, value: bigint): void {
    const { core } = this;
    const bits = Number(fitBits(value, name === "F" ? 48 : 24));
    if (name === "PC" && bits >= this.model.memoryBytes) throw new UsageError(`${showAddress(bits)} is outside memory`);
    if (name === "SW" && !CONDITION_SIGNS.has(bits)) throw new UsageError("SW is 0x40 for <, 0 for = or 0x80 for >");
    if (name === "PC") core.pc = bits;
    else if (name === "F") core.f[0] = floatFromBytes(toBigEndian(bits, 6));
    else core.bank[Register[name as keyof typeof Register]] = wrap(bits);
  }

  readonly peek = (address: number): number | undefined =>
    address < this.model.memoryBytes ? this.core.bytes[address] : undefined;

  word(address: number): Word | undefined {
    return plainWord(this.peek, WORD, address);
  }

  setWord(address: number, text: string): void {
    this.accelerator = undefined;
    setPlainWord({ peek: this.peek, poke: (at, byte) => (this.core.bytes[at] = byte) }, WORD, address, text);
  }

  instructionAt(position: number): Instruction | undefined {
    return describeInstruction(this.model, this.peek, position, (address) => this.nameOf(address));
  }

  /** The machine has no stack of its own, so only a compiled program is known to have one. */
  stack(limit: number): Word[] {
    const top = this.core.bank[Register.B]!;
    return this.compiled && top > 0 ? plainStack(this.peek, WORD, top, STACK_TOP, limit) : [];
  }

  frames(): Frame[] {
    return this.core.calls.frames(this.position, { entry: this.program.entry, base: this.compiled ? STACK_TOP : 0 });
  }

  narrate(): () => string[] {
    return narrate(this.core, this);
  }

  save(): () => void {
    const { core } = this;
    const { pc, steps } = core;
    const [bank, f, restoreDevices] = [core.bank.slice(), core.f.slice(), core.devices.save()];
    return () => {
      Object.assign(core, { pc, steps });
      core.bank.set(bank);
      core.f.set(f);
      restoreDevices();
      this.accelerator = undefined;
    };
  }

  private get compiled(): boolean {
    return this.program.sourceMap !== undefined;
  }

  private nameOf(address: number): string | undefined {
    // The later entry wins, so a label is preferred to a constant of the same value.
    this.names ??= new Map([...this.program.symbols, ...this.program.labels].map(([name, value]) => [value, name]));
    return this.names.get(address);
  }
}
