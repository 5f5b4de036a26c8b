/** Cdm8 extended Programmer's manual, section 3. */
import { hex } from "../kit/bits.js";
import type { Reference } from "../kit/target.js";
import { C, N, V, Z } from "./architecture.js";

/**
 * `registers` two-bit fields end the first byte, in source order. Then may come a byte, a 16-bit address (low byte
 * first), or a branch's distance from the byte that holds it.
 */
export interface Row {
  readonly mnemonic: string;
  readonly opcode: number;
  readonly registers: number;
  readonly value: "byte" | "address" | "target" | undefined;
  readonly operands: string;
  readonly summary: string;
}

function row(opcode: number, form: string, summary: string): Row {
  const [mnemonic = "", ...operands] = form.split(/,? /);
  const value = (["byte", "address", "target"] as const).find((kind) => operands.includes(kind));
  const registers = operands.length - (value === undefined ? 0 : 1);
  return { mnemonic, opcode, registers, value, operands: operands.join(", "), summary };
}

export interface Condition {
  readonly names: readonly string[];
  readonly meaning: string;
  holds(ps: number): boolean;
}

const less = (ps: number): boolean => ((ps & N) !== 0) !== ((ps & V) !== 0);

/** Each test, and then the names and meaning of its inverse. */
const TESTS: readonly (readonly [(ps: number) => boolean, string, string, string, string])[] = [
  [(ps) => (ps & Z) !== 0, "eq z nne nnz", "if equal or zero (Z)", "ne nz neq", "if not equal or not zero"],
  [
    (ps) => (ps & C) !== 0,
    "hs cs nlo ncc",
    "if higher or the same, unsigned (C)",
    "lo cc nhs ncs",
    "if lower, unsigned",
  ],
  [(ps) => (ps & N) !== 0, "mi npl", "if negative (N)", "pl nmi", "if not negative"],
  [(ps) => (ps & V) !== 0, "vs nvc", "on signed overflow (V)", "vc nvs", "unless there was signed overflow"],
  [(ps) => (ps & (C | Z)) === C, "hi nls", "if higher, unsigned", "ls nhi", "if lower or the same, unsigned"],
  [(ps) => !less(ps), "ge nlt", "if greater or equal, signed", "lt nge", "if less, signed"],
  [(ps) => !less(ps) && (ps & Z) === 0, "gt nle", "if greater, signed", "le ngt", "if less or equal, signed"],
  [() => true, "r true anything nfalse", "always", "false ntrue nanything", "never"],
];

/** By condition code. Flipping bit 0 of a code gives its inverse. */
export const CONDITIONS: readonly Condition[] = TESTS.flatMap(([holds, names, meaning, inverseNames, inverse]) => [
  { names: names.split(" "), meaning, holds },
  { names: inverseNames.split(" "), meaning: inverse, holds: (ps) => !holds(ps) },
]);

export const CONDITION_CODES: ReadonlyMap<string, number> = new Map(
  CONDITIONS.flatMap(({ names }, code) => names.map((name) => [name, code] as const)),
);

export const ALWAYS = 0xe;
export const PUSH = 0xc0;
export const POP = 0xc4;
export const JMP = 0xdd;
export const BRANCH = 0xe0;

const INSTRUCTIONS: readonly Row[] = [
  row(0x00, "move rn, rm", "Copy rn to rm. Sets Z and N, and clears C and V."),
  row(0x10, "add rn, rm", "rm = rn + rm. Sets all four flags."),
  row(0x20, "addc rn, rm", "rm = rn + rm + C. Sets all four flags."),
  row(0x30, "sub rn, rm", "rm = rn - rm. Sets all four flags; C means no borrow."),
  row(0x40, "and rn, rm", "rm = rn AND rm. Sets Z and N, and clears C and V."),
  row(0x50, "or rn, rm", "rm = rn OR rm. Sets Z and N, and clears C and V."),
  row(0x60, "xor rn, rm", "rm = rn XOR rm. Sets Z and N, and clears C and V."),
  row(0x70, "cmp rn, rm", "Set the flags as for rn - rm."),
  row(0x80, "not rn", "Invert every bit. Sets Z and N, and clears C and V."),
  row(0x84, "neg rn", "Change the sign. Sets all four flags."),
  row(0x88, "dec rn", "Subtract 1. Sets all four flags; C means no borrow."),
  row(0x8c, "inc rn", "Add 1. Sets all four flags."),
  row(0x90, "shr rn", "Shift right, with C going into bit 7 and bit 0 into C."),
  row(0x94, "shla rn", "Double, with bit 7 going into C. Sets all four flags."),
  row(0x98, "shra rn", "Halve, keeping the sign, with bit 0 going into C."),
  row(0x9c, "rol rn", "Rotate left, with bit 7 going into bit 0 and into C."),
  row(0xa0, "st rn, rm", "Store rm at the data address in rn."),
  row(0xb0, "ld rn, rm", "Load rm from the data address in rn."),
  row(PUSH, "push rn", "Lower SP, and store rn there."),
  row(POP, "pop rn", "Load rn from SP, and raise SP."),
  row(0xc8, "ldsa rn, byte", "rn = SP + byte."),
  row(0xcc, "addsp byte", "SP = SP + byte."),
  row(0xcd, "setsp byte", "SP = byte."),
  row(0xce, "pushall", "Push r3, r2, r1 and r0."),
  row(0xcf, "popall", "Pop r0, r1, r2 and r3."),
  row(0xd0, "ldi rn, byte", "rn = byte."),
  row(0xd4, "halt", "Stop."),
  row(0xd5, "wait", "Stop until an interrupt comes."),
  row(0xd6, "jsr address", "Push the return address, high byte first, and jump."),
  row(0xd7, "rts", "Pop PC."),
  row(0xd8, "ioi", "Push PC and PS, and load both from vector 0."),
  row(0xd9, "rti", "Pop PS and PC."),
  row(0xda, "crc", "Exchange PC with the address on top of the stack."),
  row(0xdb, "osix byte", "Reserved for an operating system: it assembles, but faults when run."),
  row(JMP, "jmp address", "Jump."),
  row(0xdf, "rannum", "r0 = a random byte, from a fixed seed."),
  ...CONDITIONS.map(({ names, meaning }, code) =>
    row(BRANCH + code, `b${names[0] ?? ""} target`, `Branch ${meaning}.`),
  ),
  row(0xf0, "ldc rn, rm", "Load rm from the code address in rn."),
];

/** By first byte. */
export const BY_OPCODE: readonly (Row | undefined)[] = Array.from({ length: 256 }, (_, byte) =>
  INSTRUCTIONS.find(({ opcode, registers }) => byte >= opcode && byte < opcode + 4 ** registers),
);

export const BY_MNEMONIC: ReadonlyMap<string, Row> = new Map([
  ...INSTRUCTIONS.map((each) => [each.mnemonic, each] as const),
  ...Array.from(CONDITION_CODES, ([name, code]) => [`b${name}`, BY_OPCODE[BRANCH + code]!] as const),
  ["nop", BY_OPCODE[BRANCH + (ALWAYS ^ 1)]!],
]);

export function sizeOf({ value }: Row): number {
  return value === undefined ? 1 : value === "address" ? 3 : 2;
}

export function reference(): Reference {
  const rows = INSTRUCTIONS.map((each) => {
    const { opcode, registers, mnemonic, operands, value, summary } = each;
    const last = registers === 0 ? "" : `-${hex(opcode + 4 ** registers - 1, 2)}`;
    const others = value === "target" ? CONDITIONS[opcode - BRANCH]!.names.slice(1).map((name) => `b${name}`) : [];
    const also = others.length === 0 ? "" : ` Also ${others.join(", ")}.`;
    return [hex(opcode, 2) + last, `${mnemonic} ${operands}`.trim(), String(sizeOf(each)), summary + also];
  });
  return { columns: ["First byte", "Instruction", "Bytes", "What it does"], rows };
}
