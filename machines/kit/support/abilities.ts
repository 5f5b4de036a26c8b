/** What a machine can do without the library. */
export interface Abilities {
  /** 16, 24, 32 or 64. Software reals need a width that divides 64. */
  readonly wordBits: number;
  readonly multiplies: boolean;
  readonly divides: boolean;
  /** Software reals are IEEE doubles. Hardware reals are the first `bits` of one. */
  readonly reals: "none" | "software" | { readonly bits: number };
  /** Whether its system prints numbers. */
  readonly prints?: boolean;
  /** Whether its back end converts an integer literal to a real itself. */
  readonly floatsLiterals?: boolean;
}
