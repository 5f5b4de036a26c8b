/**
 * asm.js for the common instructions, in their common case. Wherever anything else could happen, the code bails
 * out before it has changed anything, and the interpreter runs that instruction. So no fault is raised here.
 */
import type { Basic } from "../encoding.js";
import { FP, HI, LO, SP, ZERO } from "../registers.js";
import type { Cpu } from "./cpu.js";
import type { Window } from "./memory.js";

/** What a template needs from the function that it will be part of. `x`, `at` and `real` are its scratch variables. */
export interface Context {
  readonly cpu: Cpu;
  /** The variable that holds a register. */
  read(register: number): string;
  /** The same, to be assigned to. For $zero it is one that nothing reads. */
  write(register: number): string;
  /** A statement that leaves for the interpreter. */
  readonly bail: string;
}

type Values = readonly [number, number, number];
type Template = (context: Context, values: Values) => string | undefined;
type Formula = (left: string, right: string) => string;

/** An element of one of the processor's arrays, through the view of the whole buffer that has the same type. */
export function element(view: string, array: Int32Array | Float32Array | Float64Array, index: number): string {
  return `${view}[${array.byteOffset / array.BYTES_PER_ELEMENT + index}]`;
}

const floatBits = ({ cpu }: Context, register: number): string => element("words", cpu.floatBits, register);
const flags = ({ cpu }: Context): string => element("words", cpu.flags, 0);
const signed = (c: Context, register: number): string => `(${c.read(register)} | 0)`;
const unsigned = (c: Context, register: number): string => `(${c.read(register)} >>> 0)`;

const threeRegisters =
  (formula: Formula): Template =>
  (c, [d, s, t]) =>
    `${c.write(d)} = ${formula(c.read(s), c.read(t))};`;
const withNumber =
  (formula: Formula): Template =>
  (c, [d, s, number]) =>
    `${c.write(d)} = ${formula(c.read(s), `(${number})`)};`;

/** Formulas that have a form with a register and a form with a number. */
const PAIRS: readonly (readonly [string, string, Formula])[] = [
  ["addu", "addiu", (a, b) => `(${a} + ${b}) | 0`],
  ["and", "andi", (a, b) => `${a} & ${b}`],
  ["or", "ori", (a, b) => `${a} | ${b}`],
  ["xor", "xori", (a, b) => `${a} ^ ${b}`],
  ["slt", "slti", (a, b) => `(${a} | 0) < (${b} | 0) ? 1 : 0`],
  ["sltu", "sltiu", (a, b) => `(${a} >>> 0) < (${b} >>> 0) ? 1 : 0`],
  ["sllv", "sll", (a, b) => `${a} << ${b}`],
  ["srlv", "srl", (a, b) => `(${a} >>> ${b}) | 0`],
  ["srav", "sra", (a, b) => `${a} >> ${b}`],
];

/** The traps likewise, with the sign of each test and the conversion that makes it signed or unsigned. */
const TRAPS: readonly (readonly [string, string, string, string])[] = [
  ["teq", "teqi", "==", "| 0"],
  ["tne", "tnei", "!=", "| 0"],
  ["tge", "tgei", ">=", "| 0"],
  ["tlt", "tlti", "<", "| 0"],
  ["tgeu", "tgeiu", ">=", ">>> 0"],
  ["tltu", "tltiu", "<", ">>> 0"],
];

/** A sum overflows if its sign differs from that of both operands. */
function checkedSum(c: Context, d: number, a: string, sign: "+" | "-", b: string): string {
  const added = sign === "+" ? b : `~${b}`;
  return `x = (${a} ${sign} ${b}) | 0; if (((${a} ^ x) & (${added} ^ x)) < 0) ${c.bail} ${c.write(d)} = x;`;
}

/** The high half is found as the interpreter finds it. */
function product(c: Context, a: string, b: string): string {
  const high = `~~floor((+${a} * +${b} - +${unsigned(c, LO)}) * ${2 ** -32} + 0.5)`;
  return `${c.write(LO)} = imul(${a}, ${b}) | 0; ${c.write(HI)} = ${high};`;
}

function quotient(c: Context, a: string, b: string): string {
  return `if (${b}) { ${c.write(HI)} = (${a} % ${b}) | 0; ${c.write(LO)} = (${a} / ${b}) | 0; }`;
}

/** Leaves the offset of an aligned access to data or the stack in `at`. The likelier window is tried first. */
function locate(c: Context, [, offset, base]: Values, size: number): string {
  const { data, stack } = c.cpu.memory;
  // In the compact configurations, data includes the stack.
  const overlapping = stack.first < data.first + data.size;
  const windows = overlapping ? [data] : base === SP || base === FP ? [stack, data] : [data, stack];
  const attempt = (otherwise: string, window: Window): string =>
    `{ at = (${c.read(base)} + ${(offset - window.first) | 0}) | 0; ` +
    `if ((at >>> 0) <= ${window.size - (size === 8 ? 5 : 1)}) at = (at + ${window.offset}) | 0; else ${otherwise} }`;
  return `${windows.reduceRight(attempt, c.bail)} ${size > 1 ? `if (at & ${size - 1}) ${c.bail}` : ""}`;
}

const CELLS: Readonly<Record<number, string>> = { 1: "bytes[at >> 0]", 2: "halves[at >> 1]", 4: "words[at >> 2]" };
const loading =
  (size: number, extension = " | 0"): Template =>
  (c, values) =>
    `${locate(c, values, size)} ${c.write(values[0])} = ${CELLS[size]!}${extension};`;
const storing =
  (size: number): Template =>
  (c, values) =>
    `${locate(c, values, size)} ${CELLS[size]!} = ${c.read(values[0])};`;

/** Moves one or two words between memory and coprocessor 1. */
const movingFloats =
  (count: 1 | 2, copy: (register: string, cell: string) => string): Template =>
  (c, values) => {
    const [ft] = values;
    const copies = [0, 1]
      .slice(0, count)
      .map((half) => copy(floatBits(c, ft + half), `words[(at + ${4 * half}) >> 2]`));
    return ft % count === 0 ? `${locate(c, values, 4 * count)} ${copies.join(" ")}` : undefined;
  };
const fromMemory = (register: string, cell: string): string => `${register} = ${cell};`;
const toMemory = (register: string, cell: string): string => `${cell} = ${register};`;

function floatTemplates(format: "s" | "d"): [string, Template][] {
  const cell = ({ cpu }: Context, register: number): string =>
    format === "s" ? element("singles", cpu.singles, register) : element("doubles", cpu.doubles, register >> 1);
  const real = (c: Context, register: number): string => `(+${cell(c, register)})`;
  // The interpreter knows which NaN to give.
  const assign = (c: Context, fd: number, value: string): string =>
    `real = ${value}; if (real != real) ${c.bail} ${cell(c, fd)} = real;`;
  const arithmetic =
    (sign: string): Template =>
    (c, [fd, fs, ft]) =>
      assign(c, fd, `${real(c, fs)} ${sign} ${real(c, ft)}`);
  const unary =
    (operation: string): Template =>
    (c, [fd, fs]) =>
      assign(c, fd, operation + real(c, fs));
  const comparison =
    (sign: string): Template =>
    (c, values) => {
      const [flag = 0, fs = 0, ft = 0] = [0, ...values].slice(-3);
      const holds = `${real(c, fs)} ${sign} ${real(c, ft)}`;
      return `${flags(c)} = ${holds} ? ${flags(c)} | ${1 << flag} : ${flags(c)} & ${0xff ^ (1 << flag)};`;
    };
  return Object.entries<Template>({
    ...{ add: arithmetic("+"), sub: arithmetic("-"), mul: arithmetic("*"), div: arithmetic("/") },
    ...{ sqrt: unary("+sqrt"), abs: unary("+abs"), neg: unary("-"), mov: unary("") },
    ...{ "c.eq": comparison("=="), "c.lt": comparison("<"), "c.le": comparison("<=") },
    cvt: (c, [fd, fs]) => `${cell(c, fd)} = +(${floatBits(c, fs)} | 0);`,
  }).map(([name, template]) => [
    name === "cvt" ? `cvt.${format}.w` : `${name}.${format}`,
    (c, values) => (format === "d" && values.some((register) => register & 1) ? undefined : template(c, values)),
  ]);
}

const TEMPLATES = new Map<string, Template>([
  ...PAIRS.flatMap(([registers, number, formula]): [string, Template][] => [
    [registers, threeRegisters(formula)],
    [number, withNumber(formula)],
  ]),
  ...TRAPS.flatMap(([registers, number, sign, conversion]): [string, Template][] => {
    const trap = (c: Context, a: string, b: string): string =>
      `if ((${a} ${conversion}) ${sign} (${b} ${conversion})) ${c.bail}`;
    return [
      [registers, (c, [s, t]) => trap(c, c.read(s), c.read(t))],
      [number, (c, [s, value]) => trap(c, c.read(s), `(${value})`)],
    ];
  }),
  ...floatTemplates("s"),
  ...floatTemplates("d"),
  ...Object.entries<Template>({
    nop: () => "",
    subu: threeRegisters((a, b) => `(${a} - ${b}) | 0`),
    nor: threeRegisters((a, b) => `~(${a} | ${b})`),
    lui: (c, [d, number]) => `${c.write(d)} = ${number << 16};`,
    add: (c, [d, s, t]) => checkedSum(c, d, c.read(s), "+", c.read(t)),
    addi: (c, [d, s, number]) =>
      s === ZERO ? `${c.write(d)} = ${number};` : checkedSum(c, d, c.read(s), "+", `(${number})`),
    sub: (c, [d, s, t]) => checkedSum(c, d, c.read(s), "-", c.read(t)),
    movz: (c, [d, s, t]) => `if (!${c.read(t)}) ${c.write(d)} = ${c.read(s)};`,
    movn: (c, [d, s, t]) => `if (${c.read(t)}) ${c.write(d)} = ${c.read(s)};`,
    clz: (c, [d, s]) => `${c.write(d)} = clz32(${c.read(s)}) | 0;`,
    mfhi: (c, [d]) => `${c.write(d)} = ${c.read(HI)};`,
    mflo: (c, [d]) => `${c.write(d)} = ${c.read(LO)};`,
    mul: (c, [d, s, t]) => `${product(c, signed(c, s), signed(c, t))} ${c.write(d)} = ${c.read(LO)};`,
    mult: (c, [s, t]) => product(c, signed(c, s), signed(c, t)),
    multu: (c, [s, t]) => product(c, unsigned(c, s), unsigned(c, t)),
    div: (c, [s, t]) => quotient(c, signed(c, s), signed(c, t)),
    divu: (c, [s, t]) => quotient(c, unsigned(c, s), unsigned(c, t)),
    lb: loading(1, " << 24 >> 24"),
    lbu: loading(1),
    lh: loading(2),
    lhu: loading(2, " & 0xffff"),
    lw: loading(4),
    sb: storing(1),
    sh: storing(2),
    sw: storing(4),
    lwc1: movingFloats(1, fromMemory),
    ldc1: movingFloats(2, fromMemory),
    swc1: movingFloats(1, toMemory),
    sdc1: movingFloats(2, toMemory),
    mfc1: (c, [rt, fs]) => `${c.write(rt)} = ${floatBits(c, fs)} | 0;`,
    mtc1: (c, [rt, fs]) => `${floatBits(c, fs)} = ${c.read(rt)};`,
  }),
]);

/** For an instruction that does not branch; nothing if only the interpreter can run it. */
export function statementFor(context: Context, { instruction, values }: Basic): string | undefined {
  return TEMPLATES.get(instruction.mnemonic)?.(context, values as Values);
}

const flagTest = (c: Context, values: readonly number[]): string =>
  `(${flags(c)} & ${1 << (values.length > 1 ? values[0]! : 0)})`;

const CONDITIONS = new Map(
  Object.entries<Template>({
    j: () => "1",
    jal: () => "1",
    beq: (c, [s, t]) => `${signed(c, s)} == ${signed(c, t)}`,
    bne: (c, [s, t]) => `${signed(c, s)} != ${signed(c, t)}`,
    blez: (c, [s]) => `${signed(c, s)} <= 0`,
    bgtz: (c, [s]) => `${signed(c, s)} > 0`,
    bltz: (c, [s]) => `${signed(c, s)} < 0`,
    bgez: (c, [s]) => `${signed(c, s)} >= 0`,
    bc1t: flagTest,
    bc1f: (c, values) => `!${flagTest(c, values)}`,
  }),
);

/** When a branch or jump to a label is taken; nothing if only the interpreter can run it. */
export function conditionFor(context: Context, { instruction, values }: Basic): string | undefined {
  return CONDITIONS.get(instruction.mnemonic)?.(context, values as Values);
}
