import { Fault, UsageError } from "../../runtime/fault.js";
import type { Environment } from "../../runtime/machine.js";
import { fitBits, plainWord, setPlainWord, type WordShape } from "../../runtime/plain-words.js";
import type { Frame, Instruction, Processor, Register, Word } from "../../runtime/processor.js";
import type { Program } from "../../runtime/program.js";
import { imageReader } from "../kit/assembler/image.js";
import { hex, hexOfUnits, toUnsigned } from "../kit/bits.js";
import { C, CODE_SIZE, DATA_SIZE, I, N, V, VECTORS, Z } from "./architecture.js";
import { Cpu } from "./cpu.js";
import { decode } from "./disassembler.js";

const BYTE: WordShape = { unitBits: 8, unitsPerWord: 1, bigEndian: false };
const GENERAL = ["r0", "r1", "r2", "r3"];
const FLAGS = Object.entries({ I, C, V, Z, N });

export class Cdm8eProcessor implements Processor {
  readonly memories: readonly ArrayBufferView[];
  private readonly cpu: Cpu;
  private readonly loaded: (address: number) => number | undefined;
  private warned = false;

  constructor(
    private readonly program: Program,
    private readonly environment: Environment,
  ) {
    this.loaded = imageReader(program.image);
    const cpu = (this.cpu = new Cpu(environment));
    for (const { address, units } of program.image) cpu.code.set(units, address);
    this.memories = [cpu.data, cpu.calls.memory];
  }

  get position(): number {
    return this.cpu.state.pc;
  }

  get steps(): number {
    return this.cpu.state.steps;
  }

  get depth(): number {
    return this.cpu.calls.depth;
  }

  get asleep(): boolean {
    return this.cpu.state.waiting && (this.cpu.state.ps & I) !== 0;
  }

  execute(budget: number): boolean {
    if (this.program.image.length === 0)
      throw new Fault("opcode", "code memory is empty, so nothing could end the run");
    if (this.cpu.run(budget)) return true;
    // A program that runs off its end spends nearly all its time in empty memory, so a look at each pause finds it.
    if (!this.warned && this.loaded(this.position) === undefined) {
      this.warned = true;
      const message = "the program is running through empty code memory, where every byte is 'move r0, r0'";
      this.environment.warn({ code: "empty-memory", message, help: "end it with 'halt'", position: this.position });
    }
    return false;
  }

  interrupt(level: number): void {
    if (!Number.isInteger(level) || level < 0 || level >= VECTORS) {
      throw new UsageError(`CdM-8e has interrupt vectors 0 to ${VECTORS - 1}, not ${level}`);
    }
    this.cpu.state.requests |= 1 << level;
    this.cpu.takeRequest();
  }

  registers(): Register[] {
    const { r, state } = this.cpu;
    const flags = FLAGS.map(([name, bit]) => ((state.ps & bit) === 0 ? "-" : name)).join("");
    return [
      ...GENERAL.map((name, index) => ({ name, value: r[index]!, bits: 8 })),
      { name: "sp", value: state.sp, bits: 8, role: "stack" },
      { name: "ps", value: state.ps, bits: 8, text: `0x${hex(state.ps, 2)} ${flags}` },
      { name: "pc", value: state.pc, bits: 16 },
    ];
  }

  setRegister(name: string, value: bigint): void {
    const { r, state } = this.cpu;
    const bits = Number(fitBits(value, name === "pc" ? 16 : 8));
    if (name === "pc" || name === "sp" || name === "ps") state[name] = bits;
    else if (GENERAL.includes(name)) r[GENERAL.indexOf(name)] = bits;
    else throw new UsageError(`there is no register '${name}'`);
    if (name === "pc") state.waiting = false;
    this.cpu.takeRequest();
  }

  readonly peek = (address: number): number | undefined => this.cpu.data[address];

  word(address: number): Word | undefined {
    return plainWord(this.peek, BYTE, address);
  }

  setWord(address: number, text: string): void {
    setPlainWord({ peek: this.peek, poke: (at, byte) => (this.cpu.data[at] = byte) }, BYTE, address, text);
  }

  instructionAt(position: number): Instruction | undefined {
    const { code } = this.cpu;
    const byte = code[position];
    if (byte === undefined) return undefined;
    const decoded = decode((address) => code[address % CODE_SIZE], position);
    const units = decoded?.units ?? [byte];
    return {
      position,
      next: position + units.length,
      hex: hexOfUnits(units, 2),
      text: decoded?.text(undefined) ?? `dc 0x${hex(byte, 2)}`,
      summary: decoded?.row.summary ?? "This is not an instruction.",
    };
  }

  stack(limit: number): Word[] {
    const { sp, stackBottom } = this.cpu.state;
    const length = Math.min(limit, toUnsigned(stackBottom - sp, 8));
    return Array.from({ length }, (_, index) => this.word((sp + index) % DATA_SIZE)!);
  }

  frames(): Frame[] {
    const frames = this.cpu.calls.frames(this.position, { entry: 0, base: this.cpu.state.stackBottom || DATA_SIZE });
    // A call's frame starts with the two bytes that it pushed.
    return frames.map((frame, index) => (index < frames.length - 1 ? { ...frame, start: frame.base + 1 } : frame));
  }

  narrate(): () => string[] {
    const { steps, takenAt, takenVector } = this.cpu.state;
    return () => (takenAt === steps ? [`took the interrupt of vector ${takenVector}, and began its handler`] : []);
  }

  save(): () => void {
    const { r, state } = this.cpu;
    const [savedRegisters, savedState] = [r.slice(), { ...state }];
    return () => {
      r.set(savedRegisters);
      Object.assign(state, savedState);
    };
  }
}
