/** The work of the intrinsics. Each is a real procedure with a real frame, whose body is one escape to this file. */
import { quote } from "../../../compiler/text/wording.js";
import { type Console, END_OF_INPUT } from "../../../runtime/console.js";
import { Fault } from "../../../runtime/fault.js";
import { integerOf, readNumber } from "../../../runtime/number-stream.js";
import { END_OF_INPUT_TRAP } from "../../kit/back-end/traps.js";
import { itemAt } from "../cpu/addressing.js";
import { enteredFrame } from "../cpu/calls.js";
import { type Cpu, integerise } from "../cpu/cpu.js";
import { Interrupt, invalidOperand } from "../cpu/interrupts.js";
import { destinationPointer } from "../cpu/pointers.js";
import { fromEbcdic, toEbcdic } from "../ebcdic.js";
import { fromDecimal, toDecimal } from "../numbers/decimal.js";
import { magnitude, rescale, unpack } from "../numbers/exact.js";
import { dfOf, isArrayDescriptor, isOperand, type Item, lengthOf, MAX_INTEGER, SIZE, sizeOf } from "../words.js";
import { FIRST_DELTA, INTERRUPT_SLOT, type Intrinsic, INTRINSIC_NAMES, MCP_CODE } from "./layout.js";
import { freeArrays, makePresent } from "./pool.js";

const REAL_DIGITS = 11;
const LONGEST_NUMBER = 1000;

function parameter(cpu: Cpu, index: number): Item {
  const address = cpu.display[cpu.ll]! + FIRST_DELTA + index;
  if (address <= cpu.s) return itemAt(cpu, address);
  throw new Interrupt(
    "invalid operand",
    "the intrinsic was given too few arguments",
    "push them between NAMC and ENTR",
  );
}

function numberParameter(cpu: Cpu): Item {
  const item = parameter(cpu, 0);
  if (!isOperand(item.word)) throw invalidOperand("a number to print", item, "VALC gives a value; NAMC, a reference");
  return item;
}

const print = (cpu: Cpu, text: string): void => cpu.environment.console.writeText(text);
const integerText = (cpu: Cpu): string => String(rescale(unpack(numberParameter(cpu)), 0, "round"));
const realText = (cpu: Cpu): string => toDecimal(numberParameter(cpu), REAL_DIGITS);

function printCharacters(cpu: Cpu, count: number): void {
  const pointer = destinationPointer(cpu, parameter(cpu, 0));
  let text = "";
  while (text.length < count) text += fromEbcdic(pointer.take());
  print(cpu, text);
}

function pushInteger(cpu: Cpu, text: string): void {
  const value = integerOf(text.replace(/^\+/, ""));
  if (magnitude(value) > MAX_INTEGER) {
    throw new Fault("overflow", `the input ${quote(text)} does not fit in this machine's 39-bit integers`);
  }
  cpu.pushInteger(Number(value));
}

function pushReal(cpu: Cpu, text: string): void {
  const item = fromDecimal(text, 13);
  if (typeof item === "string") throw new Fault("overflow", `the input ${quote(text)} is outside the range of a real`);
  cpu.pushA(item);
}

/** Skips white space, and takes the longest text that `complete` accepts. `partial` accepts any start of one. */
function takeNumber(console: Console, what: string, partial: RegExp, complete: RegExp): string {
  const characterAt = (offset: number): string => String.fromCharCode(console.peekByte(offset));
  let start = 0;
  while (/[ \t-\r]/.test(characterAt(start))) start++;
  let seen = "";
  while (seen.length < LONGEST_NUMBER && partial.test(seen + characterAt(start + seen.length))) {
    seen += characterAt(start + seen.length);
  }
  const text = complete.exec(seen)?.[0];
  if (text === undefined) {
    const found = console.peekByte(start) === END_OF_INPUT ? "its end" : quote(seen || characterAt(start));
    throw new Fault("input", `expected ${what} in the input, but found ${found}`);
  }
  console.skip(start + text.length);
  return text;
}

function nextInStream({ environment }: Cpu): string {
  const text = readNumber(environment.console);
  if (text === undefined) throw new Fault(END_OF_INPUT_TRAP.kind, END_OF_INPUT_TRAP.message);
  return text;
}

const SERVICES: Readonly<Record<Intrinsic, (cpu: Cpu) => void>> = {
  STOP: (cpu) => void (cpu.halted = true),
  PUTCHAR: (cpu) => print(cpu, fromEbcdic(integerise(numberParameter(cpu)))),
  PUTSTR(cpu) {
    const { word } = parameter(cpu, 0);
    if (!isArrayDescriptor(word) || sizeOf(word) !== SIZE.ebcdic) {
      throw invalidOperand("the descriptor of an EBCDIC string", word, "pass it with NAMC and then LOAD");
    }
    printCharacters(cpu, lengthOf(word));
  },
  PUTTEXT: (cpu) => printCharacters(cpu, integerise(parameter(cpu, 1))),
  PUTINT: (cpu) => print(cpu, integerText(cpu)),
  PUTREAL: (cpu) => print(cpu, realText(cpu)),
  NEWLINE: (cpu) => print(cpu, "\n"),
  GETCHAR(cpu) {
    const byte = cpu.environment.console.readByte();
    cpu.pushInteger(byte === END_OF_INPUT ? -1 : toEbcdic(String.fromCharCode(byte)));
  },
  GETINT: (cpu) => pushInteger(cpu, takeNumber(cpu.environment.console, "an integer", /^[+-]?\d*$/, /^[+-]?\d+/)),
  GETREAL(cpu) {
    const [partial, complete] = [/^[+-]?\d*(\.\d*)?(e[+-]?\d*)?$/i, /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/i];
    pushReal(cpu, takeNumber(cpu.environment.console, "a number", partial, complete));
  },

  BLOCKEXIT(cpu) {
    const own = cpu.display[cpu.ll]!;
    const caller = enteredFrame(cpu, own - dfOf(cpu.read(own)));
    freeArrays(cpu, { address: caller, words: own - caller });
  },
  WRITEINT: (cpu) => print(cpu, ` ${integerText(cpu)}`),
  WRITEREAL: (cpu) => print(cpu, ` ${realText(cpu)}`),
  READINT: (cpu) => pushInteger(cpu, nextInStream(cpu)),
  READREAL: (cpu) => pushReal(cpu, nextInStream(cpu)),
};

/** Says whether the operator under way is one of the MCP's escapes. */
export function runService(cpu: Cpu): boolean {
  const slot = cpu.start / 6 - MCP_CODE;
  const name = INTRINSIC_NAMES.get(slot);
  if (name !== undefined) SERVICES[name](cpu);
  else if (slot === INTERRUPT_SLOT) makePresent(cpu, parameter(cpu, cpu.model.id === "b6900" ? 2 : 1).word);
  else return false;
  return true;
}
