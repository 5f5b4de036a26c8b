/** How a program that embeds a machine lends it routines of its own, on a machine with an escape instruction. */

/** One use of the escape. Nothing done through it takes effect unless the extension returns true. */
export interface ExtensionCall {
  /** The two numbers by which the program named the routine. They are already off the stack. */
  readonly library: bigint;
  readonly routine: bigint;
  /** Takes the top word of the stack, as a signed number. */
  pop(): bigint;
  /** Pushes a word, cut to the machine's width. */
  push(value: bigint): void;
  /** A copy of some memory, as it was before the call. */
  read(address: number, length: number): Uint8Array;
  write(address: number, bytes: Uint8Array): void;
}

/** Carries out a call and returns true, or returns false to leave it to the machine's own routines. */
export type Extension = (call: ExtensionCall) => boolean;
