/**
 * What a register machine tells the shared back end: a description of itself, and its instruction selection.
 * Sizes and offsets count the machine's addressing units. The stack grows downwards, and a frame has a fixed size:
 *
 *     arguments passed on the stack      ┐ the bottom of the caller's frame
 *     `reservedSize`                     ┘
 *     return address, if a call pushes it
 *     ──────────────────────────────────   the frame's top: the stack pointer on entry, and what a static link holds
 *     arrays, and variables that nested functions use
 *     return address, if the routine has to save it
 *     saved registers
 *     spilled values
 *     arguments of the calls it makes
 *     ──────────────────────────────────   the stack pointer, `size` below the top
 */
import type { Relation, Routine } from "../../../compiler/polish/items.js";
import type { Constant, ValueType, WordOperator } from "../../../compiler/tac/code.js";
import type { Trap } from "../../../runtime/debug-info.js";
import type { Frame, Processor } from "../../../runtime/processor.js";
import type { LineOrigin } from "../back-end/contract.js";
import type { AssemblyWriter } from "../back-end/writer.js";

/** Where a value lives. A slot's offset is from the stack pointer. Only hardware reals have the type `real`. */
export type Place =
  | { readonly kind: "register"; readonly type: ValueType; readonly name: string }
  | { readonly kind: "slot"; readonly type: ValueType; readonly offset: number };

/** A word constant is signed, and fits in a word. Booleans are 0 and 1. */
export type Input = Place | Constant;

export type Address =
  /** From the stack pointer. */
  | { readonly kind: "frame"; readonly offset: number }
  | { readonly kind: "global"; readonly label: string; readonly offset: number }
  /** The offset is negative for a variable of an enclosing function. */
  | { readonly kind: "pointer"; readonly pointer: Place; readonly offset: number };

export interface JumpTarget {
  readonly label: string;
  /** At most how many calls of the selector lie between, counting each byte of a text as one. */
  readonly distance: number;
}

export interface StackFrame {
  readonly routine: Routine;
  /** The main program is first in the text. It is entered without a call, and never left. */
  readonly isMain: boolean;
  readonly size: number;
  /** Where `enter` must keep the return address, if anywhere. */
  readonly returnAddressOffset: number | undefined;
}

/** A trap whose message can be made more exact by looking at the stopped machine. */
export interface Failure extends Trap {
  readonly detail?: (processor: Processor) => Trap;
}

/** The names are the machine's own; the shared code only hands them back. They may name cells of memory, or pairs. */
export interface RegisterSet {
  /** For the allocator: those that a call may change, and those that it must not. Either list may be empty. */
  readonly temporaries: readonly string[];
  readonly saved: readonly string[];
  /** For the first arguments, and for a result. These are in neither list above, and nor are scratch registers. */
  readonly arguments: readonly string[];
  readonly result: string;
}

export interface RegisterMachine {
  readonly id: string;
  readonly commentMark: string;
  /** Bits in an integer, and in an addressing unit. Addresses and booleans take a word too. */
  readonly wordBits: 16 | 24 | 32;
  readonly unitBits: number;
  readonly bigEndian: boolean;
  /** With `library` the selector never sees a real. Hardware reals are the first `bits` of an IEEE double. */
  readonly reals: "library" | "refused" | { readonly bits: number; readonly registers: RegisterSet };
  /** Whether the selector takes `*`, and whether it takes `/` and `%`. If not, they become calls of the library. */
  readonly multiplies: boolean;
  readonly divides: boolean;
  /** Whether the selector has `print`. */
  readonly prints?: boolean;
  /** The console has only seven bits. */
  readonly asciiOnly?: boolean;

  readonly registers: RegisterSet;
  /**
   * Says that only `call`, `text`, `print`, `putByte` and `getByte` disturb the argument and result registers, so
   * that a value may be computed straight into one.
   */
  readonly computesInPlace?: boolean;
  /** An exception to that: any operation but a `move` may disturb the result register, once it has read its inputs. */
  readonly resultIsScratch?: boolean;
  /**
   * `pushed`: a call pushes one word. `register`: it is kept in the frame of any routine that calls another.
   * `always saved`: it is kept in every frame, so that the selector may call subroutines of its own.
   */
  readonly returnAddress: "pushed" | "register" | "always saved";
  /** Left free at the stack pointer before each call, below the arguments. */
  readonly reservedSize?: number;
  /** How a nested function gets its static link: in a register of its own, or at an offset in the reserved space. */
  readonly staticLink: string | number;
  /** A hardware real lies at a multiple of this, and a frame's size is one. By default, a word. */
  readonly alignment?: number;
  /** The most that all globals together, and any one frame, may take. */
  readonly dataLimit: number;
  readonly frameLimit: number;
  /** On a small machine, a number of instructions that is sure not to fit. */
  readonly codeLimit?: number;
  /** The size of data memory, if it is used as a ring, so that a frame or an array may run past its end. */
  readonly addressesWrapAt?: number;

  /** Turns a name (letters, digits and `_`) into a label that the assembler takes. Clashes are settled afterwards. */
  labelFor?(name: string): string;
  readonly longestLabel?: number;

  /** For the debugger: the top of the frame `frames[index]`. The last frame is the main program's. */
  frameTop(frames: readonly Frame[], index: number, processor: Processor): number;
  /** For the debugger: the bits of a register, if `processor.registers()` does not list it by that name. */
  readRegister?(processor: Processor, name: string, type: ValueType): bigint | undefined;

  createSelector(context: Context): Selector;
}

/** What the shared back end does for a selector. */
export interface Context {
  /** For labels, directives and comments. */
  readonly writer: AssemblyWriter;
  /** Writes an instruction. With no remark of its own it takes the one that the shared code has ready, if any. */
  readonly emit: (text: string, remark?: string, explain?: LineOrigin["explain"]) => void;
  /** Writes an instruction whose fault, of whatever kind, stands for `failure`. */
  readonly emitTrap: (text: string, failure: Failure) => void;
  /** A label after the end of this routine, at which the selector will be asked for that `trap`. */
  readonly trapTarget: (failure: Failure) => JumpTarget;
  /** A label that is new, and like `name` if one is given. Take the labels of your own subroutines from here too. */
  readonly newLabel: (name?: string) => string;
  /** The label of a constant that `finish` will be asked to place. Equal constants share one. */
  readonly textLabel: (text: string) => string;
  readonly constantLabel: (constant: Constant) => string;
}

export interface StaticData {
  /** They must start as zeros. */
  readonly globals: readonly { readonly label: string; readonly size: number }[];
  readonly texts: readonly { readonly label: string; readonly text: string }[];
  readonly constants: readonly { readonly label: string; readonly constant: Constant }[];
}

/**
 * Each method writes the instructions for one operation. Any input may be a register, a slot or a constant, and `to`
 * may be the same place as an input. Nothing may change but `to` and the selector's scratch registers.
 */
export interface Selector {
  /** Whatever precedes the main program's label. */
  start(): void;
  /** Whatever follows the last routine: subroutines of the selector's own, and the data. */
  finish(data: StaticData): void;
  label(name: string): void;

  /** Lowers the stack pointer, traps if the stack is full, and keeps the return address. Arguments must survive. */
  enter(frame: StackFrame): void;
  /** Undoes `enter` and returns. The result register must survive. */
  leave(frame: StackFrame): void;
  /** The arguments are in their places already. */
  call(label: string): void;
  halt(): void;
  /** Stops the machine, by `context.emitTrap`. */
  trap(failure: Failure): void;

  /** Argument, result and static link registers come here too, and must not be disturbed by a move between others. */
  move(to: Place, from: Input): void;
  load(to: Place, address: Address): void;
  store(address: Address, from: Input): void;
  addressOf(to: Place, address: Address): void;

  /**
   * A `checked` result that does not fit is an overflow trap; any other wraps. `/` and `%` trap on a zero divisor.
   * A shift's count is a constant from 1 to `wordBits - 1`: `>>` copies the sign, and `<<` never loses a 1 bit.
   */
  arithmetic(operator: WordOperator, to: Place, left: Input, right: Input, checked: boolean): void;
  /** Signed, and right even where `left - right` would overflow. */
  branch(relation: Relation, left: Input, right: Input, target: JumpTarget): void;
  jump(target: JumpTarget): void;
  /** Sets `to` to 0 or 1. Without this, branches do it. */
  compare?(relation: Relation, to: Place, left: Input, right: Input): void;
  /** Traps unless `0 <= index < length`, with the index still in its place. */
  checkBounds(index: Input, length: number, failure: Failure): void;

  /** Prints the text as UTF-8. */
  text(text: string): void;
  putByte(from: Input): void;
  /** The next byte of input, or -1 at its end. */
  getByte(to: Place): void;
  /** Prints a space and a number, on a machine whose system can. Without this, the library does it. */
  print?(from: Input): void;

  /** For hardware reals, which `move`, `load` and `store` must then take too. */
  readonly reals?: RealSelector;
}

export interface RealSelector {
  arithmetic(operator: "+" | "-" | "*" | "/", to: Place, left: Input, right: Input): void;
  float(to: Place, from: Input): void;
  /** Jumps if the truth of the relation is `when`. No relation holds of a NaN. */
  branch(relation: "<" | "<=" | ">" | ">=", left: Input, right: Input, when: boolean, target: JumpTarget): void;
}
