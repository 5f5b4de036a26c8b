/** The instruction table: section 3 of "The Simplified Instructional Computer (SIC)". */
import { hex } from "../kit/bits.js";
import type { Reference } from "../kit/target.js";

export interface Model {
  readonly id: "sic" | "sicxe";
  readonly xe: boolean;
  readonly memoryBytes: number;
}

export const SIC: Model = { id: "sic", xe: false, memoryBytes: 1 << 15 };
export const SIC_XE: Model = { id: "sicxe", xe: true, memoryBytes: 1 << 20 };

/** The machine has no stack. Compiled programs keep one that grows down from here, with B as its pointer. */
export const STACK_TOP = SIC_XE.memoryBytes - 1;

// prettier-ignore
export enum Register { A, X, L, B, S, T, F, PC = 8, SW }

/** The values of SW. */
export enum Condition {
  Equal = 0x00,
  Less = 0x40,
  Greater = 0x80,
}

/** The six bits that name an operation: the manual's opcode divided by four. */
// prettier-ignore
export enum Op {
  LDA, LDX, LDL, STA, STX, STL, ADD, SUB, MUL, DIV, COMP, TIX, JEQ, JGT, JLT, J,
  AND, OR, JSUB, RSUB, LDCH, STCH, ADDF, SUBF, MULF, DIVF, LDB, LDS, LDF, LDT, STB, STS,
  STF, STT, COMPF, ADDR = 36, SUBR, MULR, DIVR, COMPR, SHIFTL, SHIFTR, RMO, SVC, CLEAR, TIXR,
  FLOAT = 48, FIX, NORM, LPS = 52, STI, RD, WD, TD, STSW = 58, SSK, SIO, HIO, TIO,
}

export interface Row {
  readonly mnemonic: string;
  readonly op: Op;
  /** 3 stands for formats 3 and 4, and for the SIC format. */
  readonly format: 1 | 2 | 3;
  readonly operands: "" | "m" | "r1" | "r1,r2" | "r1,n" | "n";
  readonly xeOnly: boolean;
  readonly summary: string;
}

function row(op: Op, format: Row["format"], operands: Row["operands"], on: "SIC" | "XE", summary: string): Row {
  return { mnemonic: Op[op], op, format, operands, xeOnly: on === "XE", summary };
}

// prettier-ignore
export const INSTRUCTIONS: readonly Row[] = [
  row(Op.ADD,    3, "m",     "SIC", "Add a word to A."),
  row(Op.ADDF,   3, "m",     "XE",  "Add a float to F."),
  row(Op.ADDR,   2, "r1,r2", "XE",  "Add r1 to r2."),
  row(Op.AND,    3, "m",     "SIC", "Keep the bits of A that are set in a word."),
  row(Op.CLEAR,  2, "r1",    "XE",  "Set r1 to zero."),
  row(Op.COMP,   3, "m",     "SIC", "Compare A with a word."),
  row(Op.COMPF,  3, "m",     "XE",  "Compare F with a float."),
  row(Op.COMPR,  2, "r1,r2", "XE",  "Compare r1 with r2."),
  row(Op.DIV,    3, "m",     "SIC", "Divide A by a word, truncating towards zero."),
  row(Op.DIVF,   3, "m",     "XE",  "Divide F by a float."),
  row(Op.DIVR,   2, "r1,r2", "XE",  "Divide r2 by r1, truncating towards zero."),
  row(Op.FIX,    1, "",      "XE",  "Put the whole part of F into A."),
  row(Op.FLOAT,  1, "",      "XE",  "Put A into F as a float."),
  row(Op.HIO,    1, "",      "XE",  "Halt a channel. Privileged, so it faults."),
  row(Op.J,      3, "m",     "SIC", "Jump."),
  row(Op.JEQ,    3, "m",     "SIC", "Jump if the last comparison found equal."),
  row(Op.JGT,    3, "m",     "SIC", "Jump if the last comparison found greater."),
  row(Op.JLT,    3, "m",     "SIC", "Jump if the last comparison found less."),
  row(Op.JSUB,   3, "m",     "SIC", "Put the return address into L and jump."),
  row(Op.LDA,    3, "m",     "SIC", "Load A."),
  row(Op.LDB,    3, "m",     "XE",  "Load B."),
  row(Op.LDCH,   3, "m",     "SIC", "Load the low byte of A, keeping the other two."),
  row(Op.LDF,    3, "m",     "XE",  "Load F from six bytes."),
  row(Op.LDL,    3, "m",     "SIC", "Load L."),
  row(Op.LDS,    3, "m",     "XE",  "Load S."),
  row(Op.LDT,    3, "m",     "XE",  "Load T."),
  row(Op.LDX,    3, "m",     "SIC", "Load X."),
  row(Op.LPS,    3, "m",     "XE",  "Load the processor status. Privileged, so it faults."),
  row(Op.MUL,    3, "m",     "SIC", "Multiply A by a word."),
  row(Op.MULF,   3, "m",     "XE",  "Multiply F by a float."),
  row(Op.MULR,   2, "r1,r2", "XE",  "Multiply r2 by r1."),
  row(Op.NORM,   1, "",      "XE",  "Normalise F, which it always is already."),
  row(Op.OR,     3, "m",     "SIC", "Set the bits of A that are set in a word."),
  row(Op.RD,     3, "m",     "SIC", "Read the low byte of A from the device that a byte names."),
  row(Op.RMO,    2, "r1,r2", "XE",  "Copy r1 into r2."),
  row(Op.RSUB,   3, "",      "SIC", "Return to the address in L; halt if that is 0."),
  row(Op.SHIFTL, 2, "r1,n",  "XE",  "Rotate r1 left by n bits."),
  row(Op.SHIFTR, 2, "r1,n",  "XE",  "Shift r1 right by n bits, copying the sign."),
  row(Op.SIO,    1, "",      "XE",  "Start a channel. Privileged, so it faults."),
  row(Op.SSK,    3, "m",     "XE",  "Set a storage key. Privileged, so it faults."),
  row(Op.STA,    3, "m",     "SIC", "Store A."),
  row(Op.STB,    3, "m",     "XE",  "Store B."),
  row(Op.STCH,   3, "m",     "SIC", "Store the low byte of A."),
  row(Op.STF,    3, "m",     "XE",  "Store F in six bytes."),
  row(Op.STI,    3, "m",     "XE",  "Set the interval timer. Privileged, so it faults."),
  row(Op.STL,    3, "m",     "SIC", "Store L."),
  row(Op.STS,    3, "m",     "XE",  "Store S."),
  row(Op.STSW,   3, "m",     "SIC", "Store SW."),
  row(Op.STT,    3, "m",     "XE",  "Store T."),
  row(Op.STX,    3, "m",     "SIC", "Store X."),
  row(Op.SUB,    3, "m",     "SIC", "Subtract a word from A."),
  row(Op.SUBF,   3, "m",     "XE",  "Subtract a float from F."),
  row(Op.SUBR,   2, "r1,r2", "XE",  "Subtract r1 from r2."),
  row(Op.SVC,    2, "n",     "XE",  "Call the supervisor. There is none, so it faults."),
  row(Op.TD,     3, "m",     "SIC", "Test the device that a byte names: less means ready."),
  row(Op.TIO,    1, "",      "XE",  "Test a channel. Privileged, so it faults."),
  row(Op.TIX,    3, "m",     "SIC", "Add 1 to X and compare it with a word."),
  row(Op.TIXR,   2, "r1",    "XE",  "Add 1 to X and compare it with r1."),
  row(Op.WD,     3, "m",     "SIC", "Write the low byte of A to the device that a byte names."),
];

const BY_OP = new Map<number, Row>(INSTRUCTIONS.map((each) => [each.op, each]));

/** The instruction that a first byte starts. Only the XE's formats 3 and 4 use its two low bits. */
export function rowOf(model: Model, byte: number): Row | undefined {
  const found = BY_OP.get(byte >> 2);
  if (found === undefined || (found.xeOnly && !model.xe)) return undefined;
  return (byte & 3) === 0 || (model.xe && found.format === 3) ? found : undefined;
}

export function reference(model: Model): Reference {
  return {
    columns: ["Instruction", "Opcode", "Format", "Machine", "Effect"],
    rows: INSTRUCTIONS.filter(({ xeOnly }) => model.xe || !xeOnly).map((each) => [
      `${each.mnemonic} ${each.operands}`.trimEnd(),
      hex(each.op * 4, 2).toUpperCase(),
      each.format === 3 ? "3/4" : String(each.format),
      each.xeOnly ? "XE" : "both",
      each.summary,
    ]),
  };
}
