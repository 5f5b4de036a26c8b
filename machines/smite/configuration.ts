/** The two registers that never change, ENDISM and WORD_SIZE, and what follows from them. */
import { series } from "../../compiler/text/wording.js";
import { UsageError } from "../../runtime/fault.js";
import type { MachineOptions } from "../../runtime/machine.js";
import type { Program } from "../../runtime/program.js";
import { toBigEndian, toLittleEndian } from "../kit/bits.js";

export interface Configuration {
  readonly wordSize: number;
  readonly bigEndian: boolean;
}

export interface SmiteProgram extends Program, Configuration {}

export const WORD_SIZES: readonly number[] = [2, 4, 8, 16, 32];
/** In words. */
export const STACK_SIZE = 16384;
/** A code position is `address * SLOTS + slot`. The widest word holds 43 opcodes, and then its NEXT. */
export const SLOTS = 64;

export function configure(options: MachineOptions): Configuration {
  const wordSize = Number(options["wordSize"] ?? 8);
  if (!WORD_SIZES.includes(wordSize)) {
    throw new UsageError(`the word size must be ${series(WORD_SIZES.map(String), "or")}`);
  }
  return { wordSize, bigEndian: options["bigEndian"] === true };
}

export function memorySize({ wordSize }: Configuration): number {
  return wordSize === 2 ? 0x8000 : 0x100000;
}

export function wordBytes({ wordSize, bigEndian }: Configuration, value: bigint): number[] {
  return bigEndian ? toBigEndian(value, wordSize) : toLittleEndian(value, wordSize);
}

/** Unsigned. */
export function readWord({ wordSize, bigEndian }: Configuration, bytes: ArrayLike<number>, address: number): bigint {
  const byte = (rank: number): number => bytes[address + (bigEndian ? rank : wordSize - 1 - rank)] ?? 0;
  let value = 0n;
  for (let rank = 0; rank < wordSize; rank += 2) value = (value << 16n) | BigInt((byte(rank) << 8) | byte(rank + 1));
  return value;
}

/** A program's image as one block from address 0. */
export function imageBytes({ image }: Program): Uint8Array {
  const last = image.at(-1);
  const bytes = new Uint8Array(last === undefined ? 0 : last.address + last.units.length);
  for (const { address, units } of image) bytes.set(units, address);
  return bytes;
}

/** A program that is only its bytes. */
export function programOf({ wordSize, bigEndian }: Configuration, code: Uint8Array): SmiteProgram {
  const image = code.length === 0 ? [] : [{ address: 0, units: code }];
  return { wordSize, bigEndian, image, entry: 0, symbols: new Map(), labels: new Map(), placements: [] };
}
