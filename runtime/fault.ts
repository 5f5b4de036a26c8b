export type FaultKind =
  | "bounds"
  | "tag"
  | "undefined"
  | "address"
  | "alignment"
  | "opcode"
  | "divide"
  | "overflow"
  | "stack"
  | "input"
  | "privilege"
  | "trap";

/** Thrown by a processor whose program has gone wrong. The runtime adds the instruction, line and call chain. */
export class Fault extends Error {
  constructor(
    readonly kind: FaultKind,
    /** What the instruction expected and what it found, with the operands' values and tags. */
    message: string,
    /** The likely cure. */
    readonly help?: string,
  ) {
    super(message);
  }
}

/** The user asked for something that makes no sense, such as an option's value or a register that is not there. */
export class UsageError extends Error {}
