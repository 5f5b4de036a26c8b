/**
 * Turns a region into one function, with the registers in local variables. It is written in asm.js, the subset of
 * JavaScript whose types are plain from its text, so the engine compiles it at once and never has to profile it.
 * It always stops between two instructions with the state exact, so that the interpreter can go on.
 */
import { CALL_STACK_SHAPE } from "../../../runtime/call-stack.js";
import { type Basic, destinationOf } from "../encoding.js";
import { RA, SP, ZERO } from "../registers.js";
import type { Cpu } from "./cpu.js";
import type { Block } from "./regions.js";
import { conditionFor, type Context, element, statementFor } from "./templates.js";

/** Runs at most `budget` instructions from the pc, which is at one of its blocks. Returns the unused budget. */
export type Compiled = (budget: number) => number;

const PRELUDE = `"use asm";
var bytes = new host.Uint8Array(buffer), halves = new host.Int16Array(buffer), words = new host.Int32Array(buffer);
var singles = new host.Float32Array(buffer), doubles = new host.Float64Array(buffer);
var imul = host.Math.imul, clz32 = host.Math.clz32, floor = host.Math.floor, sqrt = host.Math.sqrt, abs = host.Math.abs;
var enterCall = imports.enterCall, leaveCall = imports.leaveCall, stoppedAt = 0;
function where() { return stoppedAt | 0; }`;

/** What `CallStack` does, without the cost of calling it. `at` is set to the record of the call at level `x`. */
function callStackCode({ calls: { memory } }: Cpu): {
  depth: string;
  locate: string;
  field: (index: number) => string;
} {
  return {
    depth: element("words", memory, memory.length - 1),
    locate: `at = (((x & ${CALL_STACK_SHAPE.kept - 1}) << 4) + ${memory.byteOffset}) | 0;`,
    field: (index) => `words[(at + ${4 * index}) >> 2]`,
  };
}

function enterCall(c: Context, site: number, entry: number): string {
  const { depth, locate, field } = callStackCode(c.cpu);
  const fields = [site, entry, site + 4, c.read(SP)];
  const stores = fields.map((value, index) => `${field(index)} = ${value};`);
  const shallow = `${locate} ${stores.join(" ")} ${depth} = (x + 1) | 0;`;
  const deep = `enterCall(${fields.map((value) => `${value} | 0`).join()});`;
  return `x = ${depth} | 0; if ((x | 0) < ${CALL_STACK_SHAPE.kept}) { ${shallow} } else ${deep} ${c.write(RA)} = ${site + 4};`;
}

function leaveCall(c: Context): string {
  const { depth, locate, field } = callStackCode(c.cpu);
  const innermost = `((x >>> 0) < ${CALL_STACK_SHAPE.kept}) & ((${field(2)} | 0) == (pc | 0))`;
  return `x = ((${depth} | 0) - 1) | 0; ${locate} if (${innermost}) ${depth} = x; else leaveCall(pc | 0);`;
}

/** Bails out unless `pc` is an instruction of user text. Whether it is one of this region's, the search finds. */
function unlessCode({ cpu: { memory }, bail }: Context): string {
  const { text, contents } = memory;
  const content = `bytes[((at >> 2) + ${contents.byteOffset}) >> 0]`;
  return `at = (pc - ${text.first}) | 0; if (((at >>> 0) >= ${text.size}) | (at & 3)) ${bail} if (!(${content} | 0)) ${bail}`;
}

/** Goes to the block that starts at `pc`, if there is one. */
function search(blocks: readonly Block[]): string {
  const middle = blocks.length >> 1;
  const { address } = blocks[middle]!;
  if (middle === 0) return `if ((pc | 0) == ${address}) break to${address};`;
  return `if ((pc | 0) < ${address}) { ${search(blocks.slice(0, middle))} } else { ${search(blocks.slice(middle))} }`;
}

/**
 * Each block follows the end of a labelled statement that encloses all the blocks before it, so a forward branch is
 * a `break`. A block that branches to its own start is a loop. Any other branch goes round `run` to the search.
 */
function writeFunction(cpu: Cpu, blocks: readonly Block[]): string {
  const starts = new Set(blocks.map(({ address }) => address));
  const read = new Set<number>();
  const written = new Set<number>();
  const variable = (register: number): string => (read.add(register), `r${register}`);
  const stop = (address: number, unspent = 0): string =>
    `{ pc = ${address}; budget = (budget + ${unspent}) | 0; break run; }`;

  function writeInstruction(basic: Basic, address: number, { address: start, instructions }: Block): string {
    const c: Context = {
      cpu,
      read: (register) => (register === ZERO ? "0" : variable(register)),
      write: (register) => (register === ZERO ? "x" : (written.add(register), variable(register))),
      bail: stop(address, instructions.length - (address - start) / 4),
    };
    const { mnemonic } = basic.instruction;
    const target = destinationOf(basic);
    if (mnemonic === "jr")
      return `pc = ${c.read(basic.values[0] ?? 0)}; ${unlessCode(c)} ${leaveCall(c)} continue run;`;
    if (target === undefined) return statementFor(c, basic) ?? "";
    let jump =
      target > start ? `break to${target};` : target < start ? `{ pc = ${target}; continue run; }` : "continue;";
    if (!starts.has(target)) jump = stop(target);
    return `${mnemonic === "jal" ? enterCall(c, address, target) : ""} if (${conditionFor(c, basic) ?? ""}) ${jump}`;
  }

  const body = blocks.map((block) => {
    const { address: start, instructions } = block;
    const { length } = instructions;
    return [
      `} while (1) { if ((budget | 0) < ${length}) ${stop(start)} budget = (budget - ${length}) | 0;`,
      ...instructions.map((basic, index) => writeInstruction(basic, start + 4 * index, block)),
      `break; } ${starts.has(start + 4 * length) ? "" : stop(start + 4 * length)}`,
    ].join("\n");
  });
  const home = (register: number): string => element("words", cpu.registers, register);
  return [
    "function run(pc, budget) { pc = pc | 0; budget = budget | 0;",
    `var x = 0, at = 0, real = 0.0${Array.from(read, (register) => `, r${register} = 0`).join("")};`,
    ...Array.from(read, (register) => `r${register} = ${home(register)} | 0;`),
    `run: while (1) { ${blocks
      .map(({ address }) => `to${address}: {`)
      .reverse()
      .join(" ")}`,
    `${search(blocks)} break run;`,
    ...body,
    "}",
    ...Array.from(written, (register) => `${home(register)} = r${register};`),
    "stoppedAt = pc; return budget | 0; }",
  ].join("\n");
}

interface Module {
  readonly run: (pc: number, budget: number) => number;
  readonly where: () => number;
}

export function compileRegion(cpu: Cpu, blocks: readonly Block[]): Compiled {
  const parts = [PRELUDE, writeFunction(cpu, blocks), "return { run: run, where: where };"];
  // The text is made only of numbers and the templates, never of anything that the user wrote.
  // eslint-disable-next-line @typescript-eslint/no-implied-eval
  const link = new Function("host", "imports", "buffer", parts.join("\n")) as (...given: object[]) => Module;
  const { calls } = cpu;
  const imports = { enterCall: calls.enter.bind(calls), leaveCall: calls.leave.bind(calls) };
  const { run, where } = link(globalThis, imports, cpu.file.buffer);
  return (budget) => {
    const unused = run(cpu.pc, budget);
    cpu.pc = where();
    return unused;
  };
}
