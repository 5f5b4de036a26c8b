/**
 * Single and double arithmetic, bit for bit. There is one number format: an integer is an operand whose exponent
 * happens to be 0, and the rules below normalise as little as they can so that integers stay integers.
 */
import { Interrupt } from "../cpu/interrupts.js";
import { type Item } from "../words.js";
import { numberText } from "./decimal.js";
import {
  align,
  type Digits,
  digitsIn,
  digitsOf,
  type Exact,
  integerItem,
  magnitude,
  normalise,
  pack,
  powerOf8,
  rescale,
  type Rounding,
  signedLike,
  unpack,
} from "./exact.js";

function result(value: Exact, digits: Digits): Item {
  const packed = pack(value, digits);
  if (typeof packed !== "string") return packed;
  const [format, smallest, largest] =
    digits === 13 ? ["single", "8.8e-47", "4.3e68"] : ["double", "1.9e-29581", "1.9e29603"];
  throw packed === "overflow"
    ? new Interrupt("exponent overflow", `the result is beyond ${largest}, the largest ${format}`)
    : new Interrupt("exponent underflow", `the result is nearer to zero than ${smallest}, the smallest ${format}`);
}

/** If either operand is a double, both are. */
function operands(x: Item, y: Item, least: Digits = 13): readonly [Exact, Exact, Digits] {
  const digits = Math.max(digitsOf(x), digitsOf(y), least) as Digits;
  return [unpack(x, digits), unpack(y, digits), digits];
}

function sum(x: Exact, y: Exact, digits: Digits): Exact {
  if (x.mantissa === 0n) return y;
  if (y.mantissa === 0n) return x;
  const [high, low] = x.exponent >= y.exponent ? [x, y] : [y, x];
  // The operand with the larger exponent moves left toward the other, as far as it has room.
  let exponent = Math.max(low.exponent, high.exponent - (digits - digitsIn(high.mantissa)));
  if (exponent - low.exponent > digits) return { mantissa: rescale(high, exponent, "cut"), exponent };

  const total = { mantissa: rescale(high, low.exponent, "cut") + low.mantissa, exponent: low.exponent };
  const hasFraction = (): boolean => total.mantissa % powerOf8(exponent - total.exponent) !== 0n;
  while (hasFraction() && digitsIn(rescale(total, exponent, "cut")) < digits) exponent--;
  if (digitsIn(rescale(total, exponent, "round")) > digits) exponent++;
  return { mantissa: rescale(total, exponent, "round"), exponent };
}

export function add(left: Item, right: Item, sign: 1n | -1n = 1n): Item {
  const [x, y, digits] = operands(left, right);
  return result(sum(x, { mantissa: sign * y.mantissa, exponent: y.exponent }, digits), digits);
}

export function multiply(left: Item, right: Item, least: Digits = 13): Item {
  const [x, y, digits] = operands(left, right, least);
  const product = { mantissa: x.mantissa * y.mantissa, exponent: x.exponent + y.exponent };
  if (digitsIn(product.mantissa) <= digits) return result(product, digits);
  const cut = normalise(product, digits, "cut");
  const allSevens = magnitude(cut.mantissa) === powerOf8(digits) - 1n;
  return result(allSevens ? cut : normalise(product, digits, "round"), digits);
}

function divisionOperands(left: Item, right: Item): ReturnType<typeof operands> {
  const both = operands(left, right);
  if (both[1].mantissa === 0n) throw new Interrupt("divide by zero", `${numberText(left)} was divided by 0`);
  return both;
}

export function divide(left: Item, right: Item): Item {
  const [x, y, digits] = divisionOperands(left, right);
  const dividend = { mantissa: signedLike(y.mantissa, x.mantissa), exponent: x.exponent - y.exponent };
  return result(normalise(dividend, digits, "round", magnitude(y.mantissa)), digits);
}

function checkInteger(value: bigint, digits: Digits, subject: () => string): bigint {
  if (magnitude(value) < powerOf8(digits)) return value;
  throw new Interrupt("integer overflow", `${subject()} does not fit in an integer's ${3 * digits} bits`);
}

export function divideWhole(left: Item, right: Item, wanted: "quotient" | "remainder"): Item {
  const [x, y, digits] = divisionOperands(left, right);
  const [dividend, divisor, exponent] = align(x, y);
  const whole = checkInteger(dividend / divisor, digits, () => `${numberText(left)} / ${numberText(right)}`);
  if (wanted === "quotient") return integerItem(whole, digits);
  const rest = { mantissa: dividend % divisor, exponent };
  const cut = rescale(rest, 0, "cut");
  const isInteger = digitsIn(cut) <= digits && (exponent >= 0 || rest.mantissa % powerOf8(-exponent) === 0n);
  return isInteger ? integerItem(cut, digits) : result(normalise(rest, digits, "cut"), digits);
}

export function toInteger(item: Item, digits: Digits, rounding: Rounding = "round"): bigint {
  return checkInteger(rescale(unpack(item), 0, rounding), digits, () => numberText(item));
}

export function normalised(value: Exact, digits: Digits, rounding: Rounding): Item {
  return result(normalise(value, digits, rounding), digits);
}

/** The sign of `left` − `right`, exactly. */
export function compare(left: Item, right: Item): number {
  const [x, y] = align(unpack(left), unpack(right));
  return x < y ? -1 : x > y ? 1 : 0;
}
