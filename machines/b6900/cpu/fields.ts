/** The logical, bit, field and tag operators, which take a word whatever its tag. */
import { bitsOf, DOUBLE, doubleOf, type Item, itemOf, tagOf, withBit, withTag } from "../words.js";
import type { Action, Actions, Cpu } from "./cpu.js";
import { Interrupt } from "./interrupts.js";

const bits = (word: number): bigint => BigInt(bitsOf(word));
const low48 = (value: bigint): number => Number(BigInt.asUintN(48, value));

/** The result has the tag of `v`, unless either item is a double. */
function combine(v: Item, w: Item, operation: (v: bigint, w: bigint) => bigint): Item {
  const first = low48(operation(bits(v.word), bits(w.word)));
  if (tagOf(v.word) !== DOUBLE && tagOf(w.word) !== DOUBLE) return itemOf(withTag(tagOf(v.word), first));
  return doubleOf(first, low48(operation(bits(v.second), bits(w.second))));
}

function logical(operation: (v: bigint, w: bigint) => bigint): Action {
  return (cpu) => {
    const w = cpu.pop();
    cpu.pushB(combine(cpu.pop(), w, operation));
  };
}

function checkRange(value: number, highest: number, what: string): number {
  if (value >= 0 && value <= highest) return value;
  throw new Interrupt("invalid operand", `${what} must be from 0 to ${highest}, but this is ${value}`);
}

const bitNumber = (value: number): number => checkRange(value, 47, "a bit number");
const fieldLength = (value: number): number => checkRange(value, 48, "a field's length");

/** A field wraps round from bit 0 to bit 47, so these two rotate. */
const rotateRight = (value: bigint, count: number): bigint =>
  BigInt.asUintN(48, ((value << 48n) | value) >> BigInt((count + 48) % 48));

function isolate(word: number, high: number, length: number): bigint {
  return BigInt.asUintN(fieldLength(length), rotateRight(bits(word), bitNumber(high) + 1 - length));
}

function insert({ word, second }: Item, high: number, length: number, value: bigint): Item {
  const place = (field: bigint): bigint =>
    rotateRight(BigInt.asUintN(fieldLength(length), field), length - 1 - bitNumber(high));
  return { word: withTag(tagOf(word), low48((bits(word) & ~place(-1n)) | place(value))), second };
}

function setBit({ word, second }: Item, bit: number, set: boolean): Item {
  return { word: withBit(word, bitNumber(bit), set), second };
}

function changeBit(set: boolean, dynamic: boolean): Action {
  return (cpu) => {
    const bit = dynamic ? cpu.popInteger() : cpu.nextSyllable();
    const changed = setBit(cpu.pop(), bit, set);
    if (dynamic) cpu.pushB(changed);
    else cpu.pushA(changed);
  };
}

/** The parameters of a field operator, in the order written: from the code, or from the stack for a dynamic form. */
type Parameters = (cpu: Cpu, count: number) => number[];
const fromCode: Parameters = (cpu, count) => Array.from({ length: count }, () => cpu.nextSyllable());
const fromStack: Parameters = (cpu, count) => Array.from({ length: count }, () => cpu.popInteger()).reverse();

function fieldIsolate(parameters: Parameters): Action {
  return (cpu) => {
    const [high = 0, length = 0] = parameters(cpu, 2);
    cpu.pushB(itemOf(Number(isolate(cpu.pop().word, high, length))));
  };
}

function fieldInsert(parameters: Parameters): Action {
  return (cpu) => {
    const { word } = cpu.pop();
    const [high = 0, length = 0] = parameters(cpu, 2);
    cpu.pushB(insert(cpu.pop(), high, length, bits(word)));
  };
}

function fieldTransfer(parameters: Parameters): Action {
  return (cpu) => {
    const { word } = cpu.pop();
    const [to = 0, from = 0, length = 0] = parameters(cpu, 3);
    cpu.pushB(insert(cpu.pop(), to, length, isolate(word, from, length)));
  };
}

const binary = (word: number): string => bitsOf(word).toString(2);

export const FIELD_ACTIONS: Actions = {
  LAND: logical((v, w) => v & w),
  LOR: logical((v, w) => v | w),
  LEQV: logical((v, w) => ~(v ^ w)),
  LNOT(cpu) {
    const w = cpu.pop();
    cpu.pushA(combine(w, w, (v) => ~v));
  },
  SAME(cpu) {
    const [w, v] = [cpu.pop(), cpu.pop()];
    cpu.pushB(itemOf(Number(v.word === w.word && v.second === w.second)));
  },

  BSET: changeBit(true, false),
  DBST: changeBit(true, true),
  BRST: changeBit(false, false),
  DBRS: changeBit(false, true),
  ISOL: fieldIsolate(fromCode),
  DISO: fieldIsolate(fromStack),
  INSR: fieldInsert(fromCode),
  DINS: fieldInsert(fromStack),
  FLTR: fieldTransfer(fromCode),
  DFTR: fieldTransfer(fromStack),

  LOG2: (cpu) => cpu.pushB(itemOf(binary(cpu.pop().word).replace(/^0/, "").length)),
  CBON(cpu) {
    const { word, second } = cpu.popOperand();
    cpu.pushInteger((binary(word) + binary(second)).replaceAll("0", "").length);
  },
  RTAG: (cpu) => cpu.pushInteger(tagOf(cpu.pop().word)),
  STAG(cpu) {
    const tag = cpu.popOperand().word & 7;
    const item = cpu.pop();
    cpu.pushB(tag === tagOf(item.word) ? item : itemOf(withTag(tag, item.word)));
  },
};
