/** The parts of decoding and execution that need no state. */
import { Fault } from "../../runtime/fault.js";
import { hex } from "../kit/bits.js";
import { RAM_BYTES } from "./board.js";
import { showAddress } from "./decode.js";
import { type Form, Op, R15, rowOf } from "./instructions.js";

const WITHOUT_RA: readonly Form[] = [
  "ldi",
  "imm12",
  "flag",
  "branch",
  "long",
  "mask",
  "maskAndLength",
  "vector",
  "none",
];
const MAY_USE_RETURN_STACK = [Op.Mov, Op.Load, Op.LoadStack, Op.Store, Op.StoreStack];

function usesR15AsData(word: number, form: Form): boolean {
  const hasRb = form === "registers" || ((form === "logic" || form === "arithmetic") && (word & 0x600) === 0);
  return (!WITHOUT_RA.includes(form) && (word & 15) === R15) || (hasRb && ((word >> 4) & 15) === R15);
}

export function operationOf(word: number): Op {
  const row = rowOf(word);
  if (row === undefined) return Op.Illegal;
  if (!usesR15AsData(word, row.form)) return row.op;
  return MAY_USE_RETURN_STACK.includes(row.op) ? Op.ReturnStack : Op.Illegal;
}

export function illegalInstruction(word: number): Fault {
  const row = rowOf(word);
  if (row?.form === "vector") return new Fault("trap", `trap ${word & 0xff} was raised, and nothing handles traps`);
  if (row !== undefined) {
    return new Fault("opcode", `'${row.mnemonic}' cannot use r15`, "only mov, ld and st reach the return stack");
  }
  const kind = word >> 12 === 0xc ? "is for a coprocessor, and there is none" : "is a reserved encoding";
  return new Fault(
    "opcode",
    `$${hex(word, 4)} ${kind}`,
    "if this is data, look for a missing branch or 'rts' before it",
  );
}

export function badFetch(address: number): Fault {
  const attempt = `no instruction can be fetched from ${showAddress(address)}`;
  if (address & 1) return new Fault("alignment", `${attempt}, which is odd`, "check the last jump or return");
  const help = address === RAM_BYTES ? "empty memory is all 'nop': end with 'done: bra done'" : "check the last jump";
  return new Fault("address", `${attempt}: RAM ends at ${showAddress(RAM_BYTES - 1)}`, help);
}

const SWAP_MASKS = [0x55555555, 0x33333333, 0x0f0f0f0f, 0x00ff00ff, 0x0000ffff];

/** Each bit of `n` swaps neighbours of one size: bits, pairs, nybbles, bytes, wydes. */
export function flip(value: number, n: number): number {
  return SWAP_MASKS.reduce(
    (bits, mask, level) =>
      (n >> level) & 1 ? ((bits & mask) << (1 << level)) | ((bits >>> (1 << level)) & mask) : bits,
    value,
  );
}

/** The skips on wydes and bytes, by bits 7-4 of the word. */
export function testLanes(test: number, value: number): boolean {
  if (test === 1) return (value & 0xffff) === 0 || value >>> 16 === 0;
  if (test === 2)
    return (value & 0xff) === 0 || (value & 0xff00) === 0 || (value & 0xff0000) === 0 || value >>> 24 === 0;
  return (value & (test === 5 ? 0x80008000 : 0x80808080)) !== 0;
}

/** The cancel bits that a SPAM word leaves, the next instruction's on top. */
export function spamQueue(word: number, skipped: boolean): number {
  const truncation = (word >> 8) & 7;
  if (truncation === 7) return skipped ? word & 0xff : 0;
  return (skipped ? word : ~word) & (0xff << truncation) & 0xff;
}

/** The bytes that a load or store moves. */
export function sizeOf(word: number): number {
  return word & 0x400 ? (word & 0x200 ? 1 : 2) : 4;
}

/** The low `size` bytes of a value, extended with their sign if bit 8 of the word is set. */
export function extend(value: number, size: number, word: number): number {
  const spare = 32 - 8 * size;
  return word & 0x100 ? (value << spare) >> spare : (value << spare) >>> spare;
}
