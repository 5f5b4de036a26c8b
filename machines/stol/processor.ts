import { UsageError } from "../../runtime/fault.js";
import type { Environment } from "../../runtime/machine.js";
import { fitBits, plainStack, plainWord, setPlainWord, type WordShape } from "../../runtime/plain-words.js";
import type { BitField, Frame, Instruction, Processor, Register, Word } from "../../runtime/processor.js";
import type { Program } from "../../runtime/program.js";
import { bitField, hex, hexOfUnits } from "../kit/bits.js";
import { INTERRUPT_VECTORS, isDevice, MEMORY_WORDS, PROGRAM_ROM, PROGRAM_STACK, START_UP_STEPS } from "./board.js";
import { Bus } from "./bus.js";
import { Core, SYSTEM_MODE } from "./core.js";
import { decode } from "./decode.js";
import { SP } from "./instructions.js";

const WORD: WordShape = { unitBits: 16, unitsPerWord: 1, bigEndian: true };

/** Figure 1.3: name, highest bit and width. */
const STATUS_FIELDS = [
  ["S", 15, 1, "1 in system mode"],
  ["Nest", 11, 4, "interrupt nesting level; 15 in program mode"],
  ["Mask", 6, 3, "the lowest priority that may interrupt"],
  ["C", 3, 1, "carry or borrow"],
  ["V", 2, 1, "signed overflow"],
  ["N", 1, 1, "negative"],
  ["Z", 0, 1, "zero"],
] as const;

function statusRegister(sr: number): Register {
  const flags = Array.from("CVNZ", (letter, index) => (sr & (8 >> index) ? letter : "-")).join("");
  const text = `0x${hex(sr, 4)} ${flags}${sr & SYSTEM_MODE ? " system" : ""}`;
  const fields = STATUS_FIELDS.map(([name, high, width, meaning]): BitField => {
    return { name, high, width, value: String(bitField(sr, high, width)), meaning };
  });
  return { name: "sr", value: sr, bits: 16, text, word: { hex: hex(sr, 4), text, fields } };
}

/** The core, with what the command line and the debugger ask of it. */
export class StolProcessor extends Core implements Processor {
  readonly memories = [this.bus.words, this.calls.memory];

  constructor(
    private readonly program: Program,
    environment: Environment,
  ) {
    super(new Bus(program.image, environment));
    // The built-in start-up code is no part of the user's program, so it runs now and is not counted.
    if (program.entry !== 0) this.execute(START_UP_STEPS);
    this.steps = 0;
  }

  /** An interrupt that is about to be taken comes before the instruction at pc. */
  get position(): number {
    const { unmasked } = this;
    return unmasked === 0 ? this.pc : INTERRUPT_VECTORS + 2 * (31 - Math.clz32(unmasked));
  }

  get depth(): number {
    return this.calls.depth;
  }

  interrupt(level: number): void {
    if (!Number.isInteger(level) || level < 0 || level > 7) {
      throw new UsageError(`STOL's interrupt priorities are 0 to 7, not ${level}`);
    }
    this.requests |= 1 << level;
  }

  registers(): Register[] {
    const system = (this.sr & SYSTEM_MODE) !== 0;
    return [
      ...Array.from(this.r.subarray(0, SP), (value, index) => ({ name: `r${index}`, value, bits: 16 })),
      { name: "psp", value: this.psp, bits: 16, role: system ? "minor" : "stack" },
      { name: "ssp", value: system ? this.r[SP]! : this.shadowedSp, bits: 16, role: system ? "stack" : "minor" },
      statusRegister(this.sr),
      { name: "pc", value: this.pc, bits: 16 },
    ];
  }

  setRegister(name: string, given: bigint): void {
    const value = Number(fitBits(given, 16));
    const general = /^r(\d|1[0-5])$/.exec(name)?.[1];
    if (general !== undefined) this.r[Number(general)] = value;
    else if (name === "psp") this.psp = value;
    else if (name === "ssp" && this.sr & SYSTEM_MODE) this.r[SP] = value;
    else if (name === "ssp") this.shadowedSp = value;
    else if (name === "sr") this.setStatus(value);
    else if (name === "pc") [this.pc, this.asleep] = [value, false];
    else throw new UsageError(`STOL has no register '${name}'`);
  }

  readonly peek = (address: number): number | undefined => this.bus.words[address];

  word(address: number): Word | undefined {
    return plainWord(this.peek, WORD, address);
  }

  setWord(address: number, text: string): void {
    if (isDevice(address)) throw new UsageError("that address belongs to the devices, and holds nothing");
    setPlainWord({ peek: this.peek, poke: (at, unit) => (this.bus.words[at] = unit) }, WORD, address, text);
  }

  instructionAt(position: number): Instruction | undefined {
    if (this.peek(position) === undefined) return undefined;
    const { words, text, summary } = decode((address) => this.peek(address % MEMORY_WORDS), position);
    return { position, next: position + words.length, hex: hexOfUnits(words, 4, " "), text, summary };
  }

  stack(limit: number): Word[] {
    const top = this.r[SP]!;
    const bottom = top <= PROGRAM_STACK ? PROGRAM_STACK : PROGRAM_ROM;
    return top < bottom ? plainStack(this.peek, WORD, top, bottom, limit) : [];
  }

  frames(): Frame[] {
    return this.calls.frames(this.position, { entry: this.program.entry, base: PROGRAM_STACK }, "pushed");
  }

  narrate(): () => string[] {
    const { unmasked, position } = this;
    const priority = (position - INTERRUPT_VECTORS) / 2;
    return () => (unmasked === 0 ? [] : [`took the interrupt of priority ${priority}, and began its handler`]);
  }

  save(): () => void {
    const { steps, asleep, pc, sr, shadowedSp, requests } = this;
    const registers = this.r.slice();
    return () => {
      Object.assign(this, { steps, asleep, pc, sr, shadowedSp, requests });
      this.r.set(registers);
    };
  }
}
