/** From a reference to the address that it names, one link at a time. */
import { describeWord, showAddress } from "../explain/word-text.js";
import {
  addressOf,
  CONTROL,
  COPY,
  coupleLevel,
  decodeCouple,
  DESCRIPTOR,
  displacementOf,
  DOUBLE,
  doubleOf,
  frameLink,
  INDIRECT,
  isCopy,
  isIndexedDescriptor,
  isPresent,
  isStuffed,
  type Item,
  itemOf,
  lengthOf,
  linkOf,
  maxDelta,
  showCouple,
  SINGLE,
  sirw,
  SIZE,
  sizeOf,
  stackNumberOf,
  tagOf,
  withAddress,
  withTag,
  wordOffsetOf,
} from "../words.js";
import type { Cpu } from "./cpu.js";
import { Interrupt, invalidOperand } from "./interrupts.js";

const STACK_VECTOR_SLOT = 2;
const LONGEST_CHAIN = 100_000;

/** Counts a link of a chain, which could lead round in a circle. The real machine had a timer for that. */
export function nextLink(links: number): number {
  if (links > LONGEST_CHAIN) throw new Interrupt("invalid operand", "these references lead round in a circle");
  return links + 1;
}

/** The address of the MSCW that an SIRW, or the static link of another MSCW, names. */
export function linkedFrame(cpu: Cpu, link: number): number {
  const stack = stackNumberOf(link);
  const vector = cpu.read(cpu.display[0]! + STACK_VECTOR_SLOT);
  if (stack >= lengthOf(vector)) throw new Interrupt("invalid index", `there is no stack number ${stack}`);
  return addressOf(cpu.read(addressOf(vector) + stack)) + displacementOf(link);
}

export function controlWordAt(cpu: Cpu, address: number, name: string): number {
  const word = cpu.read(address);
  if (tagOf(word) === CONTROL) return word;
  const cause = `expected ${name} at ${showAddress(address)}, but found ${describeWord(word)}`;
  throw new Interrupt("sequence error", cause, "look for code that pops or overwrites a frame's control words");
}

/** A link to the frame that display register `level` points at. Only the frame above it knows which stack that is in. */
export function linkToLevel(cpu: Cpu, level: number): number {
  if (level === cpu.ll) return frameLink(cpu.settings.snr, cpu.display[level]! - cpu.settings.bosr);
  return linkOf(controlWordAt(cpu, cpu.display[level + 1]!, "an MSCW"));
}

function levelNamed(cpu: Cpu, word: number): number {
  const level = coupleLevel(word, cpu.ll);
  if (level <= cpu.ll) return level;
  const couple = showCouple(decodeCouple(word, cpu.ll));
  const help = "STFF a reference before it leaves the procedure that made it";
  throw new Interrupt("invalid operand", `the couple ${couple} names a level above the running one, ${cpu.ll}`, help);
}

export function stuff(cpu: Cpu, word: number): number {
  return isStuffed(word) ? word : sirw(linkToLevel(cpu, levelNamed(cpu, word)), word & maxDelta(cpu.ll));
}

/** The machine allows it, but it is nearly always a declaration that is still in A or B. */
function warnAboveS(cpu: Cpu, reference: number, address: number): void {
  cpu.warnedAboveS = true;
  const couple = showCouple(decodeCouple(reference, cpu.ll));
  cpu.environment.warn({
    code: "above-stack",
    message: `${couple} is at ${showAddress(address)}, but the stack in memory ends at ${showAddress(cpu.s)}`,
    help: "a couple cannot reach A or B: follow the declarations with PUSH",
    position: cpu.start,
  });
}

export function targetOf(cpu: Cpu, reference: number, byValueCall = false): number {
  if (tagOf(reference) === INDIRECT) {
    if (isStuffed(reference)) return linkedFrame(cpu, reference) + (reference & 0x1fff);
    const address = cpu.display[levelNamed(cpu, reference)]! + (reference & maxDelta(cpu.ll));
    if (address > cpu.s && !cpu.warnedAboveS) warnAboveS(cpu, reference, address);
    return address;
  }
  if (!isIndexedDescriptor(reference)) throw invalidOperand("a reference (an IRW or an indexed descriptor)", reference);
  return dataAddress(cpu, reference, byValueCall);
}

/** The word that any descriptor points at. */
export function dataAddress(cpu: Cpu, descriptor: number, byValueCall = false): number {
  cpu.requirePresent(descriptor, byValueCall);
  return addressOf(descriptor) + wordOffsetOf(descriptor);
}

/** Reads a word with copy action: an array has one mother descriptor, and a copy of an absent one leads back to it. */
export function fetch(cpu: Cpu, address: number): number {
  const word = cpu.read(address);
  if (tagOf(word) !== DESCRIPTOR || isCopy(word)) return word;
  return (isPresent(word) ? word : withAddress(word, address)) + COPY;
}

/** The word at the end of a chain of IRWs; any other word is its own end. */
export function followIrws(cpu: Cpu, first: number): number {
  let word = first;
  for (let links = 0; tagOf(word) === INDIRECT; links = nextLink(links)) word = fetch(cpu, targetOf(cpu, word));
  return word;
}

export function itemAt(cpu: Cpu, address: number): Item {
  const word = cpu.read(address);
  return tagOf(word) === DOUBLE ? doubleOf(word, cpu.read(address + 1)) : itemOf(word);
}

/** A descriptor says whether its operands are doubles; through an IRW the word's own tag does. */
export function operandAt(cpu: Cpu, address: number, reference: number): Item {
  if (tagOf(reference) !== DESCRIPTOR) return itemAt(cpu, address);
  const word = cpu.read(address);
  return sizeOf(reference) === SIZE.double ? doubleOf(word, cpu.read(address + 1)) : itemOf(withTag(SINGLE, word));
}
