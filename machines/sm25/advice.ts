/** The likely cure for a mistake in a module, whether a run or the verifier finds it. */
import { Op, type Row } from "./instructions.js";
import { ADDRESS, BOOLEAN, DESCRIPTOR, INTEGER, NUMBER, REAL, type Tags, UNDEFINED } from "./tags.js";

/** What is pushed first, for the instructions whose operands are easy to swap. */
const PUSHED_FIRST: Partial<Record<Op, string>> = {
  [Op.BT]: "address",
  [Op.BF]: "address",
  [Op.ST]: "address",
  [Op.ARRAY]: "descriptor's address",
  [Op.INDEX]: "descriptor",
  [Op.JS2]: "number of parameters",
};

export const UNSET_HELP = "ALLOC, ARRAY and STEP only reserve words: store a value in each before it is loaded";
export const ADDRESS_PARAMETER_HELP = "LV cannot load an address: use LA and then L";
export const NO_ENDING_HELP = "end the main program with HALT, and every subprogram with RETN";
export const BASE_HELP = [
  "offsets from b0 count bytes from the start of the code; the constants follow its last whole word",
  "offsets from b1 count bytes, 8 a word, and the words must first be reserved with ALLOC",
  "parameters are at -8, -16 and so on, the last one first; locals start at 16 and must first be reserved with ALLOC",
] as const;

/** `found` has the tags of each operand, like `row.takes`. */
export function operandHelp({ opcode, takes }: Row, found: readonly Tags[]): string | undefined {
  const fits = (tags: readonly Tags[]): boolean => takes.every((set, index) => (set & (tags[index] ?? 0)) !== 0);
  const first = PUSHED_FIRST[opcode];
  if (first !== undefined && fits(found.toReversed())) return `push the ${first} first`;

  const at = takes.findLastIndex((set, index) => (set & (found[index] ?? 0)) === 0);
  const [wanted = 0, wrong = 0] = [takes[at], found[at]];
  const is = (set: Tags): boolean => (wrong & ~set) === 0;
  if (is(UNDEFINED)) return "this word was reserved but never set; if it is a result, the function must execute RVAL";
  if (wanted === ADDRESS) return "push an address with LA, where LV would push the value";
  if (is(ADDRESS)) return "load the value first: use LV in place of LA, or L after INDEX";
  if (is(DESCRIPTOR)) return "this is a whole array: pick a word of it with INDEX, and load that with L";
  if (wanted === BOOLEAN && is(NUMBER)) return "a number is no truth value: test it with GT, GE, LT, LE, EQ or NE";
  if (wanted === INTEGER && is(REAL)) return "convert it with ITYPE, or see whether it should have been an integer";
  if (is(BOOLEAN) && opcode === Op.VALPR) return "a boolean cannot be printed: branch on it, and print a string";
  if (is(BOOLEAN) && wanted === NUMBER) return "booleans are compared with XOR, and cannot be used in arithmetic";
  return undefined;
}
