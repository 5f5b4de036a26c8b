/** STOL Programmer's Reference Manual, appendix C. */
import type { Reference } from "../kit/target.js";
import { hex } from "../kit/bits.js";

/** Table 1.2. */
export const enum Mode {
  Immediate,
  Register,
  Indirect,
  Offset,
}

export const SP = 15;
export const FP = 14;

/** Which operands an instruction takes, and so which of its bits are fields. */
export const FORMS = {
  binary: { fields: 0x0fff, operands: "dest, source" },
  jump: { fields: 0x03ff, operands: "source" },
  status: { fields: 0x03ff, operands: "rd, source" },
  shift: { fields: 0x01ff, operands: "rd, count" },
  registers: { fields: 0x00ff, operands: "rd, rs" },
  source: { fields: 0x00ff, operands: "rs" },
  destination: { fields: 0x00ff, operands: "rd" },
  trap: { fields: 0x00ff, operands: "n" },
  return: { fields: 0x00ff, operands: "" },
} as const;

type Form = keyof typeof FORMS;

export interface Row {
  readonly mnemonic: string;
  /** The first word, with every field zero. */
  readonly base: number;
  readonly form: Form;
  /** C, V, N and Z: the letter if it is set by the result, `0` if cleared, `-` if kept. */
  readonly flags: string;
  readonly summary: string;
}

function row(mnemonic: string, base: number, form: Form, flags: string, summary: string): Row {
  return { mnemonic, base, form, flags, summary };
}

export const INSTRUCTIONS: readonly Row[] = [
  row("br", 0x0000, "jump", "----", "Branch by an offset from this instruction."),
  row("ba", 0x0400, "jump", "----", "Branch to an address."),
  row("call", 0x0800, "jump", "----", "Push the next instruction's address and branch to an address."),
  row("ret", 0x0d00, "return", "----", "Pop an address and branch to it."),
  row("rtp", 0x0d0f, "return", "----", "Return, and in system mode undo one level of nesting."),
  row("push", 0x1100, "source", "----", "Lower sp by one and store a register there."),
  row("pop", 0x1500, "destination", "----", "Load a register from sp and raise sp by one."),
  row("pspw", 0x1900, "source", "----", "Set the program stack pointer."),
  row("pspr", 0x1a00, "destination", "----", "Read the program stack pointer."),
  row("psprw", 0x1b00, "registers", "----", "Read the program stack pointer into rd and set it from rs."),
  row("movsr", 0x2000, "status", "CVNZ", "Copy the status register to rd, then replace it."),
  row("orsr", 0x2400, "status", "CVNZ", "Copy the status register to rd, then set bits of it."),
  row("andsr", 0x2800, "status", "CVNZ", "Copy the status register to rd, then mask it."),
  row("xorsr", 0x2c00, "status", "CVNZ", "Copy the status register to rd, then flip bits of it."),
  row("neg", 0x3100, "registers", "CVNZ", "Put the negative of rs in rd."),
  row("lsr", 0x3200, "shift", "C0NZ", "Shift right, bringing in zeros."),
  row("asl", 0x3400, "shift", "CVNZ", "Shift left, bringing in zeros."),
  row("asr", 0x3600, "shift", "C0NZ", "Shift right, bringing in the sign."),
  row("rol", 0x3800, "shift", "00NZ", "Rotate left."),
  row("ror", 0x3a00, "shift", "00NZ", "Rotate right."),
  row("rlc", 0x3c00, "shift", "C0NZ", "Rotate left through the carry flag."),
  row("rrc", 0x3e00, "shift", "C0NZ", "Rotate right through the carry flag."),
  row("sub", 0x4000, "binary", "CVNZ", "Subtract the source from the destination; C is the borrow."),
  row("subb", 0x5000, "binary", "CVNZ", "Subtract the source and the borrow in C from the destination."),
  row("add", 0x6000, "binary", "CVNZ", "Add the source to the destination."),
  row("addc", 0x7000, "binary", "CVNZ", "Add the source and the carry to the destination."),
  row("cmp", 0x8000, "binary", "CVNZ", "Set the flags as sub would, keeping the destination."),
  row("or", 0x9000, "binary", "--NZ", "Set the destination's bits that are set in the source."),
  row("and", 0xa000, "binary", "--NZ", "Clear the destination's bits that are clear in the source."),
  row("xor", 0xb000, "binary", "--NZ", "Flip the destination's bits that are set in the source."),
  row("mov", 0xc000, "binary", "----", "Copy the source to the destination."),
  row("trap", 0xd500, "trap", "----", "Enter system mode and call the vector at 0xf0 + 2n."),
];

/** Names that the assembler turns into another instruction. */
export const SYNTHETIC = {
  halt: { operands: "", means: "br @", flags: "----", summary: "Stop, or wait for an interrupt." },
  nop: { operands: "", means: "br @+1", flags: "----", summary: "Do nothing." },
  not: { operands: "dest", means: "xor dest, 0xffff", flags: "--NZ", summary: "Flip every bit." },
} as const;

const RTP = 0x0d0f;

export function isConditional(form: Form): boolean {
  return form === "jump" || form === "return" || form === "trap";
}

/** The instruction that a first word encodes. Fields that the manual draws as 0 are not checked. */
export function rowOf(word: number): Row | undefined {
  const wanted = (word & 0xff0f) === RTP ? RTP : undefined;
  const found = INSTRUCTIONS.find(({ base, form }) => base === (wanted ?? word & ~FORMS[form].fields));
  return found?.form === "binary" && (word & 0x0c00) === 0 ? undefined : found;
}

export const C = 8;
export const V = 4;
export const N = 2;
export const Z = 1;

const isLess = (flags: number): boolean => ((flags & N) === 0) !== ((flags & V) === 0);

/** Table 1.1, by code. Adding 8 to a code gives its opposite. */
const TESTS: readonly { names: string[]; opposite: string[]; holds: (flags: number) => boolean }[] = [
  { names: [""], opposite: ["f"], holds: () => true },
  { names: ["u<", "c"], opposite: ["u>=", "cc"], holds: (flags) => (flags & C) !== 0 },
  { names: ["v"], opposite: ["nv"], holds: (flags) => (flags & V) !== 0 },
  { names: ["n"], opposite: ["p"], holds: (flags) => (flags & N) !== 0 },
  { names: ["z", "="], opposite: ["nz", "!="], holds: (flags) => (flags & Z) !== 0 },
  { names: ["u<="], opposite: ["u>"], holds: (flags) => (flags & (C | Z)) !== 0 },
  { names: ["s<"], opposite: ["s>="], holds: isLess },
  { names: ["s<="], opposite: ["s>"], holds: (flags) => isLess(flags) || (flags & Z) !== 0 },
];

export const CONDITION_NAMES = [...TESTS.map(({ names }) => names), ...TESTS.map(({ opposite }) => opposite)];

/** 1 at `code * 16 + flags` where that condition holds. */
export const CONDITION_HOLDS = Uint8Array.from({ length: 256 }, (_, index) =>
  Number(TESTS[(index >> 4) & 7]?.holds(index & 15) !== index >= 128),
);

export function reference(): Reference {
  const usage = (name: string, conditional: boolean, operands: string): string =>
    `${name}${conditional ? "[.cond]" : ""} ${operands}`.trim();
  return {
    columns: ["Instruction", "Encoding", "Flags", "Effect"],
    rows: [
      ...INSTRUCTIONS.map(({ mnemonic, base, form, flags, summary }) => [
        usage(mnemonic, isConditional(form), FORMS[form].operands),
        hex(base, 4),
        flags,
        summary,
      ]),
      ...Object.entries(SYNTHETIC).map(([name, { operands, means, flags, summary }]) => [
        usage(name, name === "halt", operands),
        means,
        flags,
        summary,
      ]),
    ],
  };
}
