/** The SMite Virtual Machine, section 3 and table 5. */
import { hex } from "../kit/bits.js";
import type { Reference } from "../kit/target.js";

export interface Row {
  readonly mnemonic: string;
  readonly opcode: number;
  /** The items that it needs, and those that it leaves in their place, top last. */
  readonly before: readonly string[];
  readonly after: readonly string[];
  readonly summary: string;
}

export const OPCODE_BITS = 6;

const TABLE: readonly (readonly [mnemonic: string, effect: string, summary: string])[] = [
  ["NEXT", "--", "Fetch the word at PC into I."],
  ["BRANCH", "address --", "Go to the address. This is also how a subroutine returns."],
  ["BRANCHZ", "flag address --", "Go to the address if the flag is 0."],
  ["CALL", "address -- return", "Go to the address, leaving the address of the next opcode word."],
  ["POP", "x --", "Drop the top item."],
  ["DUP", "u -- x", "Copy the item that lies u places below the top."],
  ["SWAP", "u --", "Exchange the top item with the one u places below it."],
  ["LIT", "-- n", "Push the next literal word."],
  ["LIT_PC_REL", "-- address", "Push the next literal word plus its own address."],
  ["NOT", "x -- y", "Invert every bit."],
  ["AND", "x y -- z", "Keep the bits that are set in both."],
  ["OR", "x y -- z", "Keep the bits that are set in either."],
  ["XOR", "x y -- z", "Keep the bits that are set in just one."],
  ["LSHIFT", "x u -- y", "Shift left by u bits."],
  ["RSHIFT", "x u -- y", "Shift right by u bits, bringing in zeros."],
  ["ARSHIFT", "x u -- y", "Shift right by u bits, bringing in copies of the sign."],
  ["EQ", "x y -- flag", "Give 1 if the two are equal, else 0."],
  ["LT", "a b -- flag", "Give 1 if a is less than b as signed numbers, else 0."],
  ["ULT", "a b -- flag", "Give 1 if a is less than b as unsigned numbers, else 0."],
  ["NEGATE", "n -- -n", "Change the sign."],
  ["ADD", "a b -- a+b", "Add, wrapping around."],
  ["MUL", "a b -- a*b", "Multiply, wrapping around."],
  ["DIVMOD", "a b -- quotient remainder", "Divide signed numbers, rounding toward zero."],
  ["UDIVMOD", "a b -- quotient remainder", "Divide unsigned numbers."],
  ["LOAD", "address -- x", "Read the word at an aligned address."],
  ["STORE", "x address --", "Write a word to an aligned address."],
  ["LOADB", "address -- byte", "Read one byte."],
  ["STOREB", "byte address --", "Write the low 8 bits."],
  ["GET_STACK_DEPTH", "-- u", "Push the number of items that were on the stack."],
  ["SET_STACK_DEPTH", "u --", "Make the stack u items deep."],
  ["EXT", "function library --", "Call a routine of the host, which may take and leave more items."],
  ["HALT", "--", "Stop, with code 128."],
];

/** In opcode order. */
export const INSTRUCTIONS: readonly Row[] = TABLE.map(([mnemonic, effect, summary], opcode) => {
  const [before = [], after = []] = effect.split("--").map((side) => side.match(/\S+/g) ?? []);
  return { mnemonic, opcode, before, after, summary };
});

export const BY_MNEMONIC: ReadonlyMap<string, Row> = new Map(INSTRUCTIONS.map((row) => [row.mnemonic, row]));

export const NEXT = 0x00;
export const BRANCH = 0x01;
export const BRANCHZ = 0x02;
export const CALL = 0x03;
export const LIT = 0x07;
export const LIT_PC_REL = 0x08;
export const HALT = 0x1f;

export function takesLiteral(opcode: number): boolean {
  return opcode === LIT || opcode === LIT_PC_REL;
}

/** A fetch needs the rest of I to be zero, so nothing may follow these in their word. */
export function closesWord(opcode: number): boolean {
  return opcode <= CALL || opcode === HALT;
}

export function reference(): Reference {
  return {
    columns: ["Opcode", "Instruction", "Stack", "What it does"],
    rows: INSTRUCTIONS.map(({ opcode, mnemonic, before, after, summary }) => [
      `0x${hex(opcode, 2)}`,
      takesLiteral(opcode) ? `${mnemonic} value` : mnemonic,
      [...before, "--", ...after].join(" "),
      summary,
    ]),
  };
}
