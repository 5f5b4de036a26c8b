/* eslint-disable @typescript-eslint/no-unsafe-enum-assignment -- decoding is turning bits into enums */
import { CallStack } from "../../runtime/call-stack.js";
import { Fault, UsageError } from "../../runtime/fault.js";
import type { Environment } from "../../runtime/machine.js";
import { fitBits, plainStack, plainWord, setPlainWord, type WordShape } from "../../runtime/plain-words.js";
import type { Frame, Instruction, Processor, Register, Word } from "../../runtime/processor.js";
import type { Program } from "../../runtime/program.js";
import { describeInstruction } from "./disassembler.js";
import { CONSOLE, decode, MEMORY_WORDS, Opcode, SP } from "./instructions.js";
import { describeStep } from "./stages.js";

const WORD: WordShape = { unitBits: 32, unitsPerWord: 1, bigEndian: true };
const DATA_RANGE = `data memory runs from 0 to ${MEMORY_WORDS - 1}`;

function shiftLeft(value: number, count: number): number {
  return (value & 0x80000000) | ((value << (count & 1)) & 0x7fffffff);
}

function outsideData(action: "load from" | "store to", base: number, offset: number): Fault {
  const message = `cannot ${action} address ${(base + offset) | 0} (${base} + ${offset}): ${DATA_RANGE}`;
  return new Fault("address", message, "the console is at address -1");
}

function outsideStack(address: number, sp: number): Fault {
  const help =
    sp === 0 ? "SP starts at 0: set it first, as in ADDI SP,#1000; if it was set, the stack is full" : undefined;
  return new Fault("stack", `SP is ${sp}, so the stack word would be at ${address}, but ${DATA_RANGE}`, help);
}

export class KgpProcessor implements Processor {
  position = 0;
  steps = 0;

  private readonly code: Int32Array;
  private readonly data = new Int32Array(MEMORY_WORDS);
  private readonly bank = new Int32Array(32);
  private readonly calls = new CallStack();
  /** The highest SP that anything was pushed from. The machine itself has no idea where its stack starts. */
  private stackBottom = 0;
  readonly memories = [this.data, this.calls.memory];

  constructor(
    program: Program,
    private readonly environment: Environment,
  ) {
    this.code = Int32Array.from(program.image[0]?.units ?? []);
    for (const { address, units } of program.data ?? []) this.data.set(units, address);
  }

  execute(budget: number): boolean {
    const { code, data, bank } = this;
    const { console, onWrite } = this.environment;
    const end = code.length;
    let pc = this.position;
    let done = 0;
    try {
      for (; done < budget && pc < end; done++) {
        const word = code[pc]!;
        const rs = (word >> 21) & 31;
        const rt = (word >> 16) & 31;
        const rd = (word >> 11) & 31;
        const k = (word << 11) >> 11;
        const opcode: Opcode = word >>> 26;
        // prettier-ignore
        switch (opcode) {
          case Opcode.ADD: bank[rd] = bank[rs]! + bank[rt]!; break;
          case Opcode.ADDI: bank[rs]! += k; break;
          case Opcode.SUB: bank[rd] = bank[rs]! - bank[rt]!; break;
          case Opcode.SUBI: bank[rs]! -= k; break;
          case Opcode.AND: bank[rd] = bank[rs]! & bank[rt]!; break;
          case Opcode.ANDI: bank[rs]! &= k; break;
          case Opcode.OR: bank[rd] = bank[rs]! | bank[rt]!; break;
          case Opcode.ORI: bank[rs]! |= k; break;
          case Opcode.XOR: bank[rd] = bank[rs]! ^ bank[rt]!; break;
          case Opcode.XORI: bank[rs]! ^= k; break;
          case Opcode.NOT: bank[rd] = ~bank[rs]!; break;
          case Opcode.NOTI: bank[rs] = ~bank[rs]!; break;
          case Opcode.SLA: bank[rd] = shiftLeft(bank[rs]!, bank[rt]!); break;
          case Opcode.SLAI: bank[rs] = shiftLeft(bank[rs]!, k); break;
          case Opcode.SRA: bank[rd] = bank[rs]! >> (bank[rt]! & 1); break;
          case Opcode.SRAI: bank[rs]! >>= k & 1; break;
          case Opcode.SRL: bank[rd] = bank[rs]! >>> (bank[rt]! & 1); break;
          case Opcode.SRLI: bank[rs]! >>>= k & 1; break;
          case Opcode.MOVE: bank[rt] = bank[rs]!; break;
          case Opcode.NOP: break;

          case Opcode.LD:
          case Opcode.LDSP: {
            const address = (bank[rs]! + ((word << 16) >> 16)) | 0;
            const loaded = opcode === Opcode.LD ? rt : SP;
            if (address >>> 0 < MEMORY_WORDS) bank[loaded] = data[address]!;
            else if (address === CONSOLE) bank[loaded] = console.readByte();
            else throw outsideData("load from", bank[rs]!, (word << 16) >> 16);
            break;
          }
          case Opcode.ST:
          case Opcode.STSP: {
            const address = (bank[rs]! + ((word << 16) >> 16)) | 0;
            const value = bank[opcode === Opcode.ST ? rt : SP]!;
            if (address >>> 0 < MEMORY_WORDS) {
              data[address] = value;
              onWrite?.(address, 1);
            } else if (address === CONSOLE) console.writeByte(value & 0xff);
            else throw outsideData("store to", bank[rs]!, (word << 16) >> 16);
            break;
          }

          case Opcode.BR: pc = this.destination(pc + k); continue;
          case Opcode.BMI: pc = bank[rs]! < 0 ? this.destination(pc + k) : pc + 1; continue;
          case Opcode.BPL: pc = bank[rs]! > 0 ? this.destination(pc + k) : pc + 1; continue;
          case Opcode.BZ: pc = bank[rs] === 0 ? this.destination(pc + k) : pc + 1; continue;

          case Opcode.PUSH: this.push(bank[rs]!); break;
          case Opcode.POP: {
            const value = this.top();
            bank[SP]!++;
            bank[rs] = value;
            break;
          }
          case Opcode.CALL: {
            const entry = this.destination(pc + ((word << 6) >> 6));
            this.push(pc + 1);
            this.calls.enter(pc, entry, pc + 1, bank[SP]!);
            pc = entry;
            continue;
          }
          case Opcode.RET:
            pc = this.destination(this.top());
            bank[SP]!++;
            this.calls.leave(pc);
            continue;
          case Opcode.HALT:
            done++;
            return true;
          default:
            throw new Fault("opcode", `there is no instruction with opcode ${word >>> 26}: they run from 0 to 32`);
        }
        pc++;
      }
      return pc === end;
    } finally {
      this.position = pc;
      this.steps += done;
    }
  }

  private destination(address: number): number {
    const end = this.code.length;
    if (address >= 0 && address <= end) return address;
    const message = `cannot go to instruction ${address}: the program runs from 0 to ${end - 1}, and halts at ${end}`;
    throw new Fault("address", message, "a branch counts from itself, and RET takes whatever is on top of the stack");
  }

  private push(value: number): void {
    const sp = this.bank[SP]!;
    if (sp <= 0 || sp > MEMORY_WORDS) throw outsideStack(sp - 1, sp);
    if (sp > this.stackBottom) this.stackBottom = sp;
    this.data[sp - 1] = value;
    this.bank[SP] = sp - 1;
    this.environment.onWrite?.(sp - 1, 1);
  }

  private top(): number {
    const sp = this.bank[SP]!;
    if (sp < 0 || sp >= MEMORY_WORDS) throw outsideStack(sp, sp);
    return this.data[sp]!;
  }

  registers(): Register[] {
    const general = Array.from(this.bank, (value, number): Register => {
      const register = { name: `R${number}`, value: value >>> 0, bits: 32, text: String(value) };
      return number === SP ? { ...register, role: "stack" } : register;
    });
    return [{ name: "PC", value: this.position, bits: 32, text: String(this.position) }, ...general];
  }

  setRegister(name: string, value: bigint): void {
    const bits = Number(fitBits(value, 32));
    if (name !== "PC") this.bank[Number(name.slice(1))] = bits;
    else if (bits <= this.code.length) this.position = bits;
    else throw new UsageError(`PC must be from 0 to ${this.code.length}`);
  }

  readonly peek = (address: number): number | undefined => {
    const value = this.data[address];
    return value === undefined ? undefined : value >>> 0;
  };

  word(address: number): Word | undefined {
    return plainWord(this.peek, WORD, address);
  }

  setWord(address: number, text: string): void {
    setPlainWord({ peek: this.peek, poke: (at, unit) => (this.data[at] = unit) }, WORD, address, text);
  }

  instructionAt(position: number): Instruction | undefined {
    const word = this.code[position];
    return word === undefined ? undefined : describeInstruction(word >>> 0, position);
  }

  stack(limit: number): Word[] {
    const sp = this.bank[SP]!;
    return sp < this.stackBottom ? plainStack(this.peek, WORD, sp, this.stackBottom, limit) : [];
  }

  get depth(): number {
    return this.calls.depth;
  }

  frames(): Frame[] {
    return this.calls.frames(this.position, { entry: 0, base: Math.max(this.stackBottom, this.bank[SP]!) }, "pushed");
  }

  narrate(): () => string[] {
    const before = { pc: this.position, registers: this.bank.slice() };
    const word = this.code[this.position];
    const fields = word === undefined ? undefined : decode(word);
    return () =>
      fields === undefined ? [] : describeStep(fields, before, { pc: this.position, registers: this.bank });
  }

  save(): () => void {
    const { position, steps, stackBottom } = this;
    const bank = this.bank.slice();
    return () => {
      Object.assign(this, { position, steps, stackBottom });
      this.bank.set(bank);
    };
  }
}
