/** Literals, stack moves, branches and calls. */
import {
  bitsOf,
  frameLink,
  hasValueBit,
  isOperand,
  type Item,
  itemOf,
  levelOf,
  PCW,
  pirOf,
  psrOf,
  stackNumberOf,
  STEP_INDEX,
  tagOf,
  isReference,
  withTag,
} from "../words.js";
import { nextLink, fetch, followIrws, operandAt, targetOf } from "./addressing.js";
import { enter, exit, jump, markStack, selectSegment } from "./calls.js";
import { type Action, type Actions, type Cpu, integerise } from "./cpu.js";
import { invalidOperand } from "./interrupts.js";
import { checkWritable, valueCall } from "./references.js";

/** The two syllables after a branch hold PSR in their top 3 bits and PIR in the rest. */
export function branch(cpu: Cpu, taken: boolean): void {
  const target = cpu.nextTwoSyllables();
  if (taken) jump(cpu, target & 0x1fff, target >> 13);
}

const popCondition = (cpu: Cpu): boolean => (cpu.pop().word & 1) === 1;

function branchTo(cpu: Cpu, destination: Item): void {
  if (isOperand(destination.word)) {
    const half = integerise(destination);
    jump(cpu, Math.floor(half / 2), 3 * (half & 1));
    return;
  }
  const pcw = followIrws(cpu, destination.word);
  if (tagOf(pcw) !== PCW || levelOf(pcw) !== cpu.ll) {
    throw invalidOperand(`a half-word number or a PCW of level ${cpu.ll}`, pcw);
  }
  selectSegment(cpu, pcw);
  jump(cpu, pirOf(pcw), psrOf(pcw));
}

function dynamicBranch(when: boolean): Action {
  return (cpu) => {
    const destination = cpu.pop();
    if (popCondition(cpu) === when) branchTo(cpu, destination);
  };
}

function stepAndBranch(cpu: Cpu): void {
  let reference = cpu.pop().word;
  for (let links = 0; isReference(fetch(cpu, targetOf(cpu, reference))); links = nextLink(links)) {
    reference = fetch(cpu, targetOf(cpu, reference));
  }
  const address = targetOf(cpu, reference);
  const word = cpu.read(address);
  if (isOperand(word)) {
    branch(cpu, false);
    cpu.pushA(operandAt(cpu, address, reference));
    cpu.pushInteger(0);
    return;
  }
  if (tagOf(word) !== STEP_INDEX) throw invalidOperand("a step index word or a number", word);
  checkWritable(reference);
  const sum = (word & 0xffff) + ((word / 2 ** 36) & 0xfff);
  branch(cpu, sum > ((word / 2 ** 20) & 0xffff));
  cpu.write(address, word - (word & 0xffff) + (sum & 0xffff));
}

function returnResult(cpu: Cpu): void {
  const result = cpu.pop();
  const frame = cpu.display[cpu.ll]!;
  const forValue = hasValueBit(cpu.read(frame));
  if (!exit(cpu)) return;
  if (forValue && !isOperand(result.word)) {
    cpu.start = cpu.callSites[frame & 0xffff]!;
    valueCall(cpu, result.word);
  } else {
    cpu.pushB(result);
  }
}

function literalWord(cpu: Cpu): number {
  cpu.skipToWord();
  cpu.position += 6;
  return bitsOf(cpu.programWord(cpu.position / 6 - 1));
}

/** `order` lists the items to push, by their depth before: 0 was on top. */
function rearrange(count: number, order: readonly number[]): Action {
  return (cpu) => {
    const items = Array.from({ length: count }, () => cpu.pop());
    for (const depth of order) cpu.pushA(items[depth]!);
  };
}

export const CONTROL_ACTIONS: Actions = {
  ZERO: (cpu) => cpu.pushInteger(0),
  ONE: (cpu) => cpu.pushInteger(1),
  LT8: (cpu) => cpu.pushInteger(cpu.nextSyllable()),
  LT16: (cpu) => cpu.pushInteger(cpu.nextTwoSyllables()),
  LT48: (cpu) => cpu.pushA(itemOf(literalWord(cpu))),
  MPCW(cpu) {
    const word = literalWord(cpu);
    cpu.pushA(itemOf(withTag(PCW, word + frameLink(cpu.settings.snr - stackNumberOf(word), 0))));
  },

  PUSH: (cpu) => cpu.flush(),
  DLET: rearrange(1, []),
  DUPL: rearrange(1, [0, 0]),
  EXCH: rearrange(2, [0, 1]),
  RSUP: rearrange(3, [1, 0, 2]),
  RSDN: rearrange(3, [0, 2, 1]),

  BRUN: (cpu) => branch(cpu, true),
  BRTR: (cpu) => branch(cpu, popCondition(cpu)),
  BRFL: (cpu) => branch(cpu, !popCondition(cpu)),
  DBUN: (cpu) => branchTo(cpu, cpu.pop()),
  DBTR: dynamicBranch(true),
  DBFL: dynamicBranch(false),
  STBR: stepAndBranch,

  MKST: markStack,
  IMKS(cpu) {
    const top = cpu.pop();
    const under = cpu.pop();
    markStack(cpu);
    cpu.pushA(under);
    cpu.pushA(top);
  },
  ENTR: (cpu) => enter(cpu, false),
  EXIT: (cpu) => void exit(cpu),
  RETN: returnResult,
};
