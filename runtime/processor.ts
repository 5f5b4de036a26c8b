/** A running machine, as the command line, the debugger and the grader see it. */
export interface Processor {
  /** The code position of the next instruction; after a fault, of the instruction that failed. */
  readonly position: number;
  /** Instructions completed. The one that halts counts; one that throws does not. */
  readonly steps: number;
  /** Whether the next step passes over its instruction, as after a skip. No line begins there, and no breakpoint fires. */
  readonly cancelled?: boolean;

  /**
   * Executes `budget` instructions, or fewer if the program halts, and says whether it has. It may throw a `Fault`,
   * or the console's `InputPending`; `position` and `steps` are right either way. After `InputPending` it is called
   * again, so an instruction reads its input before it changes anything. The debugger calls `execute(1)` millions of
   * times, so that must be cheap.
   */
  execute(budget: number): boolean;
  /** The status that the program asked to exit with, on a machine that has such a thing. */
  readonly exitCode?: number | undefined;

  /** On a machine with external interrupts: raises a request, or throws `UsageError` for a level that it lacks. */
  interrupt?(level: number): void;
  /** Whether the halt that was just reported is one that an interrupt would end. */
  readonly asleep?: boolean;

  registers(): Register[];
  /** Takes a name from `registers()`. Throws `UsageError` if that register cannot be set so. */
  setRegister(name: string, value: bigint): void;
  /** One addressing unit of data memory, with no side effect; nothing if there is no memory there. */
  peek(address: number): number | undefined;
  /** The whole word at a data address, explained; nothing if there is no memory there. */
  word(address: number): Word | undefined;
  /** Changes the word at a data address to what the user typed. Throws `UsageError` if it cannot. */
  setWord(address: number, text: string): void;

  /** Decodes the code at a position; nothing if there is no code there. */
  instructionAt(position: number): Instruction | undefined;
  /** The words of the stack, top first, at most `limit` of them. */
  stack(limit: number): Word[];
  /** Calls in progress. Cheap, since stepping over a call asks after every instruction. */
  readonly depth: number;
  /** Innermost first. The last is the main program's, so there is always one. */
  frames(): Frame[];
  /**
   * Called before a step. The function that it returns is called after the step, and says in plain words what it
   * did: one line, then any details. Without this, or when it says nothing, a step is told by what it changed.
   */
  narrate?(): () => string[];

  /** The large arrays of the machine's state. A checkpoint copies the pages of these that have changed. */
  readonly memories: readonly ArrayBufferView[];
  /** Copies all other state, `steps` too. The function returned puts it back, after the memories have been. */
  save(): () => void;
}

export interface Register {
  readonly name: string;
  /** Unsigned. */
  readonly value: number | bigint;
  readonly bits: number;
  /** How to show it, if hexadecimal would not do: a real, flags, a tagged word. */
  readonly text?: string;
  /**
   * `display`: holds the address of a frame. `top`: holds the top of the stack, above memory, highest first.
   * `stack`: the stack pointer. `minor`: shown only where there is room, or when it changes.
   */
  readonly role?: "display" | "top" | "stack" | "minor";
  /** A `top` register that is empty, or a `display` register that is stale. */
  readonly idle?: boolean;
  /** Its contents explained, for a register that holds a whole word or has fields. */
  readonly word?: Omit<Word, "address" | "size">;
}

export interface Word {
  readonly address: number;
  /** In addressing units. */
  readonly size: number;
  readonly hex: string;
  /** Its value, or a one-line decoding of a control word. */
  readonly text: string;
  /** The manual's name for its tag or kind, on a tagged machine. */
  readonly tag?: string;
  /** Picks its colour. */
  readonly category?: "number" | "boolean" | "reference" | "descriptor" | "control" | "code" | "undefined";
  readonly fields?: readonly BitField[];
}

export interface BitField {
  readonly name: string;
  /** The number of its highest bit. */
  readonly high: number;
  readonly width: number;
  readonly value: string;
  readonly meaning?: string;
}

export interface Instruction {
  readonly position: number;
  /** The code position of the instruction that follows it in memory. */
  readonly next: number;
  readonly hex: string;
  /** As the disassembler writes it. */
  readonly text: string;
  /** From the instruction table: what this kind of instruction does. */
  readonly summary: string;
}

export interface Frame {
  /** Where this activation is: the next instruction in the innermost frame, the call in all others. */
  readonly position: number;
  /** The code position at which it was entered, if known. */
  readonly entry?: number | undefined;
  /** The address of its control word, or the stack pointer at its entry. Chains and display registers point here. */
  readonly base: number;
  /** The address of its first word, if that is not `base`: parameters may lie before the control word. */
  readonly start?: number | undefined;
  /** The return address as the program sees it, on a machine that may keep it in any word. */
  readonly returnTo?: number | undefined;
  /** The `base` of its caller. */
  readonly dynamicLink?: number | undefined;
  /** The `base` of the frame that encloses it in the source. */
  readonly staticLink?: number | undefined;
  readonly level?: number | undefined;
  /** For a frame that has no label or source to name it. */
  readonly name?: string | undefined;
  /** How many calls lie between it and the next frame, in a recursion too deep to record whole. */
  readonly unrecordedCallers?: number | undefined;
}
