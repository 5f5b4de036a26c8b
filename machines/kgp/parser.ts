/** Reads the operands of one instruction. */
import { reject } from "../../compiler/text/report.js";
import type { Cursor, Token } from "../kit/assembler/cursor.js";
import { type Expression, type ExpressionSyntax, parseExpression } from "../kit/assembler/expressions.js";
import { rejectUnknown } from "../kit/assembler/mistakes.js";
import { FORMS, INSTRUCTIONS, Opcode, type Row, SP } from "./instructions.js";

export interface ParsedInstruction {
  readonly row: Row;
  readonly rs?: number;
  readonly rt?: number;
  readonly rd?: number;
  readonly k?: Expression;
}

export const NAME = /[A-Za-z_][\w.]*/y;
export const REGISTER = /(?:R\d+|SP)(?![\w.])/iy;

const BY_MNEMONIC = new Map(INSTRUCTIONS.map((row) => [row.mnemonic, row]));
const SHIFTS = [Opcode.SLA, Opcode.SRA, Opcode.SRL];

const EXPRESSIONS: ExpressionSyntax = {
  levels: [["+", "-"]],
  blanks: true,
  term(cursor) {
    const number = cursor.take(/(?:0x[\da-f]+|\d+)(?![\w.])/iy);
    if (number !== undefined) return { kind: "number", value: Number(number.text), span: number.span };
    const register = cursor.take(REGISTER);
    if (register !== undefined) {
      const message = `expected a number or a label, found the register ${register.text}`;
      reject({ code: "expected", message, span: register.span });
    }
    const { text, span } = cursor.expect(NAME, "a number or a label");
    return { kind: "symbol", name: text, span };
  },
};

export function parseValue(cursor: Cursor): Expression {
  cursor.take("#");
  return parseExpression(cursor, EXPRESSIONS);
}

function parseRegister(cursor: Cursor): number {
  const { text, span } = cursor.expect(REGISTER, "a register");
  const number = text.toUpperCase() === "SP" ? SP : Number(text.slice(1));
  if (number <= SP) return number;
  const help = "the registers are R0 to R31, and SP is R31";
  return reject({ code: "unknown-register", message: `there is no register ${text}`, span, help });
}

function parseOperands(cursor: Cursor, row: Row): ParsedInstruction {
  const comma = (): Token => cursor.expect(",", "a comma");
  if (row.form === "jump") return { row, k: parseValue(cursor) };
  if (row.form === "bare") {
    // The original assembler insists on an operand here, so old programs have one.
    cursor.take(/#?\s*-?\d+|R0\b/iy);
    return { row };
  }
  cursor.skipBlanks();
  const start = cursor.at;
  const first = parseRegister(cursor);
  if (row.form === "pointer" && first !== SP) {
    reject({ code: "expected", message: `${row.mnemonic} works on SP alone`, span: cursor.spanFrom(start) });
  }
  if (row.form === "stack" || (row.opcode === Opcode.NOTI && cursor.atEnd())) return { row, rs: first };
  comma();
  if (row.form === "immediate" || row.form === "branch") return { row, rs: first, k: parseValue(cursor) };
  if (row.form === "move") return { row, rt: first, rs: parseRegister(cursor) };
  if (row.form === "registers") {
    const second = parseRegister(cursor);
    if (cursor.atEnd() && row.opcode === Opcode.NOT) return { row, rd: first, rs: second };
    if (cursor.atEnd() && SHIFTS.includes(row.opcode)) return { row, rd: first, rs: first, rt: second };
    comma();
    return { row, rd: first, rs: second, rt: parseRegister(cursor) };
  }
  cursor.skipBlanks();
  const offset = cursor.sees("(") ? {} : { k: parseValue(cursor) };
  cursor.expect("(", "a register in brackets");
  const rs = parseRegister(cursor);
  cursor.expect(")", "')'");
  return { row, rt: first, rs, ...offset };
}

export function findInstruction(word: Token): Row {
  const mnemonic = word.text.toUpperCase();
  // STDP is how the original assembler spells STSP.
  const row = BY_MNEMONIC.get(mnemonic === "STDP" ? "STSP" : mnemonic);
  return row ?? rejectUnknown("instruction", word, BY_MNEMONIC.keys());
}

export function usageOf({ mnemonic, form }: Row): string {
  return `it is written ${mnemonic} ${FORMS[form].operands}`.trimEnd();
}

export function parseInstruction(cursor: Cursor, row: Row): ParsedInstruction {
  const instruction = parseOperands(cursor, row);
  cursor.expectEnd();
  return instruction;
}
