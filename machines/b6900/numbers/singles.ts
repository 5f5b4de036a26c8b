/**
 * The rules of arithmetic.ts again, for singles only and without BigInt. Every intermediate value has at most 53
 * significant bits, so none is rounded by the host. A result of -1 means that the general routine must decide.
 */

/** Indexed by a word's bits [46:8]: its two signs and its exponent. */
const EXPONENT = Int32Array.from({ length: 256 }, (_, head) => (head & 64 ? -(head & 63) : head & 63));
const SCALE = Float64Array.from(EXPONENT, (exponent, head) => (head & 128 ? -1 : 1) * 2 ** (3 * exponent));

/** Every single is exactly a host double. */
export function singleValue(word: number): number {
  const head = (word / 2 ** 39) | 0;
  return (word - head * 2 ** 39) * SCALE[head & 255]!;
}

function packSingle(negative: boolean, mantissa: number, exponent: number): number {
  if (mantissa === 0) return 0;
  if (exponent > 63 || exponent < -63) return -1;
  return ((negative ? 128 : 0) | (exponent < 0 ? 64 - exponent : exponent)) * 2 ** 39 + mantissa;
}

/** The two operands; the result replaces the first. Passed as arguments, each would be boxed on the heap. */
export const ALU = new Float64Array(2);

export function addSingles(subtract: boolean): void {
  let highHead = (ALU[0]! / 2 ** 39) | 0;
  let lowHead = (ALU[1]! / 2 ** 39) | 0;
  let high = ALU[0]! - highHead * 2 ** 39;
  let low = ALU[1]! - lowHead * 2 ** 39;
  if (subtract) lowHead ^= 128;
  if (high === 0 || (low !== 0 && EXPONENT[highHead & 255]! < EXPONENT[lowHead & 255]!)) {
    const head = highHead;
    const mantissa = high;
    highHead = lowHead;
    high = low;
    lowHead = head;
    low = mantissa;
  }
  let negative = (highHead & 128) !== 0;
  let exponent = EXPONENT[highHead & 255]!;
  let gap = low === 0 ? 0 : exponent - EXPONENT[lowHead & 255]!;
  for (; gap > 0 && high < 2 ** 36; gap--, exponent--) high *= 8;

  // The exact sum is `whole + fraction`; the two have the same sign or are made to.
  const shifted = gap > 13 ? 0 : low * SCALE[((highHead ^ lowHead) & 128) | 64 | gap]!;
  let whole = high + Math.floor(shifted);
  let fraction = shifted - Math.floor(shifted);
  if (whole < 0) {
    negative = !negative;
    whole = fraction === 0 ? -whole : -whole - 1;
    fraction = fraction === 0 ? 0 : 1 - fraction;
  }
  for (; fraction !== 0 && whole < 2 ** 36; exponent--) {
    const digit = Math.floor(fraction * 8);
    whole = whole * 8 + digit;
    fraction = fraction * 8 - digit;
  }
  let mantissa = whole + Math.floor(fraction + 0.5);
  if (mantissa >= 2 ** 39) {
    mantissa = Math.floor(whole / 8 + 0.5);
    exponent++;
  }
  ALU[0] = packSingle(negative, mantissa, exponent);
}

export function multiplySingles(): void {
  const xHead = (ALU[0]! / 2 ** 39) | 0;
  const yHead = (ALU[1]! / 2 ** 39) | 0;
  let x = ALU[0]! - xHead * 2 ** 39;
  let y = ALU[1]! - yHead * 2 ** 39;
  let exponent = EXPONENT[xHead & 255]! + EXPONENT[yHead & 255]!;
  let mantissa = x * y;
  if (mantissa >= 2 ** 39) {
    for (; x < 2 ** 36; exponent--) x *= 8;
    for (; y < 2 ** 36; exponent--) y *= 8;
    // Long multiplication in halves of 20 bits gives the product without its low 35 bits.
    const xHigh = Math.floor(x / 2 ** 20);
    const yHigh = Math.floor(y / 2 ** 20);
    const xLow = x - xHigh * 2 ** 20;
    const yLow = y - yHigh * 2 ** 20;
    const middle = xHigh * yLow + xLow * yHigh + Math.floor((xLow * yLow) / 2 ** 20);
    const top = xHigh * yHigh * 32 + Math.floor(middle / 2 ** 15);
    const full = top >= 2 ** 40;
    mantissa = Math.min(Math.floor((full ? top / 16 : top / 2) + 0.5), 2 ** 39 - 1);
    exponent += full ? 13 : 12;
  }
  ALU[0] = packSingle(((xHead ^ yHead) & 128) !== 0, mantissa, exponent);
}
