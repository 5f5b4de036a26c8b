/** What a machine can do without the library. */
export interface Abilities {
  /** 16, 24, 32 or 64. Software reals need a width that divides 64. */
  readonly wordBits: number;
  readonly multiplies: boolean;
  readonly divides: boolean;
  /** Software reals are IEEE doubles. `precision` counts the significant bits of hardware reals. */
  readonly reals: "none" | "software" | { readonly precision: number };
  /** Whether its system prints numbers. */
  readonly prints?: boolean;
  /** Whether its back end converts an integer literal to a real itself. */
  readonly floatsLiterals?: boolean;
}
