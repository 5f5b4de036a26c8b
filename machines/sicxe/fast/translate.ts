/**
 * Writes basic blocks as one JavaScript function, with the registers in local variables. Only numbers from the
 * program reach the text. Whatever is out of the ordinary (a fault, a halt, a store into translated code) is never
 * handled here: the function stops before that instruction, and the interpreter executes it.
 */
import { type Fields, Use } from "../encoding.js";
import { Condition, Op, Register } from "../instructions.js";
import { fixedAddress, fixedTarget, type Located } from "./region.js";

/** Writes the code of one instruction. `leaveIf` and `goTo` return code; the others may add some before it. */
interface Site {
  readonly instruction: Located;
  leaveIf(condition: string): string;
  word(): string;
  byte(): string;
  float(): string;
  writable(size: number): string;
  goTo(): string;
}

const LOCALS = ["A", "X", "L", "B", "S", "T", "SW"] as const;

const wrap = (value: string): string => `(${value}) << 8 >> 8`;
const compare = (left: string, right: string, type: "w" | "r" = "w"): string =>
  `${type} = ${right}; SW = ${left} < ${type} ? ${Condition.Less} : ${left} > ${type} ? ${Condition.Greater} : 0;`;
const r1 = ({ instruction }: Site): string => Register[instruction.r1 ?? 0] ?? "";
const r2 = ({ instruction }: Site): string => Register[instruction.r2 ?? 0] ?? "";
const places = ({ instruction }: Site): number => (instruction.r2 ?? 0) + 1;
const load = (register: string) => (site: Site) => `${register} = ${site.word()};`;
const store = (register: string) => (site: Site) =>
  `view.setInt16(${site.writable(3)}, ${register} >> 8); bytes[ta + 2] = ${register};`;
const divide = (site: Site, register: string, divisor: string): string =>
  `w = ${divisor}; ${site.leaveIf("w === 0")} ${register} = ${wrap(`${register} / w`)};`;
const jumpIf = (condition: Condition) => (site: Site) => `if (SW === ${condition}) { ${site.goTo()} }`;

const TEMPLATES: Partial<Record<Op, (site: Site) => string>> = {
  [Op.LDA]: load("A"),
  [Op.LDX]: load("X"),
  [Op.LDL]: load("L"),
  [Op.LDB]: load("B"),
  [Op.LDS]: load("S"),
  [Op.LDT]: load("T"),
  [Op.LDCH]: (site) => `A = A & ~255 | ${site.byte()};`,
  [Op.LDF]: (site) => `F = ${site.float()};`,
  [Op.STA]: store("A"),
  [Op.STX]: store("X"),
  [Op.STL]: store("L"),
  [Op.STB]: store("B"),
  [Op.STS]: store("S"),
  [Op.STT]: store("T"),
  [Op.STSW]: store("SW"),
  [Op.STCH]: (site) => `bytes[${site.writable(1)}] = A;`,
  [Op.STF]: (site) => `writeFloat(view, ${site.writable(6)}, F);`,
  [Op.ADD]: (site) => `A = ${wrap(`A + ${site.word()}`)};`,
  [Op.SUB]: (site) => `A = ${wrap(`A - ${site.word()}`)};`,
  [Op.MUL]: (site) => `A = ${wrap(`Math.imul(A, ${site.word()})`)};`,
  [Op.DIV]: (site) => divide(site, "A", site.word()),
  [Op.AND]: (site) => `A &= ${site.word()};`,
  [Op.OR]: (site) => `A |= ${site.word()};`,
  [Op.COMP]: (site) => compare("A", site.word()),
  [Op.TIX]: (site) => `w = ${site.word()}; X = ${wrap("X + 1")}; ${compare("X", "w")}`,
  [Op.ADDF]: (site) => `F += ${site.float()};`,
  [Op.SUBF]: (site) => `F -= ${site.float()};`,
  [Op.MULF]: (site) => `F *= ${site.float()};`,
  [Op.DIVF]: (site) => `r = ${site.float()}; ${site.leaveIf("r === 0")} F /= r;`,
  [Op.COMPF]: (site) => compare("F", site.float(), "r"),
  [Op.FLOAT]: () => "F = A;",
  [Op.FIX]: () => "A = fix(F);",
  [Op.ADDR]: (site) => `${r2(site)} = ${wrap(`${r2(site)} + ${r1(site)}`)};`,
  [Op.SUBR]: (site) => `${r2(site)} = ${wrap(`${r2(site)} - ${r1(site)}`)};`,
  [Op.MULR]: (site) => `${r2(site)} = ${wrap(`Math.imul(${r2(site)}, ${r1(site)})`)};`,
  [Op.DIVR]: (site) => divide(site, r2(site), r1(site)),
  [Op.RMO]: (site) => `${r2(site)} = ${r1(site)};`,
  [Op.CLEAR]: (site) => `${r1(site)} = 0;`,
  [Op.SHIFTL]: (site) =>
    `${r1(site)} = ${wrap(`${r1(site)} << ${places(site)} | (${r1(site)} & 0xffffff) >> ${24 - places(site)}`)};`,
  [Op.SHIFTR]: (site) => `${r1(site)} >>= ${places(site)};`,
  [Op.COMPR]: (site) => compare(r1(site), r2(site)),
  [Op.TIXR]: (site) => `X = ${wrap("X + 1")}; ${compare("X", r1(site))}`,
  [Op.JEQ]: jumpIf(Condition.Equal),
  [Op.JGT]: jumpIf(Condition.Greater),
  [Op.JLT]: jumpIf(Condition.Less),
  [Op.J]: (site) => site.goTo(),
  [Op.JSUB]: (site) => site.goTo(),
  [Op.RSUB]: (site) => site.goTo(),
};

export function isTranslatable({ row, r1 = 0, r2 = 0 }: Fields): boolean {
  return row.op in TEMPLATES && Math.max(r1, row.operands === "r1,r2" ? r2 : 0) < (Register.F as number);
}

/** `unspent` counts this instruction and the rest of its block, all of which were paid for on entering the block. */
function translateInstruction(
  instruction: Located,
  unspent: number,
  memoryBytes: number,
  transfer: (to: number | string) => string,
): string {
  const { row, operand, address, next } = instruction;
  const before: string[] = [];
  const leaveIf = (condition: string): string =>
    `if (${condition}) { pc = ${address}; budget += ${unspent}; break run; }`;
  const outside = (size: number): string => leaveIf(`ta < 0 || ta > ${memoryBytes - size}`);

  function findTarget(): void {
    if (operand === undefined) return;
    before.push(`ta = ${fixedAddress(operand, next) ?? `(B & 0xffffff) + ${operand.field}`};`);
    if (operand.use === Use.Indirect) before.push(outside(3), "ta = view.getInt32(ta) >>> 8;");
    if (operand.indexed) before.push("ta += X;");
  }

  function read(size: number, immediate: string, stored: string): string {
    findTarget();
    if (operand?.use === Use.Immediate) return `(${immediate})`;
    before.push(outside(size));
    return `(${stored})`;
  }

  function writable(size: number): string {
    findTarget();
    const marks = Array.from({ length: size }, (_, index) => `translated[ta + ${index}]`);
    before.push(outside(size), leaveIf(`(${marks.join(" | ")}) !== 0`));
    return "ta";
  }

  function goTo(): string {
    findTarget();
    const returns = row.op === Op.RSUB || (row.op === Op.J && operand?.use === Use.Indirect);
    const stops = `ta < ${returns ? 1 : 0} || ta >= ${memoryBytes} || ta === ${address}`;
    const effect = returns
      ? "calls.leave(ta);"
      : row.op === Op.JSUB
        ? `calls.enter(${address}, ta, ${next}, B); L = ${next};`
        : "";
    return `${row.op === Op.RSUB ? "ta = L & 0xffffff;" : ""} ${leaveIf(stops)} ${effect} ${transfer(fixedTarget(instruction) ?? "ta")}`;
  }

  const code = TEMPLATES[row.op]?.({
    instruction,
    leaveIf,
    word: () => read(3, wrap("ta"), "view.getInt32(ta) >> 8"),
    byte: () => read(1, "ta & 255", "bytes[ta]"),
    float: () => read(6, "ta", "readFloat(view, ta)"),
    writable,
    goTo,
  });
  return [...before, code].join(" ");
}

/** The names that the text expects to find in scope. */
export const SCOPE = ["core", "translated", "readFloat", "writeFloat", "fix"] as const;

/** The body of a function that returns the region: a function from a budget to what is left of it. */
export function translate(blocks: readonly (readonly Located[])[], memoryBytes: number): string {
  const numbers = new Map(blocks.map((block, index) => [block[0]?.address, index]));
  const dispatch = blocks.length;
  const transfer = (to: number | string): string =>
    typeof to === "string"
      ? `pc = ${to}; block = ${dispatch}; continue;`
      : numbers.has(to)
        ? `block = ${numbers.get(to) ?? 0}; continue;`
        : `pc = ${to}; break run;`;

  const cases = blocks.map((block, number) => {
    const [start, end] = [block[0]?.address ?? 0, block.at(-1)?.next ?? 0];
    return [
      `case ${number}: if (budget < ${block.length}) { pc = ${start}; break run; } budget -= ${block.length};`,
      ...block.map((instruction, index) =>
        translateInstruction(instruction, block.length - index, memoryBytes, transfer),
      ),
      numbers.get(end) === number + 1 ? "" : transfer(end),
    ].join("\n");
  });
  return `
    const { bank, f, bytes, view, calls } = core;
    return (budget) => {
      let ${LOCALS.map((name) => `${name} = bank[${Register[name]}]`).join(", ")};
      let F = f[0], pc = core.pc, block = ${dispatch}, ta = 0, w = 0, r = 0.5;
      run: for (;;) switch (block) {
        ${cases.join("\n")}
        default: switch (pc) {
          ${[...numbers].map(([address = 0, number]) => `case ${address}: block = ${number}; continue;`).join(" ")}
          default: break run;
        }
      }
      ${LOCALS.map((name) => `bank[${Register[name]}] = ${name};`).join(" ")}
      f[0] = F; core.pc = pc;
      return budget;
    };`;
}
