/** How string operators walk through characters. */
import { bitField } from "../../kit/bits.js";
import { describeWord, showAddress } from "../explain/word-text.js";
import {
  addressOf,
  bitsOf,
  characterOf,
  DESCRIPTOR,
  DOUBLE,
  doubleOf,
  isIndexed,
  isOperand,
  isProtected,
  type Item,
  itemOf,
  tagOf,
  UNIT_BITS,
  withSize,
  wordOffsetOf,
} from "../words.js";
import { pointAt, unitBits } from "./arrays.js";
import type { Cpu } from "./cpu.js";
import { Interrupt, invalidOperand } from "./interrupts.js";
import { checkWritable } from "./references.js";

/** A place in an array of characters; or in an operand, whose characters are read round and round. */
export class Pointer {
  /** Characters from the start. */
  index = 0;
  readonly perWord: number;
  readonly inOperand: boolean;

  constructor(
    private readonly cpu: Cpu,
    private readonly origin: Item,
    readonly bits: number,
  ) {
    const { word } = origin;
    this.perWord = 48 / bits;
    this.inOperand = isOperand(word);
    if (this.inOperand) return;
    cpu.requirePresent(descriptorIn(origin));
    const character = isIndexed(word) && characterBits(cpu, origin) !== undefined ? characterOf(word) : 0;
    this.index = wordOffsetOf(word) * this.perWord + character;
  }

  private get address(): number {
    return addressOf(this.origin.word) + Math.floor(this.index / this.perWord);
  }

  /** Lengths are not checked. What stops a run-away is the protected word that follows every area. */
  readWord(checked = true): number {
    const { word, second } = this.origin;
    if (this.inOperand) return tagOf(word) === DOUBLE && Math.floor(this.index / this.perWord) % 2 ? second : word;
    const found = this.cpu.read(this.address);
    if (!checked || !isProtected(found)) return found;
    const cause = `the operator ran into ${describeWord(found)} at ${showAddress(this.address)}`;
    throw new Interrupt("segmented array", cause, "its count takes it past the end of the array");
  }

  writeWord(word: number, checked = true): void {
    checkWritable(this.origin.word);
    this.readWord(checked);
    this.cpu.write(this.address, word);
  }

  private get highBit(): number {
    return 47 - (this.index % this.perWord) * this.bits;
  }

  peek(): number {
    return bitField(this.readWord(), this.highBit, this.bits);
  }

  take(): number {
    const character = this.peek();
    this.index++;
    return character;
  }

  put(character: number): void {
    checkWritable(this.origin.word);
    const change = (character & (2 ** this.bits - 1)) - this.peek();
    this.writeWord(this.readWord() + change * 2 ** (this.highBit + 1 - this.bits));
    this.index++;
  }

  skip(count: number): void {
    this.index += count;
    if (this.inOperand) this.index = ((this.index % (2 * this.perWord)) + 2 * this.perWord) % (2 * this.perWord);
    if (this.index < 0) throw new Interrupt("invalid index", "the pointer would move back past the start of its array");
  }

  /** What an update operator leaves on the stack: a pointer to here, or the operand rotated by what was read. */
  updated(): Item {
    const { word, second } = this.origin;
    if (!this.inOperand) return itemOf(pointAt(withSize(word, UNIT_BITS.indexOf(this.bits)), this.index, this.bits));
    const double = tagOf(word) === DOUBLE;
    const ring = (BigInt(bitsOf(word)) << 48n) | BigInt(bitsOf(double ? second : word));
    const rotated = ((ring << 96n) | ring) >> BigInt(96 - ((this.index * this.bits) % 96));
    const rightJustified = splitWords(rotated);
    return double ? rightJustified : itemOf(bitsOf(rightJustified.word));
  }
}

/** The low 96 bits, as a double. */
export function splitWords(value: bigint): Item {
  return doubleOf(Number(BigInt.asUintN(48, value >> 48n)), Number(BigInt.asUintN(48, value)));
}

export function descriptorIn(item: Item): number {
  if (tagOf(item.word) === DESCRIPTOR) return item.word;
  throw invalidOperand("a descriptor", item, "NAMC gives an IRW; follow it with LOAD to fetch the descriptor");
}

/** An operand, and a descriptor of words, have no character size of their own. */
function characterBits(cpu: Cpu, item: Item): number | undefined {
  const bits = isOperand(item.word) ? 48 : unitBits(cpu, descriptorIn(item));
  return bits < 48 ? bits : undefined;
}

export function sourcePointer(cpu: Cpu, item: Item, otherwise = 8): Pointer {
  return new Pointer(cpu, item, characterBits(cpu, item) ?? otherwise);
}

export function destinationPointer(cpu: Cpu, item: Item, otherwise = 8): Pointer {
  descriptorIn(item);
  return sourcePointer(cpu, item, otherwise);
}

export interface Pointers {
  readonly source: Pointer;
  readonly destination: Pointer;
}

/** One that has no character size takes the other's. Only a translation may join two different sizes. */
export function popPointers(cpu: Cpu, sizesMayDiffer = false): Pointers {
  const [from, to] = [cpu.pop(), cpu.pop()];
  const source = sourcePointer(cpu, from, characterBits(cpu, to));
  const destination = destinationPointer(cpu, to, source.bits);
  if (source.bits !== destination.bits && !sizesMayDiffer) {
    const cause = `the source has ${source.bits}-bit characters, but the destination has ${destination.bits}-bit ones`;
    throw new Interrupt("invalid operand", cause, "TRNS copies between sizes");
  }
  return { source, destination };
}

export function pushPointers(cpu: Cpu, { source, destination }: Pointers): void {
  cpu.pushA(destination.updated());
  cpu.pushA(source.updated());
}

export const popCount = (cpu: Cpu): number => Math.max(0, cpu.popInteger());

/** By character size: the zone bits of a digit, and of a digit that carries a minus sign. */
export const digitZone = ({ bits }: Pointer): number => (bits === 8 ? 0xf0 : 0);
export const minusZone = ({ bits }: Pointer): number => (bits === 8 ? 0xd0 : 0x20);
