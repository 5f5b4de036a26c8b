/** The pseudo-instructions, each expanded into the very instructions that MARS chooses. */
import type { Settings } from "../program.js";
import { AT, ZERO } from "../registers.js";
import { fitsImmediate, fitsUnsignedImmediate, inAt, loadImmediate, nextRegister, wideInAt } from "./expansion.js";
import type { Operands, Pseudo, Step } from "./expansion.js";
import type { Operand } from "./operands.js";
import { MEMORY_FORMS } from "./pseudo-memory.js";

function form(mnemonic: string, shape: Pseudo["shape"], summary: string, expand: Pseudo["expand"]): Pseudo {
  return { mnemonic, shape, summary, expand };
}

/** Runs `steps` on a register, or on $at once a number has been put there. */
function using(operand: Operand, steps: (register: number) => Step[]): Step[] {
  return operand.kind === "register" ? steps(operand.value) : [...inAt(operand.value), ...steps(AT)];
}

/** `d = s OP t`, where t is a register or a number. */
function binary(mnemonic: string, summary: string, steps: (d: number, s: number, t: number) => Step[]): Pseudo {
  return form(mnemonic, ["rd", "rs", "rt|value"], summary, ([d, s, t]) => using(t, (r) => steps(d.value, s.value, r)));
}

/** A `break` that the branch before it jumps over if all is well. */
function breakUnless(branch: string, left: number, right: number, { delayedBranching }: Settings): Step[] {
  const slot: Step[] = delayedBranching ? [["nop"]] : [];
  return [[branch, left, right, { skip: slot.length + 1 }], ...slot, ["break"]];
}

function withValue(mnemonic: string, basic: string, load: (value: number) => Step[], summary: string): Pseudo {
  return form(mnemonic, ["rd", "rs", "value"], summary, ([d, s, { value }]) =>
    basic === "add" && fitsImmediate(value)
      ? [["addi", d.value, s.value, value]]
      : [...load(value), [basic, d.value, s.value, AT]],
  );
}

function logical(basic: string): Pseudo[] {
  const immediate = `${basic}i`;
  const steps = (d: Operand, s: Operand, { value }: Operand): Step[] =>
    fitsUnsignedImmediate(value)
      ? [[immediate, d.value, s.value, value]]
      : [...wideInAt(value), [basic, d.value, s.value, AT]];
  return ([basic, immediate] as const).flatMap((mnemonic) => {
    const number = mnemonic === basic ? "uimm" : "value";
    return [
      form(mnemonic, ["rd", "rs", number], `rd = rs ${basic} ${number}, bit by bit.`, ([d, s, v]) => steps(d, s, v)),
      form(mnemonic, ["rd", number], `rd = rd ${basic} ${number}, bit by bit.`, ([d, v]) => steps(d, d, v)),
    ];
  });
}

function rotation(mnemonic: string, toward: string, away: string, side: string): Pseudo[] {
  const merge = (d: Operand): Step => ["or", d.value, d.value, AT];
  return [
    form(mnemonic, ["rd", "rs", "rt"], `rd = rs rotated ${side} by rt bits.`, ([d, s, t]) => [
      ["subu", AT, ZERO, t.value],
      [`${away}v`, AT, s.value, AT],
      [`${toward}v`, d.value, s.value, t.value],
      merge(d),
    ]),
    form(mnemonic, ["rd", "rs", "sa"], `rd = rs rotated ${side} by sa bits.`, ([d, s, { value }]) => [
      [away, AT, s.value, 32 - value],
      [toward, d.value, s.value, value],
      merge(d),
    ]),
  ];
}

function division(mnemonic: string, divide: string, take: string, summary: string): Pseudo {
  return form(mnemonic, ["rd", "rs", "rt|value"], `${summary}; traps if rt is zero.`, ([d, s, t], settings) => [
    ...(t.kind === "register" ? breakUnless("bne", t.value, ZERO, settings) : []),
    ...using(t, (divisor) => [
      [divide, s.value, divisor],
      [take, d.value],
    ]),
  ]);
}

/** The forms that come signed (`u` is empty) and unsigned. */
function comparisons(u: "" | "u"): Pseudo[] {
  const slt = `slt${u}`;
  const note = u === "" ? "" : ", unsigned";
  const invert = (d: number): Step[] => [
    ["ori", AT, ZERO, 1],
    ["subu", d, AT, d],
  ];
  const branch = (name: string, relation: string, test: (s: number, t: Operand) => [Step[], string]): Pseudo =>
    form(name + u, ["rs", "rt|value", "label"], `Branch if rs ${relation} rt${note}.`, ([s, t, label]) => {
      const [steps, jump] = test(s.value, t);
      return [...steps, [jump, AT, ZERO, label.value]];
    });
  const isSmall = (t: Operand): boolean => t.kind === "number" && fitsImmediate(t.value);
  const isSignedValue = (t: Operand): boolean => t.kind === "number" && u === "";
  const less = (s: number, t: Operand): Step[] =>
    isSmall(t) ? [[`slti${u}`, AT, s, t.value]] : using(t, (r) => [[slt, AT, s, r]]);
  const greater = (s: number, t: Operand): Step[] => using(t, (r) => [[slt, AT, r, s]]);
  // These two go wrong at the ends of the range, as they do in MARS.
  const atMostWide = (s: number, t: Operand): Step[] => [...wideInAt((t.value + 1) | 0), [slt, AT, s, AT]];
  const atMostSmall = (s: number, t: Operand): Step[] => [
    ["addi", AT, s, -1],
    ["slti", AT, AT, t.value],
  ];
  return [
    binary(`sgt${u}`, `rd = 1 if rs > rt${note}, else 0.`, (d, s, t) => [[slt, d, t, s]]),
    binary(`sge${u}`, `rd = 1 if rs >= rt${note}, else 0.`, (d, s, t) => [[slt, d, s, t], ...invert(d)]),
    binary(`sle${u}`, `rd = 1 if rs <= rt${note}, else 0.`, (d, s, t) => [[slt, d, t, s], ...invert(d)]),
    branch("blt", "<", (s, t) => [less(s, t), "bne"]),
    branch("bge", ">=", (s, t) => [less(s, t), "beq"]),
    branch("bgt", ">", (s, t) =>
      isSignedValue(t) && !isSmall(t) ? [atMostWide(s, t), "beq"] : [greater(s, t), "bne"],
    ),
    branch("ble", "<=", (s, t) =>
      isSignedValue(t) ? [(isSmall(t) ? atMostSmall : atMostWide)(s, t), "bne"] : [greater(s, t), "beq"],
    ),
    division(`div${u}`, `div${u}`, "mflo", `rd = rs / rt${note}`),
    division(`rem${u}`, `div${u}`, "mfhi", `rd = the remainder of rs / rt${note}`),
  ];
}

function equality(basic: string, relation: string): Pseudo[] {
  return [
    form(`${basic}z`, ["rs", "label"], `Branch if rs ${relation} zero.`, ([s, label]) => [
      [basic, s.value, ZERO, label.value],
    ]),
    form(basic, ["rs", "value", "label"], `Branch if rs ${relation} the value.`, ([s, v, label]) => [
      ...inAt(v.value),
      [basic, AT, s.value, label.value],
    ]),
  ];
}

function pairMove(basic: string, summary: string): Pseudo {
  return form(`${basic}.d`, ["rt", "fs"], summary, ([r, f]) => [
    [basic, r.value, f.value],
    [basic, nextRegister(r), nextRegister(f)],
  ]);
}

function checkedProduct([{ value: d }, { value: s }, t]: Operands, settings: Settings): Step[] {
  return using(t, (r) => [
    ["mult", s, r],
    ["mfhi", AT],
    ["mflo", d],
    ["sra", d, d, 31],
    ...breakUnless("beq", AT, d, settings),
    ["mflo", d],
  ]);
}

function checkedUnsignedProduct([d, s, t]: Operands, settings: Settings): Step[] {
  return using(t, (r) => [
    ["multu", s.value, r],
    ["mfhi", AT],
    ...breakUnless("beq", AT, ZERO, settings),
    ["mflo", d.value],
  ]);
}

export const PSEUDO_INSTRUCTIONS: readonly Pseudo[] = [
  form("li", ["rd", "value"], "rd = the value.", ([d, v]) => loadImmediate(d.value, v.value)),
  form("move", ["rd", "rs"], "rd = rs.", ([d, s]) => [["addu", d.value, ZERO, s.value]]),
  form("not", ["rd", "rs"], "rd = rs with every bit flipped.", ([d, s]) => [["nor", d.value, s.value, ZERO]]),
  form("neg", ["rd", "rs"], "rd = -rs; overflow is an exception.", ([d, s]) => [["sub", d.value, ZERO, s.value]]),
  form("negu", ["rd", "rs"], "rd = -rs, wrapping.", ([d, s]) => [["subu", d.value, ZERO, s.value]]),
  form("abs", ["rd", "rs"], "rd = rs without its sign.", ([{ value: d }, { value: s }]) => [
    ["sra", AT, s, 31],
    ["xor", d, AT, s],
    ["subu", d, d, AT],
  ]),
  ["add", "addi"].map((name) => withValue(name, "add", inAt, "rd = rs + value; overflow is an exception.")),
  ["addu", "addiu"].map((name) => withValue(name, "addu", wideInAt, "rd = rs + value, wrapping.")),
  ["sub", "subi"].map((name) => withValue(name, "sub", inAt, "rd = rs - value; overflow is an exception.")),
  ["subu", "subiu"].map((name) => withValue(name, "subu", wideInAt, "rd = rs - value, wrapping.")),
  withValue("mul", "mul", inAt, "rd = rs * value."),
  binary("mulu", "rd = rs * rt, unsigned.", (d, s, t) => [
    ["multu", s, t],
    ["mflo", d],
  ]),
  form("mulo", ["rd", "rs", "rt|value"], "rd = rs * rt; traps on overflow.", checkedProduct),
  form("mulou", ["rd", "rs", "rt|value"], "rd = rs * rt, unsigned; traps on overflow.", checkedUnsignedProduct),
  ["and", "or", "xor"].flatMap(logical),
  rotation("rol", "sll", "srl", "left"),
  rotation("ror", "srl", "sll", "right"),
  binary("seq", "rd = 1 if rs = rt, else 0.", (d, s, t) => [
    ["subu", d, s, t],
    ["ori", AT, ZERO, 1],
    ["sltu", d, d, AT],
  ]),
  binary("sne", "rd = 1 if rs and rt differ, else 0.", (d, s, t) => [
    ["subu", d, s, t],
    ["sltu", d, ZERO, d],
  ]),
  form("b", ["label"], "Branch always.", ([label]) => [["bgez", ZERO, label.value]]),
  equality("beq", "is"),
  equality("bne", "is not"),
  comparisons(""),
  comparisons("u"),
  pairMove("mfc1", "Copy the double fs to rt and the register after it."),
  pairMove("mtc1", "Copy rt and the register after it to the double fs."),
  MEMORY_FORMS,
].flat();
