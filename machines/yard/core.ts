/** Executes YARD-1 instructions: a program counter, the one after it, and a queue of instructions to cancel. */
import { INTERRUPT_VECTOR, RAM_BYTES } from "./board.js";
import type { Bus } from "./bus.js";
import { longTarget } from "./decode.js";
import { BIT_11, CANCELS_SLOT, constantOf, FP, HALT, IMM, Op, R15, SP } from "./instructions.js";
import { Interrupts } from "./interrupts.js";
import { badFetch, extend, flip, illegalInstruction, operationOf, sizeOf, spamQueue, testLanes } from "./operations.js";
import { DelayedCalls, ReturnStack } from "./return-stack.js";

/** The top of the queue: the coming step does nothing. */
export const CANCEL = 0x80;
/** With `CANCEL`, marks the slot after a branch, where even SPAM does nothing. */
export const DEAD_SLOT = 0x100;
const IS_CALL = 0x0400;

/** The operation of each word, filled in as words are met. */
const OPERATIONS = new Uint8Array(0x10000) as unknown as Op[];

/** What a skip word adds to the queue, given the outcome of the test in its plain sense. */
function skipIf(test: boolean, word: number): number {
  return ((test ? BIT_11 : 0) ^ (word & BIT_11)) >> 4;
}

export class Core {
  steps = 0;
  /** Both are kept as signed 32-bit numbers. */
  protected pc = 0;
  protected next = 2;
  protected queue = 0;
  protected halted = false;
  /** r0 to r14, and from 32 up the constants, so that bits 10-4 of a word index operand B of either kind. */
  protected readonly r = Int32Array.from({ length: 128 }, (_, index) => (index < 32 ? 0 : constantOf(index)));
  protected readonly returns = new ReturnStack();
  protected readonly calls = new DelayedCalls();
  protected readonly interrupts = new Interrupts();

  constructor(protected readonly bus: Bus) {}

  /** It may stop short of its budget, since interrupts are looked at only between calls of the inner loop. */
  protected run(budget: number): void {
    const { interrupts } = this;
    if (!interrupts.returning) return this.runInstructions(budget);
    this.runInstructions(1);
    if (!this.halted) Object.assign(this, interrupts.endReturn());
    this.calls.releaseUnlessInSlot(this.next);
  }

  /** Enters the handler, if a request is waiting and may be taken. That is not a step. */
  protected takeInterrupt(): void {
    const { interrupts, pc, next, queue } = this;
    if (!interrupts.requested || !interrupts.open) return;
    interrupts.requested = false;
    interrupts.interrupted = { pc, next, queue };
    interrupts.takenAt = this.steps;
    this.restartAt(INTERRUPT_VECTOR);
    this.calls.holdCall(pc, INTERRUPT_VECTOR, pc, this.r[SP]!);
    this.calls.releaseUnlessInSlot(this.next);
  }

  protected restartAt(address: number): void {
    Object.assign(this, { pc: address, next: (address + 2) | 0, queue: 0, halted: false });
    this.interrupts.returning = false;
  }

  private runInstructions(budget: number): void {
    const { r, bus } = this;
    const { view } = bus;
    let { pc, next, queue } = this;
    let done = 0;
    try {
      for (; done < budget; done++) {
        if ((pc & (-RAM_BYTES | 1)) !== 0) throw badFetch(pc);
        const word = view.getUint16(pc);
        let after = (next + 2) | 0;
        let coming = (queue << 1) & 0xff;

        if (queue & CANCEL) {
          if (word >> 11 === 0x1e && (queue & DEAD_SLOT) === 0) coming = spamQueue(word, true);
        } else {
          const a = word & 15;
          const b = (word >> 4) & 15;
          const n = (word >> 4) & 31;
          const ra = r[a]!;
          const operand = r[word & 0x600 ? (word >> 4) & 0x7f : b]!;
          // prettier-ignore
          switch (OPERATIONS[word]) {
            case Op.Undecoded: OPERATIONS[word] = operationOf(word); done--; continue;
            case Op.Illegal: throw illegalInstruction(word);
            case Op.ReturnStack: this.useReturnStack(word, pc, operand); break;

            case Op.Mov: r[a] = operand; break;
            case Op.MovNot: r[a] = ~operand; break;
            case Op.And: r[a] = ra & operand; break;
            case Op.AndNot: r[a] = ra & ~operand; break;
            case Op.Or: r[a] = ra | operand; break;
            case Op.OrNot: r[a] = ra | ~operand; break;
            case Op.Xor: r[a] = ra ^ operand; break;
            case Op.XorNot: r[a] = ra ^ ~operand; break;
            case Op.Add: r[a] = ra + operand; break;
            case Op.Sub: r[a] = ra - operand; break;
            case Op.Rsub: r[a] = operand - ra; break;
            case Op.AddSkip: r[a] = ra + operand; if ((ra + operand) >>> 0 >= ra >>> 0) coming |= CANCEL; break;
            case Op.SubSkip: r[a] = ra - operand; if (ra >>> 0 >= operand >>> 0) coming |= CANCEL; break;
            case Op.RsubSkip: r[a] = operand - ra; if (operand >>> 0 >= ra >>> 0) coming |= CANCEL; break;

            case Op.Lsr: r[a] = ra >>> n; break;
            case Op.Lsl: r[a] = ra << n; break;
            case Op.Asr: r[a] = ra >> n; break;
            case Op.Flip: r[a] = flip(ra, n); break;
            case Op.Ror: r[a] = (ra >>> n) | (ra << -n); break;
            case Op.Rol: r[a] = (ra << n) | (ra >>> -n); break;
            case Op.Extend: r[a] = extend(r[b]!, word & 0x200 ? 1 : 2, word); break;

            case Op.LoadStack: r[a] = bus.load(this.stackAddress(word), 4, pc); break;
            case Op.StoreStack: bus.store(this.stackAddress(word), 4, ra); break;
            case Op.LeaStack: r[a] = this.stackAddress(word); break;
            case Op.Load: r[a] = this.load(this.address(word, pc), word, pc); break;
            case Op.Store: bus.store(this.address(word, pc), sizeOf(word), ra); break;
            case Op.Lea: r[a] = this.address(word, pc); break;
            case Op.Ldi: r[IMM] = bus.load((pc & ~3) + 4 * (word & 0xfff), 4, pc); break;
            case Op.Imm12: r[IMM] = (word << 20) >> 20; break;

            case Op.Lower: coming |= skipIf(ra >>> 0 < r[b]! >>> 0, word); break;
            case Op.LowerOrSame: coming |= skipIf(ra >>> 0 <= r[b]! >>> 0, word); break;
            case Op.Less: coming |= skipIf(ra < r[b]!, word); break;
            case Op.LessOrEqual: coming |= skipIf(ra <= r[b]!, word); break;
            case Op.Equal: coming |= skipIf(ra === r[b], word); break;
            case Op.Zero: coming |= skipIf(ra === 0, word); break;
            case Op.NotPositive: coming |= skipIf(ra <= 0, word); break;
            case Op.Lanes: coming |= skipIf(testLanes(b, ra), word); break;
            case Op.Flag: coming |= skipIf(bus.flag(a), word); break;
            case Op.Bit: coming |= skipIf(((ra >> n) & 1) === 1, word); break;
            case Op.Spam: coming = spamQueue(word, false); break;

            case Op.Branch:
              if (word === HALT) {
                this.halted = true;
                done++;
                return;
              }
              after = pc + ((word << 23) >> 22);
              coming = this.transfer(word, pc, after);
              break;
            case Op.LongBranch: after = longTarget(word, pc, r[IMM]!) | 0; coming = this.transfer(word, pc, after); break;
            case Op.Jump: after = ra; coming = this.transfer(word, pc, after); break;
            case Op.RelativeJump: after = (pc + ra) | 0; coming = this.transfer(word, pc, after); break;
            case Op.Return:
              after = this.returns.pop();
              this.calls.holdReturn(after);
              coming = this.transfer(word, pc, after);
              break;

            // Each of these makes its step the last of the loop.
            case Op.SetInterruptEnable: this.interrupts.enabled = (word & BIT_11) !== 0; budget = 0; break;
            case Op.ReturnFromInterrupt:
              after = this.interrupts.beginReturn();
              this.calls.holdReturn(after);
              coming = word & CANCELS_SLOT ? CANCEL | DEAD_SLOT : 0;
              budget = 0;
          }
        }
        pc = next;
        next = after;
        queue = coming;
      }
    } finally {
      this.pc = pc;
      this.next = next;
      this.queue = queue;
      this.steps += done;
      this.calls.releaseUnlessInSlot(next);
    }
  }

  /** Pushes a call's return address, and gives the queue that replaces the old one. */
  private transfer(word: number, pc: number, target: number): number {
    const cancels = (word & CANCELS_SLOT) !== 0;
    if (word & IS_CALL) {
      const returnTo = pc + (cancels ? 2 : 4);
      this.returns.push(returnTo);
      this.calls.holdCall(pc, target, returnTo, this.r[SP]!);
    }
    return cancels ? CANCEL | DEAD_SLOT : 0;
  }

  private stackAddress(word: number): number {
    return (this.r[word & BIT_11 ? SP : FP]! + ((word >> 2) & 60)) | 0;
  }

  private address(word: number, pc: number): number {
    const b = (word >> 4) & 15;
    return ((b === R15 ? pc : this.r[b]!) + (word & BIT_11 ? this.r[IMM]! : 0)) | 0;
  }

  private load(address: number, word: number, pc: number): number {
    const size = sizeOf(word);
    const value = this.bus.load(address, size, pc);
    return size === 4 ? value : extend(value, size, word);
  }

  /** `mov`, `ld` or `st` with r15 as data. The stack is checked first, so that a fault leaves nothing half done. */
  private useReturnStack(word: number, pc: number, operand: number): void {
    const { returns } = this;
    if (word < 0x8000) {
      const value = (word & 0x6f0) === R15 << 4 ? returns.pop() : operand;
      if ((word & 15) === R15) returns.push(value);
      else this.r[word & 15] = value;
      return;
    }
    const address = word & 0x600 ? this.address(word, pc) : this.stackAddress(word);
    if (word < 0x9000) {
      returns.checkRoom();
      returns.push(this.load(address, word, pc));
    } else {
      this.bus.store(address, sizeOf(word), returns.top());
      returns.pop();
    }
  }
}
