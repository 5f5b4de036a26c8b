import { UsageError } from "../../runtime/fault.js";
import type { Environment } from "../../runtime/machine.js";
import type { Frame, Instruction, Processor, Register, Word } from "../../runtime/processor.js";
import { hexOfUnits } from "../kit/bits.js";
import { framesOf } from "./calls.js";
import { decode, Op, showInstruction } from "./instructions.js";
import { B0, MEMORY_END, type Sm25Program, WORD } from "./module.js";
import { narrate } from "./narration.js";
import { State } from "./state.js";
import { step } from "./step.js";
import { Tag } from "./tags.js";
import { Accelerator } from "./translator/accelerator.js";
import { bytesOf, describeWord, editWord, inMemory } from "./words.js";

/** Translated code reports no writes and does whole statements, so watching and single steps are interpreted. */
const SHORTEST_FAST_RUN = 256;
const HOT_STEPS = 300;

export class Sm25Processor implements Processor {
  readonly memories: readonly ArrayBufferView[];
  private readonly state: State;
  private accelerator: Accelerator | undefined;
  private namesByAddress: Map<number, string> | undefined;

  constructor(
    private readonly program: Sm25Program,
    environment: Environment,
  ) {
    this.state = new State(program.module, environment);
    this.memories = [this.state.tags, this.state.values];
  }

  get position(): number {
    return this.state.pc;
  }

  get steps(): number {
    return this.state.steps;
  }

  get depth(): number {
    return this.state.depth;
  }

  execute(budget: number): boolean {
    const { state } = this;
    state.onWrite = state.environment.onWrite;
    if (budget >= SHORTEST_FAST_RUN && state.onWrite === undefined) {
      (this.accelerator ??= new Accelerator(state, HOT_STEPS)).run(budget);
    } else {
      for (let left = budget; left > 0 && !state.halted; left--) step(state);
    }
    return state.halted;
  }

  registers(): Register[] {
    const { pc, sp, b1, b2, il } = this.state;
    const register = (name: string, value: number): Register => ({
      name,
      value: value >>> 0,
      bits: 32,
      text: String(value),
    });
    return [
      register("pc", pc),
      { ...register("sp", sp), role: "stack" },
      { ...register("b0", B0), role: "display" },
      { ...register("b1", b1), role: "display" },
      { ...register("b2", b2), role: "display", idle: b2 <= 0 },
      { ...register("ep", B0), role: "minor" },
      { ...register("il", il), role: "minor" },
    ];
  }

  setRegister(name: string, typed: bigint): void {
    const { state } = this;
    const value = Number(typed);
    if (name === "pc") {
      if (value < B0 || value >= state.il) throw new UsageError(`pc must be from ${B0} to ${state.il - 1}`);
      state.pc = value;
      state.halted = false;
    } else if (name === "sp") {
      if (value < state.b1 - WORD || value >= MEMORY_END || value % WORD !== 0) {
        throw new UsageError(`sp must be a multiple of 8 from ${state.b1 - WORD} to ${MEMORY_END - WORD}`);
      }
      state.top = value >> 3;
      state.tags.fill(Tag.UNDF, state.top + 1);
    } else {
      throw new UsageError(`${name} cannot be set; pc and sp can`);
    }
  }

  peek(address: number): number | undefined {
    return inMemory(address) ? bytesOf(this.state, address >> 3)[address % WORD] : undefined;
  }

  word(address: number): Word | undefined {
    return inMemory(address) ? describeWord(this.state, address >> 3) : undefined;
  }

  setWord(address: number, text: string): void {
    editWord(this.state, address, text);
  }

  instructionAt(position: number): Instruction | undefined {
    const { code } = this.program.module;
    const offset = position - B0;
    const byte = code[offset];
    if (byte === undefined) return undefined;
    const decoded = decode(code, offset);
    const size = decoded?.size ?? 1;
    const fromB0 = decoded?.row.opcode === Op.LA0 || decoded?.row.opcode === Op.LV0;
    this.namesByAddress ??= new Map(Array.from(this.program.symbols, ([name, address]) => [address, name]));
    const name = fromB0 ? this.namesByAddress.get(B0 + decoded.operand) : undefined;
    return {
      position,
      next: position + size,
      hex: hexOfUnits(Uint8Array.from(code.slice(offset, offset + size)), 2),
      text: decoded === undefined ? `.byte ${byte}` : showInstruction(decoded, name),
      summary: decoded?.row.summary ?? "Not an instruction.",
    };
  }

  stack(limit: number): Word[] {
    const { state } = this;
    return Array.from({ length: Math.min(limit, state.height) }, (_, index) => describeWord(state, state.top - index));
  }

  frames(): Frame[] {
    return framesOf(this.state, this.position);
  }

  narrate(): () => string[] {
    return narrate(this.state);
  }

  save(): () => void {
    return this.state.save();
  }
}
