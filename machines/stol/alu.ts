/** Each function gives a 16-bit result with the new flags above it, so that a step allocates nothing. */
import { C, N, V, Z } from "./instructions.js";

export const FLAGS_SHIFT = 16;

/** Adds N and Z to the C and V given. */
function withFlags(result: number, carryAndOverflow: number): number {
  return ((carryAndOverflow | ((result >> 14) & N) | (result === 0 ? Z : 0)) << FLAGS_SHIFT) | result;
}

function add(a: number, b: number, carry: number): number {
  const sum = a + b + carry;
  return withFlags(sum & 0xffff, ((sum >> 13) & C) | ((((a ^ sum) & (b ^ sum)) >> 13) & V));
}

export function subtract(a: number, b: number, borrow: number): number {
  const difference = a - b - borrow;
  return withFlags(difference & 0xffff, ((difference >> 13) & C) | ((((a ^ b) & (a ^ difference)) >> 13) & V));
}

/** The two-operand instructions, by the top four bits of the word. */
export function combine(opcode: number, destination: number, source: number, flags: number): number {
  switch (opcode) {
    case 0x4: // sub
      return subtract(destination, source, 0);
    case 0x5: // subb
      return subtract(destination, source, flags >> 3);
    case 0x6: // add
      return add(destination, source, 0);
    case 0x7: // addc
      return add(destination, source, flags >> 3);
    case 0x8: // cmp
      return (subtract(destination, source, 0) & ~0xffff) | destination;
    case 0x9: // or
      return withFlags(destination | source, flags & (C | V));
    case 0xa: // and
      return withFlags(destination & source, flags & (C | V));
    case 0xb: // xor
      return withFlags(destination ^ source, flags & (C | V));
    default: // mov
      return (flags << FLAGS_SHIFT) | source;
  }
}

/** `value` is sign-extended for `asr`. C is set if any 1 falls out, copies of the sign included. */
function shiftRight(value: number, count: number): number {
  const places = Math.min(count, 17);
  return withFlags((value >> places) & 0xffff, (value & ((1 << places) - 1)) === 0 ? 0 : C);
}

/** The sign has changed at some step exactly when shifting back does not restore the value. */
function shiftLeft(value: number, count: number): number {
  const places = Math.min(count, 16);
  const result = (value << places) & 0xffff;
  const carry = result >>> places === value ? 0 : C;
  return withFlags(result, carry | ((result << 16) >> (16 + Math.min(places, 15)) === (value << 16) >> 16 ? 0 : V));
}

function rotateLeft(value: number, places: number, width: number): number {
  return ((value << places) | (value >>> (width - places))) & ((1 << width) - 1);
}

function rotateThroughCarry(value: number, placesLeft: number, flags: number): number {
  const ring = rotateLeft(((flags & C) << 13) | value, placesLeft, 17);
  return withFlags(ring & 0xffff, (ring >> 13) & C);
}

/** `kind` is bits 11 to 9 of the instruction. */
export function shift(kind: number, value: number, count: number, flags: number): number {
  switch (kind) {
    case 1: // lsr
      return shiftRight(value, count);
    case 2: // asl
      return shiftLeft(value, count);
    case 3: // asr
      return shiftRight((value << 16) >> 16, count);
    case 4: // rol
      return withFlags(rotateLeft(value, count & 15, 16), 0);
    case 5: // ror
      return withFlags(rotateLeft(value, -count & 15, 16), 0);
    case 6: // rlc
      return rotateThroughCarry(value, count % 17, flags);
    default: // rrc
      return rotateThroughCarry(value, 17 - (count % 17), flags);
  }
}
