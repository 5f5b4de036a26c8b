/** Operands taken apart, so that arithmetic on them can be exact. Exponents are powers of 8. */
import { DOUBLE, doubleOf, integerWord, type Item, itemOf, MAX_INTEGER, tagOf } from "../words.js";

/** The value `mantissa` × 8^`exponent`. */
export interface Exact {
  readonly mantissa: bigint;
  readonly exponent: number;
}

/** Octal digits in a mantissa: a single's, or a double's. */
export type Digits = 13 | 26;

export const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);
export const signedLike = (model: bigint, value: bigint): bigint => (model < 0n ? -value : value);
export const powerOf8 = (power: number): bigint => 1n << BigInt(3 * power);
export const digitsIn = (value: bigint): number => (value === 0n ? 0 : magnitude(value).toString(8).length);
export const digitsOf = (item: Item): Digits => (tagOf(item.word) === DOUBLE ? 26 : 13);

const mantissaField = (word: number): bigint => BigInt(word - Math.floor(word / 2 ** 39) * 2 ** 39);

/** A double's point lies between its two words, so read as 26 whole digits its exponent is 13 lower. */
export function unpack(item: Item, digits: Digits = digitsOf(item)): Exact {
  const { word, second } = item;
  const size = ((word / 2 ** 39) & 63) + 64 * ((second / 2 ** 39) & 511);
  const exponent = (word / 2 ** 45) & 1 ? 0 - size : size;
  const whole = digits === 13 ? mantissaField(word) : (mantissaField(word) << 39n) + mantissaField(second);
  return { mantissa: (word / 2 ** 46) & 1 ? -whole : whole, exponent: exponent + 13 - digits };
}

/** The mantissa must fit already. Says which way the exponent is out of range, if it is. */
export function pack({ mantissa, exponent }: Exact, digits: Digits): Item | "overflow" | "underflow" {
  if (mantissa === 0n) return digits === 13 ? itemOf(0) : doubleOf(0, 0);
  const stored = exponent + digits - 13;
  const size = Math.abs(stored);
  if (size > (digits === 13 ? 63 : 32767)) return stored > 0 ? "overflow" : "underflow";
  const head = (mantissa < 0n ? 2 ** 46 : 0) + (stored < 0 ? 2 ** 45 : 0) + (size & 63) * 2 ** 39;
  const whole = magnitude(mantissa);
  if (digits === 13) return itemOf(head + Number(whole));
  return doubleOf(head + Number(whole >> 39n), (size >> 6) * 2 ** 39 + Number(BigInt.asUintN(39, whole)));
}

export type Rounding = "round" | "cut";

/** Rounding is on the magnitude, with a half going up. The denominator is positive. */
export function quotient(numerator: bigint, denominator: bigint, rounding: Rounding): bigint {
  if (rounding === "cut") return numerator / denominator;
  return signedLike(numerator, (2n * magnitude(numerator) + denominator) / (2n * denominator));
}

/** The mantissa that the value, divided by `divisor`, has at another exponent. */
export function rescale({ mantissa, exponent }: Exact, to: number, rounding: Rounding, divisor = 1n): bigint {
  if (to <= exponent) return quotient(mantissa * powerOf8(exponent - to), divisor, rounding);
  return quotient(mantissa, divisor * powerOf8(to - exponent), rounding);
}

/** The value, divided by `divisor`, with exactly `digits` digits. */
export function normalise(value: Exact, digits: Digits, rounding: Rounding, divisor = 1n): Exact {
  if (value.mantissa === 0n) return value;
  let exponent = value.exponent + digitsIn(value.mantissa) - digitsIn(divisor) - digits;
  if (digitsIn(rescale(value, exponent, "cut", divisor)) > digits) exponent++;
  const mantissa = rescale(value, exponent, rounding, divisor);
  return digitsIn(mantissa) > digits ? { mantissa: mantissa / 8n, exponent: exponent + 1 } : { mantissa, exponent };
}

/** Both mantissas at the lower of the two exponents, and that exponent. */
export function align(x: Exact, y: Exact): readonly [x: bigint, y: bigint, exponent: number] {
  const exponent = Math.min(x.exponent, y.exponent);
  return [rescale(x, exponent, "cut"), rescale(y, exponent, "cut"), exponent];
}

/** A single integer if it fits, else a double integer, whose exponent is 13. It must have at most 26 digits. */
export function integerItem(value: bigint, digits: Digits = magnitude(value) > MAX_INTEGER ? 26 : 13): Item {
  if (digits === 13) return itemOf(integerWord(Number(value)));
  return pack({ mantissa: value, exponent: 0 }, 26) as Item;
}
