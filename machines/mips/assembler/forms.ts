/** Chooses the basic or pseudo form that an instruction's operands fit, or says why none does. */
import { reject } from "../../../compiler/text/report.js";
import { count, series } from "../../../compiler/text/wording.js";
import { checkRange } from "../../kit/assembler/mistakes.js";
import type { Basic } from "../encoding.js";
import { type Instruction, INSTRUCTIONS } from "../instructions.js";
import type { Settings } from "../program.js";
import { registerName } from "../registers.js";
import { fitsImmediate, type Operands, type Pseudo, type Slot, type Step } from "./expansion.js";
import { missingDollar, rejectRegister, SIBLINGS } from "./hints.js";
import type { Operand } from "./operands.js";
import { PSEUDO_INSTRUCTIONS } from "./pseudo.js";
import type { Token } from "./tokens.js";

export interface Form extends Pseudo {
  readonly basic?: Instruction;
}

function basicForm(basic: Instruction): Form {
  const { mnemonic, operands, summary } = basic;
  return {
    mnemonic,
    basic,
    summary,
    shape: operands.filter((field) => field !== "base").map((field) => (field === "offset" ? "offset(base)" : field)),
    expand: (given) => [
      [mnemonic, ...given.flatMap(({ value, base }) => (base === undefined ? value : [value, base]))],
    ],
  };
}

/** A basic form that fits always wins, so they come first. */
export const FORMS: readonly Form[] = [...INSTRUCTIONS.map(basicForm), ...PSEUDO_INSTRUCTIONS];

const BY_MNEMONIC = new Map<string, Form[]>();
for (const form of FORMS) BY_MNEMONIC.set(form.mnemonic, [...(BY_MNEMONIC.get(form.mnemonic) ?? []), form]);

export const MNEMONICS: readonly string[] = [...BY_MNEMONIC.keys()];

export function isMnemonic(text: string): boolean {
  return BY_MNEMONIC.has(text.toLowerCase());
}

export function showForm({ mnemonic, shape }: Form): string {
  return `${mnemonic} ${shape.join(", ").replace("rt|value", "rt or value")}`.trimEnd();
}

interface SlotRule {
  /** Completes "expected …". */
  readonly what: string;
  readonly kinds: readonly Operand["kind"][];
  readonly range?: readonly [number, number];
}

const REGISTER: SlotRule = { what: "a register", kinds: ["register"] };
const FLOAT: SlotRule = { what: "a floating-point register", kinds: ["float"] };
const LABEL: SlotRule = { what: "a label", kinds: ["label"] };
/** There are eight flags, but MARS takes five bits and keeps three. */
const FLAG: SlotRule = { what: "a condition flag", kinds: ["number"], range: [0, 31] };
const UNSIGNED: SlotRule = { what: "a number", kinds: ["number"], range: [0, 0xffff] };

const RULES: Readonly<Record<Slot, SlotRule>> = {
  ...{ rs: REGISTER, rt: REGISTER, rd: REGISTER, c0: REGISTER, fs: FLOAT, ft: FLOAT, fd: FLOAT },
  ...{ label: LABEL, target: LABEL, cc: FLAG, flag: FLAG, uimm: UNSIGNED, code: UNSIGNED },
  sa: { what: "a shift count", kinds: ["number"], range: [0, 31] },
  imm: { what: "a number", kinds: ["number"], range: [-0x8000, 0x7fff] },
  value: { what: "a number", kinds: ["number"] },
  "rt|value": { what: "a register or a number", kinds: ["register", "number"] },
  "offset(base)": { what: "an address", kinds: ["number"] },
  address: { what: "an address", kinds: ["number", "label", "label+n", "indirect"] },
};

function isOfKind(slot: Slot, { kind, base, value }: Operand): boolean {
  if (!RULES[slot].kinds.includes(kind)) return false;
  return slot === "offset(base)"
    ? base !== undefined && fitsImmediate(value)
    : slot === "address" || base === undefined;
}

function fitsSlot(slot: Slot | undefined, operand: Operand): boolean {
  if (slot === undefined || !isOfKind(slot, operand)) return false;
  const { range } = RULES[slot];
  return range === undefined || (operand.value >= range[0] && operand.value <= range[1]);
}

function findForm(mnemonic: string, operands: readonly Operand[]): Form | undefined {
  return BY_MNEMONIC.get(mnemonic)?.find(
    ({ shape }) => shape.length === operands.length && operands.every((each, index) => fitsSlot(shape[index], each)),
  );
}

function describe({ kind, base }: Operand): string {
  if (base !== undefined || kind === "label+n") return "an address";
  return kind === "float" ? FLOAT.what : `a ${kind}`;
}

/** Blames the operand at which the last forms drop out. */
function rejectOperands({ text, span }: Token, operands: readonly Operand[]): never {
  const mnemonic = text.toLowerCase();
  const forms = BY_MNEMONIC.get(mnemonic) ?? [];
  const sibling = SIBLINGS.get(mnemonic)?.find((other) => findForm(other, operands) !== undefined);
  const help = sibling
    ? `did you mean '${sibling}'?`
    : `write ${forms.map((each) => `'${showForm(each)}'`).join(" or ")}`;
  let left = forms.filter(({ shape }) => shape.length === operands.length);
  for (const [index, operand] of operands.entries()) {
    const slots = left.flatMap(({ shape }) => shape[index] ?? []);
    left = left.filter(({ shape }) => fitsSlot(shape[index], operand));
    if (left.length > 0 || slots.length === 0) continue;
    for (const { what, range } of slots.filter((slot) => isOfKind(slot, operand)).map((slot) => RULES[slot])) {
      if (range !== undefined)
        checkRange(operand.value, range, `${what} in '${mnemonic}'`, operand.span, sibling && help);
    }
    const { label } = operand;
    if (label?.text.startsWith("$") === true) rejectRegister(label);
    const wanted = series([...new Set(slots.map((slot) => RULES[slot].what))], "or");
    const message = `'${mnemonic}' needs ${wanted} here, but this is ${describe(operand)}`;
    const bracket = operand.kind === "register" && slots.includes("address") && sibling === undefined;
    const cure = bracket ? `for the address that it holds, write (${registerName(operand.value)})` : help;
    reject({ code: "bad-operands", message, span: operand.span, help: (label && missingDollar(label.text)) ?? cure });
  }
  const counts = [...new Set(forms.map(({ shape }) => shape.length))].sort();
  const takes = counts.length === 1 ? count(counts[0] ?? 0, "operand") : `${series(counts.map(String), "or")} operands`;
  return reject({
    code: "bad-operands",
    message: `'${mnemonic}' takes ${takes}, but has ${operands.length}`,
    span,
    help,
  });
}

export function chooseForm(head: Token, operands: readonly Operand[]): Form {
  return findForm(head.text.toLowerCase(), operands) ?? rejectOperands(head, operands);
}

function toBasic([mnemonic, ...values]: Step, address: number): Basic {
  const instruction = BY_MNEMONIC.get(mnemonic)?.find(({ basic }) => basic?.operands.length === values.length)?.basic;
  if (instruction === undefined) throw new Error(`no basic form of ${mnemonic} has ${values.length} operands`);
  return {
    instruction,
    values: values.map((each) => (typeof each === "number" ? each : address + 4 * (each.skip + 1))),
  };
}

export function expandForm(form: Form, operands: readonly Operand[], address: number, settings: Settings): Basic[] {
  return form.expand(operands as Operands, settings).map((step, index) => toBasic(step, address + 4 * index));
}
