/** Which registers an instruction or a syscall reads and sets. */
import { type Basic, decode, kindOf } from "../encoding.js";
import { FLOAT_NAMES, REGISTER_NAMES, ZERO } from "../registers.js";
import { SERVICES } from "./syscalls.js";

/** Registers are numbered here as in `Cpu.file`: the floating-point ones, then the general ones. */
export const NAMES = [...FLOAT_NAMES, ...REGISTER_NAMES];
export const GENERAL = FLOAT_NAMES.length;

export interface Use {
  /** In the order of the operands. */
  readonly reads: readonly number[];
  readonly sets: readonly number[];
  /** Whether it moves its first operand, whole, to or from memory. */
  readonly access?: "store" | "load" | undefined;
}

const ACCESSES: Readonly<Record<string, Use["access"]>> = {
  sw: "store",
  swc1: "store",
  sdc1: "store",
  lw: "load",
  lwc1: "load",
  ldc1: "load",
};

export function serviceUse(number: number): Use {
  const { reads = "", sets = "" } = SERVICES[number] ?? {};
  const numbers = (names: string): number[] => (names.match(/\w+/g) ?? []).map((name) => NAMES.indexOf(`$${name}`));
  return { reads: numbers(reads), sets: numbers(sets) };
}

/** Such as `xor $t0, $t0, $t0`, whose result does not depend on what it reads. */
function givesZero({ instruction: { mnemonic }, values: [, left, right] }: Basic): boolean {
  if (mnemonic === "and") return left === ZERO || right === ZERO;
  return mnemonic === "andi" ? right === 0 : /^(xor|subu?)$/.test(mnemonic) && left === right;
}

export function instructionUse(word: number): Use {
  const use = { reads: new Array<number>(), sets: new Array<number>() };
  const basic = decode(word, 0);
  basic?.instruction.operands.forEach((field, index) => {
    const { mnemonic, assigns } = basic.instruction;
    const value = basic.values[index] ?? 0;
    const list = (index === 0 && assigns) || (mnemonic === "mtc1" && field === "fs") ? use.sets : use.reads;
    // A double sets both halves, but one warning about reading it is enough. The first suffix is the result's format.
    const double = /^(\w+\.d|ldc1)/.test(mnemonic);
    if (kindOf(field) === "register") list.push(GENERAL + value);
    if (kindOf(field) === "float") list.push(value, ...(double && list === use.sets ? [value | 1] : []));
  });
  if (basic === undefined) return use;
  return { ...use, reads: givesZero(basic) ? [] : use.reads, access: ACCESSES[basic.instruction.mnemonic] };
}
