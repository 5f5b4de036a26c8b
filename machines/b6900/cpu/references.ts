/** Value calls, loads and stores. What these do depends on the tags that they meet, not on the code. */
import { describeWord, showAddress } from "../explain/word-text.js";
import { normalised } from "../numbers/arithmetic.js";
import { unpack } from "../numbers/exact.js";
import {
  addressOf,
  CONTROL,
  DESCRIPTOR,
  DOUBLE,
  doubleOf,
  INDIRECT,
  isIndexed,
  isOperand,
  isProtected,
  isReadOnly,
  isReference,
  isWordDescriptor,
  type Item,
  itemOf,
  PCW,
  SINGLE,
  SIZE,
  sizeOf,
  STEP_INDEX,
  tagOf,
} from "../words.js";
import { nextLink, fetch, itemAt, operandAt, stuff, targetOf } from "./addressing.js";
import { indexDescriptor, notAValue, popPair } from "./arrays.js";
import { enterAccidentally } from "./calls.js";
import type { Actions, Cpu } from "./cpu.js";
import { Interrupt, invalidOperand } from "./interrupts.js";

/** Follows references until an operand turns up. RETN comes back here when a thunk returns a reference. */
export function valueCall(cpu: Cpu, first: number): void {
  const b6900 = cpu.model.id === "b6900";
  let reference = first;
  for (let links = 0; ; links = nextLink(links)) {
    if (b6900 && isWordDescriptor(reference) && !isIndexed(reference)) {
      reference = indexDescriptor(cpu, reference, cpu.popInteger(), true);
    }
    const address = targetOf(cpu, reference, true);
    const word = fetch(cpu, address);
    if (isReference(word) || (b6900 && isWordDescriptor(word))) {
      reference = word;
      continue;
    }
    if (isOperand(word)) cpu.pushA(operandAt(cpu, address, reference));
    else if (tagOf(word) === PCW && tagOf(reference) === INDIRECT) enterAccidentally(cpu, reference, true);
    else if (tagOf(word) === STEP_INDEX && !b6900) cpu.pushInteger(word & 0xffff);
    else throw notAValue(address, word);
    return;
  }
}

function evaluate(cpu: Cpu): void {
  let reference = cpu.pop().word;
  for (let links = 0; tagOf(reference) !== DESCRIPTOR; links = nextLink(links)) {
    const word = fetch(cpu, targetOf(cpu, reference));
    if (tagOf(word) === CONTROL) throw invalidOperand("a variable", word);
    if (tagOf(word) === PCW) {
      enterAccidentally(cpu, reference, false);
      return;
    }
    if (tagOf(word) !== INDIRECT && !(isWordDescriptor(word) && isIndexed(word))) {
      reference = stuff(cpu, reference);
      break;
    }
    reference = word;
  }
  cpu.pushA(itemOf(reference));
}

export function checkWritable(reference: number): void {
  if (tagOf(reference) === DESCRIPTOR && isReadOnly(reference)) {
    throw new Interrupt("memory protect", `${describeWord(reference)} may not be stored through`);
  }
}

export function checkUnprotected(cpu: Cpu, address: number): void {
  const word = cpu.read(address);
  if (!isProtected(word)) return;
  throw new Interrupt(
    "memory protect",
    `${showAddress(address)} holds ${describeWord(word)}, which its odd tag protects`,
  );
}

/** Stores an item with an even tag, first making a number fit a place whose tag says single or double. */
export function storeItem(cpu: Cpu, address: number, item: Item, placeTag: number): void {
  const tag = tagOf(item.word);
  let fitted = item;
  if (tag === DOUBLE && placeTag === SINGLE) fitted = normalised(unpack(item), 13, "round");
  if (tag === SINGLE && placeTag === DOUBLE) fitted = doubleOf(item.word, 0);
  checkUnprotected(cpu, address);
  if (tagOf(fitted.word) === DOUBLE) {
    checkUnprotected(cpu, address + 1);
    cpu.write(address + 1, fitted.second);
  }
  cpu.write(address, fitted.word);
}

function store(cpu: Cpu, keep: boolean): void {
  const [first, value] = popPair(cpu);
  if (isProtected(value.word)) throw invalidOperand("a value to store", value, "OVRD stores a word with an odd tag");
  let reference = first;
  for (let links = 0; ; links = nextLink(links)) {
    if (isReference(reference)) checkWritable(reference);
    const address = targetOf(cpu, reference);
    const word = fetch(cpu, address);
    const indirect = tagOf(reference) === INDIRECT;
    if (indirect && isReference(word)) {
      reference = word;
    } else if (indirect && tagOf(word) === PCW) {
      cpu.pushB(value);
      enterAccidentally(cpu, reference, false);
      return;
    } else {
      storeItem(cpu, address, value, indirect ? tagOf(word) : sizeOf(reference) === SIZE.double ? DOUBLE : SINGLE);
      if (keep) cpu.pushB(value);
      return;
    }
  }
}

function overwrite(cpu: Cpu): { readonly written: Item; readonly old: number } {
  const [reference, written] = popPair(cpu);
  if (isReference(reference)) checkWritable(reference);
  const address = targetOf(cpu, reference);
  const old = cpu.read(address);
  cpu.write(address, written.word);
  return { written, old };
}

export const REFERENCE_ACTIONS: Actions = {
  EVAL: evaluate,
  STOD: (cpu) => store(cpu, false),
  STON: (cpu) => store(cpu, true),
  OVRD: (cpu) => void overwrite(cpu),
  OVRN: (cpu) => cpu.pushB(overwrite(cpu).written),
  RDLK: (cpu) => cpu.pushA(itemOf(overwrite(cpu).old)),
  STFF(cpu) {
    const { word } = cpu.pop();
    if (tagOf(word) !== INDIRECT) throw invalidOperand("an IRW", word);
    cpu.pushA(itemOf(stuff(cpu, word)));
  },
  LOAD(cpu) {
    const reference = cpu.pop().word;
    const address = targetOf(cpu, reference);
    const word = fetch(cpu, address);
    cpu.pushA(isOperand(word) ? operandAt(cpu, address, reference) : itemOf(word));
  },
  LODT(cpu) {
    const { word } = cpu.pop();
    const byReference = tagOf(word) === INDIRECT || tagOf(word) === DESCRIPTOR;
    cpu.pushA(itemAt(cpu, byReference ? targetOf(cpu, word) : addressOf(word)));
  },
};
