/**
 * Writes basic blocks as one JavaScript function, with the registers in local variables. Only numbers from the
 * program reach the text. Whatever is out of the ordinary (a fault, a halt, a store into translated code) is never
 * handled here: the function stops before that instruction, and the interpreter executes it.
 */
import { Use } from "../encoding.js";
import { Condition, Op, Register } from "../instructions.js";
import { fixedAddress, fixedTarget, type Located } from "./region.js";
import { type Site, TEMPLATES, wrap } from "./templates.js";

const LOCALS = ["A", "X", "L", "B", "S", "T"] as const;

/** The names that the text expects to find in scope. */
export const SCOPE = ["core", "translated", "readFloat", "writeFloat", "fix"] as const;

interface Surroundings {
  readonly memoryBytes: number;
  /** The code that goes on at an address: a known one, or else the one in `ta`. */
  readonly transfer: (to: number | undefined) => string;
}

/** `unspent` counts this instruction and the rest of its block, all of which were paid for on entering the block. */
function translateInstruction(instruction: Located, unspent: number, { memoryBytes, transfer }: Surroundings): string {
  const { row, operand, address, next } = instruction;
  const before: string[] = [];
  const leave = `{ pc = ${address}; budget += ${unspent}; break run; }`;
  const leaveIf = (condition: string): string => `if (${condition}) ${leave}`;

  /** An address is a number if it is known now, and otherwise is in `ta`. */
  function checked(at: number | "ta", lowest: number, highest: number): number | "ta" {
    if (at === "ta") before.push(leaveIf(`ta < ${lowest} || ta > ${highest}`));
    else if (at < lowest || at > highest) before.push(leave);
    return at;
  }

  function target(): number | "ta" {
    const compute = (value: string): "ta" => (before.push(`ta = ${value};`), "ta");
    if (operand === undefined || row.op === Op.RSUB) return compute("L & 0xffffff");
    let at = fixedAddress(operand, next) ?? compute(`(B & 0xffffff) + ${operand.field}`);
    if (operand.use === Use.Indirect) at = compute(`view.getInt32(${checked(at, 0, memoryBytes - 3)}) >>> 8`);
    return operand.indexed ? compute(`${at} + X`) : at;
  }

  const place = (size: number): number | "ta" => checked(target(), 0, memoryBytes - size);
  const immediate = operand?.use === Use.Immediate;
  const site: Site = {
    instruction,
    leaveIf,
    word: () => (immediate ? `(${wrap(String(target()))})` : `(view.getInt32(${place(3)}) >> 8)`),
    byte: () => (immediate ? `(${target()} & 255)` : `bytes[${place(1)}]`),
    float: () => (immediate ? `(${target()})` : `readFloat(view, ${place(6)})`),
    writable(size) {
      const at = place(size);
      const marks = (offset: number): string => `translated.getInt32(${at} + ${offset}) >> ${size === 1 ? 24 : 8}`;
      before.push(leaveIf(size === 6 ? `${marks(0)} | ${marks(3)}` : marks(0)));
      return String(at);
    },
    goTo() {
      const returns = row.op === Op.RSUB || (row.op === Op.J && operand?.use === Use.Indirect);
      const to = checked(target(), returns ? 1 : 0, memoryBytes - 1);
      const halts = to === "ta" ? leaveIf(`ta === ${address}`) : to === address ? leave : "";
      const calls = row.op === Op.JSUB ? `calls.enter(${address}, ${to}, ${next}, B); L = ${next};` : "";
      return `${before.splice(0).join(" ")} ${halts} ${returns ? "calls.leave(ta);" : calls} ${transfer(fixedTarget(instruction))}`;
    },
  };
  const code = TEMPLATES[row.op]?.(site);
  return [...before, code].join(" ");
}

/** The body of a function that returns the region: a function from a budget to what is left of it. */
export function translate(blocks: readonly (readonly Located[])[], memoryBytes: number): string {
  const numbers = new Map(blocks.map((block, index) => [block[0]?.address ?? 0, index]));

  function transfer(to: number | undefined): string {
    if (to === undefined) return "pc = ta; block = numbers.get(pc) ?? -1; continue;";
    const number = numbers.get(to);
    return number === undefined ? `pc = ${to}; break run;` : `block = ${number}; continue;`;
  }

  const cases = blocks.map((block, number) => {
    const [start, end] = [block[0]?.address ?? 0, block.at(-1)?.next ?? 0];
    return [
      `case ${number}: if (budget < ${block.length}) { pc = ${start}; break run; } budget -= ${block.length};`,
      ...block.map((each, index) => translateInstruction(each, block.length - index, { memoryBytes, transfer })),
      numbers.get(end) === number + 1 ? "" : transfer(end),
    ].join("\n");
  });
  const { Less, Greater } = Condition;
  return `
    var { bank, f, bytes, view, calls } = core;
    var numbers = new Map(${JSON.stringify([...numbers])});
    return (budget) => {
      var SW = bank[${Register.SW}];
      if (SW === ${Less | Greater}) return budget;
      var ${LOCALS.map((name) => `${name} = bank[${Register[name]}]`).join(", ")}, F = f[0];
      var order = (SW >> 7) - (SW >> 6 & 1), pc = core.pc, block = numbers.get(pc), ta = 0, w = 0, r = 0.5;
      run: for (;;) switch (block) {
        ${cases.join("\n")}
        default: break run;
      }
      ${LOCALS.map((name) => `bank[${Register[name]}] = ${name};`).join(" ")}
      bank[${Register.SW}] = order >> 31 & ${Less} | 0 - order >> 31 & ${Greater};
      f[0] = F; core.pc = pc;
      return budget;
    };`;
}
