/** Executes STOL instructions. The word's layout is opcode, destination mode, source mode, destination, source. */
import { CallStack } from "../../runtime/call-stack.js";
import { Fault } from "../../runtime/fault.js";
import { hex } from "../kit/bits.js";
import { combine, FLAGS_SHIFT, shift, subtract } from "./alu.js";
import { INTERRUPT_VECTORS, KEYBOARD, TRAP_VECTORS } from "./board.js";
import type { Bus } from "./bus.js";
import { CONDITION_HOLDS, SP } from "./instructions.js";

/** Figure 1.3: the status register above its four flags. */
export const SYSTEM_MODE = 0x8000;
const LEVEL = 0x0f00;
const ONE_LEVEL = 0x0100;
const FLAGS = 0x000f;
const NOWHERE = -1;
/** V8 compiles a loop better if it has seen it end. */
const STEPS_A_RUN = 4096;

const DESTINATION_MODE = 0x0c00;
const DESTINATION_IN_MEMORY = 0x0800;
const SOURCE_IN_MEMORY = 0x0200;
/** Top bytes. */
const RETURN = 0x0d;
const PUSH = 0x11;
const POP = 0x15;

/** An offset always has one, and an immediate has one when its field is 0. */
function hasSourceExtension(word: number): boolean {
  return (word & 0x300) === 0x300 || (word & 0x30f) === 0;
}

function notAnInstruction(word: number): Fault {
  const opcode = word >> 12;
  const why =
    opcode >= 0xe
      ? "words from 0xe000 up are reserved for extensions"
      : opcode >= 4 && opcode <= 0xc
        ? "its destination mode is immediate, which cannot be written to"
        : `no instruction starts with 0x${hex(word >> 8, 2)}`;
  const help = "if this is data, look for a missing 'halt' or 'ret' before it, or a push with no pop";
  return new Fault("opcode", `0x${hex(word, 4)} is not an instruction: ${why}`, help);
}

export class Core {
  steps = 0;
  asleep = false;
  protected pc = 0;
  protected sr = SYSTEM_MODE;
  /** r15 is the stack pointer of the present mode. */
  protected readonly r = new Uint16Array(16);
  /** The stack pointer of the other mode. */
  protected shadowedSp = 0;
  /** A bit for each priority that has asked for an interrupt and not had it. */
  protected requests = 0;
  protected readonly calls = new CallStack();

  constructor(protected readonly bus: Bus) {}

  execute(budget: number): boolean {
    const end = this.steps + budget;
    while (this.steps < end) {
      if (this.requests !== 0) this.takeInterrupts();
      if (this.asleep) break;
      this.run(Math.min(end - this.steps, STEPS_A_RUN));
    }
    return this.asleep;
  }

  /** The requests that the mask lets through. */
  protected get unmasked(): number {
    return this.requests & (0xff << ((this.sr >> 4) & 7));
  }

  protected get psp(): number {
    return this.sr & SYSTEM_MODE ? this.shadowedSp : this.r[SP]!;
  }

  protected set psp(value: number) {
    if (this.sr & SYSTEM_MODE) this.shadowedSp = value;
    else this.r[SP] = value;
  }

  protected setStatus(value: number): void {
    if ((value ^ this.sr) & SYSTEM_MODE) [this.r[SP], this.shadowedSp] = [this.shadowedSp, this.r[SP]!];
    this.sr = value;
  }

  /** Runs the common instructions with pc and the flags in locals. It returns early after any other. */
  private run(budget: number): void {
    const { r, bus } = this;
    const { words } = bus;
    let { pc } = this;
    let flags = this.sr & FLAGS;
    let done = 0;
    try {
      for (; done < budget; done++) {
        const word = words[pc]!;
        const opcode = word >> 12;
        const d = (word >> 4) & 15;
        const s = word & 15;
        let next = (pc + 1) & 0xffff;
        // Right as it stands for a register or a short immediate.
        let source = word & 0x100 ? r[s]! : s;

        if (opcode === 3 && word >= 0x3100) {
          // neg, and the shifts
          const outcome = word < 0x3200 ? subtract(0, source, 0) : shift((word >> 9) & 7, r[d]!, source, flags);
          r[d] = outcome;
          flags = outcome >> FLAGS_SHIFT;
        } else if (word < 0x0c00 || (opcode >= 4 && opcode <= 0xc && word & DESTINATION_MODE)) {
          // Branches and two-operand instructions: the source may have an extension word, or be in memory at `from`.
          let from = NOWHERE;
          if (word & SOURCE_IN_MEMORY) from = r[s]!;
          if (hasSourceExtension(word)) {
            source = words[next]!;
            next = (next + 1) & 0xffff;
            if (from !== NOWHERE) from = (from + source) & 0xffff;
          }

          if (opcode === 0) {
            // br, ba and call, whose condition is where a destination would be
            if (from !== NOWHERE) source = bus.read(from);
            if (CONDITION_HOLDS[(d << 4) | flags] === 1) {
              if (word >= 0x0800) this.call(pc, source, next);
              else if (source === 0 && word < 0x0100) {
                this.asleep = true;
                done++;
                return;
              }
              next = word < 0x0400 ? (pc + source) & 0xffff : source;
            }
          } else {
            let old = r[d]!;
            let to = word & DESTINATION_IN_MEMORY ? old : NOWHERE;
            if ((word & DESTINATION_MODE) === DESTINATION_MODE) {
              to = (to + words[next]!) & 0xffff;
              next = (next + 1) & 0xffff;
            }
            if (to === KEYBOARD && from === KEYBOARD) bus.awaitTwoKeys();
            if (from !== NOWHERE) source = bus.read(from);
            // A destination in memory is read and then written, even by mov and cmp.
            if (to !== NOWHERE) old = bus.read(to);
            const outcome = combine(opcode, old, source, flags);
            flags = outcome >> FLAGS_SHIFT;
            if (to === NOWHERE) r[d] = outcome;
            else bus.write(to, outcome & 0xffff, pc);
          }
        } else if (word >> 8 === PUSH) this.push(source, pc);
        else if (word >> 8 === POP) r[d] = this.pop();
        else if (word >> 8 === RETURN && s !== 15) {
          if (CONDITION_HOLDS[(d << 4) | flags] === 1) next = this.return();
        } else {
          this.sr = (this.sr & ~FLAGS) | flags;
          pc = this.runSystemInstruction(word, pc);
          flags = this.sr & FLAGS;
          done++;
          return;
        }
        pc = next;
      }
    } finally {
      this.pc = pc;
      this.sr = (this.sr & ~FLAGS) | flags;
      this.steps += done;
    }
  }

  /** The instructions that know of modes. Returns the next pc. */
  private runSystemInstruction(word: number, pc: number): number {
    const { r } = this;
    const next = (pc + 1) & 0xffff;
    const d = (word >> 4) & 15;
    const s = word & 15;
    const holds = CONDITION_HOLDS[(d << 4) | (this.sr & FLAGS)] === 1;
    if (word >> 12 === 2) return this.runStatusInstruction(word, next);
    switch (word >> 8) {
      case RETURN: // rtp
        return holds ? this.returnToProgram() : next;
      case 0xd5: // trap
        return holds ? this.enterSystem(pc, TRAP_VECTORS + s, next) : next;
      case 0x19: // pspw
        this.psp = r[s]!;
        return next;
      case 0x1a: // pspr
        r[d] = this.psp;
        return next;
      case 0x1b: // psprw
        [r[d], this.psp] = [this.psp, r[s]!];
        return next;
      default:
        throw notAnInstruction(word);
    }
  }

  private runStatusInstruction(word: number, next: number): number {
    const { r, sr, bus } = this;
    const s = word & 15;
    const extended = hasSourceExtension(word);
    const extension = extended ? bus.words[next]! : 0;
    const source =
      word & SOURCE_IN_MEMORY ? bus.read((r[s]! + extension) & 0xffff) : word & 0x100 ? r[s]! : s + extension;
    const result = [source, sr | source, sr & source, sr ^ source][(word >> 10) & 3]!;
    r[(word >> 4) & 15] = sr;
    this.setStatus(sr & SYSTEM_MODE ? result : (sr & ~FLAGS) | (result & FLAGS));
    return (next + Number(extended)) & 0xffff;
  }

  /** Entering a handler does not raise the mask, so they nest, lowest first: the most urgent then runs first. */
  private takeInterrupts(): void {
    const { unmasked } = this;
    for (let priority = 0; priority < 8; priority++) {
      if (((unmasked >> priority) & 1) === 0) continue;
      this.pc = this.enterSystem(this.pc, INTERRUPT_VECTORS + 2 * priority, this.pc);
      this.asleep = false;
    }
    this.requests &= ~unmasked;
  }

  private enterSystem(site: number, vector: number, returnTo: number): number {
    this.setStatus((this.sr & ~LEVEL) | ((this.sr + ONE_LEVEL) & LEVEL) | SYSTEM_MODE);
    this.call(site, vector, returnTo);
    return vector;
  }

  private returnToProgram(): number {
    const target = this.return();
    const { sr } = this;
    if (sr & SYSTEM_MODE) {
      this.setStatus((sr & ~LEVEL & (sr & LEVEL ? 0xffff : ~SYSTEM_MODE)) | ((sr - ONE_LEVEL) & LEVEL));
    }
    return target;
  }

  private call(site: number, target: number, returnTo: number): void {
    this.push(returnTo, site);
    this.calls.enter(site, target, returnTo, this.r[SP]!);
  }

  private return(): number {
    const target = this.pop();
    this.calls.leave(target);
    return target;
  }

  private push(value: number, position: number): void {
    const top = (this.r[SP]! - 1) & 0xffff;
    this.r[SP] = top;
    this.bus.write(top, value, position);
  }

  private pop(): number {
    const top = this.r[SP]!;
    const value = this.bus.read(top);
    this.r[SP] = top + 1;
    return value;
  }
}
