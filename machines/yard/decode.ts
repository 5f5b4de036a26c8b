import { hex, toSigned } from "../kit/bits.js";
import { BIT_11, constantField, constantOf, FP, IMM, R15, type Row, rowOf, SP, spellingOf } from "./instructions.js";

const REGISTER_NAMES: Readonly<Record<number, string>> = { [FP]: "fp", [SP]: "sp", [IMM]: "imm", [R15]: "rs" };

export function showRegister(number: number): string {
  return REGISTER_NAMES[number] ?? `r${number}`;
}

export function showAddress(address: number): string {
  return `$${hex(address >>> 0, 4)}`;
}

function showValue(value: number): string {
  return Math.abs(value | 0) <= 4096 ? String(value | 0) : `$${hex(value >>> 0, 8)}`;
}

/** The address that a short branch or `ldi` refers to. */
export function targetOf(word: number, address: number): number | undefined {
  const form = rowOf(word)?.form;
  if (form === "branch") return address + 2 * toSigned(word, 9);
  return form === "ldi" ? address - (address % 4) + 4 * (word & 0xfff) : undefined;
}

/** `high` is the value of imm, and `address` that of the branch word. */
export function longTarget(word: number, address: number, high: number): number {
  return (address + (high << 10) + 2 * (word & 0x1ff)) >>> 0;
}

function showOperands({ form }: Row, word: number, target: string): string {
  const [a, b, n] = [showRegister(word & 15), (word >> 4) & 15, (word >> 4) & 31];
  const mask = `#%${(word & 0xff).toString(2).padStart(8, "0")}`;
  switch (form) {
    case "logic":
    case "arithmetic":
      return `${a}, ${word & 0x600 ? `#${showValue(constantOf((word >> 4) & 0x7f))}` : showRegister(b)}`;
    case "shift":
    case "bit":
      return `${a}, #${n}`;
    case "registers":
      return `${a}, ${showRegister(b)}`;
    case "register":
      return a;
    case "memory":
      return `${a}, ${word & BIT_11 ? ".imm" : ""}(${b === R15 ? "pc" : showRegister(b)})`;
    case "stack":
      return `${a}, ${4 * b}(${word & BIT_11 ? "sp" : "fp"})`;
    case "imm12":
      return `#${toSigned(word, 12)}`;
    case "flag":
      return `#${word & 15}`;
    case "jump":
      return `(${(word & 15) === R15 ? "r15" : a})`;
    case "mask":
      return mask;
    case "maskAndLength":
      return `${mask}, #${8 - ((word >> 8) & 7)}`;
    case "vector":
      return `#${word & 0xff}`;
    case "none":
      return "";
    default:
      return target;
  }
}

/** `target` is the text of its address operand, if it has one. */
export function showWord(word: number, target: string): string {
  const row = spellingOf(word) ?? rowOf(word);
  return row === undefined ? `dc.w $${hex(word, 4)}` : `${row.mnemonic} ${showOperands(row, word, target)}`.trim();
}

/** Whether the text of a word assembles to that word: some constants, such as 4, have two encodings. */
export function isCanonical(word: number): boolean {
  const field = (word >> 4) & 0x7f;
  const hasConstant = word < 0x7000 && field >= 32;
  return spellingOf(word) !== undefined && (!hasConstant || constantField(constantOf(field)) === field);
}
