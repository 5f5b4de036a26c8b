import { describe, expect, test } from "vitest";
import { add, compare, divide, divideWhole, multiply, toInteger } from "../../../machines/b6900/numbers/arithmetic.js";
import { fromDecimal, toDecimal } from "../../../machines/b6900/numbers/decimal.js";
import { addSingles, ALU, multiplySingles, singleValue } from "../../../machines/b6900/numbers/singles.js";
import { randomSource } from "./harness.js";

// Exact rationals, as [numerator, positive denominator].
const abs = (n) => (n < 0n ? -n : n);
const eight = (power) => (power < 0 ? [1n, 8n ** BigInt(-power)] : [8n ** BigInt(power), 1n]);
const plus = ([a, b], [c, d]) => [a * d + c * b, b * d];
const minus = (x, [c, d]) => plus(x, [-c, d]);
const times = ([a, b], [c, d]) => [a * c, b * d];
const over = ([a, b], [c, d]) => (c < 0n ? [-a * d, -b * c] : [a * d, b * c]);
const sign = ([n]) => (n < 0n ? -1 : n > 0n ? 1 : 0);

/** Section 2 of the manual, read straight from the bits. */
function valueOf({ word, second }) {
  const [first, rest] = [BigInt(word), BigInt(second)];
  const size = Number(((first >> 39n) & 63n) | (((rest >> 39n) & 511n) << 6n));
  const digits = (BigInt.asUintN(39, first) << 39n) | BigInt.asUintN(39, rest);
  return times([(first >> 46n) & 1n ? -digits : digits, 1n], eight(((first >> 45n) & 1n ? -size : size) - 13));
}

/** To so many octal digits, a half going away from zero. `stayBelow` keeps all sevens from carrying. */
function rounded([n, d], digits, stayBelow = false) {
  if (n === 0n) return [0n, 1n];
  let power = abs(n).toString(8).length - d.toString(8).length - digits - 1;
  const scaled = () => over([abs(n), d], eight(power));
  while (scaled()[0] / scaled()[1] >= 8n ** BigInt(digits)) power++;
  let mantissa = (2n * scaled()[0] + scaled()[1]) / (2n * scaled()[1]);
  if (stayBelow && mantissa === 8n ** BigInt(digits)) mantissa--;
  return times([n < 0n ? -mantissa : mantissa, 1n], eight(power));
}

const below = randomSource(6900);

/** Short, full and nearly all-sevens mantissas, at exponents near enough to overlap. */
function randomOperand(double, spread = 16) {
  const mantissa = () => [below(2 ** 39), below(8 ** below(14)), 2 ** 39 - 1 - below(3), 8 ** below(13)][below(4)];
  const head = below(8) * 2 ** 45 + (below(3) === 0 ? 0 : below(spread)) * 2 ** 39;
  return double
    ? { word: 2 ** 49 + head + mantissa(), second: 2 ** 49 + mantissa() }
    : { word: head + mantissa(), second: 0 };
}

describe.each([
  ["singles", 13, false],
  ["doubles", 26, true],
])("%s against exact rationals", (_, digits, double) => {
  const pairs = Array.from({ length: 1200 }, () => [randomOperand(double), randomOperand(double && below(2) === 0)]);
  const wrong = (check) => pairs.filter(([x, y]) => !check(x, y, valueOf(x), valueOf(y)));
  const same = (item, exact) => sign(minus(valueOf(item), exact)) === 0;

  test("a sum is the exact sum rounded, unless one operand is too small to count", () => {
    const agrees = (result, a, b) => {
      const [larger, smaller] = sign(minus([abs(a[0]), a[1]], [abs(b[0]), b[1]])) > 0 ? [a, b] : [b, a];
      const negligible =
        sign(minus(times([abs(smaller[0]), smaller[1]], eight(digits)), [abs(larger[0]), larger[1]])) < 0;
      return same(result, rounded(plus(a, b), digits)) || (negligible && same(result, larger));
    };
    expect(wrong((x, y, a, b) => agrees(add(x, y), a, b) && agrees(add(x, y, -1n), a, [-b[0], b[1]]))).toEqual([]);
  });

  test("a product is the exact product rounded", () => {
    expect(wrong((x, y, a, b) => same(multiply(x, y), rounded(times(a, b), digits, true)))).toEqual([]);
  });

  test("a quotient is the exact quotient rounded", () => {
    expect(wrong((x, y, a, b) => sign(b) === 0 || same(divide(x, y), rounded(over(a, b), digits)))).toEqual([]);
  });

  test("a whole quotient and its remainder are exact", () => {
    const check = (x, y, a, b) => {
      const whole = sign(b) === 0 ? 8n ** 26n : over(a, b)[0] / over(a, b)[1];
      if (abs(whole) >= 8n ** BigInt(digits)) return true;
      const rest = minus(a, times(b, [whole, 1n]));
      return same(divideWhole(x, y, "quotient"), [whole, 1n]) && same(divideWhole(x, y, "remainder"), rest);
    };
    expect(wrong(check)).toEqual([]);
  });

  test("comparing and integerising are exact", () => {
    const cuts = (x, [n, d]) => abs(n / d) >= 8n ** 26n || toInteger(x, 26, "cut") === n / d;
    expect(wrong((x, y, a, b) => compare(x, y) === sign(minus(a, b)) && cuts(x, a))).toEqual([]);
  });
});

test("integers stay integers", () => {
  for (let trial = 0; trial < 1000; trial++) {
    const [x, y] = [below(2 ** 19), below(2 ** 19)].map((word) => ({ word, second: 0 }));
    expect([add(x, y).word, multiply(x, y).word]).toEqual([x.word + y.word, x.word * y.word]);
  }
});

test("the routines without BigInt give the same bits", () => {
  const general = (work) => {
    try {
      return work().word;
    } catch {
      return -1;
    }
  };
  const wrong = [];
  for (let trial = 0; trial < 8000; trial++) {
    const spread = trial % 10 === 0 ? 64 : 16;
    const [x, y] = [randomOperand(false, spread), randomOperand(false, spread)];
    const quick = (work) => (ALU.set([x.word, y.word]), work(), ALU[0]);
    const got = [quick(() => addSingles(false)), quick(() => addSingles(true)), quick(multiplySingles)];
    const wanted = [general(() => add(x, y)), general(() => add(x, y, -1n)), general(() => multiply(x, y))];
    const order = Math.sign(singleValue(x.word) - singleValue(y.word));
    if (got.join() !== wanted.join() || order !== compare(x, y)) wrong.push([x, y]);
  }
  expect(wrong).toEqual([]);
});

test.each([
  ["0.1", 13, "276666666666", "0.1"],
  ["-2.75", 13, "662c00000000", "-2.75"],
  ["1e10", 13, "2092a05f2000", "1.0E10"],
  ["1e100", 26, "2114926b49653 20086f9d6164f", "1.0E100"],
])("%s to and from decimal", (text, digits, bits, printed) => {
  const item = fromDecimal(text, digits);
  expect(
    [item.word, item.second]
      .filter(Boolean)
      .map((word) => word.toString(16))
      .join(" "),
  ).toBe(bits);
  expect(toDecimal(item)).toBe(printed);
});

test("the largest double prints, though the host cannot hold it", () => {
  expect(toDecimal({ word: 0x21fffffffffff, second: 0x2ffffffffffff }, 20)).toBe("1.9488283820502807912E29603");
});

test("a single prints as the host rounds it to 11 digits", () => {
  for (let trial = 0; trial < 1000; trial++) {
    const item = randomOperand(false, 64);
    expect(Number(toDecimal(item))).toBe(Number(singleValue(item.word).toPrecision(11)));
  }
});
