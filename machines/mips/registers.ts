/** The general registers, by number. */
export const REGISTER_NAMES: readonly string[] =
  "zero at v0 v1 a0 a1 a2 a3 t0 t1 t2 t3 t4 t5 t6 t7 s0 s1 s2 s3 s4 s5 s6 s7 t8 t9 k0 k1 gp sp fp ra"
    .split(" ")
    .map((name) => `$${name}`);

export const FLOAT_NAMES: readonly string[] = REGISTER_NAMES.map((_, number) => `$f${number}`);

export const ZERO = 0;
/** The assembler's temporary, which pseudo-instructions overwrite. */
export const AT = 1;
export const V0 = 2;
export const A0 = 4;
export const A1 = 5;
export const A2 = 6;
export const GP = 28;
export const SP = 29;
export const FP = 30;
export const RA = 31;
/** Multiplication and division leave their results in these two, which are kept after the general registers. */
export const HI = 32;
export const LO = 33;

/** Coprocessor 0. */
export const BAD_ADDRESS = 8;
export const STATUS = 12;
export const CAUSE = 13;
export const EPC = 14;

const BY_NAME = new Map(REGISTER_NAMES.map((name, number) => [name, number]));
const FLOATS_BY_NAME = new Map(FLOAT_NAMES.map((name, number) => [name, number]));

/** Takes `$t0` or `$8`. */
export function registerNumber(name: string): number | undefined {
  const digits = /^\$(?:(0[0-7]+)|(\d+|0x[\da-f]+))$/i.exec(name);
  if (digits === null) return BY_NAME.get(name);
  const number = digits[1] === undefined ? Number(digits[2]) : parseInt(digits[1], 8);
  return number < 32 ? number : undefined;
}

export function floatNumber(name: string): number | undefined {
  return FLOATS_BY_NAME.get(name);
}

export function registerName(number: number): string {
  return REGISTER_NAMES[number] ?? `$${number}`;
}
