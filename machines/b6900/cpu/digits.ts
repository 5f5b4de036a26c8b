/** The operators that turn characters into operands, and back. */
import { digitsOf, integerItem } from "../numbers/exact.js";
import { type Item, itemOf } from "../words.js";
import type { Actions, Cpu } from "./cpu.js";
import { Interrupt } from "./interrupts.js";
import { destinationPointer, digitZone, minusZone, Pointer, popCount, sourcePointer, splitWords } from "./pointers.js";
import { bothForms, type Forms } from "./strings.js";

/** In a string of 4-bit digits the sign is a digit of its own, and comes first. */
const MINUS_DIGIT = 0xd;
const PLUS_DIGIT = 0xc;

function checkCount(count: number, most: number): void {
  if (count <= most) return;
  throw new Interrupt("invalid operand", `the operator takes at most ${most} characters, but its count is ${count}`);
}

/** Reads the low 4 bits of each character as a digit in `radix`. */
function readDigits(source: Pointer, count: number, radix: bigint): { value: bigint; negative: boolean } {
  let negative = source.bits === 4 && count > 0 && source.peek() === MINUS_DIGIT;
  if (negative) source.skip(1);
  let value = 0n;
  for (let done = 0; done < count; done++) {
    const character = source.take();
    value = value * radix + BigInt(character & 0xf);
    if (source.bits > 4) negative = (character & 0xf0) === minusZone(source);
  }
  return { value, negative };
}

const rightJustified = (value: bigint, bits: number): Item => (bits > 48 ? splitWords(value) : itemOf(Number(value)));

function reader(read: (cpu: Cpu, source: Pointer, count: number) => Item): Forms {
  return (update) => (cpu) => {
    const count = popCount(cpu);
    const source = sourcePointer(cpu, cpu.pop());
    const result = read(cpu, source, count);
    if (update) for (const item of [result, source.updated()]) cpu.pushA(item);
    else cpu.pushB(result);
  };
}

const pack = reader((cpu, source, count) => {
  checkCount(count, 24);
  const { value, negative } = readDigits(source, count, 16n);
  cpu.tfff = negative;
  return rightJustified(value, 4 * count);
});

const convert = reader((cpu, source, count) => {
  checkCount(count, 23);
  const { value, negative } = readDigits(source, count, 10n);
  const integer = integerItem(negative ? -value : value);
  cpu.tfff = digitsOf(integer) === 13;
  return integer;
});

const isolate = reader((_, source, count) => {
  checkCount(count, 96 / source.bits);
  let value = 0n;
  for (let done = 0; done < count; done++) value = (value << BigInt(source.bits)) | BigInt(source.take());
  return rightJustified(value, source.bits * count);
});

function unpackDigits(signed: boolean): Forms {
  return (update) => (cpu) => {
    const count = popCount(cpu);
    checkCount(count, 24);
    const digits = new Pointer(cpu, cpu.popOperand(), 4);
    const destination = destinationPointer(cpu, cpu.pop());
    if (signed && destination.bits === 4 && count > 0) destination.put(cpu.extf ? MINUS_DIGIT : PLUS_DIGIT);
    for (let left = count; left > 0; left--) {
      const zone = signed && cpu.extf && left === 1 ? minusZone(destination) : digitZone(destination);
      destination.put(zone | digits.take());
    }
    if (update) cpu.pushA(destination.updated());
  };
}

export const DIGIT_ACTIONS: Actions = {
  ...bothForms("PAC", pack),
  ...bothForms("ICV", convert),
  ...bothForms("UAB", unpackDigits(false)),
  ...bothForms("USN", unpackDigits(true)),
  SISO: isolate(false),
};
