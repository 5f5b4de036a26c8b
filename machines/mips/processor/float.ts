/** Coprocessor 1's arithmetic, which is Java's: rounded to nearest, with no exceptions and only one NaN. */
import { FORMATS, IF_TRUE } from "../instructions.js";
import type { Cpu } from "./cpu.js";
import { oddRegisterError } from "./exceptions.js";

const LARGEST_INTEGER = 0x7fffffff;
const SIGN = 1 << 31;

export function evenRegister(cpu: Cpu, register: number): number {
  if (register & 1) throw oddRegisterError(cpu, register);
  return register;
}

/** Whether the condition flag that an instruction names is as the instruction wants it. */
export function flagAgrees({ flags }: Cpu, word: number): boolean {
  return ((flags[0]! >> ((word >> 18) & 7)) & 1) === (word & IF_TRUE ? 1 : 0);
}

function read(cpu: Cpu, format: number, register: number): number {
  if (format === FORMATS.d) return cpu.doubles[evenRegister(cpu, register) >> 1]!;
  return format === FORMATS.s ? cpu.singles[register]! : cpu.floatBits[register]!;
}

export function writeFloat(cpu: Cpu, format: number, register: number, value: number): void {
  const { floatBits } = cpu;
  if (format === FORMATS.s) {
    if (Number.isNaN(value)) floatBits[register] = 0x7fc00000;
    else cpu.singles[register] = value;
  } else {
    cpu.doubles[evenRegister(cpu, register) >> 1] = value;
    if (Number.isNaN(value)) floatBits.set([0, 0x7ff80000], register);
  }
}

/** Copies bits, so that a NaN keeps its own. The sign bit is cleared by `clear` and then flipped by `flip`. */
function copy(cpu: Cpu, format: number, fd: number, fs: number, wanted: boolean, clear = 0, flip = 0): void {
  const { floatBits } = cpu;
  const top = format === FORMATS.d ? 1 : 0;
  if (top === 1) evenRegister(cpu, fd & 1 ? fd : fs);
  if (!wanted) return;
  floatBits[fd] = floatBits[fs]!;
  floatBits[fd + top] = (floatBits[fs + top]! & ~clear) ^ flip;
}

function roundToEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

function toInteger(value: number, round: (value: number) => number): number {
  return value >= SIGN && value <= LARGEST_INTEGER ? round(value) : LARGEST_INTEGER;
}

function setFlag({ flags }: Cpu, word: number, holds: boolean): void {
  const bit = 1 << ((word >> 8) & 7);
  flags[0] = holds ? flags[0]! | bit : flags[0]! & ~bit;
}

/** The instructions whose rs is a format. `t` is the general register rt, which only `movz` and `movn` use. */
export function operateOnFloats(cpu: Cpu, word: number, t: number): void {
  const { floatBits } = cpu;
  const format = (word >> 21) & 31;
  const ft = (word >> 16) & 31;
  const fs = (word >> 11) & 31;
  const fd = (word >> 6) & 31;
  const value = read(cpu, format, fs);
  // prettier-ignore
  switch (word & 0x3f) {
    case 0x00: /* add */ return writeFloat(cpu, format, fd, value + read(cpu, format, ft));
    case 0x01: /* sub */ return writeFloat(cpu, format, fd, value - read(cpu, format, ft));
    case 0x02: /* mul */ return writeFloat(cpu, format, fd, value * read(cpu, format, ft));
    case 0x03: /* div */ return writeFloat(cpu, format, fd, value / read(cpu, format, ft));
    case 0x04: /* sqrt */ return writeFloat(cpu, format, fd, Math.sqrt(value));
    case 0x05: /* abs */ return copy(cpu, format, fd, fs, true, SIGN);
    case 0x06: /* mov */ return copy(cpu, format, fd, fs, true);
    case 0x07: /* neg */ return copy(cpu, format, fd, fs, true, 0, SIGN);
    case 0x0c: /* round.w */ floatBits[fd] = toInteger(value, roundToEven); return;
    case 0x0d: /* trunc.w */ floatBits[fd] = toInteger(value, Math.trunc); return;
    case 0x0e: /* ceil.w */ floatBits[fd] = toInteger(value, Math.ceil); return;
    case 0x0f: /* floor.w */ floatBits[fd] = toInteger(value, Math.floor); return;
    case 0x11: /* movf, movt */ return copy(cpu, format, fd, fs, flagAgrees(cpu, word));
    case 0x12: /* movz */ return copy(cpu, format, fd, fs, t === 0);
    case 0x13: /* movn */ return copy(cpu, format, fd, fs, t !== 0);
    case 0x20: /* cvt.s */ return writeFloat(cpu, FORMATS.s, fd, value);
    case 0x21: /* cvt.d */ return writeFloat(cpu, FORMATS.d, fd, value);
    case 0x24: /* cvt.w */ floatBits[fd] = Math.max(SIGN, Math.min(LARGEST_INTEGER, value)); return;
    case 0x32: /* c.eq */ return setFlag(cpu, word, value === read(cpu, format, ft));
    case 0x3c: /* c.lt */ return setFlag(cpu, word, value < read(cpu, format, ft));
    case 0x3e: /* c.le */ return setFlag(cpu, word, value <= read(cpu, format, ft));
  }
}
