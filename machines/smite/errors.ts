/** The SMite Virtual Machine, section 2.5. Each function raises its error, or returns having changed nothing. */
import { count, grouped } from "../../compiler/text/wording.js";
import { Fault, type FaultKind } from "../../runtime/fault.js";
import { STACK_SIZE } from "./configuration.js";
import type { State } from "./state.js";

export const HALT_CODE = 128;

const KINDS = {
  1: "opcode",
  2: "stack",
  3: "stack",
  5: "address",
  6: "address",
  7: "alignment",
  8: "divide",
  16: "opcode",
  17: "opcode",
} as const satisfies Record<number, FaultKind>;

export class SmiteError extends Fault {
  constructor(
    readonly code: keyof typeof KINDS,
    readonly reason: string,
    help?: string,
  ) {
    super(KINDS[code], `${reason} (error ${code})`, help);
  }
}

export function needItems(state: State, needed: number | bigint, who: string, help?: string): void {
  const { depth } = state.registers;
  if (needed <= depth) return;
  state.registers.bad = BigInt.asUintN(state.bits, BigInt(needed) - 1n);
  const found = depth === 0 ? "the stack is empty" : `the stack holds only ${grouped(depth)}`;
  throw new SmiteError(3, `${who} needs ${needed > 1 ? `${grouped(needed)} items` : "1 item"}, but ${found}`, help);
}

export function needRoom(state: State, depth: number | bigint, who: string): void {
  if (depth <= STACK_SIZE) return;
  state.registers.bad = BigInt(depth) - BigInt(STACK_SIZE);
  const reason = `${who} would make the stack ${grouped(depth)} deep, but it has room for ${count(STACK_SIZE, "word")}`;
  throw new SmiteError(2, reason, "look for a recursion that never ends, or a loop that leaves an item behind");
}

/** `doing` is the start of the message, such as "LOAD reads". */
export function needRange(
  state: State,
  address: bigint,
  size: number,
  code: 5 | 6,
  doing: string,
  help?: string,
): number {
  const { length } = state.memory;
  if (address >= 0n && address <= length - size) return Number(address);
  state.registers.bad = BigInt.asUintN(state.bits, address);
  const reason = `${doing} address 0x${state.registers.bad.toString(16)}, but memory ends at 0x${(length - 1).toString(16)}`;
  throw new SmiteError(code, reason, help);
}

/** Range is tested before alignment, and only the first byte's: an aligned word that starts in memory ends in it. */
export function needWord(state: State, address: bigint, code: 5 | 6, doing: string, rangeHelp?: string): number {
  const { wordSize } = state.configuration;
  const at = needRange(state, address, 1, code, doing, rangeHelp);
  if (at % wordSize === 0) return at;
  state.registers.bad = address;
  const reason = `${doing} a word at 0x${at.toString(16)}, which is not a multiple of ${wordSize}`;
  throw new SmiteError(7, reason, "a label after .byte, .ascii or .space may need .align before it");
}
