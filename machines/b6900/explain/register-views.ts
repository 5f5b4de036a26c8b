/** The registers as the debugger shows and edits them. */
import { UsageError } from "../../../runtime/fault.js";
import type { Register } from "../../../runtime/processor.js";
import type { Program } from "../../../runtime/program.js";
import type { Cpu } from "../cpu/cpu.js";
import { NAMED_REGISTERS, type NamedRegister } from "../cpu/system.js";
import { DOUBLE, tagOf, withTag } from "../words.js";
import { explainWord } from "./layouts.js";
import { surroundingsOf } from "./memory.js";
import { kindOf, showAddress } from "./word-text.js";

const WORD_BITS = 51;
const TOPS = { A: ["a", "x", "arof"], B: ["b", "y", "brof"] } as const;

/** An empty register reads as 0, and setting one fills it. */
function topPair(name: "A" | "B"): NamedRegister[] {
  const [first, second, full] = TOPS[name];
  const settle = (cpu: Cpu, value: number): void => {
    cpu[second] = tagOf(cpu[first]) === DOUBLE ? withTag(DOUBLE, value) : 0;
  };
  const set = (cpu: Cpu, value: number): void => {
    cpu[first] = value;
    cpu[full] = true;
    settle(cpu, cpu[second]);
  };
  return [
    { name, bits: WORD_BITS, get: (cpu) => (cpu[full] ? cpu[first] : 0), set },
    { name: second.toUpperCase(), bits: WORD_BITS, get: (cpu) => (cpu[full] ? cpu[second] : 0), set: settle },
  ];
}

function flipFlop(key: "arof" | "brof" | "tfff" | "offf" | "extf" | "fltf" | "cmpf" | "ncsf"): NamedRegister {
  const set = (cpu: Cpu, value: number): void => void (cpu[key] = value === 1);
  return { name: key.toUpperCase(), bits: 1, get: (cpu) => Number(cpu[key]), set };
}

const ALL: readonly NamedRegister[] = [
  ...topPair("A"),
  ...topPair("B"),
  ...NAMED_REGISTERS,
  ...(["arof", "brof", "tfff", "offf", "extf", "fltf", "cmpf", "ncsf"] as const).map(flipFlop),
];

const registersOf = ({ model }: Cpu): NamedRegister[] =>
  ALL.filter(({ name }) => name !== "CMPF" || model.id === "b6900");

function topView(cpu: Cpu, program: Program, name: "A" | "B"): Partial<Register> {
  const [first, second, full] = TOPS[name];
  if (!cpu[full]) return { role: "top", idle: true, text: "empty" };
  const item = { word: cpu[first], second: cpu[second] };
  const word = explainWord(kindOf(item.word), item, surroundingsOf(cpu, program, item.word));
  return { role: "top", idle: false, text: word.text, word };
}

export function viewRegisters(cpu: Cpu, program: Program): Register[] {
  return registersOf(cpu).map((register) => {
    const { name, bits } = register;
    const value = register.get(cpu);
    if (name === "A" || name === "B") return { name, bits, value, ...topView(cpu, program, name) };
    const text = bits === WORD_BITS ? undefined : bits === 20 ? showAddress(value) : String(value);
    const level = /^D\d/.test(name) ? register.number : undefined;
    if (level !== undefined) return { name, bits, value, text, role: "display", idle: level > cpu.ll };
    const role = name === "S" ? "stack" : ["F", "LL", "PIR", "PSR"].includes(name) ? undefined : "minor";
    return { name, bits, value, text, role };
  });
}

export function setRegister(cpu: Cpu, name: string, value: bigint): void {
  const register = registersOf(cpu).find((each) => each.name === name.toUpperCase());
  if (register === undefined) throw new UsageError(`the ${cpu.model.name} has no register ${name}`);
  // A negative number is a sign and a magnitude here.
  const bits = register.bits === WORD_BITS && value < 0n && value > -(2n ** 39n) ? 2n ** 46n - value : value;
  const highest = register.name === "PSR" ? 5n : 2n ** BigInt(register.bits) - 1n;
  if (bits < 0n || bits > highest) throw new UsageError(`${register.name} holds 0 to ${highest}`);
  register.set(cpu, Number(bits));
}
