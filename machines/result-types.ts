/** The public shapes of results. This file imports nothing, so that it can be published as it stands. */

export interface DiagnosticData {
  readonly severity: "error" | "warning";
  /** `lexical`, `syntax`, `semantic`, `target`, `assembly`, `load` or `run`. */
  readonly phase: string;
  /** Stays the same while the wording of `message` improves. */
  readonly code: string;
  readonly message: string;
  readonly file?: string;
  /** Counted from 1, as `column` is. */
  readonly line?: number;
  readonly column?: number;
  /** The likely cure. */
  readonly help?: string;
}

export interface FaultData {
  /** Such as `bounds`, `divide` or `stack`. */
  readonly kind: string;
  readonly message: string;
  /** Of the instruction that failed. */
  readonly address: number;
  /** In the CD25 or assembly source, if there is one. */
  readonly line?: number;
  readonly help?: string;
}

/** Consecutive addressing units, each in lower-case hexadecimal. */
export interface MemoryData {
  readonly address: number;
  readonly hex: string;
}

/** Unsigned. A value above 2^53 is a decimal string. */
export type RegisterData = Readonly<Record<string, number | string>>;
