/** YARD Architecture Reference, section 12. RA is bits 3-0 of a word, RB bits 7-4, and N bits 8-4. */
import { hex } from "../kit/bits.js";
import type { Reference } from "../kit/target.js";

export const FP = 12;
export const SP = 13;
export const IMM = 14;
/** The return stack as data, and the program counter as a base. */
export const R15 = 15;

/** Bit 11 inverts operand B, a skip's sense, or chooses `.imm(rb)` and `off(sp)`. */
export const BIT_11 = 0x0800;
/** Set in a branch, jump or return whose delay slot is cancelled. */
export const CANCELS_SLOT = 0x0200;
/** `done: bra done`. */
export const HALT = 0xe200;

/** Which operands an instruction takes, and so which of its bits are fields. */
export const FORMS = {
  logic: { fields: 0x07ff, operands: "ra, B" },
  arithmetic: { fields: 0x07ff, operands: "ra, B" },
  shift: { fields: 0x01ff, operands: "ra, #n" },
  bit: { fields: 0x01ff, operands: "ra, #n" },
  registers: { fields: 0x00ff, operands: "ra, rb" },
  register: { fields: 0x000f, operands: "ra" },
  memory: { fields: 0x08ff, operands: "ra, (rb)" },
  stack: { fields: 0x08ff, operands: "ra, off(sp)" },
  ldi: { fields: 0x0fff, operands: "address" },
  imm12: { fields: 0x0fff, operands: "#value" },
  flag: { fields: 0x000f, operands: "#flag" },
  branch: { fields: 0x01ff, operands: "address" },
  long: { fields: 0x01ff, operands: "address" },
  jump: { fields: 0x000f, operands: "(ra)" },
  mask: { fields: 0x00ff, operands: "#mask" },
  maskAndLength: { fields: 0x07ff, operands: "#mask, #length" },
  vector: { fields: 0x00ff, operands: "#vector" },
  none: { fields: 0x0000, operands: "" },
} as const;

export type Form = keyof typeof FORMS;

/** The cases of the processor's `switch`. */
// prettier-ignore
export const enum Op {
  Undecoded, Illegal, ReturnStack,
  Mov, MovNot, And, AndNot, Or, OrNot, Xor, XorNot, Add, AddSkip, Sub, SubSkip, Rsub, RsubSkip,
  Lsr, Lsl, Asr, Flip, Ror, Rol, Extend,
  LoadStack, StoreStack, LeaStack, Load, Store, Lea, Ldi, Imm12,
  Lower, LowerOrSame, Less, LessOrEqual, Equal, Zero, NotPositive, Lanes, Flag, Bit, Spam,
  Branch, LongBranch, Jump, RelativeJump, Return, SetInterruptEnable, ReturnFromInterrupt,
}

export interface Row {
  readonly mnemonic: string;
  /** The word with every field zero. */
  readonly base: number;
  readonly form: Form;
  readonly op: Op;
  readonly summary: string;
}

function row(mnemonic: string, base: number, form: Form, op: Op, summary: string): Row {
  return { mnemonic, base, form, op, summary };
}

/** A skip and its opposite, each with what it tests. */
function skips(base: number, form: Form, op: Op, ...senses: [name: string, test: string][]): Row[] {
  return senses.map(([name, test], index) =>
    row(`skip.${name}`, base + index * BIT_11, form, op, `Skip the next instruction if ${test}.`),
  );
}

/** A transfer that cancels its delay slot, and the `.d` form that runs it. */
function transfers(mnemonic: string, base: number, form: Form, op: Op, action: string): Row[] {
  return [
    row(mnemonic, base, form, op, `${action}.`),
    row(`${mnemonic}.d`, base - CANCELS_SLOT, form, op, `${action}, after the next instruction.`),
  ];
}

export const INSTRUCTIONS: readonly Row[] = [
  row("mov", 0x0000, "logic", Op.Mov, "Copy B to ra."),
  row("mov.not", 0x0800, "logic", Op.MovNot, "Copy the complement of B to ra."),
  row("and", 0x1000, "logic", Op.And, "Keep only the bits of ra that are set in B."),
  row("and.not", 0x1800, "logic", Op.AndNot, "Clear the bits of ra that are set in B."),
  row("or", 0x2000, "logic", Op.Or, "Set the bits of ra that are set in B."),
  row("or.not", 0x2800, "logic", Op.OrNot, "Set the bits of ra that are clear in B."),
  row("xor", 0x3000, "logic", Op.Xor, "Flip the bits of ra that are set in B."),
  row("xor.not", 0x3800, "logic", Op.XorNot, "Flip the bits of ra that are clear in B."),
  row("add", 0x4000, "arithmetic", Op.Add, "Add B to ra."),
  row("add.snc", 0x4800, "arithmetic", Op.AddSkip, "Add B to ra, and skip if there is no carry."),
  row("sub", 0x5000, "arithmetic", Op.Sub, "Subtract B from ra."),
  row("sub.snb", 0x5800, "arithmetic", Op.SubSkip, "Subtract B from ra, and skip if there is no borrow."),
  row("rsub", 0x6000, "arithmetic", Op.Rsub, "Put B minus ra in ra."),
  row("rsub.snb", 0x6800, "arithmetic", Op.RsubSkip, "Put B minus ra in ra, and skip if there is no borrow."),
  row("lsr", 0x7000, "shift", Op.Lsr, "Shift right, bringing in zeros."),
  row("lsl", 0x7200, "shift", Op.Lsl, "Shift left, bringing in zeros."),
  row("asr", 0x7400, "shift", Op.Asr, "Shift right, bringing in the sign."),
  row("flip", 0x7600, "bit", Op.Flip, "Move each bit i to bit i xor n."),
  row("ror", 0x7800, "shift", Op.Ror, "Rotate right."),
  row("rol", 0x7a00, "shift", Op.Rol, "Rotate left."),
  row("ext.uw", 0x7c00, "registers", Op.Extend, "Copy the low wyde of rb, extended with zeros."),
  row("ext.sw", 0x7d00, "registers", Op.Extend, "Copy the low wyde of rb, extended with its sign."),
  row("ext.ub", 0x7e00, "registers", Op.Extend, "Copy the low byte of rb, extended with zeros."),
  row("ext.sb", 0x7f00, "registers", Op.Extend, "Copy the low byte of rb, extended with its sign."),
  row("ld", 0x8200, "memory", Op.Load, "Load a quad."),
  row("ld", 0x8000, "stack", Op.LoadStack, "Load a quad from 0 to 60 bytes above sp or fp."),
  row("ld.uw", 0x8400, "memory", Op.Load, "Load a wyde, extended with zeros."),
  row("ld.w", 0x8500, "memory", Op.Load, "Load a wyde, extended with its sign."),
  row("ld.ub", 0x8600, "memory", Op.Load, "Load a byte, extended with zeros."),
  row("ld.b", 0x8700, "memory", Op.Load, "Load a byte, extended with its sign."),
  row("st", 0x9200, "memory", Op.Store, "Store a quad."),
  row("st", 0x9000, "stack", Op.StoreStack, "Store a quad 0 to 60 bytes above sp or fp."),
  row("st.w", 0x9400, "memory", Op.Store, "Store the low wyde."),
  row("st.b", 0x9600, "memory", Op.Store, "Store the low byte."),
  row("lea", 0x9700, "memory", Op.Lea, "Put the address itself in ra."),
  row("lea", 0x9100, "stack", Op.LeaStack, "Put sp or fp plus 0 to 60 in ra."),
  row("ldi", 0xa000, "ldi", Op.Ldi, "Load imm from a quad up to 4095 quads ahead."),
  row("imm12", 0xb000, "imm12", Op.Imm12, "Put a signed 12-bit value in imm."),
  row("di", 0xc704, "none", Op.SetInterruptEnable, "Disable interrupts."),
  row("ei", 0xcf04, "none", Op.SetInterruptEnable, "Enable interrupts."),
  ...skips(0xd000, "registers", Op.Lower, ["lo", "ra < rb, unsigned"], ["hs", "ra >= rb, unsigned"]),
  ...skips(0xd100, "registers", Op.LowerOrSame, ["ls", "ra <= rb, unsigned"], ["hi", "ra > rb, unsigned"]),
  ...skips(0xd200, "registers", Op.Less, ["lt", "ra < rb, signed"], ["ge", "ra >= rb, signed"]),
  ...skips(0xd300, "registers", Op.LessOrEqual, ["le", "ra <= rb, signed"], ["gt", "ra > rb, signed"]),
  ...skips(0xd400, "registers", Op.Equal, ["eq", "ra equals rb"], ["ne", "ra differs from rb"]),
  ...skips(0xd500, "register", Op.Zero, ["z", "ra is zero"], ["nz", "ra is not zero"]),
  ...skips(0xd510, "register", Op.Lanes, ["awz", "any wyde of ra is zero"], ["nwz", "no wyde of ra is zero"]),
  ...skips(0xd520, "register", Op.Lanes, ["abz", "any byte of ra is zero"], ["nbz", "no byte of ra is zero"]),
  ...skips(0xd540, "register", Op.NotPositive, ["lez", "ra <= 0"], ["gtz", "ra > 0"]),
  ...skips(0xd550, "register", Op.Lanes, ["awm", "any wyde of ra is negative"], ["nwm", "no wyde of ra is negative"]),
  ...skips(0xd560, "register", Op.Lanes, ["abm", "any byte of ra is negative"], ["nbm", "no byte of ra is negative"]),
  ...skips(0xd570, "flag", Op.Flag, ["fs", "the input flag is set"], ["fc", "the input flag is clear"]),
  ...skips(0xd600, "bit", Op.Bit, ["bs", "bit n of ra is set"], ["bc", "bit n of ra is clear"]),
  ...transfers("bra", 0xe200, "branch", Op.Branch, "Branch"),
  ...transfers("bsr", 0xe600, "branch", Op.Branch, "Call"),
  ...transfers("lbra", 0xea00, "long", Op.LongBranch, "Branch far, with the offset's upper bits in imm"),
  ...transfers("lbsr", 0xee00, "long", Op.LongBranch, "Call far, with the offset's upper bits in imm"),
  row("spam.and", 0xf700, "mask", Op.Spam, "If skipped, also skip those of the next 8 that the mask marks."),
  row("spam.xorn", 0xf000, "maskAndLength", Op.Spam, "If skipped, skip those that the mask marks; if not, the rest."),
  ...transfers("jmp", 0xfa00, "jump", Op.Jump, "Jump to the address in ra"),
  ...transfers("jsr", 0xfe00, "jump", Op.Jump, "Call the address in ra"),
  ...transfers("rbra", 0xfa10, "jump", Op.RelativeJump, "Branch by ra bytes"),
  ...transfers("rbsr", 0xfe10, "jump", Op.RelativeJump, "Call ra bytes away"),
  ...transfers("rts", 0xfa20, "none", Op.Return, "Pop the return stack and jump there"),
  ...transfers("rti", 0xfe20, "none", Op.ReturnFromInterrupt, "Return from an interrupt"),
  ...transfers("trap", 0xff00, "vector", Op.Illegal, "Trap (a fault here)"),
];

/** Short names for particular words, which the disassembler prefers: mnemonic, base, form and meaning. */
const SHORTHANDS: readonly (readonly [string, number, Form, string])[] = [
  ["nop", 0x0000, "none", "mov r0, r0"],
  ["clr", 0x0200, "register", "mov ra, #0"],
  ["not", 0x33f0, "register", "xor ra, #-1"],
  ["neg", 0x6200, "register", "rsub ra, #0"],
  ["inc", 0x4210, "register", "add ra, #1"],
  ["dec", 0x5210, "register", "sub ra, #1"],
  ["skip.a", 0xd400, "none", "skip.eq r0, r0"],
  ["skip.n", 0xdc00, "none", "skip.ne r0, r0"],
  ["skip.mi", 0xd7f0, "register", "skip.bs ra, #31"],
  ["skip.pl", 0xdff0, "register", "skip.bc ra, #31"],
];

const SYNONYMS = { "ld.q": "ld", "ld.sw": "ld.w", "ld.sb": "ld.b", "st.q": "st", skip: "skip.a", when: "when.a" };

/** Clears the bits that the core does not look at. */
function normalise(word: number): number {
  if (word < 0x7000 && (word & 0x0600) === 0) return word & ~0x0100;
  if ((word & 0xf500) === 0x8100) return word & ~0x0100;
  if ((word & 0xf100) === 0x9100 && word & 0x0600) return word | 0x0600;
  return (word & 0xf9f0) === 0xf820 ? word & ~0x000f : word;
}

function find(rows: readonly Row[], word: number): Row | undefined {
  return rows.find(({ base, form }) => (word & ~FORMS[form].fields) === base);
}

/** Every word with the same top byte has one of a few rows. */
const ROWS_BY_TOP_BYTE = Array.from({ length: 256 }, (_, top) =>
  INSTRUCTIONS.filter(({ base, form }) => (top & ~(FORMS[form].fields >> 8)) === base >> 8),
);

export function rowOf(word: number): Row | undefined {
  const normal = normalise(word);
  return find(ROWS_BY_TOP_BYTE[normal >> 8] ?? [], normal);
}

const SHORTHAND_ROWS = SHORTHANDS.map(([mnemonic, base, form, means]) =>
  row(mnemonic, base, form, rowOf(base)?.op ?? Op.Illegal, `The same as ${means}.`),
);

/** The row that shows a word best, if the assembler can write that word at all. */
export function spellingOf(word: number): Row | undefined {
  return find(SHORTHAND_ROWS, word) ?? (normalise(word) === word ? rowOf(word) : undefined);
}

/** Every name that the assembler takes. A `when` is a skip with the opposite sense. */
export const MNEMONICS: ReadonlyMap<string, Row> = (() => {
  const rows = [...INSTRUCTIONS.filter(({ form }) => form !== "stack"), ...SHORTHAND_ROWS];
  const whens = rows
    .filter(({ mnemonic }) => mnemonic.startsWith("skip."))
    .map((skip) => ({ ...skip, mnemonic: skip.mnemonic.replace("skip", "when"), base: skip.base ^ BIT_11 }));
  const names = new Map([...rows, ...whens].map((each) => [each.mnemonic, each]));
  for (const [synonym, name] of Object.entries(SYNONYMS)) names.set(synonym, names.get(name)!);
  return names;
})();

/** Whether a word may cancel the next: a skip, `.snc` or `.snb`. */
export function isSkip(word: number): boolean {
  return word >> 12 === 0xd || (word >= 0x4000 && word < 0x7000 && (word & BIT_11) !== 0);
}

/** The value of operand B, from bits 10-4 of a word whose bits 10-9 are not zero. */
export function constantOf(field: number): number {
  const n = field & 31;
  return field < 64 ? (n << 27) >> 27 : field < 96 ? 1 << n : ((1 << n) - 1) | 0;
}

const CONSTANT_FIELDS = new Map(Array.from({ length: 96 }, (_, index) => [constantOf(127 - index), 127 - index]));

/** Bits 10-4 for a constant, as a signed 5-bit number if it is one, else as 2^n or 2^n - 1. */
export function constantField(value: number): number | undefined {
  return CONSTANT_FIELDS.get(value | 0);
}

export function reference(): Reference {
  return {
    columns: ["Instruction", "Encoding", "Effect"],
    rows: [
      ...[...INSTRUCTIONS, ...SHORTHAND_ROWS].map(({ mnemonic, base, form, summary }) => [
        `${mnemonic} ${FORMS[form].operands}`.trim(),
        hex(base, 4),
        summary,
      ]),
      ["when.cond", "", "Run the next instruction only if the condition holds: the opposite skip."],
      ["imm #value", "", "Put any value in imm, with mov, imm12 or ldi."],
      ...Object.entries(SYNONYMS).map(([synonym, name]) => [synonym, "", `The same as ${name}.`]),
    ],
  };
}
