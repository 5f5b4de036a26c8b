/**
 * CD25 text for working on a mantissa too wide for one integer. It has 56 bits: the 53 of a double, and below them
 * three for rounding, of which the last is "sticky" (set if anything was ever lost beneath it). It is held in limbs,
 * variables such as a1 and a0, each of which leaves room for a carry and a sign.
 */
const BITS = 56;
const ROUNDING_BITS = 3;
const FRACTION_BITS = 52;
const EXPONENT_BITS = 11;

/** `width` bits of a wider number, of which the lowest is bit `low`, held from bit `at` of `text` upwards. */
interface Piece {
  readonly text: string;
  readonly low: number;
  readonly width: number;
  readonly at: number;
}

const power = (bits: number): bigint => 2n ** BigInt(bits);

/** An expression that gathers, out of the pieces, the bits that `into` is to hold. */
function gather(pieces: readonly Piece[], into: Omit<Piece, "text">): string {
  const terms = pieces.flatMap((piece) => {
    const low = Math.max(piece.low, into.low);
    const width = Math.min(piece.low + piece.width, into.low + into.width) - low;
    if (width <= 0) return [];
    const [down, up] = [low - piece.low + piece.at, low - into.low + into.at];
    const bits = `bit_and(${down === 0 ? piece.text : `shift_right(${piece.text}, ${down})`}, ${power(width) - 1n})`;
    return [up === 0 ? bits : `shift_left(${bits}, ${up})`];
  });
  return terms.join(" + ");
}

export class Mantissas {
  /** The top limb of a mantissa in its normal form is at least `half`, and less than `base`. */
  readonly base: bigint;
  readonly half: bigint;
  readonly limbBits: number;
  /** The numbers of the limbs, and of the words of a real, from 0. */
  private readonly limbs: readonly number[];
  private readonly last: number;

  constructor(private readonly wordBits: number) {
    this.limbs = Array.from({ length: 64 / wordBits }, (_, index) => index);
    this.last = this.limbs.length - 1;
    this.limbBits = BITS / this.limbs.length;
    this.base = power(this.limbBits);
    this.half = this.base / 2n;
  }

  readonly top = (m: string): string => `${m}${this.last}`;
  readonly list = (m: string): string => this.limbs.map((i) => `${m}${i}`).join(", ");
  readonly declare = (m: string): string => this.limbs.map((i) => `${m}${i} : integer`).join(", ");
  readonly isZero = (m: string): string =>
    `${this.limbs.map((i) => `${m}${i}`).reduce((a, b) => `bit_or(${a}, ${b})`)} == 0`;

  readonly add = (m: string, n: string): string => `${this.each((i) => `${m}${i} += ${n}${i};`)} ${this.carry(m)}`;
  readonly double = (m: string): string => this.add(m, m);
  readonly carry = (m: string): string =>
    this.eachLower((i) => `if (${m}${i} >= ${this.base}) ${m}${i} -= ${this.base}; ${m}${i + 1} += 1; end`);

  /** The top limb takes the sign. */
  readonly subtract = (m: string, n: string): string =>
    `${this.each((i) => `${m}${i} -= ${n}${i};`)} ${this.borrow(m)}`;
  readonly negate = (m: string): string => `${this.each((i) => `${m}${i} = 0 - ${m}${i};`)} ${this.borrow(m)}`;

  readonly halve = (m: string, sticky = true): string =>
    this.each((i) => {
      const halved = `shift_right(${m}${i}, 1)`;
      const shift = `${m}${i} = ${sticky && i === 0 ? `bit_or(${halved}, bit_and(${m}0, 1))` : halved};`;
      return i === this.last ? shift : `${shift} if (bit_and(${m}${i + 1}, 1) != 0) ${m}${i} += ${this.half}; end`;
    });

  /** Divides by `base`. */
  readonly dropLimb = (m: string): string => this.each((i) => `${m}${i} = ${i === this.last ? 0 : `${m}${i + 1}`};`);

  /** The biased exponent of the real `x`. */
  readonly exponent = (x: string): string => gather(this.words(x), { low: FRACTION_BITS, width: EXPONENT_BITS, at: 0 });

  /** Puts the fraction of the real `x` into `m`, without its hidden bit. */
  readonly fraction = (m: string, x: string): string =>
    this.each((i) => `${m}${i} = ${gather(this.words(x), this.limb(i))};`);

  /** The positive real with this biased exponent and the fraction in `m`. */
  readonly pack = (exponent: string, m: string): string => {
    const pieces = this.limbs.map((i) => ({ ...this.limb(i), text: `${m}${i}` }));
    pieces.push({ text: exponent, low: FRACTION_BITS, width: EXPONENT_BITS, at: 0 });
    return `real_from_words(${this.words("")
      .map((word) => gather(pieces, word))
      .join(", ")})`;
  };

  /** The real whose first word is given, and whose other words are those of `x`, or zero. */
  readonly withFirstWord = (first: string, x?: string): string =>
    `real_from_words(${this.limbs.map((i) => (i === 0 ? first : x === undefined ? "0" : `real_word(${x}, ${i})`)).join(", ")})`;

  /** The first word of a real whose first 16 bits are given. */
  readonly leading = (bits: number): bigint => BigInt(bits) * power(this.wordBits - 16);

  /** The bits of a double's fraction that limb `i` holds. */
  private limb(i: number): Omit<Piece, "text"> {
    const at = i === 0 ? ROUNDING_BITS : 0;
    const low = i * this.limbBits - ROUNDING_BITS + at;
    return { low, width: Math.min(this.limbBits - at, FRACTION_BITS - low), at };
  }

  private words(x: string): Piece[] {
    const width = this.wordBits;
    return this.limbs.map((i) => ({ text: `real_word(${x}, ${i})`, low: (this.last - i) * width, width, at: 0 }));
  }

  private borrow(m: string): string {
    return this.eachLower((i) => `if (${m}${i} < 0) ${m}${i} += ${this.base}; ${m}${i + 1} -= 1; end`);
  }

  private each(statement: (i: number) => string): string {
    return this.limbs.map(statement).join(" ");
  }

  private eachLower(statement: (i: number) => string): string {
    return this.limbs.slice(0, -1).map(statement).join(" ");
  }
}
