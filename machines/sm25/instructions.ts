/** SM25 Architecture, "The Instruction Set". */
import { toBigEndian } from "../kit/bits.js";
import type { Reference } from "../kit/target.js";
import { ADDRESS, ANY, BOOLEAN, DESCRIPTOR, INTEGER, NUMBER, type Tags, VALUE } from "./tags.js";

// prettier-ignore
export enum Op {
  HALT = 0, NOOP, TRAP, ZERO, FALSE, TRUE,
  TYPE = 7, ITYPE, FTYPE,
  ADD = 11, SUB, MUL, DIV, REM, POW, CHS, ABS,
  GT = 21, GE, LT, LE, EQ, NE,
  AND = 31, OR, XOR, NOT, BT, BF, BR,
  L = 40, LB, LH, ST,
  STEP = 51, ALLOC, ARRAY, INDEX, SIZE, DUP,
  READF = 60, READI, VALPR, STRPR, CHRPR, NEWLN, SPACE,
  RVAL = 70, RETN, JS2,
  LV0 = 80, LV1, LV2,
  LA0 = 90, LA1, LA2,
  /** In decoded code, where no instruction can be fetched. */
  NONE = 255,
}

export interface Row {
  readonly opcode: Op;
  readonly mnemonic: string;
  /** The bytes that follow the opcode: signed, high byte first. */
  readonly operandBytes: number;
  /** The tags that each popped word may have, the top of the stack last. */
  readonly takes: readonly Tags[];
  readonly effect: string;
  readonly summary: string;
}

function row(opcode: Op, takes: readonly Tags[], effect: string, summary: string, operandBytes = 0): Row {
  return { opcode, mnemonic: opcode === Op.NOOP ? "NO-OP" : Op[opcode], operandBytes, takes, effect, summary };
}

export const INSTRUCTIONS: readonly Row[] = [
  row(Op.HALT, [], "--", "Stop the program."),
  row(Op.NOOP, [], "--", "Do nothing."),
  row(Op.TRAP, [], "--", "Abort the program with a fault."),
  row(Op.ZERO, [], "-- 0", "Push the integer zero."),
  row(Op.FALSE, [], "-- false", "Push false."),
  row(Op.TRUE, [], "-- true", "Push true."),
  row(Op.TYPE, [NUMBER], "a -- b", "Convert an integer to a real, or a real to an integer."),
  row(Op.ITYPE, [NUMBER], "a -- integer", "Convert a number to an integer, cutting toward zero."),
  row(Op.FTYPE, [NUMBER], "a -- real", "Convert a number to a real."),
  row(Op.ADD, [NUMBER, NUMBER], "a b -- a+b", "Add two numbers."),
  row(Op.SUB, [NUMBER, NUMBER], "a b -- a-b", "Subtract the top number from the one under it."),
  row(Op.MUL, [NUMBER, NUMBER], "a b -- a*b", "Multiply two numbers."),
  row(Op.DIV, [NUMBER, NUMBER], "a b -- a/b", "Divide; with two integers, cut toward zero."),
  row(Op.REM, [INTEGER, INTEGER], "a b -- a%b", "Take the remainder, which has the dividend's sign."),
  row(Op.POW, [NUMBER, INTEGER], "a n -- a^n", "Raise a number to a power that is not negative."),
  row(Op.CHS, [NUMBER], "a -- -a", "Change a number's sign."),
  row(Op.ABS, [NUMBER], "a -- magnitude", "Drop a number's sign."),
  row(Op.GT, [NUMBER], "a -- a>0", "Test whether a number is above zero."),
  row(Op.GE, [NUMBER], "a -- a>=0", "Test whether a number is zero or above."),
  row(Op.LT, [NUMBER], "a -- a<0", "Test whether a number is below zero."),
  row(Op.LE, [NUMBER], "a -- a<=0", "Test whether a number is zero or below."),
  row(Op.EQ, [NUMBER], "a -- a==0", "Test whether a number is nearer to zero than 0.000001."),
  row(Op.NE, [NUMBER], "a -- a!=0", "Test whether a number is further from zero than 0.000001."),
  row(Op.AND, [BOOLEAN, BOOLEAN], "p q -- r", "Test whether both booleans are true."),
  row(Op.OR, [BOOLEAN, BOOLEAN], "p q -- r", "Test whether either boolean is true."),
  row(Op.XOR, [BOOLEAN, BOOLEAN], "p q -- r", "Test whether two booleans differ."),
  row(Op.NOT, [BOOLEAN], "p -- q", "Negate a boolean."),
  row(Op.BT, [ADDRESS, BOOLEAN], "address p --", "Branch if the boolean is true."),
  row(Op.BF, [ADDRESS, BOOLEAN], "address p --", "Branch if the boolean is false."),
  row(Op.BR, [ADDRESS], "address --", "Branch."),
  row(Op.L, [ADDRESS], "address -- value", "Load the word at an address."),
  row(Op.LB, [], "-- n", "Push the 8-bit integer that follows.", 1),
  row(Op.LH, [], "-- n", "Push the 16-bit integer that follows.", 2),
  row(Op.ST, [ADDRESS, VALUE], "address value --", "Store a value at an address."),
  row(Op.STEP, [], "-- undefined", "Reserve one word."),
  row(Op.ALLOC, [INTEGER], "n -- words", "Reserve n words."),
  row(Op.ARRAY, [ADDRESS, INTEGER], "address n -- words", "Reserve n words and store their descriptor."),
  row(Op.INDEX, [DESCRIPTOR, INTEGER], "descriptor i -- address", "Check an index and find that word of an array."),
  row(Op.SIZE, [DESCRIPTOR], "descriptor -- n", "Count the words of an array."),
  row(Op.DUP, [ANY], "a -- a a", "Copy the top word."),
  row(Op.READF, [], "-- real", "Read the next number of the input as a real."),
  row(Op.READI, [], "-- integer", "Read the next number of the input as an integer."),
  row(Op.VALPR, [NUMBER], "a --", "Print a space and a number."),
  row(Op.STRPR, [ADDRESS], "address --", "Print the string at an address."),
  row(Op.CHRPR, [ADDRESS], "address --", "Print the character at an address."),
  row(Op.NEWLN, [], "--", "End the line of output."),
  row(Op.SPACE, [], "--", "Print a space."),
  row(Op.RVAL, [VALUE], "value --", "Store a function's result in the word below its parameters."),
  row(Op.RETN, [], "frame --", "Pop the call frame and its parameters, and return."),
  row(Op.JS2, [INTEGER, ADDRESS], "n address -- MSCW n", "Call a subprogram that has n parameters."),
  row(Op.LV0, [], "-- value", "Push the constant at b0 + offset.", 4),
  row(Op.LV1, [], "-- value", "Push the global at b1 + offset.", 4),
  row(Op.LV2, [], "-- value", "Push the parameter or local at b2 + offset.", 4),
  row(Op.LA0, [], "-- address", "Push the address b0 + offset, of code or a constant.", 4),
  row(Op.LA1, [], "-- address", "Push the address b1 + offset, of a global.", 4),
  row(Op.LA2, [], "-- address", "Push the address b2 + offset, of a parameter or local.", 4),
];

export const BY_OPCODE: ReadonlyMap<number, Row> = new Map(INSTRUCTIONS.map((each) => [each.opcode, each]));

export interface Decoded {
  readonly row: Row;
  readonly operand: number;
  /** In bytes. */
  readonly size: number;
}

export function encode({ opcode, operandBytes }: Row, operand: number): number[] {
  return [opcode, ...toBigEndian(operand, operandBytes)];
}

/** Nothing for an unknown opcode, or an operand cut short. "Bytes" outside 0 to 255 are summed as they stand. */
export function decode(code: readonly number[], offset: number): Decoded | undefined {
  const found = BY_OPCODE.get(code[offset] ?? -1);
  if (found === undefined || offset + found.operandBytes >= code.length) return undefined;
  let operand = 0;
  for (let index = 1; index <= found.operandBytes; index++) operand = (256 * operand + code[offset + index]!) | 0;
  const range = 256 ** found.operandBytes;
  return { row: found, operand: operand >= range / 2 ? operand - range : operand, size: 1 + found.operandBytes };
}

export function showInstruction({ row: { mnemonic, operandBytes }, operand }: Decoded, label?: string): string {
  return operandBytes === 0 ? mnemonic : `${mnemonic} ${label ?? operand}`;
}

export function reference(): Reference {
  const operands = ["", " n", " n", "", " offset"];
  return {
    columns: ["Opcode", "Instruction", "Stack", "Meaning"],
    rows: INSTRUCTIONS.map(({ opcode, mnemonic, operandBytes, effect, summary }) => [
      String(opcode),
      `\`${mnemonic}${operands[operandBytes] ?? ""}\``,
      `\`${effect}\``,
      summary,
    ]),
  };
}
