/** The machine has no operator for `^`, so a program that uses it declares one of these in its outer block. */
import type { Item, PolishProgram } from "../../../compiler/polish/items.js";

export interface Helper {
  readonly name: string;
  readonly purpose: string;
  /** Assembly, in which `@` stands for the helper's name. The base is at (3,2), the exponent at (3,3), the result at (3,4). */
  readonly code: readonly string[];
}

const START = ["ONE", "PUSH", "VALC (3,3)", "ZERO", "LESS", "BRFL @_loop", "NVLD", "@_loop:"];
const FINISH = ["BRUN @_loop", "@_done:", "VALC (3,4)", "RETN"];
const LEAVE_AT_ZERO = ["ZERO", "EQUL", "BRTR @_done"];

const INTEGER_POWER: Helper = {
  name: "integer_power",
  purpose: "an integer to a power, by repeated squaring",
  code: [
    ...START,
    ...["VALC (3,3)", "BRFL @_even"],
    ...["NAMC (3,4)", "VALC (3,4)", "VALC (3,2)", "MULT", "NTGR", "STOD", "@_even:"],
    ...["NAMC (3,3)", "VALC (3,3)", "LT8 2", "IDIV", "STON", ...LEAVE_AT_ZERO],
    ...["NAMC (3,2)", "VALC (3,2)", "DUPL", "MULT", "NTGR", "STOD"],
    ...FINISH,
  ],
};

const REAL_POWER: Helper = {
  name: "real_power",
  purpose: "a real to a power, one multiplication at a time",
  code: [
    ...START,
    ...["VALC (3,3)", ...LEAVE_AT_ZERO],
    ...["NAMC (3,4)", "VALC (3,4)", "VALC (3,2)", "MULT", "STOD"],
    ...["NAMC (3,3)", "VALC (3,3)", "ONE", "SUBT", "STOD"],
    ...FINISH,
  ],
};

export function helperFor(item: Item): Helper | undefined {
  if (item.kind !== "arithmetic" || item.operator !== "^") return undefined;
  return item.type === "integer" ? INTEGER_POWER : REAL_POWER;
}

export function helpersUsed({ main, functions }: PolishProgram): Helper[] {
  return [...new Set([main, ...functions].flatMap(({ items }) => items.flatMap((item) => helperFor(item) ?? [])))];
}
