/** The arithmetic, relational and scaling operators. */
import { add, compare, divide, divideWhole, multiply, normalised, toInteger } from "../numbers/arithmetic.js";
import { digitsIn, digitsOf, integerItem, magnitude, quotient, unpack } from "../numbers/exact.js";
import type { Relation } from "../operators.js";
import {
  bitOf,
  bitsOf,
  doubleOf,
  isIndexed,
  isOperand,
  isWordDescriptor,
  type Item,
  itemOf,
  lengthOf,
  MAX_LENGTH,
  SIZE,
  sizeOf,
  withBit,
  withLength,
  withSize,
  wordsOf,
} from "../words.js";
import type { Action, Actions, Cpu } from "./cpu.js";
import { Interrupt, invalidOperand } from "./interrupts.js";

const SIGN_BIT = 46;
const MAX_SCALE = 12;

function unary(operation: (x: Item) => Item): Action {
  return (cpu) => cpu.pushB(operation(cpu.popOperand()));
}

function binary(operation: (x: Item, y: Item, cpu: Cpu) => Item): Action {
  return (cpu) => {
    const y = cpu.popOperand();
    cpu.pushB(operation(cpu.popOperand(), y, cpu));
  };
}

/** Whether a relation holds, given the sign of a difference. CMPF takes what the answer leaves open. */
export function decide(cpu: Cpu, relation: Relation, sign: number): boolean {
  cpu.cmpf = relation === "EQ" || relation === "NE" ? sign > 0 : sign === 0;
  return { LS: sign < 0, GE: sign >= 0, GT: sign > 0, LE: sign <= 0, EQ: sign === 0, NE: sign !== 0 }[relation];
}

function relational(relation: Relation): Action {
  return binary((x, y, cpu) => itemOf(Number(decide(cpu, relation, compare(x, y)))));
}

/** SNGT and XTND also take a descriptor, and change how it views the same words. */
function resize(size: number, operation: (x: Item) => Item): Action {
  return (cpu) => {
    const item = cpu.pop();
    const { word } = item;
    if (isOperand(word)) {
      cpu.pushB(operation(item));
      return;
    }
    if (!isWordDescriptor(word)) throw invalidOperand("a number or the descriptor of an array of words", item);
    const unchanged = isIndexed(word) || sizeOf(word) === size;
    const length = unchanged ? lengthOf(word) : (wordsOf(word) >> size) & MAX_LENGTH;
    cpu.pushB(itemOf(withSize(withLength(word, length), size)));
  };
}

type Scaling = (cpu: Cpu, value: bigint, factor: bigint) => void;

/** Each scale operator has a dynamic form, which takes its power of ten from the stack. */
function scalePair(fixed: string, dynamic: string, scaling: Scaling): Actions {
  const scale = (cpu: Cpu, power: number): void => {
    if (power < 0 || power > MAX_SCALE) {
      throw new Interrupt("invalid operand", `a scale factor must be from 0 to ${MAX_SCALE}, but this is ${power}`);
    }
    scaling(cpu, toInteger(cpu.popOperand(), 26), 10n ** BigInt(power));
  };
  return { [fixed]: (cpu) => scale(cpu, cpu.nextSyllable()), [dynamic]: (cpu) => scale(cpu, cpu.popInteger()) };
}

/** The remainder as 4-bit decimal digits, at the left of a word. */
function lastDigits(value: bigint, factor: bigint): Item {
  const digits = String(factor + (magnitude(value) % factor)).slice(1);
  return itemOf(parseInt(digits.padEnd(12, "0"), 16));
}

export const NUMERIC_ACTIONS: Actions = {
  ADD: binary((x, y) => add(x, y)),
  SUBT: binary((x, y) => add(x, y, -1n)),
  MULT: binary((x, y) => multiply(x, y)),
  MULX: binary((x, y) => multiply(x, y, 26)),
  DIVD: binary(divide),
  IDIV: binary((x, y) => divideWhole(x, y, "quotient")),
  RDIV: binary((x, y) => divideWhole(x, y, "remainder")),

  LESS: relational("LS"),
  GREQ: relational("GE"),
  GRTR: relational("GT"),
  LSEQ: relational("LE"),
  EQUL: relational("EQ"),
  NEQL: relational("NE"),

  NTIA: unary((x) => integerItem(toInteger(x, 13, "cut"))),
  NTGR: unary((x) => integerItem(toInteger(x, 13))),
  NTGD: unary((x) => integerItem(toInteger(x, 26), 26)),
  NORM: unary((x) => normalised(unpack(x), digitsOf(x), "cut")),
  SNGL: unary((x) => normalised(unpack(x), 13, "round")),
  SNGT: resize(SIZE.single, (x) => normalised(unpack(x), 13, "cut")),
  XTND: resize(SIZE.double, (x) => doubleOf(x.word, x.second)),
  JOIN: binary((x, y) => doubleOf(x.word, y.word)),
  SPLT(cpu) {
    const { word, second } = cpu.popOperand();
    cpu.pushA(itemOf(bitsOf(word)));
    cpu.pushA(itemOf(bitsOf(second)));
  },
  CHSN(cpu) {
    const { word, second } = cpu.popOperand();
    cpu.pushA({ word: withBit(word, SIGN_BIT, !bitOf(word, SIGN_BIT)), second });
  },
  SXSN(cpu) {
    const item = cpu.pop();
    cpu.extf = bitOf(item.word, SIGN_BIT);
    cpu.pushA(item);
  },

  ...scalePair("SCLF", "DSLF", (cpu, value, factor) => {
    const mantissa = value * factor;
    const overflows = digitsIn(mantissa) > 26;
    cpu.offf ||= overflows;
    cpu.pushB(overflows ? normalised({ mantissa, exponent: 0 }, 26, "round") : integerItem(mantissa));
  }),
  ...scalePair("SCRT", "DSRT", (cpu, value, factor) => cpu.pushA(integerItem(value / factor))),
  ...scalePair("SCRR", "DSRR", (cpu, value, factor) => cpu.pushA(integerItem(quotient(value, factor, "round")))),
  ...scalePair("SCRS", "DSRS", (cpu, value, factor) => {
    cpu.pushA(lastDigits(value, factor));
    cpu.pushA(integerItem(value / factor));
  }),
  ...scalePair("SCRF", "DSRF", (cpu, value, factor) => {
    cpu.extf = value < 0n;
    cpu.offf ||= value / factor !== 0n;
    cpu.pushB(lastDigits(value, factor));
  }),
};
