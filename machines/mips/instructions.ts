/** The 155 basic instruction forms of MARS 4.5. Fields: op 31-26, rs 25-21, rt 20-16, rd 15-11, sa 10-6, fn 5-0. */

/** Where each kind of operand goes in the word. */
export const FIELDS = {
  rs: { shift: 21, width: 5 },
  rt: { shift: 16, width: 5 },
  rd: { shift: 11, width: 5 },
  ft: { shift: 16, width: 5 },
  fs: { shift: 11, width: 5 },
  fd: { shift: 6, width: 5 },
  /** A register of coprocessor 0. */
  c0: { shift: 11, width: 5 },
  sa: { shift: 6, width: 5 },
  imm: { shift: 0, width: 16 },
  uimm: { shift: 0, width: 16 },
  /** Always followed by `base`, and written `offset(base)`. */
  offset: { shift: 0, width: 16 },
  base: { shift: 21, width: 5 },
  /** Words from the next instruction. */
  label: { shift: 0, width: 16 },
  /** A word address in the same 256 MiB. */
  target: { shift: 0, width: 26 },
  /** The condition flag that is tested, and the one that a comparison sets. */
  cc: { shift: 18, width: 3 },
  flag: { shift: 8, width: 3 },
  code: { shift: 6, width: 20 },
} as const;

export type Field = keyof typeof FIELDS;

export interface Instruction {
  readonly mnemonic: string;
  /** The word with every operand zero. */
  readonly bits: number;
  /** In the order in which they are written. */
  readonly operands: readonly Field[];
  /** Whether it stores a result in its first operand. */
  readonly assigns: boolean;
  readonly summary: string;
}

type Row = readonly [mnemonic: string, selector: number, summary: string];

/** Rows with the same operands, told apart by a selector that `place` turns into bits. `=` marks the result. */
function group(place: (selector: number) => number, syntax: string, ...rows: Row[]): Instruction[] {
  const operands = (syntax.match(/\w+/g) ?? []) as Field[];
  const assigns = syntax.startsWith("=");
  return rows.map(([mnemonic, selector, summary]) => ({ mnemonic, bits: place(selector), operands, assigns, summary }));
}

const op = (code: number): number => code << 26;
const special = (fn: number): number => fn;
const special2 = (fn: number): number => op(0x1c) | fn;
const regimm = (rt: number): number => op(0x01) | (rt << 16);
const cop0 = (rs: number): number => op(0x10) | (rs << 21);
const cop1 = (rs: number): number => op(0x11) | (rs << 21);

export const FORMATS = { s: 0x10, d: 0x11, w: 0x14 } as const;
const FORMAT_WORDS = { s: "single", d: "double", w: "integer" } as const;
/** Set in the forms that act when a condition flag is true. */
export const IF_TRUE = 1 << 16;

/** The same rows for each format, whose letter ends the mnemonic and whose name replaces `%` in the summary. */
function floating(formats: readonly (keyof typeof FORMATS)[], syntax: string, ...rows: Row[]): Instruction[] {
  return rows.flatMap(([stem, fn, summary]) =>
    formats.flatMap((format) =>
      group((selector) => cop1(FORMATS[format]) | selector, syntax, [
        `${stem}.${format}`,
        fn,
        summary.replace("%", FORMAT_WORDS[format]),
      ]),
    ),
  );
}

const comparisons = (flag: string): Row[] => [
  ["c.eq", 0x32, `Set ${flag} to whether the %s fs and ft are equal.`],
  ["c.lt", 0x3c, `Set ${flag} to whether the % fs is less than ft.`],
  ["c.le", 0x3e, `Set ${flag} to whether the % fs is at most ft.`],
];
const flagMoves = (from: string, to: string, fn: number, flag: string): Row[] => [
  ["movf", fn, `Copy ${from} to ${to} if ${flag} is false.`],
  ["movt", fn | IF_TRUE, `Copy ${from} to ${to} if ${flag} is true.`],
];
const flagBranches = (flag: string): Row[] => [
  ["bc1f", 0, `Branch if ${flag} is false.`],
  ["bc1t", IF_TRUE, `Branch if ${flag} is true.`],
];
const flagBranch = (selector: number): number => cop1(0x08) | selector;

/** Where two forms can give the same word, the shorter comes first. */
export const INSTRUCTIONS: readonly Instruction[] = [
  group(special, "", ["nop", 0x00, "Do nothing."]),
  group(
    special,
    "=rd, rs, rt",
    ["add", 0x20, "rd = rs + rt; signed overflow is an exception."],
    ["addu", 0x21, "rd = rs + rt, wrapping."],
    ["sub", 0x22, "rd = rs - rt; signed overflow is an exception."],
    ["subu", 0x23, "rd = rs - rt, wrapping."],
    ["and", 0x24, "rd = the bits set in both rs and rt."],
    ["or", 0x25, "rd = the bits set in rs or rt."],
    ["xor", 0x26, "rd = the bits in which rs and rt differ."],
    ["nor", 0x27, "rd = the bits set in neither rs nor rt."],
    ["slt", 0x2a, "rd = 1 if rs < rt, else 0."],
    ["sltu", 0x2b, "rd = 1 if rs < rt as unsigned numbers, else 0."],
    ["movz", 0x0a, "Copy rs to rd if rt is zero."],
    ["movn", 0x0b, "Copy rs to rd if rt is not zero."],
  ),
  group(
    op,
    "=rt, rs, imm",
    ["addi", 0x08, "rt = rs + imm; signed overflow is an exception."],
    ["addiu", 0x09, "rt = rs + imm, wrapping."],
    ["slti", 0x0a, "rt = 1 if rs < imm, else 0."],
    ["sltiu", 0x0b, "rt = 1 if rs < the sign-extended imm as unsigned numbers, else 0."],
  ),
  group(
    op,
    "=rt, rs, uimm",
    ["andi", 0x0c, "rt = the bits set in both rs and uimm."],
    ["ori", 0x0d, "rt = the bits set in rs or uimm."],
    ["xori", 0x0e, "rt = the bits in which rs and uimm differ."],
  ),
  group(op, "=rt, uimm", ["lui", 0x0f, "Put uimm in the upper half of rt, and zero in the lower."]),
  group(
    special,
    "=rd, rt, sa",
    ["sll", 0x00, "rd = rt shifted left by sa bits."],
    ["srl", 0x02, "rd = rt shifted right by sa bits, with zeros coming in."],
    ["sra", 0x03, "rd = rt shifted right by sa bits, keeping its sign."],
  ),
  group(
    special,
    "=rd, rt, rs",
    ["sllv", 0x04, "rd = rt shifted left by the low five bits of rs."],
    ["srlv", 0x06, "rd = rt shifted right by the low five bits of rs, with zeros coming in."],
    ["srav", 0x07, "rd = rt shifted right by the low five bits of rs, keeping its sign."],
  ),
  group(
    special2,
    "=rd, rs",
    ["clz", 0x20, "rd = the number of zeros at the top of rs."],
    ["clo", 0x21, "rd = the number of ones at the top of rs."],
  ),
  group(special2, "=rd, rs, rt", ["mul", 0x02, "hi:lo = rs * rt, and rd = lo."]),
  group(
    special,
    "rs, rt",
    ["mult", 0x18, "hi:lo = rs * rt."],
    ["multu", 0x19, "hi:lo = rs * rt, unsigned."],
    ["div", 0x1a, "lo = rs / rt and hi = the remainder; nothing happens if rt is zero."],
    ["divu", 0x1b, "lo = rs / rt and hi = the remainder, unsigned; nothing happens if rt is zero."],
  ),
  group(
    special2,
    "rs, rt",
    ["madd", 0x00, "Add rs * rt to hi:lo."],
    ["maddu", 0x01, "Add the unsigned rs * rt to hi:lo."],
    ["msub", 0x04, "Subtract rs * rt from hi:lo."],
    ["msubu", 0x05, "Subtract the unsigned rs * rt from hi:lo."],
  ),
  group(special, "=rd", ["mfhi", 0x10, "rd = hi."], ["mflo", 0x12, "rd = lo."]),
  group(special, "rs", ["mthi", 0x11, "hi = rs."], ["mtlo", 0x13, "lo = rs."]),

  group(
    op,
    "=rt, offset(base)",
    ["lb", 0x20, "Load a byte, extending its sign."],
    ["lbu", 0x24, "Load a byte, extending it with zeros."],
    ["lh", 0x21, "Load a halfword, extending its sign."],
    ["lhu", 0x25, "Load a halfword, extending it with zeros."],
    ["lw", 0x23, "Load a word."],
    ["lwl", 0x22, "Load the top of rt from the part of a word that ends at the address."],
    ["lwr", 0x26, "Load the bottom of rt from the part of a word that starts at the address."],
    ["ll", 0x30, "Load a word, to begin an atomic update."],
  ),
  group(
    op,
    "rt, offset(base)",
    ["sb", 0x28, "Store the low byte of rt."],
    ["sh", 0x29, "Store the low halfword of rt."],
    ["sw", 0x2b, "Store a word."],
    ["swl", 0x2a, "Store the top of rt in the part of a word that ends at the address."],
    ["swr", 0x2e, "Store the bottom of rt in the part of a word that starts at the address."],
    ["sc", 0x38, "Store a word to end an atomic update, and set rt to 1 for success."],
  ),

  group(op, "rs, rt, label", ["beq", 0x04, "Branch if rs = rt."], ["bne", 0x05, "Branch if rs and rt differ."]),
  group(op, "rs, label", ["blez", 0x06, "Branch if rs <= 0."], ["bgtz", 0x07, "Branch if rs > 0."]),
  group(
    regimm,
    "rs, label",
    ["bltz", 0x00, "Branch if rs < 0."],
    ["bgez", 0x01, "Branch if rs >= 0."],
    ["bltzal", 0x10, "Call if rs < 0, with the return address in $ra."],
    ["bgezal", 0x11, "Call if rs >= 0, with the return address in $ra."],
  ),
  group(op, "target", ["j", 0x02, "Jump."], ["jal", 0x03, "Call, with the return address in $ra."]),
  group(
    special,
    "rs",
    ["jr", 0x08, "Jump to the address in rs; with $ra, return."],
    ["jalr", 0x09 | (31 << 11), "Call the address in rs, with the return address in $ra."],
  ),
  group(special, "=rd, rs", ["jalr", 0x09, "Call the address in rs, with the return address in rd."]),

  group(special, "", ["syscall", 0x0c, "Ask for the service whose number is in $v0."], ["break", 0x0d, "Trap."]),
  group(special, "code", ["break", 0x0d, "Trap, with a code for the handler."]),
  group(
    special,
    "rs, rt",
    ["teq", 0x34, "Trap if rs = rt."],
    ["tne", 0x36, "Trap if rs and rt differ."],
    ["tge", 0x30, "Trap if rs >= rt."],
    ["tgeu", 0x31, "Trap if rs >= rt, unsigned."],
    ["tlt", 0x32, "Trap if rs < rt."],
    ["tltu", 0x33, "Trap if rs < rt, unsigned."],
  ),
  group(
    regimm,
    "rs, imm",
    ["teqi", 0x0c, "Trap if rs = imm."],
    ["tnei", 0x0e, "Trap if rs and imm differ."],
    ["tgei", 0x08, "Trap if rs >= imm."],
    ["tgeiu", 0x09, "Trap if rs >= the sign-extended imm, unsigned."],
    ["tlti", 0x0a, "Trap if rs < imm."],
    ["tltiu", 0x0b, "Trap if rs < the sign-extended imm, unsigned."],
  ),
  group(cop0, "=rt, c0", ["mfc0", 0x00, "Copy a register of coprocessor 0 to rt."]),
  group(cop0, "rt, c0", ["mtc0", 0x04, "Copy rt to a register of coprocessor 0."]),
  group((fn) => cop0(0x10) | fn, "", ["eret", 0x18, "Leave the exception handler for the address in EPC."]),

  group(op, "=ft, offset(base)", ["lwc1", 0x31, "Load a single."], ["ldc1", 0x35, "Load a double."]),
  group(op, "ft, offset(base)", ["swc1", 0x39, "Store a single."], ["sdc1", 0x3d, "Store a double."]),
  group(cop1, "=rt, fs", ["mfc1", 0x00, "Copy the bits of fs to rt."]),
  group(cop1, "rt, fs", ["mtc1", 0x04, "Copy the bits of rt to fs."]),
  floating(
    ["s", "d"],
    "=fd, fs, ft",
    ["add", 0x00, "fd = fs + ft, as %s."],
    ["sub", 0x01, "fd = fs - ft, as %s."],
    ["mul", 0x02, "fd = fs * ft, as %s."],
    ["div", 0x03, "fd = fs / ft, as %s."],
  ),
  floating(
    ["s", "d"],
    "=fd, fs",
    ["sqrt", 0x04, "fd = the square root of the % fs."],
    ["abs", 0x05, "fd = the % fs without its sign."],
    ["mov", 0x06, "Copy the % fs to fd."],
    ["neg", 0x07, "fd = the % fs with the other sign."],
    ["round.w", 0x0c, "fd = the integer nearest to the % fs; a tie goes to the even one."],
    ["trunc.w", 0x0d, "fd = the % fs as an integer, rounded towards zero."],
    ["ceil.w", 0x0e, "fd = the % fs as an integer, rounded up."],
    ["floor.w", 0x0f, "fd = the % fs as an integer, rounded down."],
    ["cvt.w", 0x24, "fd = the % fs as an integer, rounded towards zero and clamped."],
  ),
  floating(["d", "w"], "=fd, fs", ["cvt.s", 0x20, "fd = the % fs as a single."]),
  floating(["s", "w"], "=fd, fs", ["cvt.d", 0x21, "fd = the % fs as a double."]),
  floating(["s", "d"], "fs, ft", ...comparisons("condition flag 0")),
  floating(["s", "d"], "flag, fs, ft", ...comparisons("a condition flag")),
  group(flagBranch, "label", ...flagBranches("condition flag 0")),
  group(flagBranch, "cc, label", ...flagBranches("condition flag cc")),
  group(special, "=rd, rs", ...flagMoves("rs", "rd", 0x01, "condition flag 0")),
  group(special, "=rd, rs, cc", ...flagMoves("rs", "rd", 0x01, "condition flag cc")),
  floating(["s", "d"], "=fd, fs", ...flagMoves("the % fs", "fd", 0x11, "condition flag 0")),
  floating(["s", "d"], "=fd, fs, cc", ...flagMoves("the % fs", "fd", 0x11, "condition flag cc")),
  floating(
    ["s", "d"],
    "=fd, fs, rt",
    ["movz", 0x12, "Copy the % fs to fd if rt is zero."],
    ["movn", 0x13, "Copy the % fs to fd if rt is not zero."],
  ),
].flat();
