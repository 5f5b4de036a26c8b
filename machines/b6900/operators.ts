/**
 * Every operator: B6900 System Reference Manual, sections 7 to 10. An effect lists the top of the stack last.
 * x and y are operands; u, v and w any item; ref an IRW or indexed descriptor; a prime marks an updated pointer.
 */
import type { Reference } from "../kit/target.js";
import { hex } from "../kit/bits.js";
import type { Model } from "./model.js";

export type Mode = "primary" | "variant" | "edit" | "vector";

export interface Operator {
  readonly mode: Mode;
  readonly mnemonic: string;
  readonly code: number;
  /**
   * One syllable each, except: `couple` shares 14 bits with the code; `target` and `half` take two syllables; `word`
   * and `pcw` are the next program word; `pad` skips the rest of this word; `rep` is present only in an edit table.
   */
  readonly parameters: readonly string[];
  readonly effect: string;
  readonly summary: string;
  /** The one model that has it, if both do not. */
  readonly only: Model["id"] | undefined;
}

/** `form` is the mnemonic and then the names of its parameters. */
type Row = readonly [code: number, form: string, effect: string, summary: string, only?: Model["id"]];

/** The string operators come in sixes, with these relations in the order of their codes. */
export const RELATIONS = ["LS", "GE", "GT", "LE", "EQ", "NE"] as const;
export type Relation = (typeof RELATIONS)[number];
const SIGNS = { LS: "<", GE: ">=", GT: ">", LE: "<=", EQ: "=", NE: "<>" };

/** Six destructive operators, and eight codes later the six that leave their pointers updated. */
function family(first: number, letter: string, inputs: string, updated: string, summary: string): Row[] {
  return RELATIONS.flatMap((relation, index): Row[] => [
    [first + index, `${letter}${relation}D`, `${inputs} --`, summary.replace("?", SIGNS[relation])],
    [first + index + 8, `${letter}${relation}U`, `${inputs} -- ${updated}`, summary.replace("?", SIGNS[relation])],
  ]);
}

const PRIMARY: readonly Row[] = [
  [0x00, "VALC couple", "-- x", "Value call: follow references from the couple until an operand turns up."],
  [0x40, "NAMC couple", "-- IRW", "Name call: push a reference to the couple."],
  [0x80, "ADD", "x y -- x+y", "Add."],
  [0x81, "SUBT", "x y -- x-y", "Subtract."],
  [0x82, "MULT", "x y -- x*y", "Multiply."],
  [0x83, "DIVD", "x y -- x/y", "Divide, giving a normalised real."],
  [0x84, "IDIV", "x y -- n", "Divide, cutting toward zero to an integer."],
  [0x85, "RDIV", "x y -- r", "The remainder of IDIV, with the sign of x."],
  [0x86, "NTIA", "x -- n", "Cut toward zero to a single integer."],
  [0x87, "NTGR", "x -- n", "Round to a single integer; interrupt if it needs more than 39 bits."],
  [0x88, "LESS", "x y -- b", "1 if x < y, else 0."],
  [0x89, "GREQ", "x y -- b", "1 if x >= y, else 0."],
  [0x8a, "GRTR", "x y -- b", "1 if x > y, else 0."],
  [0x8b, "LSEQ", "x y -- b", "1 if x <= y, else 0."],
  [0x8c, "EQUL", "x y -- b", "1 if x = y, else 0."],
  [0x8d, "NEQL", "x y -- b", "1 if x <> y, else 0."],
  [0x8e, "CHSN", "x -- -x", "Flip the sign bit."],
  [0x8f, "MULX", "x y -- x*y", "Multiply, giving a double."],
  [0x90, "LAND", "v w -- u", "And of all 48 bits."],
  [0x91, "LOR", "v w -- u", "Or of all 48 bits."],
  [0x92, "LNOT", "w -- u", "Flip all 48 bits."],
  [0x93, "LEQV", "v w -- u", "Set each bit in which the two agree."],
  [0x94, "SAME", "v w -- b", "1 if the tags and all the bits agree, else 0."],
  [0x95, "VARI", "--", "Take the next syllable as a variant operator."],
  [0x96, "BSET bit", "w -- u", "Set one bit."],
  [0x97, "DBST", "w bit -- u", "BSET, with the bit number on the stack."],
  [0x98, "FLTR K G L", "v w -- u", "Copy the field w[G:L] into v[K:L]."],
  [0x99, "DFTR", "v K G L w -- u", "FLTR, with its parameters on the stack."],
  [0x9a, "ISOL G L", "w -- n", "Isolate the field w[G:L]."],
  [0x9b, "DISO", "w G L -- n", "ISOL, with its parameters on the stack."],
  [0x9c, "INSR K L", "v w -- u", "Insert the low L bits of w into v[K:L]."],
  [0x9d, "DINS", "v K L w -- u", "INSR, with its parameters on the stack."],
  [0x9e, "BRST bit", "w -- u", "Clear one bit."],
  [0x9f, "DBRS", "w bit -- u", "BRST, with the bit number on the stack."],
  [0xa0, "BRFL target", "b --", "Branch if bit 0 is 0."],
  [0xa1, "BRTR target", "b --", "Branch if bit 0 is 1."],
  [0xa2, "BRUN target", "--", "Branch."],
  [0xa3, "EXIT", "--", "Leave the procedure: drop its frame and restore the caller's display."],
  [0xa4, "STBR target", "ref --", "Step a step index word, and branch once it passes its final value."],
  [0xa5, "NXLN", "array i -- row", "Index, and fetch the descriptor found there."],
  [0xa6, "INDX", "array i -- ref", "Check an index against the array's length, and make a reference to the element."],
  [0xa7, "RETN", "w -- w", "EXIT, carrying one result to the caller's stack."],
  [0xa8, "DBFL", "b dest --", "BRFL to a half-word number or a PCW."],
  [0xa9, "DBTR", "b dest --", "BRTR to a half-word number or a PCW."],
  [0xaa, "DBUN", "dest --", "BRUN to a half-word number or a PCW."],
  [0xab, "ENTR", "--", "Enter the procedure named above the mark: build its RCW and update the display."],
  [0xac, "EVAL", "ref -- ref", "Follow references, and keep the last one."],
  [0xad, "NXLV", "array i -- x", "Index, and fetch the operand found there."],
  [0xae, "MKST", "-- MSCW", "Mark the stack: start the frame of a call."],
  [0xaf, "STFF", "IRW -- SIRW", "Tie a reference to its frame, so that it means the same in any procedure."],
  [0xb0, "ZERO", "-- 0", "Push 0."],
  [0xb1, "ONE", "-- 1", "Push 1."],
  [0xb2, "LT8 byte", "-- n", "Push an 8-bit literal."],
  [0xb3, "LT16 half", "-- n", "Push a 16-bit literal."],
  [0xb4, "PUSH", "--", "Move A and B into memory, where couples can reach them."],
  [0xb5, "DLET", "w --", "Drop the top item."],
  [0xb6, "EXCH", "v w -- w v", "Exchange the top two items."],
  [0xb7, "DUPL", "w -- w w", "Copy the top item."],
  [0xb8, "STOD", "ref x --", "Store, following references. Either item may be on top."],
  [0xb9, "STON", "ref x -- x", "STOD, keeping the value."],
  [0xba, "OVRD", "w ref --", "Overwrite a word, whatever its tag."],
  [0xbb, "OVRN", "w ref -- w", "OVRD, keeping the value."],
  [0xbd, "LOAD", "ref -- w", "Fetch the word that a reference names; a descriptor comes as a copy."],
  [0xbe, "LT48 word", "-- x", "Push the next program word as an operand."],
  [0xbf, "MPCW pcw", "-- PCW", "Push the next program word as a program control word, which declares a procedure."],
  [0xc0, "SCLF n", "x -- y", "Multiply an integer by 10^n."],
  [0xc1, "DSLF", "x n -- y", "SCLF, with n on the stack."],
  [0xc2, "SCRT n", "x -- y", "Divide an integer by 10^n, cutting toward zero."],
  [0xc3, "DSRT", "x n -- y", "SCRT, with n on the stack."],
  [0xc4, "SCRS n", "x -- digits y", "SCRT, keeping the remainder as decimal digits."],
  [0xc5, "DSRS", "x n -- digits y", "SCRS, with n on the stack."],
  [0xc6, "SCRF n", "x -- digits", "The last n decimal digits. The sign goes to EXTF; digits lost set OFFF."],
  [0xc7, "DSRF", "x n -- digits", "SCRF, with n on the stack."],
  [0xc8, "SCRR n", "x -- y", "Divide an integer by 10^n, rounding."],
  [0xc9, "DSRR", "x n -- y", "SCRR, with n on the stack."],
  [0xca, "ICVD", "src len -- n", "Read decimal characters as an integer. TFFF says that it is a single."],
  [0xcb, "ICVU", "src len -- n src'", "ICVD, keeping the pointer."],
  [0xcc, "SNGT", "x -- y", "Cut to a normalised single; or view an array of doubles as singles."],
  [0xcd, "SNGL", "x -- y", "Round to a normalised single."],
  [0xce, "XTND", "x -- y", "Extend to a double; or view an array of singles as doubles."],
  [0xcf, "IMKS", "v w -- MSCW v w", "Mark the stack under the top two items."],
  [0xd0, "TEED", "dst src table --", "Run a table of edit operators."],
  [0xd1, "PACD", "src len -- digits", "Pack the low 4 bits of each character. TFFF says that it is negative."],
  [0xd2, "EXSD", "dst src len --", "Run the one edit operator that follows."],
  [0xd3, "TWSD", "dst src len --", "Copy words."],
  [0xd4, "TWOD", "dst src len --", "Copy words, protected or not."],
  [0xd5, "SISO", "src len -- x", "Gather characters into the low end of an operand."],
  [0xd6, "SXSN", "x -- x", "Copy the sign to EXTF."],
  [0xd7, "ROFF", "-- b", "Push OFFF, and clear it."],
  [0xd8, "TEEU", "dst src table -- dst' src'", "TEED, keeping the pointers."],
  [0xd9, "PACU", "src len -- digits src'", "PACD, keeping the pointer."],
  [0xda, "EXSU", "dst src len -- dst' src'", "EXSD, keeping the pointers."],
  [0xdb, "TWSU", "dst src len -- dst' src'", "TWSD, keeping the pointers."],
  [0xdc, "TWOU", "dst src len -- dst' src'", "TWOD, keeping the pointers."],
  [0xdd, "EXPU", "ptr len -- ptr'", "EXSU, with one pointer as source and destination."],
  [0xde, "RTFF", "-- b", "Push TFFF."],
  [0xdf, "HALT", "--", "End the run."],
  ...family(0xe0, "T", "dst src len ch", "dst' src' left", "Copy while the character ? ch."),
  [0xe6, "TUND", "dst src len --", "Copy characters."],
  [0xe7, "VMOM pad", "incB incA incC ptrB ptrA len ptrC --", "Enter vector mode from the next word on.", "b6900"],
  [0xee, "TUNU", "dst src len -- dst' src'", "TUND, keeping the pointers."],
  [0xef, "VMOS pad", "incB incA incC ptrB ptrA len ptrC --", "Run the next word len times in vector mode.", "b6900"],
  ...family(0xf0, "C", "dst src len", "dst' src'", "Compare strings: TFFF says whether dst ? src."),
  [0xfe, "NOOP", "--", "Do nothing."],
  [0xff, "NVLD", "--", "Raise the programmed operator interrupt."],
];

const VARIANT: readonly Row[] = [
  [0x40, "RCPC", "-- n", "Push the number of operators run since the last RCPC.", "b6900"],
  [0x41, "RUNI", "--", "Light the running lamp, which does nothing here.", "b6900"],
  [0x42, "JOIN", "x y -- z", "Make a double of two words."],
  [0x43, "SPLT", "z -- x y", "Split a double into its two words."],
  [0x44, "IDLE", "--", "Wait for an external interrupt. None can come, so the run ends."],
  [0x45, "SINT", "x --", "Set the interval timer, which does nothing here."],
  [0x46, "EEXI", "--", "Enter normal state."],
  [0x47, "DEXI", "--", "Enter control state."],
  [0x49, "WTOD", "x --", "Set the clock.", "b6900"],
  [0x4a, "SCNI", "code -- w", "Read the scan bus. Not simulated."],
  [0x4b, "SCNO", "w code --", "Write to the scan bus. Not simulated."],
  [0x4c, "CUIO", "descriptor --", "Start an input or output operation. Not simulated.", "b6900"],
  [0x4e, "WHOI", "-- 1", "Push the processor's number."],
  [0x4f, "HEYU", "--", "Interrupt the other processors, of which there are none.", "b6500"],
  [0x85, "OCRX", "i icw -- n", "Check a COBOL subscript against an index control word, and scale it."],
  [0x87, "NTGD", "x -- n", "Round to a double integer."],
  [0x8b, "LOG2", "w -- n", "One more than the number of the highest 1 bit, or 0."],
  [0x8e, "NORM", "x -- y", "Normalise.", "b6900"],
  [0xa7, "RTOD", "-- n", "Push the clock, which ticks once an operator.", "b6900"],
  [0xaf, "MVST", "n --", "Move to another stack. Not simulated."],
  [0xb3, "RCMP", "-- b", "Push CMPF.", "b6900"],
  [0xb4, "STAG", "w t -- u", "Set the tag."],
  [0xb5, "RTAG", "w -- t", "Read the tag."],
  [0xb6, "RSUP", "u v w -- v w u", "Bring the third item to the top."],
  [0xb7, "RSDN", "u v w -- w u v", "Send the top item to third place."],
  [0xb8, "RPRR", "n -- x", "Read processor register n."],
  [0xb9, "SPRR", "n x --", "Set processor register n."],
  [0xba, "RDLK", "w ref -- old", "Exchange with a word of memory."],
  [0xbb, "CBON", "x -- n", "Count the 1 bits."],
  [0xbc, "LODT", "ref -- w", "Fetch a word unchanged, by reference or by address."],
  [0xbd, "LLLU", "key array i -- n", "Find the link that leads to the first list entry not below the key, or -1."],
  [0xbe, "SRCH", "key mask array -- n", "Find the last word that equals the key under the mask, or -1."],
  [0xd0, "USND", "dst digits len --", "UABD, marking the sign from EXTF."],
  [0xd1, "UABD", "dst digits len --", "Unpack decimal digits into characters."],
  [0xd2, "TWFD", "dst src len set --", "Copy while the character is not in the set."],
  [0xd3, "TWTD", "dst src len set --", "Copy while the character is in the set."],
  [0xd4, "SWFD", "src len set --", "Skip while the character is not in the set."],
  [0xd5, "SWTD", "src len set --", "Skip while the character is in the set."],
  [0xd7, "TRNS", "dst src len table -- dst' src'", "Copy through a translation table."],
  [0xd8, "USNU", "dst digits len -- dst'", "USND, keeping the pointer."],
  [0xd9, "UABU", "dst digits len -- dst'", "UABD, keeping the pointer."],
  [0xda, "TWFU", "dst src len set -- dst' src' left", "TWFD, keeping the pointers."],
  [0xdb, "TWTU", "dst src len set -- dst' src' left", "TWTD, keeping the pointers."],
  [0xdc, "SWFU", "src len set -- src' left", "SWFD, keeping the pointer."],
  [0xdd, "SWTU", "src len set -- src' left", "SWTD, keeping the pointer."],
  ...family(0xf0, "S", "src len ch", "src' left", "Skip while the character ? ch."),
];

const EDIT: readonly Row[] = [
  [0xd0, "MINS rep c", "", "Move digits, writing c for leading zeros."],
  [0xd1, "MFLT rep c minus plus", "", "MINS, with a sign before the first digit that counts."],
  [0xd2, "SFSC rep", "", "Skip forward in the source."],
  [0xd3, "SRSC rep", "", "Skip back in the source."],
  [0xd4, "RSTF", "", "Clear FLTF: zeros are leading zeros again."],
  [0xd5, "ENDF minus plus", "", "Write the sign if MFLT has not, and clear FLTF."],
  [0xd6, "MVNU rep", "", "Move digits."],
  [0xd7, "MCHR rep", "", "Move characters."],
  [0xd8, "INOP", "", "Overpunch a minus on the next character if EXTF is set, and pass it."],
  [0xd9, "INSG minus plus", "", "Write the sign."],
  [0xda, "SFDC rep", "", "Skip forward in the destination."],
  [0xdb, "SRDC rep", "", "Skip back in the destination."],
  [0xdc, "INSU rep c", "", "Write c."],
  [0xdd, "INSC rep c0 c1", "", "Write c1 if FLTF is set, else c0."],
  [0xde, "ENDE", "", "End the table."],
];

/** For each of the three pointers, an operator that leaves it alone and one that then advances it. */
function vectorFamily(first: number, stem: string, effect: string, action: string): Row[] {
  return ["A", "B", "C"].flatMap((pointer, index): Row[] => [
    [first + 2 * index, stem + pointer, effect, `${action} at pointer ${pointer}.`],
    [first + 2 * index + 1, `${stem}${pointer}I`, effect, `${action} at pointer ${pointer}, and advance it.`],
  ]);
}

const VECTOR: readonly Row[] = [
  [0x00, "FTCH couple", "-- x", "Fetch the operand at the couple."],
  [0x40, "STOR couple", "x --", "Store at the couple."],
  ...vectorFamily(0xe0, "LD", "-- x", "Fetch the single"),
  [0xe6, "VMEX", "--", "Leave vector mode."],
  ...vectorFamily(0xe8, "DL", "-- x", "Fetch the double"),
  [0xee, "VEBR target", "--", "Count down the length; when none is left, leave vector mode and branch."],
  ...vectorFamily(0xf0, "ST", "x --", "Store a single"),
  ...vectorFamily(0xf8, "DS", "x --", "Store a double"),
];

function inMode(mode: Mode, rows: readonly Row[], model?: Model["id"]): Operator[] {
  return rows
    .map(([code, form, effect, summary, only = model]) => {
      const [mnemonic = "", ...parameters] = form.split(" ");
      return { mode, mnemonic, code, parameters, effect, summary, only };
    })
    .sort((a, b) => a.code - b.code);
}

export const OPERATORS: readonly Operator[] = [
  ...inMode("primary", PRIMARY),
  ...inMode("variant", VARIANT),
  ...inMode("edit", EDIT),
  ...inMode("vector", VECTOR, "b6900"),
];

export const BY_MNEMONIC: ReadonlyMap<string, Operator> = new Map(OPERATORS.map((row) => [row.mnemonic, row]));
export const VARI = 0x95;
export const NOOP = 0xfe;
export const NVLD = 0xff;

/** NOOP, HALT and NVLD mean the same after VARI and in an edit table. */
export const isUniversal = ({ mnemonic }: Operator): boolean => ["NOOP", "HALT", "NVLD"].includes(mnemonic);
/** The syllable after one of these is an edit operator. */
export const takesEditOperator = ({ mnemonic }: Operator): boolean => ["EXSD", "EXSU", "EXPU"].includes(mnemonic);
export const hasOperator = (model: Model, { only }: Operator): boolean => only === undefined || only === model.id;

const BY_CODE: Record<Mode, (Operator | undefined)[]> = { primary: [], variant: [], edit: [], vector: [] };
for (const row of OPERATORS) {
  const codes = row.parameters[0] === "couple" ? 64 : 1;
  for (let code = row.code; code < row.code + codes; code++) {
    BY_CODE[row.mode][code] = row;
    if (isUniversal(row)) BY_CODE.variant[code] = BY_CODE.edit[code] = BY_CODE.vector[code] = row;
    if (row.mode === "primary" && code >= 0x80 && code < 0xe0) BY_CODE.vector[code] = row;
  }
}

export function operatorFor(model: Model, mode: Mode, code: number): Operator | undefined {
  const row = BY_CODE[mode][code];
  return row !== undefined && hasOperator(model, row) ? row : undefined;
}

export function reference(model: Model): Reference {
  const rows = OPERATORS.filter((row) => hasOperator(model, row)).map((row) => [
    [row.mnemonic, row.parameters.filter((name) => name !== "pad").join(", ")].join(" ").trim(),
    row.mode,
    ((row.mode === "variant" ? "95" : "") + hex(row.code, 2)).toUpperCase(),
    row.effect,
    row.summary,
  ]);
  return { columns: ["Operator", "Mode", "Code", "Stack", "What it does"], rows };
}
