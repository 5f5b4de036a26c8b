/** The generator that Java's documentation specifies for `java.util.Random`, so that a seed gives MARS's numbers. */
const MULTIPLIER = 0x5deece66dn;

export class Random {
  constructor(public state: bigint) {}

  static seeded(seed: number): Random {
    return new Random(BigInt.asUintN(48, BigInt(seed) ^ MULTIPLIER));
  }

  /** The top bits of the next state, unsigned. */
  next(bits: number): number {
    this.state = BigInt.asUintN(48, this.state * MULTIPLIER + 11n);
    return Number(this.state >> BigInt(48 - bits));
  }

  below(bound: number): number {
    for (;;) {
      const drawn = this.next(31);
      if ((bound & (bound - 1)) === 0) return Math.floor(drawn / (2 ** 31 / bound));
      if (drawn - (drawn % bound) + bound - 1 < 2 ** 31) return drawn % bound;
    }
  }

  single(): number {
    return this.next(24) / 2 ** 24;
  }

  double(): number {
    return (this.next(26) * 2 ** 27 + this.next(27)) / 2 ** 53;
  }
}
