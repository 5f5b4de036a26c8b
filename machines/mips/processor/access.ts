/** A program's own loads and stores. Each returns an offset into memory, or raises an exception. */
import type { Cpu } from "./cpu.js";
import { addressError, CODES } from "./exceptions.js";

function reach(cpu: Cpu, address: number, size: number, code: number): number {
  let offset = cpu.memory.locateData(address);
  if (offset < 0 && cpu.program.settings.selfModifying) offset = cpu.memory.locateCode(address);
  if (offset < 0 || (address & (size - 1)) !== 0) throw addressError(cpu, address, size, code);
  return offset;
}

export function readable(cpu: Cpu, address: number, size: number): number {
  return reach(cpu, address, size, CODES.load);
}

export function writable(cpu: Cpu, address: number, size: number): number {
  return reach(cpu, address, size, CODES.store);
}

export function loadByte(cpu: Cpu, address: number): number {
  return cpu.memory.bytes[readable(cpu, address | 0, 1)]!;
}

export function store(cpu: Cpu, address: number, size: 1 | 2 | 4, value: number): void {
  const { memory } = cpu;
  const offset = writable(cpu, address | 0, size);
  cpu.environment.onWrite?.(address >>> 0, size);
  if (size === 4) memory.words[offset >> 2] = value;
  else if (size === 2) memory.halves[offset >> 1] = value;
  else memory.bytes[offset] = value;
  memory.changed(offset);
}
