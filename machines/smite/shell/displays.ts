/** How the shell shows a machine. */
import { hex, hexOfUnits } from "../../kit/bits.js";
import { readWord } from "../configuration.js";
import { decodeWord, showSlot } from "../decode.js";
import { OPCODE_BITS } from "../instructions.js";
import type { State } from "../state.js";

const DUMP_WIDTH = 16;

export const inHex = (value: number | bigint): string => `0x${hex(value, 1)}`;

export function showRegister(name: string, value: number | bigint): string {
  return `${name} = ${inHex(value)} (${value})`;
}

/** PC and I, and the opcodes that I still holds. */
export function showRegisters({ registers: { pc, i }, configuration }: State): string {
  const opcodes: string[] = [];
  for (let rest = i; rest !== 0n || opcodes.length === 0; rest >>= BigInt(OPCODE_BITS)) {
    opcodes.push(showSlot(configuration, { opcode: Number(BigInt.asUintN(OPCODE_BITS, rest)) }));
  }
  return `${showRegister("PC", pc).padEnd(22)}  ${showRegister("I", i)}  ${opcodes.join(" ")}`;
}

export function showItem(state: State, index: number): string {
  const item = state.item(index);
  return `${state.signed(item)} (${inHex(item)})`;
}

export function showStack(state: State): string {
  const items = Array.from({ length: state.registers.depth }, (_, index) => showItem(state, index));
  return items.length === 0 ? "Data stack empty" : `Data stack: ${items.join(" ")}`;
}

export function showMemory(state: State, address: number): string {
  const { configuration, memory } = state;
  const aligned = address % configuration.wordSize === 0;
  const value = aligned ? readWord(configuration, memory, address) : BigInt(memory[address]!);
  return `${inHex(address)}: ${inHex(value)} (${state.signed(value)}) (${aligned ? "word" : "byte"})`;
}

export function dump({ memory }: State, start: number, end: number): string {
  const lines: string[] = [];
  for (let address = start; address < end; address += DUMP_WIDTH) {
    const bytes = memory.subarray(address, Math.min(end, address + DUMP_WIDTH));
    const halves = [bytes.subarray(0, 8), bytes.subarray(8)].map((half) => hexOfUnits(half, 2, " ").padEnd(23));
    const text = String.fromCharCode(...bytes).replace(/[^ -~]/g, ".");
    lines.push(`0x${hex(address, 6)}  ${halves.join("  ")}  |${text}|`);
  }
  return lines.join("\n");
}

/** One line an opcode word, with its literals. */
export function disassembleRange({ configuration, memory }: State, start: number, end: number): string {
  const lines: string[] = [];
  for (let address = start - (start % configuration.wordSize); address < end;) {
    const word = decodeWord(configuration, memory, address);
    const code = word.slots.map((slot) => showSlot(configuration, slot)).join(" ");
    lines.push(
      `${inHex(address)}: ${word.wellFormed ? code : `.word ${inHex(readWord(configuration, memory, address))}`}`,
    );
    address = word.wellFormed ? word.end : address + configuration.wordSize;
  }
  return lines.join("\n");
}
