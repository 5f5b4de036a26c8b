/** The processor as the command line and the debugger see it. */
import { UsageError } from "../../../runtime/fault.js";
import type { Environment } from "../../../runtime/machine.js";
import { fitBits, plainStack, plainWord, setPlainWord, type WordShape } from "../../../runtime/plain-words.js";
import type { Frame, Instruction, Processor, Register, Word } from "../../../runtime/processor.js";
import { realText, shortestSingle } from "../../../runtime/real-text.js";
import { hex } from "../../kit/bits.js";
import { decode, showBasic } from "../encoding.js";
import { hexWord, within } from "../layouts.js";
import type { MipsProgram } from "../program.js";
import { BAD_ADDRESS, CAUSE, EPC, FLOAT_NAMES, REGISTER_NAMES, SP, STATUS } from "../registers.js";
import { storeArguments } from "./arguments.js";
import { CallChecker } from "./call-checker.js";
import { Cpu, NO_TRANSFER } from "./cpu.js";
import { step } from "./interpreter.js";
import { System } from "./system.js";
import { Translator } from "./translator.js";

const WORD: WordShape = { unitBits: 8, unitsPerWord: 4, bigEndian: false };
const CONTROL = Object.entries({ vaddr: BAD_ADDRESS, status: STATUS, cause: CAUSE, epc: EPC });
const HOT = 60;

interface Slot {
  readonly name: string;
  readonly array: Int32Array;
  readonly index: number;
}

export class MipsProcessor implements Processor {
  readonly memories: readonly ArrayBufferView[];
  private readonly cpu: Cpu;
  private readonly system: System;
  private readonly checker: CallChecker | undefined;
  private readonly translator: Translator | undefined;
  private readonly stackBase: number;
  private labelsByAddress: ReadonlyMap<number, string> | undefined;

  /** Code is translated once it has run `hot` times; with `Infinity`, never. */
  constructor(program: MipsProgram, environment: Environment, hot = HOT) {
    const { options, onWrite } = environment;
    const { delayedBranching, selfModifying } = program.settings;
    const cpu = (this.cpu = new Cpu(program, environment));
    this.system = new System(cpu);
    this.checker = options.checkCalls === true ? new CallChecker(cpu, this.system) : undefined;
    const plain = delayedBranching || selfModifying || onWrite !== undefined || this.checker !== undefined;
    this.translator = plain || hot === Infinity ? undefined : new Translator(cpu, hot);
    const { programArguments } = options;
    if (typeof programArguments === "object" && programArguments.length > 0) storeArguments(cpu, programArguments);
    this.stackBase = cpu.registers[SP]!;
    const { bytes, codeOffset, contents } = cpu.memory;
    this.memories = [cpu.calls.memory, ...(selfModifying ? [bytes, contents] : [bytes.subarray(0, codeOffset)])];
  }

  get position(): number {
    return this.cpu.pc >>> 0;
  }

  get steps(): number {
    return this.cpu.steps;
  }

  get exitCode(): number | undefined {
    return this.cpu.exitCode;
  }

  get depth(): number {
    return this.cpu.calls.depth;
  }

  execute(budget: number): boolean {
    const { cpu, system, checker } = this;
    const translator = budget > 1 ? this.translator : undefined;
    const end = cpu.steps + budget;
    while (!cpu.halted && cpu.steps < end) {
      const translated = translator === undefined ? 0 : translator.run(end - cpu.steps);
      if (translated > 0) cpu.steps += translated;
      else step(cpu, system, checker);
    }
    return cpu.halted;
  }

  registers(): Register[] {
    const { registers, floatBits, singles, doubles, flags } = this.cpu;
    const list = this.slots().map(({ name, array, index }): Register => {
      const plain = { name, value: array[index]! >>> 0, bits: array === flags ? 8 : 32 };
      if (array === registers) return index === SP ? { ...plain, role: "stack" } : plain;
      if (array !== floatBits) return { ...plain, role: "minor" };
      // Which a register holds is a guess: a pair whose double is of an ordinary size is probably one.
      const double = Math.abs(doubles[index >> 1]!);
      const single = Math.abs(singles[index & ~1]!);
      const paired = double > 1e-30 && double < 1e30 && !(single > 1e-9 && single < 1e9);
      if (paired && index % 2 === 1) return { ...plain, role: "minor" };
      const text = realText(shortestSingle(singles[index]!));
      return { ...plain, role: "minor", text: paired ? `${text} (double ${realText(doubles[index >> 1]!)})` : text };
    });
    return [{ name: "pc", value: this.position, bits: 32 }, ...list];
  }

  setRegister(name: string, value: bigint): void {
    const { cpu } = this;
    const slot = this.slots().find((each) => each.name === name);
    const bits = Number(fitBits(value, slot?.array === cpu.flags ? 8 : 32)) | 0;
    if (name === "pc") {
      if (this.instructionAt(bits >>> 0) === undefined)
        throw new UsageError(`there is no instruction at ${hexWord(bits)}`);
      Object.assign(cpu, { pc: bits, transfer: NO_TRANSFER, halted: false });
    } else if (slot === undefined || name === "$zero") {
      throw new UsageError(slot === undefined ? `there is no register ${name}` : "$zero is always 0");
    } else {
      slot.array[slot.index] = bits;
    }
  }

  readonly peek = (address: number): number | undefined => {
    const { memory } = this.cpu;
    return address === address >>> 0 ? memory.bytes[memory.offsetOfByte(address | 0)] : undefined;
  };

  word(address: number): Word | undefined {
    return plainWord(this.peek, WORD, address);
  }

  setWord(address: number, text: string): void {
    const { memory, program } = this.cpu;
    if (
      !program.settings.selfModifying &&
      (memory.locateCode(address | 0) >= 0 || memory.locateCode((address + 3) | 0) >= 0)
    ) {
      throw new UsageError("text can be changed only with --self-modifying");
    }
    const poke = (at: number, byte: number): void => {
      memory.bytes[memory.offsetOfByte(at | 0)] = byte;
      memory.changed(memory.offsetOfByte(at | 0));
    };
    setPlainWord({ peek: this.peek, poke }, WORD, address, text);
  }

  instructionAt(position: number): Instruction | undefined {
    const { memory, program } = this.cpu;
    const data = program.settings.selfModifying && position % 4 === 0 ? memory.locateData(position | 0) : -1;
    const word = memory.codeAt(position | 0) ?? memory.words[data >> 2];
    if (word === undefined) return undefined;
    const basic = decode(word, position);
    const labels = (this.labelsByAddress ??= new Map(Array.from(program.labels, ([name, at]) => [at, name])));
    return {
      position,
      next: position + 4,
      hex: hex(word >>> 0, 8),
      text: basic ? showBasic(basic, (target) => labels.get(target) ?? hexWord(target)) : `.inst ${hexWord(word)}`,
      summary: basic?.instruction.summary ?? "This word is not an instruction.",
    };
  }

  stack(limit: number): Word[] {
    const top = (this.cpu.registers[SP]! & ~3) >>> 0;
    const { stack, stackPointer } = this.cpu.program.settings.layout;
    return within(stack, top) && top <= stackPointer ? plainStack(this.peek, WORD, top, stackPointer + 4, limit) : [];
  }

  frames(): Frame[] {
    return this.cpu.calls.frames(this.position, { entry: this.cpu.program.entry, base: this.stackBase });
  }

  save(): () => void {
    const restorers = [this.cpu.save(), this.system.save(), this.checker?.save()];
    return () => restorers.forEach((restore) => restore?.());
  }

  private slots(): Slot[] {
    const { registers, floatBits, control, flags } = this.cpu;
    return [
      ...[...REGISTER_NAMES, "hi", "lo"].map((name, index) => ({ name, array: registers, index })),
      ...FLOAT_NAMES.map((name, index) => ({ name, array: floatBits, index })),
      { name: "flags", array: flags, index: 0 },
      ...CONTROL.map(([name, index]) => ({ name, array: control, index })),
    ];
  }
}
