/** What the pseudo-instructions are made of. */
import { reject } from "../../../compiler/text/report.js";
import type { Field } from "../instructions.js";
import type { Settings } from "../program.js";
import { AT, ZERO } from "../registers.js";
import type { Operand } from "./operands.js";

/** What may be written in one operand's place. A `value` is any 32-bit number. */
export type Slot = Exclude<Field, "offset" | "base"> | "offset(base)" | "value" | "rt|value" | "address";

/** A basic instruction. A branch goes to an address, or skips some instructions. */
export type Step = readonly [mnemonic: string, ...values: (number | { readonly skip: number })[]];

/** Only as many as the form's shape names may be used. */
export type Operands = readonly [Operand, Operand, Operand];

export interface Pseudo {
  readonly mnemonic: string;
  readonly shape: readonly Slot[];
  readonly summary: string;
  /** The number of steps never depends on a label's address. */
  readonly expand: (operands: Operands, settings: Settings) => Step[];
}

export function fitsImmediate(value: number): boolean {
  return value >= -0x8000 && value <= 0x7fff;
}

export function fitsUnsignedImmediate(value: number): boolean {
  return value >= 0 && value <= 0xffff;
}

/** All 32 bits, a half at a time. */
export function loadWide(register: number, value: number): Step[] {
  return [
    ["lui", AT, value >> 16],
    ["ori", register, AT, value & 0xffff],
  ];
}

export function wideInAt(value: number): Step[] {
  return loadWide(AT, value);
}

export function inAt(value: number): Step[] {
  return fitsImmediate(value) ? [["addi", AT, ZERO, value]] : wideInAt(value);
}

export function loadImmediate(register: number, value: number): Step[] {
  if (fitsImmediate(value)) return [["addiu", register, ZERO, value]];
  return fitsUnsignedImmediate(value) ? [["ori", register, ZERO, value]] : loadWide(register, value);
}

export function nextRegister({ value, span }: Operand): number {
  if (value < 31) return value + 1;
  return reject({ code: "bad-operands", message: "this needs a pair of registers, and none comes after 31", span });
}
