/** Indexing, and the operators that search an array. */
import { showAddress } from "../explain/word-text.js";
import {
  addressOf,
  COPY,
  INDEXED,
  integerWord,
  isArrayDescriptor,
  isCopy,
  isIndexed,
  isOperand,
  isProtected,
  isSegmented,
  isWordDescriptor,
  type Item,
  itemOf,
  lengthOf,
  MAX_LENGTH,
  SIZE,
  sizeOf,
  SOFTWARE,
  tagOf,
  UNIT_BITS,
  withBit,
  withLength,
  wordOffsetOf,
  wordsOf,
} from "../words.js";
import { nextLink, dataAddress, fetch, followIrws, operandAt } from "./addressing.js";
import { type Actions, type Cpu, integerise } from "./cpu.js";
import { Interrupt, invalidOperand } from "./interrupts.js";

/** A segmented array is a list of rows, each of this many words. */
export const ROW_WORDS = 256;

/** Pops a reference and an item, which may come in either order: an even tag on top means that the item is there. */
export function popPair(cpu: Cpu): readonly [reference: number, item: Item] {
  const top = cpu.pop();
  const under = cpu.pop();
  return isProtected(top.word) ? [top.word, under] : [under.word, top];
}

export function unitBits(cpu: Cpu, descriptor: number): number {
  const size = sizeOf(descriptor);
  const bits = size === SIZE.bcl && cpu.model.id === "b6900" ? undefined : UNIT_BITS[size];
  if (bits === undefined) throw invalidOperand(`a descriptor of a size that the ${cpu.model.name} has`, descriptor);
  return bits;
}

function checkIndex(index: number, length: number): void {
  if (index >= 0 && index < length) return;
  const range = length === 0 ? "an empty array" : `0 to ${length - 1}, the range of the array`;
  throw new Interrupt("invalid index", `${index} is outside ${range}`);
}

/** A copy of a descriptor that points at one of its units, each of `bits` bits. */
export function pointAt(descriptor: number, index: number, bits: number): number {
  const offset = Math.floor((index * bits) / 48);
  if (offset > (bits < 48 ? 0xffff : MAX_LENGTH)) {
    throw new Interrupt("invalid index", `word ${offset} of an array is too far for a descriptor to point at`);
  }
  const character = bits < 48 ? index % (48 / bits) : 0;
  const flags = (isCopy(descriptor) ? 0 : COPY) + (isIndexed(descriptor) ? 0 : INDEXED);
  return withLength(descriptor, (character << 16) | offset) + flags;
}

function arrayDescriptor(word: number): number {
  if (isArrayDescriptor(word)) return word;
  throw invalidOperand("an array's descriptor, not yet indexed", word);
}

/** The array need not be present yet, unless it is segmented. */
export function indexDescriptor(cpu: Cpu, array: number, index: number, byValueCall = false): number {
  const bits = unitBits(cpu, arrayDescriptor(array));
  checkIndex(index, lengthOf(array));
  if (!isSegmented(array)) return pointAt(array, index, bits);
  const perRow = (ROW_WORDS * 48) / bits;
  const row = arrayDescriptor(fetch(cpu, dataAddress(cpu, array, byValueCall) + Math.floor(index / perRow)));
  return indexDescriptor(cpu, withBit(row, 44, false), index % perRow);
}

function popElement(cpu: Cpu): number {
  const [reference, index] = popPair(cpu);
  return indexDescriptor(cpu, arrayDescriptor(followIrws(cpu, reference)), integerise(index));
}

export function notAValue(address: number, word: number): Interrupt {
  if (tagOf(word) !== SOFTWARE) return invalidOperand(`a number at ${showAddress(address)}`, word);
  const cause = `the word at ${showAddress(address)} has tag 6, which marks a variable that has no value yet`;
  return new Interrupt("invalid operand", cause, "store into it first", "undefined");
}

function linkedListLookup(cpu: Cpu): void {
  let index = cpu.popInteger();
  const array = arrayDescriptor(cpu.pop().word);
  const key = cpu.popInteger();
  const entry = (at: number): number => {
    checkIndex(at, wordsOf(array));
    return cpu.read(dataAddress(cpu, array) + at);
  };
  for (let links = 0; ; links = nextLink(links)) {
    const link = addressOf(entry(index));
    if (link === 0 || ((entry(link) / 2 ** 20) & 0xfffffff) >= key) {
      cpu.pushInteger(link === 0 ? -1 : index);
      return;
    }
    index = link;
  }
}

function maskedSearch(cpu: Cpu): void {
  const array = cpu.pop().word;
  if (!isWordDescriptor(array)) throw invalidOperand("the descriptor of an array of words", array);
  const mask = BigInt(cpu.pop().word);
  const key = BigInt(cpu.pop().word);
  cpu.requirePresent(array);
  let index = isIndexed(array) ? wordOffsetOf(array) : wordsOf(array) - 1;
  while (index >= 0 && (BigInt(cpu.read(addressOf(array) + index)) & mask) !== key) index--;
  cpu.pushInteger(index);
}

export const ARRAY_ACTIONS: Actions = {
  INDX: (cpu) => cpu.pushA(itemOf(popElement(cpu))),
  NXLN: (cpu) => cpu.pushA(itemOf(arrayDescriptor(fetch(cpu, dataAddress(cpu, popElement(cpu)))))),
  NXLV(cpu) {
    const element = popElement(cpu);
    const address = dataAddress(cpu, element);
    if (!isOperand(cpu.read(address))) throw notAValue(address, cpu.read(address));
    cpu.pushA(operandAt(cpu, address, element));
  },
  OCRX(cpu) {
    const control = cpu.popOperand().word;
    const index = cpu.popInteger();
    const count = control >>> 16;
    if (index < 1 || index > count) throw new Interrupt("invalid index", `${index} is outside 1 to ${count}`);
    cpu.pushB(itemOf(integerWord((control & 0xffff) + ((control / 2 ** 32) & 0xffff) * (index - 1))));
  },
  LLLU: linkedListLookup,
  SRCH: maskedSearch,
};
