/** Each instruction as JavaScript. The condition code is the sign of `order`; `w` and `r` hold an operand. */
import type { Fields } from "../encoding.js";
import { Op, Register } from "../instructions.js";
import type { Located } from "./region.js";

/** Writes the code of one instruction. `leaveIf` and `goTo` return code; the others may add some before it. */
export interface Site {
  readonly instruction: Located;
  leaveIf(condition: string): string;
  word(): string;
  byte(): string;
  float(): string;
  writable(size: number): string;
  goTo(): string;
}

export const wrap = (value: string): string => `(${value}) << 8 >> 8`;
const compare = (left: string, right: string): string => `order = ${left} - ${right};`;
const r1 = ({ instruction }: Site): string => Register[instruction.r1 ?? 0] ?? "";
const r2 = ({ instruction }: Site): string => Register[instruction.r2 ?? 0] ?? "";
const places = ({ instruction }: Site): number => (instruction.r2 ?? 0) + 1;
const load = (register: string) => (site: Site) => `${register} = ${site.word()};`;
const store = (register: string) => (site: Site) => {
  const at = site.writable(3);
  return `view.setInt16(${at}, ${register} >> 8); bytes[${at} + 2] = ${register};`;
};
const divide = (site: Site, register: string, divisor: string): string =>
  `w = ${divisor}; ${site.leaveIf("w === 0")} ${register} = ${wrap(`${register} / w`)};`;
const jumpIf = (relation: string) => (site: Site) => `if (order ${relation} 0) { ${site.goTo()} }`;

export const TEMPLATES: Partial<Record<Op, (site: Site) => string>> = {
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
  [Op.COMPF]: (site) => `r = ${site.float()}; order = +(F > r) - +(F < r);`,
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
  [Op.JEQ]: jumpIf("==="),
  [Op.JGT]: jumpIf(">"),
  [Op.JLT]: jumpIf("<"),
  [Op.J]: (site) => site.goTo(),
  [Op.JSUB]: (site) => site.goTo(),
  [Op.RSUB]: (site) => site.goTo(),
};

export function isTranslatable({ row, r1 = 0, r2 = 0 }: Fields): boolean {
  return row.op in TEMPLATES && Math.max(r1, row.operands === "r1,r2" ? r2 : 0) < (Register.F as number);
}
