/** Vector mode, which runs a loop over three arrays without indexing them: B6900 System Reference Manual, section 10. */
import { showAddress } from "../explain/word-text.js";
import { bitOf, DOUBLE, doubleOf, isOperand, itemOf, MAX_LENGTH, SINGLE, tagOf, withTag } from "../words.js";
import { dataAddress, itemAt, targetOf } from "./addressing.js";
import { branch } from "./control.js";
import type { Action, Actions, Cpu } from "./cpu.js";
import { invalidOperand } from "./interrupts.js";
import { descriptorIn } from "./pointers.js";
import { checkUnprotected, checkWritable, storeItem } from "./references.js";

/** Set in pointer C's descriptor when a length lies under it. */
const LENGTH_BIT = 44;

function enterVectorMode(singleWord: boolean): Action {
  return (cpu) => {
    const c = descriptorIn(cpu.pop());
    const left = bitOf(c, LENGTH_BIT) ? cpu.popInteger() : MAX_LENGTH;
    const [a, b] = [descriptorIn(cpu.pop()), descriptorIn(cpu.pop())];
    const [forC, forA, forB] = [cpu.popInteger(), cpu.popInteger(), cpu.popInteger()];
    const pointers = [a, b, c].map((descriptor) => dataAddress(cpu, descriptor));
    checkWritable(a);
    cpu.skipToWord();
    if (singleWord && left < 1) cpu.position += 6;
    else cpu.vector = { pointers, increments: [forA, forB, forC], left, loop: singleWord ? cpu.position : undefined };
  };
}

/** After each operator: under VMOS, the end of the word leads back to its start until the length is used up. */
export function repeatVectorWord(cpu: Cpu): void {
  const { vector, position } = cpu;
  if (vector?.loop === undefined || (position >= vector.loop && position < vector.loop + 6)) return;
  const again = position === vector.loop + 6 && vector.left > 1;
  cpu.vector = again ? { ...vector, left: vector.left - 1 } : undefined;
  if (again) cpu.position = vector.loop;
}

export function fetchAtCouple(cpu: Cpu, reference: number): void {
  const address = targetOf(cpu, reference);
  const item = itemAt(cpu, address);
  if (!isOperand(item.word)) throw invalidOperand(`a number at ${showAddress(address)}`, item);
  cpu.pushA(item);
}

export function storeAtCouple(cpu: Cpu, reference: number): void {
  const value = cpu.popOperand();
  const address = targetOf(cpu, reference);
  storeItem(cpu, address, value, tagOf(cpu.read(address)));
}

/** The six operators that make one kind of access: at each pointer, with and without advancing it. */
function throughPointers(stem: string, access: (cpu: Cpu, address: number) => void): Actions {
  const actions: Record<string, Action> = {};
  ["A", "B", "C"].forEach((name, index) => {
    actions[stem + name] = (cpu) => access(cpu, cpu.vector!.pointers[index]!);
    actions[`${stem}${name}I`] = (cpu) => {
      const vector = cpu.vector!;
      const address = vector.pointers[index]!;
      access(cpu, address);
      cpu.vector = { ...vector, pointers: vector.pointers.with(index, address + vector.increments[index]!) };
    };
  });
  return actions;
}

function readUnprotected(cpu: Cpu, address: number): number {
  checkUnprotected(cpu, address);
  return cpu.read(address);
}

export const VECTOR_ACTIONS: Actions = {
  VMOS: enterVectorMode(true),
  VMOM: enterVectorMode(false),
  VMEX: (cpu) => void (cpu.vector = undefined),
  VEBR(cpu) {
    const vector = cpu.vector!;
    branch(cpu, vector.left < 1);
    cpu.vector = vector.left < 1 ? undefined : { ...vector, left: vector.left - 1 };
  },
  ...throughPointers("LD", (cpu, address) => cpu.pushA(itemOf(withTag(SINGLE, readUnprotected(cpu, address))))),
  ...throughPointers("DL", (cpu, address) => {
    cpu.pushA(doubleOf(readUnprotected(cpu, address), readUnprotected(cpu, address + 1)));
  }),
  ...throughPointers("ST", (cpu, address) => storeItem(cpu, address, cpu.popOperand(), SINGLE)),
  ...throughPointers("DS", (cpu, address) => storeItem(cpu, address, cpu.popOperand(), DOUBLE)),
};
