/** Arrays get their memory when they are first touched, and give it back when their block ends. */
import { grouped } from "../../../compiler/text/wording.js";
import { Fault } from "../../../runtime/fault.js";
import { ROW_WORDS, unitBits } from "../cpu/arrays.js";
import type { Cpu, Extent } from "../cpu/cpu.js";
import { describeWord } from "../explain/word-text.js";
import {
  addressOf,
  DESCRIPTOR,
  DOUBLE,
  GUARD_WORD,
  isArrayDescriptor,
  isCopy,
  isPresent,
  isSegmented,
  lengthOf,
  PRESENT,
  SIZE,
  sizeOf,
  tagOf,
  withAddress,
  withBit,
  withLength,
  withTag,
  wordsOf,
} from "../words.js";
import { AREAS, POOL } from "./layout.js";

const LOWEST_DESCRIPTOR = withTag(DESCRIPTOR, 0);
const isMother = (word: number): boolean => isArrayDescriptor(word) && !isCopy(word);
/** A segmented array's own words are the descriptors of its rows. */
const ownWords = (mother: number): number => Math.ceil(wordsOf(mother) / (isSegmented(mother) ? ROW_WORDS : 1));

/** The addresses that hold descriptors. Whole arrays are searched at every block exit, so this loop is kept bare. */
function descriptorsIn({ memory }: Cpu, { address, words }: Extent): number[] {
  const found: number[] = [];
  const end = Math.min(address + words, memory.length);
  for (let at = address; at < end; at++) {
    if (memory[at]! >= LOWEST_DESCRIPTOR && tagOf(memory[at]!) === DESCRIPTOR) found.push(at);
  }
  return found;
}

/** First fit. */
function allocate(cpu: Cpu, words: number): number {
  const { free } = cpu.settings;
  const index = free.findIndex((extent) => extent.words >= words);
  const found = free[index];
  if (found === undefined) {
    throw new Fault("address", `the array pool has no room left for an array of ${grouped(words - 1)} words`);
  }
  const rest = found.words > words ? [{ address: found.address + words, words: found.words - words }] : [];
  cpu.settings = { ...cpu.settings, free: free.toSpliced(index, 1, ...rest) };
  return found.address;
}

function release(cpu: Cpu, freed: Extent): void {
  const before = cpu.settings.free;
  const place = before.findLastIndex(({ address }) => address <= freed.address) + 1;
  const free: Extent[] = [];
  for (const extent of before.toSpliced(place, 0, freed)) {
    const last = free.at(-1);
    if (last === undefined || last.address + last.words < extent.address) free.push(extent);
    else {
      const words = Math.max(last.words, extent.address + extent.words - last.address);
      free[free.length - 1] = { address: last.address, words };
    }
  }
  cpu.settings = { ...cpu.settings, free };
}

function createArray(cpu: Cpu, mother: number): number {
  const perRow = (ROW_WORDS * 48) / unitBits(cpu, mother);
  const words = ownWords(mother);
  const address = allocate(cpu, words + 1);
  cpu.memory.fill(sizeOf(mother) === SIZE.double ? withTag(DOUBLE, 0) : 0, address, address + words);
  for (let row = 0; isSegmented(mother) && row < words; row++) {
    const length = Math.min(perRow, lengthOf(mother) - row * perRow);
    cpu.memory[address + row] = withLength(withBit(mother, 44, false), length);
  }
  cpu.memory[address + words] = GUARD_WORD;
  cpu.onWrite?.(address, words + 1);
  return address;
}

/** What the stock handler does about a presence bit. An absent copy holds the address of its mother. */
export function makePresent(cpu: Cpu, copy: number): void {
  const home = addressOf(copy);
  const mother = cpu.read(home);
  if (tagOf(copy) !== DESCRIPTOR || !isCopy(copy) || !isMother(mother)) {
    const help = "leave the declared descriptor in the stack, and use a copy of it: NAMC, then LOAD";
    throw new Fault("address", `presence bit: ${describeWord(copy)} leads to no mother descriptor`, help);
  }
  const address = isPresent(mother) ? addressOf(mother) : createArray(cpu, mother);
  const mendCopies = (from: number, to: number): void => {
    for (const at of descriptorsIn(cpu, { address: from, words: to + 1 - from })) {
      const word = cpu.memory[at]!;
      if (addressOf(word) === home && isCopy(word) && !isPresent(word)) {
        cpu.write(at, withAddress(word, address) + PRESENT);
      }
    }
  };
  mendCopies(cpu.settings.bosr, cpu.s);
  // If the mother was present already, this copy came from somewhere that the first search did not reach.
  if (isPresent(mother)) mendCopies(AREAS, cpu.memory.length - 1);
  else cpu.write(home, withAddress(mother, address) + PRESENT);
}

/** Frees every array whose mother lies in these words, and the rows of those that have rows. */
export function freeArrays(cpu: Cpu, block: Extent): void {
  const waiting = [block];
  for (let next; (next = waiting.pop()) !== undefined;) {
    for (const at of descriptorsIn(cpu, next)) {
      const word = cpu.read(at);
      if (!isMother(word) || !isPresent(word) || addressOf(word) < POOL) continue;
      const array = { address: addressOf(word), words: ownWords(word) + 1 };
      if (cpu.memory[array.address + array.words - 1] !== GUARD_WORD) continue;
      cpu.write(at, withAddress(word, 0) - PRESENT);
      release(cpu, array);
      waiting.push(array);
    }
  }
}
