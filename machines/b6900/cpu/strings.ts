/** The operators that copy, scan, compare and translate strings. */
import { bitField } from "../../kit/bits.js";
import { type Relation, RELATIONS } from "../operators.js";
import { bitOf, DESCRIPTOR, MAX_LENGTH, tagOf } from "../words.js";
import { dataAddress } from "./addressing.js";
import { type Action, type Actions, type Cpu, integerise } from "./cpu.js";
import { decide } from "./numeric.js";
import { descriptorIn, popCount, popPointers, pushPointers, sourcePointer } from "./pointers.js";

/** Makes an operator's destructive form, or its update form, which leaves its pointers on the stack. */
export type Forms = (update: boolean) => Action;

export function bothForms(stem: string, make: Forms): Actions {
  return { [`${stem}D`]: make(false), [`${stem}U`]: make(true) };
}

/** Pops what a while operator tests against, and returns the test. */
type Condition = (cpu: Cpu) => (character: number, bits: number) => boolean;

function related(relation: Relation): Condition {
  return (cpu) => {
    const { word } = cpu.popOperand();
    return (character, bits) => {
      const difference = character - (word & (2 ** bits - 1));
      return relation === "NE" ? difference !== 0 : decide(cpu, relation, difference);
    };
  };
}

function member(wanted: boolean): Condition {
  return (cpu) => {
    const set = dataAddress(cpu, descriptorIn(cpu.pop()));
    return (character) => bitOf(cpu.read(set + (character >> 5)), 31 - (character & 31)) === wanted;
  };
}

/** A while operator's count may be left out. */
function popOptionalCount(cpu: Cpu): number {
  const item = cpu.pop();
  if (tagOf(item.word) !== DESCRIPTOR) return Math.max(0, integerise(item));
  cpu.pushB(item);
  return MAX_LENGTH;
}

/** An operand's characters repeat within this many, whatever their size. */
const FULL_TURN = 48;

function whileOperator(copies: boolean, condition: Condition): Forms {
  return (update) => (cpu) => {
    const passes = condition(cpu);
    let left = popOptionalCount(cpu);
    const { source, destination } = copies ? popPointers(cpu) : { source: sourcePointer(cpu, cpu.pop()) };
    for (; left > 0 && passes(source.peek(), source.bits); left--) {
      const character = source.take();
      destination?.put(character);
      // A scan that has been right round an operand will never stop, so its further turns can be left out.
      if (!copies && source.inOperand && source.index === FULL_TURN) left = ((left - 1) % FULL_TURN) + 1;
    }
    cpu.tfff = left === 0;
    if (!update) return;
    if (destination !== undefined) cpu.pushA(destination.updated());
    cpu.pushA(source.updated());
    cpu.pushInteger(left);
  };
}

function comparison(relation: Relation): Forms {
  return (update) => (cpu) => {
    let left = popCount(cpu);
    const pointers = popPointers(cpu);
    let difference = 0;
    for (; left > 0 && difference === 0; left--) difference = pointers.destination.take() - pointers.source.take();
    cpu.tfff = decide(cpu, relation, difference);
    if (!update) return;
    pointers.source.skip(left);
    pointers.destination.skip(left);
    pushPointers(cpu, pointers);
  };
}

const transfer: Forms = (update) => (cpu) => {
  const count = popCount(cpu);
  const pointers = popPointers(cpu);
  for (let done = 0; done < count; done++) pointers.destination.put(pointers.source.take());
  if (update) pushPointers(cpu, pointers);
};

function wordTransfer(checked: boolean): Forms {
  return (update) => (cpu) => {
    const count = popCount(cpu);
    const { source, destination } = popPointers(cpu);
    const { perWord } = source;
    for (const pointer of [source, destination]) pointer.index = Math.ceil(pointer.index / perWord) * perWord;
    for (let done = 0; done < count; done++) {
      destination.writeWord(source.readWord(checked), checked);
      source.skip(perWord);
      destination.skip(perWord);
    }
    if (update) pushPointers(cpu, { source, destination });
  };
}

/** The low 32 bits of each word of the table hold four replacements. */
function translate(cpu: Cpu): void {
  const table = dataAddress(cpu, descriptorIn(cpu.pop()));
  const count = popCount(cpu);
  const pointers = popPointers(cpu, true);
  for (let done = 0; done < count; done++) {
    const character = pointers.source.take();
    pointers.destination.put(bitField(cpu.read(table + (character >> 2)), 31 - 8 * (character & 3), 8));
  }
  pushPointers(cpu, pointers);
}

export const STRING_ACTIONS: Actions = {
  ...Object.fromEntries(
    RELATIONS.flatMap((relation) =>
      Object.entries({
        ...bothForms(`T${relation}`, whileOperator(true, related(relation))),
        ...bothForms(`S${relation}`, whileOperator(false, related(relation))),
        ...bothForms(`C${relation}`, comparison(relation)),
      }),
    ),
  ),
  ...bothForms("TWT", whileOperator(true, member(true))),
  ...bothForms("TWF", whileOperator(true, member(false))),
  ...bothForms("SWT", whileOperator(false, member(true))),
  ...bothForms("SWF", whileOperator(false, member(false))),
  ...bothForms("TUN", transfer),
  ...bothForms("TWS", wordTransfer(true)),
  ...bothForms("TWO", wordTransfer(false)),
  TRNS: translate,
};
