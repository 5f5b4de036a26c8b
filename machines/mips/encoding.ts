/** Between instruction words, their operands and their text. */
import { type Field, FIELDS, type Instruction, INSTRUCTIONS } from "./instructions.js";
import { hexWord } from "./layouts.js";
import { registerName } from "./registers.js";

/** A basic instruction with a value for each operand. The value of a label is its address. */
export interface Basic {
  readonly instruction: Instruction;
  readonly values: readonly number[];
}

function maskOf(field: Field): number {
  return ((1 << FIELDS[field].width) - 1) << FIELDS[field].shift;
}

export function branchOffset(address: number, target: number): number {
  return (target - (address + 4)) >> 2;
}

export function branchTarget(address: number, word: number): number {
  return (address + 4 + ((word << 16) >> 14)) >>> 0;
}

export function jumpTarget(address: number, word: number): number {
  return ((address & 0xf0000000) | ((word << 6) >>> 4)) >>> 0;
}

/** Each value is cut to its field. */
export function encode({ instruction, values }: Basic, address: number): number {
  return instruction.operands.reduce((word, field, index) => {
    const value = values[index] ?? 0;
    const stored = field === "label" ? branchOffset(address, value) : field === "target" ? value >>> 2 : value;
    return word | ((stored << FIELDS[field].shift) & maskOf(field));
  }, instruction.bits);
}

const BY_OPCODE = Array.from({ length: 64 }, (): { instruction: Instruction; fixed: number }[] => []);
for (const instruction of INSTRUCTIONS) {
  const fixed = instruction.operands.reduce((mask, field) => mask & ~maskOf(field), -1);
  BY_OPCODE[instruction.bits >>> 26]?.push({ instruction, fixed });
}

/** A word whose unused fields are not zero is no instruction. */
export function identify(word: number): Instruction | undefined {
  return BY_OPCODE[word >>> 26]?.find(({ instruction, fixed }) => (word & fixed) === instruction.bits)?.instruction;
}

function operandValue(field: Field, word: number, address: number): number {
  if (field === "label") return branchTarget(address, word);
  if (field === "target") return jumpTarget(address, word);
  if (field === "imm" || field === "offset") return (word << 16) >> 16;
  return (word & maskOf(field)) >>> FIELDS[field].shift;
}

export function decode(word: number, address: number): Basic | undefined {
  const instruction = identify(word);
  return instruction && { instruction, values: instruction.operands.map((each) => operandValue(each, word, address)) };
}

/** Where a branch or jump goes, if the instruction itself says. */
export function destinationOf({ instruction, values }: Basic): number | undefined {
  const last = instruction.operands.at(-1);
  return last === "label" || last === "target" ? values.at(-1) : undefined;
}

export type OperandKind = "register" | "float" | "label" | "number";

export function kindOf(field: Field): OperandKind {
  if (field === "rs" || field === "rt" || field === "rd" || field === "base") return "register";
  if (field === "fs" || field === "ft" || field === "fd") return "float";
  return field === "label" || field === "target" ? "label" : "number";
}

/** Joins the texts of an instruction's operands, with the base in its brackets. */
export function joinOperands({ operands }: Instruction, texts: readonly string[], comma = ", "): string {
  return texts.map((text, index) => (operands[index] === "base" ? `(${text})` : index ? comma + text : text)).join("");
}

/** As a programmer would write it. */
export function showBasic({ instruction, values }: Basic, nameOf: (address: number) => string = hexWord): string {
  const texts = instruction.operands.map((field, index) => {
    const value = values[index] ?? 0;
    if (field === "c0") return `$${value}`;
    if (field === "uimm" && value > 255) return `0x${value.toString(16)}`;
    const kind = kindOf(field);
    if (kind === "register") return registerName(value);
    return kind === "float" ? `$f${value}` : kind === "label" ? nameOf(value) : String(value);
  });
  return `${instruction.mnemonic} ${joinOperands(instruction, texts)}`.trimEnd();
}
