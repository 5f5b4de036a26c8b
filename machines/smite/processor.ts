import { UsageError } from "../../runtime/fault.js";
import type { Environment } from "../../runtime/machine.js";
import { fitBits, parseInteger, plainWord, setPlainWord, type WordShape } from "../../runtime/plain-words.js";
import type { Frame, Instruction, Processor, Register, Word } from "../../runtime/processor.js";
import { hex } from "../kit/bits.js";
import { SLOTS, type SmiteProgram, STACK_SIZE } from "./configuration.js";
import { decodeWord, showSlot } from "./decode.js";
import { createFastLoop } from "./fast-loop.js";
import { INSTRUCTIONS, NEXT } from "./instructions.js";
import { narrate } from "./narration.js";
import { State } from "./state.js";
import { step } from "./step.js";

const LARGEST_SLICE = 1 << 30;

export class SmiteProcessor implements Processor {
  readonly state: State;
  readonly memories: readonly ArrayBufferView[];
  private readonly shape: WordShape;
  private readonly fastLoop: ((budget: number) => number) | undefined;

  constructor(program: SmiteProgram, environment: Environment) {
    const { wordSize, bigEndian } = program;
    const state = (this.state = new State({ wordSize, bigEndian }, environment));
    for (const { address, units } of program.image) state.memory.set(units, address);
    this.memories = [state.memory, state.stack, state.calls.memory];
    this.shape = { unitBits: 8, unitsPerWord: wordSize, bigEndian };
    this.fastLoop = wordSize === 4 || wordSize === 8 ? createFastLoop(state) : undefined;
  }

  get position(): number {
    return this.state.registers.position;
  }

  get steps(): number {
    return this.state.registers.steps;
  }

  get depth(): number {
    return this.state.calls.depth;
  }

  execute(budget: number): boolean {
    const { state, fastLoop } = this;
    const { registers } = state;
    const end = registers.steps + budget;
    while (registers.steps < end) {
      const slice = Math.min(end - registers.steps, LARGEST_SLICE);
      const finished = fastLoop !== undefined && slice > 1 && registers.fetched && fastLoop(slice) === 0;
      if (!finished && step(state)) return true;
    }
    return false;
  }

  registers(): Register[] {
    const { bits, configuration, registers } = this.state;
    const { pc, i, bad, depth } = registers;
    const constant = (name: string, value: number): Register => ({
      name,
      value,
      bits,
      text: `${value}`,
      role: "minor",
    });
    return [
      { name: "PC", value: pc, bits, text: `0x${hex(pc, 4)}` },
      { name: "I", value: i, bits, text: `0x${hex(i, 1)}` },
      { name: "BAD", value: bad, bits, text: `0x${hex(bad, 1)}` },
      { name: "STACK_DEPTH", value: depth, bits, text: `${depth}` },
      constant("ENDISM", Number(configuration.bigEndian)),
      constant("WORD_SIZE", configuration.wordSize),
    ];
  }

  setRegister(name: string, value: bigint): void {
    const { state } = this;
    const upTo = (highest: number): number => {
      if (value < 0n || value > highest) throw new UsageError(`${name} must be from 0 to ${highest}`);
      return Number(value);
    };
    if (name === "PC") state.restartAt(upTo(state.memory.length - 1));
    else if (name === "STACK_DEPTH") state.registers.depth = upTo(STACK_SIZE);
    else if (name === "I") state.registers.i = fitBits(value, state.bits);
    else if (name === "BAD") state.registers.bad = fitBits(value, state.bits);
    else throw new UsageError(`${name} cannot be changed`);
  }

  readonly peek = (address: number): number | undefined => this.state.memory[address];

  word(address: number): Word | undefined {
    const { state } = this;
    const index = state.itemAt(address);
    if (index === undefined) return plainWord(this.peek, this.shape, address);
    const item = state.item(index);
    return { address, size: this.shape.unitsPerWord, hex: hex(item, state.bits / 4), text: String(state.signed(item)) };
  }

  setWord(address: number, text: string): void {
    const { state } = this;
    const index = state.itemAt(address);
    const value = parseInteger(text);
    if (index !== undefined && value !== undefined) state.setItem(index, fitBits(value, state.bits));
    else setPlainWord({ peek: this.peek, poke: (at, byte) => (state.memory[at] = byte) }, this.shape, address, text);
  }

  instructionAt(position: number): Instruction | undefined {
    const { configuration, memory, registers } = this.state;
    const address = Math.floor(position / SLOTS);
    if (address < 0 || address % configuration.wordSize !== 0 || address >= memory.length) return undefined;
    const { slots, end } = decodeWord(configuration, memory, address);
    const index = position % SLOTS;
    // The very first step is a NEXT that is in no word, and one follows a BRANCHZ that is not taken.
    const unfetched = position === registers.position && !registers.fetched;
    const slot = unfetched || index === slots.length ? { opcode: NEXT } : slots[index];
    if (slot === undefined) return undefined;
    return {
      position,
      next: index + 1 < slots.length ? position + 1 : end * SLOTS,
      hex: hex(slot.opcode, 2),
      text: showSlot(configuration, slot),
      summary: INSTRUCTIONS[slot.opcode]?.summary ?? "This is not an instruction.",
    };
  }

  stack(limit: number): Word[] {
    const { state } = this;
    const { depth } = state.registers;
    return Array.from({ length: Math.min(limit, depth) }, (_, index) =>
      this.word(state.addressOfItem(depth - 1 - index))!,
    );
  }

  /** A frame's base is the item that held its return address when it was called. */
  frames(): Frame[] {
    return this.state.calls.frames(this.position, { entry: 0, base: this.state.addressOfItem(0) });
  }

  narrate(): () => string[] {
    return narrate(this.state);
  }

  save(): () => void {
    const saved = { ...this.state.registers };
    return () => void Object.assign(this.state.registers, saved);
  }
}
