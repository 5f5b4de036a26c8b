/** The machine's state, and the loop that fetches, decodes and executes. */
/* eslint-disable @typescript-eslint/no-unsafe-enum-assignment -- decoding is turning bits into enums */
import { CallStack } from "../../runtime/call-stack.js";
import type { Environment } from "../../runtime/machine.js";
import { Devices } from "./devices.js";
import { Reach, readFloat, Use, writeFloat } from "./encoding.js";
import * as faults from "./faults.js";
import { Condition, type Model, Op, Register, rowOf } from "./instructions.js";

/** The low 24 bits, signed. Registers are kept so. */
export function wrap(value: number): number {
  return (value << 8) >> 8;
}

export function compare(left: number, right: number): Condition {
  return left < right ? Condition.Less : left > right ? Condition.Greater : Condition.Equal;
}

/** As SicTools converts a float: towards zero, saturating at 32 bits, of which 24 are kept. */
export function fix(value: number): number {
  return wrap(Math.min(Math.max(value, -(2 ** 31)), 2 ** 31 - 1));
}

export class Core {
  pc = 0;
  steps = 0;
  /** By register number. F and PC are kept apart. */
  readonly bank = new Int32Array(16);
  readonly f = new Float64Array(1);
  /** It has spare bytes at the end, so that a word or an instruction can be read as 32 bits. */
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly calls = new CallStack();
  readonly devices: Devices;
  /** Hears of each store before it is made. */
  onWrite: Environment["onWrite"];
  /** For each first byte, its format; 0 if it starts no instruction. */
  private readonly formats: Uint8Array;

  constructor(
    readonly model: Model,
    environment: Environment,
  ) {
    this.bytes = new Uint8Array(model.memoryBytes + 4);
    this.view = new DataView(this.bytes.buffer);
    this.onWrite = environment.onWrite;
    this.devices = new Devices(environment);
    this.formats = Uint8Array.from({ length: 256 }, (_, byte) => rowOf(model, byte)?.format ?? 0);
  }

  /** Executes `budget` instructions, or fewer if the program halts, and says whether it has. It can stop at a jump too. */
  interpret(budget: number, untilJump = false): boolean {
    const { bank, f, view, formats, model } = this;
    const size = model.memoryBytes;
    let { pc } = this;
    let done = 0;
    try {
      while (done < budget) {
        const word = view.getInt32(pc);
        const format = formats[word >>> 24]!;
        const op: Op = word >>> 26;
        const use: Use = (word >> 24) & 3;
        let next = pc + format;
        // The target address. After indirection, it is where the operand is.
        let ta = 0;
        if (format === 3) {
          const reach: Reach = (word >> 20) & 7;
          if (use === Use.Sic) ta = (word >> 8) & 0x7fff;
          else if (reach === Reach.PcRelative) ta = next + ((word << 12) >> 20);
          else if (reach === Reach.Direct) ta = (word >> 8) & 0xfff;
          else if (reach === Reach.BaseRelative) ta = (bank[Register.B]! & 0xffffff) + ((word >> 8) & 0xfff);
          else if (reach === (Reach.Extended as Reach)) {
            ta = word & 0xfffff;
            next++;
          } else throw faults.unknownAddressing(word);
          if (use === Use.Indirect) ta = this.word(ta, Use.Simple) & 0xffffff;
          if ((word & 0x800000) !== 0) {
            if (use === Use.Immediate) throw faults.unknownAddressing(word);
            ta += bank[Register.X]!;
          }
        } else if (format === 0) throw faults.unknownOpcode(model, word >>> 24);
        if (next > size) throw faults.outsideMemory(model, "fetch", pc, next - pc);
        const r1 = (word >> 20) & 15;
        const r2 = (word >> 16) & 15;
        const following = next;
        let halts = false;

        // prettier-ignore
        switch (op) {
          case Op.LDA: bank[Register.A] = this.word(ta, use); break;
          case Op.LDX: bank[Register.X] = this.word(ta, use); break;
          case Op.LDL: bank[Register.L] = this.word(ta, use); break;
          case Op.LDB: bank[Register.B] = this.word(ta, use); break;
          case Op.LDS: bank[Register.S] = this.word(ta, use); break;
          case Op.LDT: bank[Register.T] = this.word(ta, use); break;
          case Op.LDCH: bank[Register.A] = (bank[Register.A]! & ~0xff) | this.byte(ta, use); break;
          case Op.LDF: f[0] = this.float(ta, use); break;

          case Op.STA: this.store(ta, bank[Register.A]!); break;
          case Op.STX: this.store(ta, bank[Register.X]!); break;
          case Op.STL: this.store(ta, bank[Register.L]!); break;
          case Op.STB: this.store(ta, bank[Register.B]!); break;
          case Op.STS: this.store(ta, bank[Register.S]!); break;
          case Op.STT: this.store(ta, bank[Register.T]!); break;
          case Op.STSW: this.store(ta, bank[Register.SW]!); break;
          case Op.STCH: view.setUint8(this.writable(ta, 1), bank[Register.A]!); break;
          case Op.STF: writeFloat(view, this.writable(ta, 6), f[0]!); break;

          case Op.ADD: bank[Register.A] = wrap(bank[Register.A]! + this.word(ta, use)); break;
          case Op.SUB: bank[Register.A] = wrap(bank[Register.A]! - this.word(ta, use)); break;
          case Op.MUL: bank[Register.A] = wrap(Math.imul(bank[Register.A]!, this.word(ta, use))); break;
          case Op.DIV: bank[Register.A] = wrap(divide(bank[Register.A]!, this.word(ta, use))); break;
          case Op.AND: bank[Register.A]! &= this.word(ta, use); break;
          case Op.OR: bank[Register.A]! |= this.word(ta, use); break;
          case Op.COMP: bank[Register.SW] = compare(bank[Register.A]!, this.word(ta, use)); break;
          case Op.TIX: this.countUp(this.word(ta, use)); break;

          case Op.ADDF: f[0]! += this.float(ta, use); break;
          case Op.SUBF: f[0]! -= this.float(ta, use); break;
          case Op.MULF: f[0]! *= this.float(ta, use); break;
          case Op.DIVF: f[0] = divide(f[0]!, this.float(ta, use)); break;
          case Op.COMPF: bank[Register.SW] = compare(f[0]!, this.float(ta, use)); break;
          case Op.FLOAT: f[0] = bank[Register.A]!; break;
          case Op.FIX: bank[Register.A] = fix(f[0]!); break;
          case Op.NORM: break;

          case Op.ADDR: next = this.set(r2, this.get(r2, next) + this.get(r1, next), next); break;
          case Op.SUBR: next = this.set(r2, this.get(r2, next) - this.get(r1, next), next); break;
          case Op.MULR: next = this.set(r2, Math.imul(this.get(r2, next), this.get(r1, next)), next); break;
          case Op.DIVR: next = this.set(r2, divide(this.get(r2, next), this.get(r1, next)), next); break;
          case Op.RMO: next = this.set(r2, this.get(r1, next), next); break;
          case Op.CLEAR: next = this.set(r1, 0, next); break;
          case Op.SHIFTL: next = this.set(r1, rotate(this.get(r1, next), r2 + 1), next); break;
          case Op.SHIFTR: next = this.set(r1, this.get(r1, next) >> (r2 + 1), next); break;
          case Op.COMPR: bank[Register.SW] = compare(this.get(r1, next), this.get(r2, next)); break;
          case Op.TIXR: this.countUp(r1 === (Register.X as number) ? wrap(bank[r1]! + 1) : this.get(r1, next)); break;

          case Op.JEQ: if (bank[Register.SW] === Condition.Equal) next = this.destination(ta); break;
          case Op.JGT: if (bank[Register.SW] === Condition.Greater) next = this.destination(ta); break;
          case Op.JLT: if (bank[Register.SW] === Condition.Less) next = this.destination(ta); break;
          case Op.J:
            next = this.destination(ta);
            if (use === Use.Indirect) halts = this.returnTo(next);
            break;
          case Op.JSUB:
            this.calls.enter(pc, this.destination(ta), next, bank[Register.B]!);
            bank[Register.L] = next;
            next = ta;
            break;
          case Op.RSUB:
            next = this.destination(bank[Register.L]! & 0xffffff);
            halts = this.returnTo(next);
            break;

          case Op.TD: this.byte(ta, use); bank[Register.SW] = Condition.Less; break;
          case Op.RD: bank[Register.A] = (bank[Register.A]! & ~0xff) | this.devices.read(this.byte(ta, use)); break;
          case Op.WD: this.devices.write(this.byte(ta, use), bank[Register.A]! & 0xff); break;
          case Op.SVC: throw faults.supervisorCall(r1);
          default: throw faults.privileged(op);
        }
        done++;
        if (next === pc) return true;
        pc = next;
        if (halts || (untilJump && next !== following)) return halts;
      }
      return false;
    } finally {
      this.pc = pc;
      this.steps += done;
    }
  }

  private readable(address: number, size: number): number {
    if (address < 0 || address > this.model.memoryBytes - size)
      throw faults.outsideMemory(this.model, "read", address, size);
    return address;
  }

  private writable(address: number, size: number): number {
    if (address < 0 || address > this.model.memoryBytes - size)
      throw faults.outsideMemory(this.model, "write", address, size);
    this.onWrite?.(address, size);
    return address;
  }

  private word(ta: number, use: Use): number {
    return use === Use.Immediate ? wrap(ta) : this.view.getInt32(this.readable(ta, 3)) >> 8;
  }

  private byte(ta: number, use: Use): number {
    return use === Use.Immediate ? ta & 0xff : this.bytes[this.readable(ta, 1)]!;
  }

  private float(ta: number, use: Use): number {
    return use === Use.Immediate ? ta : readFloat(this.view, this.readable(ta, 6));
  }

  private store(address: number, value: number): void {
    this.view.setInt16(this.writable(address, 3), value >> 8);
    this.bytes[address + 2] = value;
  }

  private countUp(limit: number): void {
    const x = wrap(this.bank[Register.X]! + 1);
    this.bank[Register.X] = x;
    this.bank[Register.SW] = compare(x, limit);
  }

  private destination(address: number): number {
    if (address < 0 || address >= this.model.memoryBytes) throw faults.wildJump(this.model, address);
    return address;
  }

  /** Says whether this returns to the monitor, which is at address 0. */
  private returnTo(address: number): boolean {
    this.calls.leave(address);
    return address === 0;
  }

  /** A register as format 2 sees it. `next` is what PC holds. */
  private get(register: Register, next: number): number {
    if (register < Register.F || register === Register.SW) return this.bank[register]!;
    if (register === Register.F) return fix(this.f[0]!);
    if (register === Register.PC) return next;
    throw faults.unknownRegister(register);
  }

  /** Returns what PC then holds. */
  private set(register: Register, value: number, next: number): number {
    if (register < Register.F) this.bank[register] = wrap(value);
    else if (register === Register.F) this.f[0] = wrap(value);
    else if (register === Register.SW) this.bank[register] = value & (Condition.Less | Condition.Greater);
    else if (register === Register.PC) return this.destination(value & 0xffffff);
    else throw faults.unknownRegister(register);
    return next;
  }
}

function divide(dividend: number, divisor: number): number {
  if (divisor === 0) throw faults.divisionByZero(dividend);
  return dividend / divisor;
}

function rotate(value: number, places: number): number {
  return (value << places) | ((value & 0xffffff) >> (24 - places));
}
