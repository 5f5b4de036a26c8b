/** What the processors of machines without tags share for showing and editing memory. */
import { UsageError } from "./fault.js";
import type { Word } from "./processor.js";

export interface WordShape {
  readonly unitBits: number;
  readonly unitsPerWord: number;
  readonly bigEndian: boolean;
}

function shiftOf(shape: WordShape, index: number): bigint {
  return BigInt(shape.unitBits * (shape.bigEndian ? shape.unitsPerWord - 1 - index : index));
}

export type Peek = (address: number) => number | undefined;

export function peekUnsigned(peek: Peek, shape: WordShape, address: number): bigint | undefined {
  let value = 0n;
  for (let index = 0; index < shape.unitsPerWord; index++) {
    const unit = peek(address + index);
    if (unit === undefined) return undefined;
    value |= BigInt(unit) << shiftOf(shape, index);
  }
  return value;
}

export function plainWord(peek: Peek, shape: WordShape, address: number): Word | undefined {
  const value = peekUnsigned(peek, shape, address);
  if (value === undefined) return undefined;
  const bits = shape.unitBits * shape.unitsPerWord;
  const hex = value.toString(16).padStart(bits / 4, "0");
  return { address, size: shape.unitsPerWord, hex, text: String(BigInt.asIntN(bits, value)) };
}

/** The words from `top` to just before `bottom`, whichever way that is. */
export function plainStack(peek: Peek, shape: WordShape, top: number, bottom: number, limit: number): Word[] {
  const step = top < bottom ? shape.unitsPerWord : -shape.unitsPerWord;
  const count = Math.min(limit, Math.ceil((bottom - top) / step));
  return Array.from({ length: count }, (_, index) => plainWord(peek, shape, top + index * step) ?? []).flat();
}

/** A whole number as a user types it, in decimal or with `0x`, `0o` or `0b`; nothing if it is not one. */
export function parseInteger(text: string): bigint | undefined {
  const match = /^([+-]?)(0x[\da-f]+|0o[0-7]+|0b[01]+|\d+)$/i.exec(text.trim());
  if (match?.[2] === undefined) return undefined;
  return match[1] === "-" ? -BigInt(match[2]) : BigInt(match[2]);
}

/** The unsigned bits of a value that fits, signed or not. */
export function fitBits(value: bigint, bits: number): bigint {
  const fits = BigInt.asIntN(bits, value) === value || BigInt.asUintN(bits, value) === value;
  if (!fits) throw new UsageError(`${value} does not fit in ${bits} bits`);
  return BigInt.asUintN(bits, value);
}

export function setPlainWord(
  memory: { readonly peek: Peek; readonly poke: (address: number, unit: number) => void },
  shape: WordShape,
  address: number,
  text: string,
): void {
  const typed = parseInteger(text);
  if (typed === undefined) throw new UsageError(`'${text}' is not a whole number`);
  if (peekUnsigned(memory.peek, shape, address) === undefined) throw new UsageError("there is no memory there");
  const value = fitBits(typed, shape.unitBits * shape.unitsPerWord);
  for (let index = 0; index < shape.unitsPerWord; index++) {
    memory.poke(address + index, Number(BigInt.asUintN(shape.unitBits, value >> shiftOf(shape, index))));
  }
}
