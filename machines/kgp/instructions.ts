/** The instruction table: "Instruction Format Encoding", "OPCODE Description" and "Control Unit" in the manual. */
import type { Reference } from "../kit/target.js";

export const SP = 31;
/** Words in each of the two memories. */
export const MEMORY_WORDS = 1 << 20;
/** The data address of the console, as a signed word. */
export const CONSOLE = -1;

// prettier-ignore
export enum Opcode {
  ADD, ADDI, SUB, SUBI, AND, ANDI, OR, ORI, XOR, XORI, NOT, NOTI, SLA, SLAI, SRA, SRAI, SRL, SRLI,
  LD, ST, LDSP, STSP, BR, BMI, BPL, BZ, PUSH, POP, CALL, RET, MOVE, HALT, NOP,
}

/** Each way of writing operands, with the encoding that it takes. */
export const FORMS = {
  registers: { operands: "rd,rs,rt", type: "R" },
  immediate: { operands: "rs,#k", type: "I2" },
  memory: { operands: "rt,k(rs)", type: "I1" },
  pointer: { operands: "SP,k(rs)", type: "I1" },
  move: { operands: "rt,rs", type: "I1" },
  branch: { operands: "rs,target", type: "I2" },
  stack: { operands: "rs", type: "I2" },
  jump: { operands: "target", type: "J" },
  bare: { operands: "", type: "J" },
} as const;

/** The control unit's outputs, in the order of the manual's table. */
export const SIGNALS = ["ALUop", "ALUsource", "WriteReg", "MemWrite", "MemRW", "Res", "Branch", "St"] as const;

export interface Row {
  readonly mnemonic: string;
  readonly opcode: Opcode;
  readonly form: keyof typeof FORMS;
  /** The bits of each of `SIGNALS`, with blanks between. */
  readonly signals: string;
  readonly summary: string;
}

function row(opcode: Opcode, mnemonic: string, form: Row["form"], signals: string, summary: string): Row {
  return { opcode, mnemonic, form, signals, summary };
}

/** In opcode order. */
// prettier-ignore
export const INSTRUCTIONS: readonly Row[] = [
  row(Opcode.ADD,  "ADD",  "registers", "0000 00 01 0 0 10 000 000", "Add rs and rt into rd."),
  row(Opcode.ADDI, "ADDI", "immediate", "0000 10 11 0 0 10 000 000", "Add k to rs."),
  row(Opcode.SUB,  "SUB",  "registers", "0001 00 01 0 0 10 000 000", "Put rs minus rt into rd."),
  row(Opcode.SUBI, "SUBI", "immediate", "0001 10 11 0 0 10 000 000", "Subtract k from rs."),
  row(Opcode.AND,  "AND",  "registers", "0010 00 01 0 0 10 000 000", "Put the bitwise and of rs and rt into rd."),
  row(Opcode.ANDI, "ANDI", "immediate", "0010 10 11 0 0 10 000 000", "Keep the bits of rs that are set in k."),
  row(Opcode.OR,   "OR",   "registers", "0011 00 01 0 0 10 000 000", "Put the bitwise or of rs and rt into rd."),
  row(Opcode.ORI,  "ORI",  "immediate", "0011 10 11 0 0 10 000 000", "Set the bits of rs that are set in k."),
  row(Opcode.XOR,  "XOR",  "registers", "0100 00 01 0 0 10 000 000", "Put the exclusive or of rs and rt into rd."),
  row(Opcode.XORI, "XORI", "immediate", "0100 10 11 0 0 10 000 000", "Flip the bits of rs that are set in k."),
  row(Opcode.NOT,  "NOT",  "registers", "0101 00 01 0 0 10 000 000", "Put the complement of rs into rd; rt is ignored."),
  row(Opcode.NOTI, "NOTI", "immediate", "0101 10 11 0 0 10 000 000", "Complement rs; k is ignored."),
  row(Opcode.SLA,  "SLA",  "registers", "0110 00 01 0 0 10 000 000", "Put rs into rd, one place left if rt is odd; the sign bit stays."),
  row(Opcode.SLAI, "SLAI", "immediate", "0110 10 11 0 0 10 000 000", "Shift rs one place left if k is odd; the sign bit stays."),
  row(Opcode.SRA,  "SRA",  "registers", "0111 00 01 0 0 10 000 000", "Put rs into rd, one place right if rt is odd, copying the sign."),
  row(Opcode.SRAI, "SRAI", "immediate", "0111 10 11 0 0 10 000 000", "Shift rs one place right if k is odd, copying the sign."),
  row(Opcode.SRL,  "SRL",  "registers", "1000 00 01 0 0 10 000 000", "Put rs into rd, one place right if rt is odd, bringing in 0."),
  row(Opcode.SRLI, "SRLI", "immediate", "1000 10 11 0 0 10 000 000", "Shift rs one place right if k is odd, bringing in 0."),
  row(Opcode.LD,   "LD",   "memory",    "0000 01 10 0 1 11 000 000", "Load rt from the data word at rs + k."),
  row(Opcode.ST,   "ST",   "memory",    "0000 01 00 1 1 01 000 000", "Store rt in the data word at rs + k."),
  row(Opcode.LDSP, "LDSP", "pointer",   "0000 10 10 0 1 11 000 000", "Load SP from the data word at rs + k."),
  row(Opcode.STSP, "STSP", "pointer",   "0000 10 00 1 1 00 000 000", "Store SP in the data word at rs + k."),
  row(Opcode.BR,   "BR",   "jump",      "0000 10 00 0 0 10 001 000", "Branch always."),
  row(Opcode.BMI,  "BMI",  "branch",    "0000 10 00 0 0 10 010 000", "Branch if rs is below zero."),
  row(Opcode.BPL,  "BPL",  "branch",    "0000 10 00 0 0 10 011 000", "Branch if rs is above zero."),
  // The manual's table gives BZ an ALUsource of 00; its worked example has 10.
  row(Opcode.BZ,   "BZ",   "branch",    "0000 10 00 0 0 10 100 000", "Branch if rs is zero."),
  row(Opcode.PUSH, "PUSH", "stack",     "0000 01 10 0 0 01 000 001", "Lower SP by one word and store rs there."),
  row(Opcode.POP,  "POP",  "stack",     "0000 10 11 0 1 11 000 010", "Load rs from the word at SP and raise SP by one."),
  row(Opcode.CALL, "CALL", "jump",      "0000 11 00 1 1 00 000 011", "Push the next instruction's address and branch."),
  row(Opcode.RET,  "RET",  "bare",      "0000 11 00 0 1 00 000 100", "Pop an address and go there."),
  row(Opcode.MOVE, "MOVE", "move",      "0000 00 10 0 0 01 000 000", "Copy rs into rt."),
  row(Opcode.HALT, "HALT", "bare",      "0000 11 00 0 0 00 000 000", "Stop."),
  row(Opcode.NOP,  "NOP",  "bare",      "0000 11 00 0 0 00 000 000", "Do nothing."),
];

/** The fields that an instruction's form does not use are 0. */
export interface Fields {
  readonly row: Row;
  readonly rs: number;
  readonly rt: number;
  readonly rd: number;
  readonly k: number;
}

/** The bits of `k` that the machine reads. BR is written with all 26, but only 21 are wired up. */
export function immediateBits({ opcode, form }: Row): number {
  return opcode === Opcode.BR ? 21 : { R: 0, I1: 16, I2: 21, J: 26 }[FORMS[form].type];
}

export function encode({ row, rs, rt, rd, k }: Fields): number {
  const rest = { R: (rt << 16) | (rd << 11), I1: (rt << 16) | (k & 0xffff), I2: k & 0x1fffff, J: k & 0x3ffffff };
  return ((row.opcode << 26) | (rs << 21) | rest[FORMS[row.form].type]) >>> 0;
}

export function decode(word: number): Fields | undefined {
  const row = INSTRUCTIONS[word >>> 26];
  if (row === undefined) return undefined;
  const { operands, type } = FORMS[row.form];
  const spare = 32 - immediateBits(row);
  return {
    row,
    rs: type === "J" ? 0 : (word >>> 21) & 31,
    rt: row.form === "pointer" ? SP : operands.includes("rt") ? (word >>> 16) & 31 : 0,
    rd: type === "R" ? (word >>> 11) & 31 : 0,
    k: /k|target/.test(operands) ? (word << spare) >> spare : 0,
  };
}

export function reference(): Reference {
  return {
    columns: ["Instruction", "Opcode", "Type", "Control signals", "Effect"],
    rows: INSTRUCTIONS.map(({ mnemonic, opcode, form, signals, summary }) => [
      `${mnemonic} ${FORMS[form].operands}`.trimEnd(),
      String(opcode),
      FORMS[form].type,
      signals,
      summary,
    ]),
  };
}
