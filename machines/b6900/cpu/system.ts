/** The operators that reach the processor's own registers, clocks and surroundings. */
import { Fault } from "../../../runtime/fault.js";
import { bitField, toUnsigned } from "../../kit/bits.js";
import { addressOf } from "../words.js";
import type { Action, Actions, Cpu } from "./cpu.js";
import { Interrupt } from "./interrupts.js";

export interface NamedRegister {
  readonly name: string;
  readonly bits: number;
  /** How RPRR and SPRR name it, if they can. */
  readonly number?: number;
  get(cpu: Cpu): number;
  set(cpu: Cpu, value: number): void;
}

function plain(key: "s" | "f" | "pdr" | "ll", bits: number, number?: number): NamedRegister {
  return {
    name: key.toUpperCase(),
    bits,
    number,
    get: (cpu) => cpu[key],
    set: (cpu, value) => void (cpu[key] = value),
  };
}

function setting(key: "bosr" | "losr" | "snr", bits: number, number: number): NamedRegister {
  const set = (cpu: Cpu, value: number): void => void (cpu.settings = { ...cpu.settings, [key]: value });
  return { name: key.toUpperCase(), bits, number, get: (cpu) => cpu.settings[key], set };
}

export const NAMED_REGISTERS: readonly NamedRegister[] = [
  plain("s", 20, 52),
  plain("f", 20, 38),
  plain("ll", 5),
  ...Array.from({ length: 32 }, (_, level): NamedRegister => ({
    name: `D${level}`,
    bits: 20,
    number: level,
    get: (cpu) => cpu.display[level]!,
    set: (cpu, value) => void (cpu.display[level] = value),
  })),
  {
    name: "PIR",
    bits: 13,
    number: 32,
    get: (cpu) => toUnsigned(Math.floor(cpu.position / 6) - cpu.pbr, 20),
    set: (cpu, value) => void (cpu.position = (cpu.pbr + value) * 6 + (cpu.position % 6)),
  },
  {
    name: "PSR",
    bits: 3,
    get: (cpu) => cpu.position % 6,
    set: (cpu, value) => void (cpu.position += value - (cpu.position % 6)),
  },
  {
    name: "PBR",
    bits: 20,
    number: 48,
    get: (cpu) => cpu.pbr,
    set(cpu, value) {
      cpu.position += 6 * (value - cpu.pbr);
      cpu.pbr = value;
    },
  },
  plain("pdr", 20, 54),
  setting("bosr", 20, 37),
  setting("losr", 20, 36),
  setting("snr", 10, 53),
];

function popRegister(cpu: Cpu): NamedRegister | undefined {
  const number = cpu.popOperand().word & 63;
  return NAMED_REGISTERS.find((register) => register.number === number);
}

function needs(hardware: string): Action {
  return () => {
    const help = "call the intrinsics, such as PUTINT and GETINT, for input and output";
    throw new Fault("privilege", `this operator needs ${hardware}, which is not simulated`, help);
  };
}

const nothing: Action = () => undefined;
const halt: Action = (cpu) => void (cpu.halted = true);

export const SYSTEM_ACTIONS: Actions = {
  NOOP: nothing,
  RUNI: nothing,
  HEYU: nothing,
  HALT: halt,
  IDLE: halt,
  NVLD() {
    const help = "NVLD fills the end of every segment; end each procedure with EXIT or RETN";
    throw new Interrupt("programmed operator", "NVLD was reached", help);
  },

  RTFF: (cpu) => cpu.pushInteger(cpu.tfff),
  RCMP: (cpu) => cpu.pushInteger(cpu.cmpf),
  ROFF(cpu) {
    cpu.pushInteger(cpu.offf);
    cpu.offf = false;
  },
  EEXI: (cpu) => void (cpu.ncsf = false),
  DEXI: (cpu) => void (cpu.ncsf = true),
  WHOI: (cpu) => cpu.pushInteger(1),
  RPRR: (cpu) => cpu.pushInteger(popRegister(cpu)?.get(cpu) ?? 0),
  SPRR(cpu) {
    const value = addressOf(cpu.popOperand().word);
    const register = popRegister(cpu);
    register?.set(cpu, toUnsigned(value, register.bits));
  },

  SINT: (cpu) => void cpu.popInteger(),
  RTOD: (cpu) => cpu.pushInteger(toUnsigned(cpu.steps - cpu.settings.clockZero, 36)),
  WTOD(cpu) {
    cpu.settings = { ...cpu.settings, clockZero: cpu.steps - bitField(cpu.popOperand().word, 35, 36) };
  },
  RCPC(cpu) {
    cpu.pushInteger(toUnsigned(cpu.steps - cpu.settings.timerZero, 24));
    cpu.settings = { ...cpu.settings, timerZero: cpu.steps };
  },

  SCNI: needs("the scan bus"),
  SCNO: needs("the scan bus"),
  CUIO: needs("an input and output processor"),
  MVST: needs("a second job's stack"),
};
