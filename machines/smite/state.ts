import { CallStack } from "../../runtime/call-stack.js";
import type { Environment } from "../../runtime/machine.js";
import { type Configuration, memorySize, SLOTS, STACK_SIZE } from "./configuration.js";

export interface Registers {
  pc: number;
  /** The opcodes of the current word that have not run yet. */
  i: bigint;
  bad: bigint;
  /** STACK_DEPTH. */
  depth: number;

  // SMite itself keeps none of the rest: they tell a debugger where it is.
  /** The code position of the next opcode. */
  position: number;
  /** False until the NEXT that brings in the word at `position`. */
  fetched: boolean;
  /** Whether the top of the stack has just come from a literal, so that a BRANCH now is a jump and not a return. */
  afterLiteral: boolean;
  steps: number;
}

/** No instruction can address the stack. A debugger needs to, so it sees the items here, beyond memory. */
const STACK_WINDOW = 0x200000;

/** One SMite. */
export class State {
  readonly registers: Registers = {
    pc: 0,
    i: 0n,
    bad: 0n,
    depth: 0,
    position: 0,
    fetched: false,
    afterLiteral: false,
    steps: 0,
  };
  readonly memory: Uint8Array;
  /** Each item is unsigned, in one or more 64-bit limbs, the lowest first. */
  readonly stack: BigUint64Array;
  readonly calls = new CallStack();
  readonly bits: number;
  private readonly limbs: number;

  constructor(
    readonly configuration: Configuration,
    readonly environment: Environment,
  ) {
    this.bits = 8 * configuration.wordSize;
    this.limbs = Math.ceil(this.bits / 64);
    this.memory = new Uint8Array(memorySize(configuration));
    this.stack = new BigUint64Array(STACK_SIZE * this.limbs);
  }

  /** Counts from the bottom of the stack. */
  item(index: number): bigint {
    const { stack, limbs } = this;
    let value = stack[(index + 1) * limbs - 1]!;
    for (let limb = limbs - 2; limb >= 0; limb--) value = (value << 64n) | stack[index * limbs + limb]!;
    return value;
  }

  setItem(index: number, value: bigint): void {
    const { stack, limbs } = this;
    let rest = BigInt.asUintN(this.bits, value);
    for (let limb = 0; limb < limbs; limb++, rest >>= 64n) stack[index * limbs + limb] = rest;
    this.environment.onWrite?.(this.addressOfItem(index), this.configuration.wordSize);
  }

  addressOfItem(index: number): number {
    return STACK_WINDOW + index * this.configuration.wordSize;
  }

  itemAt(address: number): number | undefined {
    const index = (address - STACK_WINDOW) / this.configuration.wordSize;
    return Number.isInteger(index) && index >= 0 && index < STACK_SIZE ? index : undefined;
  }

  signed(value: bigint): bigint {
    return BigInt.asIntN(this.bits, value);
  }

  /** Makes the next step fetch the word at an address. */
  restartAt(address: number): void {
    Object.assign(this.registers, { pc: address, i: 0n, position: address * SLOTS, fetched: false });
  }

  write(address: number, bytes: ArrayLike<number>): void {
    this.memory.set(bytes, address);
    if (bytes.length > 0) this.environment.onWrite?.(address, bytes.length);
  }
}
