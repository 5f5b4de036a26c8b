import { CALL_STACK_SHAPE, CallStack } from "../../../runtime/call-stack.js";
import type { Environment } from "../../../runtime/machine.js";
import type { MipsProgram } from "../program.js";
import { GP, SP, STATUS } from "../registers.js";
import { Memory } from "./memory.js";

/** A `jr` is taken for a `RETURN`; the call stack ignores one that goes anywhere else. */
export const NO_TRANSFER = 0;
export const JUMP = 1;
export const CALL = 2;
export const RETURN = 3;

const GENERAL_REGISTERS = 34;
const FILE_LENGTH = 32 + GENERAL_REGISTERS + 32 + 1;

/** The state of the machine, apart from that of its operating system. Addresses are signed here. */
export class Cpu {
  /** Every register, and then the condition flags. It shares memory's buffer, as the call stack does. */
  readonly file: Int32Array;
  /** Three views of coprocessor 1: a double is an even register and the next. */
  readonly floatBits: Int32Array;
  readonly singles: Float32Array;
  readonly doubles: Float64Array;
  /** The 32 general registers, `hi` and `lo`. */
  readonly registers: Int32Array;
  /** Coprocessor 0. */
  readonly control: Int32Array;
  /** One element, with a bit for each of the eight condition flags. */
  readonly flags: Int32Array;
  readonly memory: Memory;
  readonly calls: CallStack;

  pc: number;
  /** The instruction at `pc`, while it runs. */
  word = 0;
  /** Where execution goes next, unless a transfer is due. */
  next = 0;
  steps = 0;
  halted = false;
  /** Absent if the program has not asked to exit, as when it drops off its end. */
  exitCode: number | undefined = undefined;

  /** A branch or jump that has been taken: its kind, where it stands, where it goes, and the slots still to run. */
  transfer = NO_TRANSFER;
  site = 0;
  target = 0;
  slots = 0;
  /** The instructions that run between a branch and its target: one with delayed branching, else none. */
  readonly delaySlots: number;

  constructor(
    readonly program: MipsProgram,
    readonly environment: Environment,
  ) {
    const { layout, delayedBranching } = program.settings;
    this.memory = new Memory(layout, program.image, 4 * (FILE_LENGTH + CALL_STACK_SHAPE.length));
    const { buffer, length: end } = this.memory.bytes;
    this.file = new Int32Array(buffer, end, FILE_LENGTH);
    this.floatBits = this.file.subarray(0, 32);
    this.singles = new Float32Array(buffer, end, 32);
    this.doubles = new Float64Array(buffer, end, 16);
    this.registers = this.file.subarray(32, 32 + GENERAL_REGISTERS);
    this.control = this.file.subarray(32 + GENERAL_REGISTERS, -1);
    this.flags = this.file.subarray(-1);
    this.calls = new CallStack(new Int32Array(buffer, end + 4 * FILE_LENGTH, CALL_STACK_SHAPE.length));
    this.delaySlots = delayedBranching ? 1 : 0;
    this.pc = program.entry | 0;
    this.registers[GP] = layout.globalPointer;
    this.registers[SP] = layout.stackPointer;
    this.control[STATUS] = 0x0000ff11;
  }

  /** A branch in a delay slot keeps the first one's target, and delays it once more. */
  jump(kind: number, target: number): void {
    this.slots = this.delaySlots;
    if (this.transfer !== NO_TRANSFER) return;
    this.transfer = kind;
    this.site = this.pc;
    this.target = target | 0;
  }

  returnAddress(site: number): number {
    return (site + 4 + 4 * this.delaySlots) | 0;
  }

  save(): () => void {
    const file = this.file.slice();
    const { pc, steps, halted, exitCode, transfer, site, target, slots } = this;
    return () => {
      this.file.set(file);
      Object.assign(this, { pc, steps, halted, exitCode, transfer, site, target, slots });
    };
  }
}
