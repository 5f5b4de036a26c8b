/** The registers, the two memories, and what each instruction does to them. */
import { CallStack } from "../../runtime/call-stack.js";
import { Fault } from "../../runtime/fault.js";
import type { Environment } from "../../runtime/machine.js";
import { hex } from "../kit/bits.js";
import { C, CODE_SIZE, consolePort, DATA_SIZE, I, V, VECTOR_TABLE, Z } from "./architecture.js";
import { CONDITIONS } from "./instructions.js";

/** For each condition, a bit for each of the 16 settings of the flags under which it holds. */
const TAKEN = Uint16Array.from(CONDITIONS, (condition) =>
  Array.from({ length: 16 }, (_, flags) => Number(condition.holds(flags)) << flags).reduce((a, b) => a | b),
);

const RANDOM_SEED = 0x2545f491;

export class Cpu {
  readonly code = new Uint8Array(CODE_SIZE);
  readonly data = new Uint8Array(DATA_SIZE);
  readonly r = new Uint8Array(4);
  readonly calls = new CallStack();
  readonly state = {
    pc: 0,
    sp: 0,
    ps: 0,
    steps: 0,
    /** What SP is when the stack is empty: 0, or what `setsp` last made it. Only a debugger cares. */
    stackBottom: 0,
    /** A bit for each vector whose request has not been taken yet. */
    requests: 0,
    /** The last request that was taken, and how many steps had run by then. */
    takenVector: 0,
    takenAt: -1,
    /** Whether it has stopped at a `wait`. */
    waiting: false,
    random: RANDOM_SEED,
  };
  private readonly port: number;

  constructor(private readonly environment: Environment) {
    this.port = consolePort(environment.options);
  }

  /** Says whether it has stopped. */
  run(budget: number): boolean {
    const { code, r, state } = this;
    let { pc, sp, ps } = state;
    let done = 0;
    try {
      for (; done < budget; done++) {
        const byte = code[pc]!;
        const d = byte & 3;
        let next = (pc + 1) & 0xffff;
        if (byte < 0xa0) {
          const outcome = alu(byte, r[(byte >> 2) & 3]!, r[d]!, (ps >> 3) & 1);
          if (byte >> 4 !== 0x7) r[d] = outcome;
          ps = (ps & 0xf0) | (outcome >> 8);
        } else if (byte >> 4 === 0xe) {
          next += ((TAKEN[byte & 15]! >> (ps & 15)) & 1) === 1 ? (code[next]! << 24) >> 24 : 1;
        } else if (byte >> 4 === 0xb) r[d] = this.load(r[(byte >> 2) & 3]!);
        else if (byte >> 4 === 0xa) this.store(r[(byte >> 2) & 3]!, r[d]!);
        else if (byte >> 4 === 0xf) r[d] = code[r[(byte >> 2) & 3]!]!;
        else {
          switch (byte < 0xcc || byte >> 2 === 0xd0 >> 2 ? byte - d : byte) {
            case 0xc0: // push
              sp = (sp - 1) & 0xff;
              this.store(sp, r[d]!);
              break;
            case 0xc4: // pop
              r[d] = this.load(sp);
              sp = (sp + 1) & 0xff;
              break;
            case 0xc8: // ldsa
              r[d] = sp + code[next++]!;
              break;
            case 0xcc: // addsp
              sp = (sp + code[next++]!) & 0xff;
              break;
            case 0xcd: // setsp
              sp = state.stackBottom = code[next++]!;
              break;
            case 0xce: // pushall
              for (let index = 3; index >= 0; index--) this.store((sp = (sp - 1) & 0xff), r[index]!);
              break;
            case 0xcf: {
              // popall, which reads everything first in case the console has to wait.
              const all = this.loadPair(sp) | (this.loadPair(sp + 2) << 16);
              for (let index = 0; index < 4; index++) r[index] = all >> (8 * index);
              sp = (sp + 4) & 0xff;
              break;
            }
            case 0xd0: // ldi
              r[d] = code[next++]!;
              break;
            case 0xd4: // halt
            case 0xd5: // wait
              state.waiting = byte === 0xd5;
              done++;
              return true;
            case 0xd6: {
              // jsr
              const returnTo = (pc + 3) & 0xffff;
              next = this.addressAt(next);
              sp = (sp - 2) & 0xff;
              this.storePair(sp, returnTo);
              this.calls.enter(pc, next, returnTo, sp);
              break;
            }
            case 0xd7: // rts
              next = this.loadPair(sp);
              sp = (sp + 2) & 0xff;
              this.calls.leave(next);
              break;
            case 0xd8: // ioi
            case 0xd9: // rti
              Object.assign(state, { pc, sp, ps });
              if (byte === 0xd8) this.enterHandler(0, next);
              else this.leaveHandler();
              this.takeRequest(state.steps + done + 1);
              ({ pc: next, sp, ps } = state);
              break;
            case 0xda: {
              // crc
              const other = this.loadPair(sp);
              this.storePair(sp, next);
              next = other;
              break;
            }
            case 0xdd: // jmp
              next = this.addressAt(next);
              break;
            case 0xdf: // rannum
              state.random = (Math.imul(state.random, 1664525) + 1013904223) | 0;
              r[0] = state.random >>> 24;
              break;
            default:
              throw noSuchInstruction(byte);
          }
        }
        pc = next & 0xffff;
      }
      return false;
    } finally {
      state.pc = pc;
      state.sp = sp;
      state.ps = ps;
      state.steps += done;
    }
  }

  /**
   * Enters the handler of the lowest vector that is requested, if interrupts are enabled. Only a new request or a
   * new PS can make that so, and so `run` need not look at every step.
   */
  takeRequest(steps = this.state.steps): void {
    const { state } = this;
    while (state.requests !== 0 && (state.ps & I) !== 0) {
      const lowest = state.requests & -state.requests;
      state.requests ^= lowest;
      state.takenVector = Math.log2(lowest);
      state.takenAt = steps;
      this.enterHandler(state.takenVector, state.waiting ? (state.pc + 1) & 0xffff : state.pc);
    }
  }

  private enterHandler(vector: number, returnTo: number): void {
    const { state } = this;
    const at = VECTOR_TABLE + 4 * vector;
    state.sp = (state.sp - 3) & 0xff;
    this.storePair(state.sp + 1, returnTo);
    this.store(state.sp, state.ps);
    this.calls.enter(state.pc, this.addressAt(at), returnTo, (state.sp + 1) & 0xff);
    state.pc = this.addressAt(at);
    state.ps = this.code[at + 2]!;
    state.waiting = false;
  }

  private leaveHandler(): void {
    const { state } = this;
    const ps = this.load(state.sp);
    state.pc = this.loadPair(state.sp + 1);
    state.ps = ps;
    state.sp = (state.sp + 3) & 0xff;
    this.calls.leave(state.pc);
  }

  private addressAt(at: number): number {
    return this.code[at]! | (this.code[(at + 1) & 0xffff]! << 8);
  }

  private load(address: number): number {
    return address === this.port ? Math.max(0, this.environment.console.readByte()) : this.data[address]!;
  }

  private store(address: number, value: number): void {
    if (address === this.port) this.environment.console.writeByte(value);
    this.data[address] = value;
    this.environment.onWrite?.(address, 1);
  }

  private loadPair(address: number): number {
    return this.load(address & 0xff) | (this.load((address + 1) & 0xff) << 8);
  }

  private storePair(address: number, value: number): void {
    this.store((address + 1) & 0xff, value >> 8);
    this.store(address & 0xff, value & 0xff);
  }
}

/** The result in the low byte, and the new flags above it. `s` means nothing to the one-register operations. */
function alu(byte: number, s: number, d: number, carry: number): number {
  // Every operation is a + b + c; those that are not sums have b = c = 0, so they cannot overflow.
  let a = d;
  let b = 0;
  let c = 0;
  switch (byte < 0x80 ? byte >> 4 : (byte >> 2) - 0x18) {
    case 0x0: // move
      a = s;
      break;
    case 0x1: // add
      b = s;
      break;
    case 0x2: // addc
      b = s;
      c = carry;
      break;
    case 0x3: // sub
    case 0x7: // cmp
      a = d ^ 0xff;
      b = s;
      c = 1;
      break;
    case 0x4: // and
      a = s & d;
      break;
    case 0x5: // or
      a = s | d;
      break;
    case 0x6: // xor
      a = s ^ d;
      break;
    case 0x8: // not
      a = d ^ 0xff;
      break;
    case 0x9: // neg
      a = d ^ 0xff;
      c = 1;
      break;
    case 0xa: // dec
      b = 0xff;
      break;
    case 0xb: // inc
      c = 1;
      break;
    case 0xc: // shr: bit 8 is the carry out, as it is for a sum.
      a = (d >> 1) | (carry << 7) | ((d & 1) << 8);
      break;
    case 0xd: // shla
      b = d;
      break;
    case 0xe: // shra
      a = (d >> 1) | (d & 0x80) | ((d & 1) << 8);
      break;
    default: // rol
      a = (d << 1) | (d >> 7);
  }
  const sum = a + b + c;
  const result = sum & 0xff;
  const overflow = (((a ^ sum) & (b ^ sum)) >> 5) & V;
  return result | ((((sum >> 5) & C) | overflow | (result === 0 ? Z : 0) | (result >> 7)) << 8);
}

function noSuchInstruction(byte: number): Fault {
  return byte === 0xdb
    ? new Fault("opcode", "osix calls an operating system, and this processor has none", "use ioi, or jsr")
    : new Fault("opcode", `0x${hex(byte, 2)} is not an instruction`, "the program may have run into its data");
}
