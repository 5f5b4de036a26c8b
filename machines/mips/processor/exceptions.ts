/** What can go wrong, in a student's words. Each function reads the instruction at hand from the processor. */
import { placementAt } from "../../../runtime/debug-info.js";
import { Fault, type FaultKind } from "../../../runtime/fault.js";
import { decode, identify } from "../encoding.js";
import { hexWord, isText } from "../layouts.js";
import { AT, BAD_ADDRESS, CAUSE, EPC, RA, registerName, SP, STATUS, V0, ZERO } from "../registers.js";
import type { Cpu } from "./cpu.js";

/** The codes in the Cause register. */
export const CODES = { load: 4, store: 5, syscall: 8, break: 9, reserved: 10, overflow: 12, trap: 13 } as const;
export const EXCEPTION_LEVEL = 0b10;

/** A fault that the program's own handler may catch. One without a code leaves coprocessor 0 as it is. */
export class Exception extends Fault {
  constructor(
    readonly code: number | undefined,
    kind: FaultKind,
    message: string,
    help?: string,
  ) {
    super(kind, message, help);
  }
}

export function record({ control, pc }: Cpu, code: number): void {
  control[CAUSE] = (control[CAUSE]! & 0xfffffc83) | (code << 2);
  control[EPC] = pc;
  control[STATUS]! |= EXCEPTION_LEVEL;
}

function mnemonic({ word, registers }: Cpu): string {
  const name = identify(word)?.mnemonic ?? "this instruction";
  return name === "syscall" ? `syscall ${registers[V0]!}` : name;
}

/** Names the base register, unless the assembler chose it. */
function describeAddress({ word, registers }: Cpu, address: number): string {
  const base = (word >> 21) & 31;
  const offset = (word << 16) >> 16;
  if (word >>> 26 === 0 || base === AT || base === ZERO) return `the address is ${hexWord(address)}`;
  const held = `${registerName(base)} is ${hexWord(registers[base]!)}`;
  return offset === 0 ? held : `${held}, so ${offset}(${registerName(base)}) is ${hexWord(address)}`;
}

function adviseOnAddress({ program: { settings }, registers }: Cpu, address: number): [string, string] {
  const { layout } = settings;
  const below = layout.stack.first - address;
  if (below > 0 && below < 1 << 20 && registers[SP]! - layout.stack.first < 1 << 16) {
    return ["has run off the end of the stack", "look for recursion that never ends, or a push with no pop"];
  }
  if (isText(layout, address)) return ["cannot reach the program's text", "--self-modifying allows it"];
  const help =
    address < 1 << 16
      ? "that looks like a value, not an address: la gives a label's address, and lw what is stored there"
      : `data lies from ${hexWord(layout.data.first)} to ${hexWord(layout.data.last)}`;
  return ["needs an address in data memory or the stack", help];
}

export function addressError(cpu: Cpu, address: number, size: number, code: number): Exception {
  cpu.control[BAD_ADDRESS] = address;
  const found = describeAddress(cpu, address);
  if (address & (size - 1)) {
    const message = `${mnemonic(cpu)} needs an address that is a multiple of ${size}; ${found}`;
    const help = `multiply an index by ${size}, and put .align ${Math.log2(size)} before a .space that follows bytes`;
    return new Exception(code, "alignment", message, help);
  }
  const [problem, help] = adviseOnAddress(cpu, address >>> 0);
  return new Exception(code, "address", `${mnemonic(cpu)} ${problem}; ${found}`, help);
}

/** This one never goes to the handler. */
export function fetchError(cpu: Cpu, address: number): Fault {
  record(cpu, CODES.load);
  cpu.control[EPC] = cpu.control[BAD_ADDRESS] = address;
  const returning = cpu.memory.codeAt(cpu.pc) === ((RA << 21) | 0x08);
  const help =
    address === 0
      ? "nothing called main, so it cannot return; end the program with li $v0, 10 and syscall"
      : "a function that calls another must save $ra, and restore it from the same place";
  const why = address & 3 ? "not a multiple of 4" : "outside the program's text";
  const message = `${returning ? "the return address in $ra" : "the next instruction's address"} is ${hexWord(address)}, which is ${why}`;
  return new Fault("address", message, returning ? help : undefined);
}

export function overflowError(cpu: Cpu, left: number, sign: "+" | "-", right: number): Exception {
  const exact = sign === "+" ? left + right : left - right;
  const name = mnemonic(cpu);
  const message = `${name} overflows: ${left} ${sign} ${right} is ${exact}, which does not fit in 32 signed bits`;
  return new Exception(CODES.overflow, "overflow", message, `${name}u wraps round instead`);
}

export function trapError(cpu: Cpu, left: number, right: number): Exception {
  return new Exception(CODES.trap, "trap", `${mnemonic(cpu)} traps, having compared ${left} with ${right}`);
}

/** The assembler puts a `break` into three-operand division and `mulo`, where the user never wrote one. */
export function breakError({ memory, pc, word, program }: Cpu): Exception {
  const expanded = (placementAt(program, pc >>> 0)?.size ?? 0) > 4;
  const following = decode(memory.codeAt(pc + 4) ?? 0, 0);
  let message = `the program reached break${word >>> 6 === 0 ? "" : ` ${word >>> 6}`}`;
  if (following !== undefined && expanded) {
    message = following.instruction.mnemonic.startsWith("div")
      ? `division by zero: ${registerName(following.values[1] ?? 0)} is 0`
      : "the product does not fit in 32 bits";
  }
  return new Exception(CODES.break, "trap", message);
}

export function undefinedError({ word }: Cpu): Exception {
  return new Exception(CODES.reserved, "opcode", `${hexWord(word)} is not an instruction`);
}

export function oddRegisterError(cpu: Cpu, register: number): Exception {
  const message = `${mnemonic(cpu)} needs an even register for a double, but is given $f${register}`;
  return new Exception(undefined, "opcode", message, "a double fills an even register and the one after it");
}
