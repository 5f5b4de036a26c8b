/** Between operands and decimal text. A double's range is far beyond JavaScript's, so both ways are exact. */
import { realText } from "../../../runtime/real-text.js";
import type { Item } from "../words.js";
import { type Digits, digitsIn, digitsOf, magnitude, normalise, pack, rescale, unpack } from "./exact.js";

/** Beyond this power of ten even a double is out of range. */
const HOPELESS_POWER = 30_000;
/** More digits than these cannot change how a number rounds, short of a contrived tie. */
const MOST_DIGITS = 400;

/** The nearest normalised operand to text such as `-2.75` or `1e-5`. */
export function fromDecimal(text: string, digits: Digits): ReturnType<typeof pack> {
  const [, sign = "", whole = "", fraction = "", power = "0"] = /^([+-]?)(\d*)\.?(\d*)(?:e(.+))?$/i.exec(text) ?? [];
  const figures = (whole + fraction).replace(/^0+/, "");
  if (figures === "") return pack({ mantissa: 0n, exponent: 0 }, digits);
  const kept = figures.slice(0, MOST_DIGITS);
  const tens = Number(power) - fraction.length + figures.length - kept.length;
  if (Math.abs(tens) > HOPELESS_POWER) return tens > 0 ? "overflow" : "underflow";
  const mantissa = BigInt(sign + kept) * 10n ** BigInt(Math.max(tens, 0));
  return pack(normalise({ mantissa, exponent: 0 }, digits, "round", 10n ** BigInt(Math.max(-tens, 0))), digits);
}

/** As a real, to as many digits as its precision guarantees. */
export function toDecimal(item: Item, significant = digitsOf(item) === 13 ? 11 : 22): string {
  const { mantissa, exponent } = unpack(item);
  if (mantissa === 0n) return "0.0";
  const figuresAt = (tens: number): string => {
    const scaled = { mantissa: magnitude(mantissa) * 10n ** BigInt(Math.max(-tens, 0)), exponent };
    return String(rescale(scaled, 0, "round", 10n ** BigInt(Math.max(tens, 0))));
  };
  let tens = Math.floor((digitsIn(mantissa) - 1 + exponent) * Math.log10(8)) - significant;
  while (figuresAt(tens).length > significant) tens++;
  const figures = figuresAt(tens).replace(/0+$/, "");
  const power = tens + significant - 1;
  const text = `${mantissa < 0n ? "-" : ""}${figures.slice(0, 1)}.${figures.slice(1) || "0"}E${power}`;
  return figures.length <= 15 && Math.abs(power) < 300 ? realText(Number(text)) : text;
}

/** An operand in integer form has no point; any other has one. */
export function numberText(item: Item): string {
  const { mantissa, exponent } = unpack(item);
  return exponent === 0 || mantissa === 0n ? String(mantissa) : toDecimal(item);
}
