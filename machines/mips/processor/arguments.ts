import { UsageError } from "../../../runtime/fault.js";
import { A0, A1, SP } from "../registers.js";
import { store } from "./access.js";
import type { Cpu } from "./cpu.js";

/** Puts the strings at the top of the stack, and below them argc and argv, as MARS's `pa` does. */
export function storeArguments(cpu: Cpu, given: readonly string[]): void {
  const { stack, stackPointer } = cpu.program.settings.layout;
  const needed = given.reduce((total, { length }) => total + length + 5, 16);
  if (needed > stackPointer - stack.first) throw new UsageError("the program's arguments do not fit on its stack");
  let free = stack.last;
  const pointers = given.map((text) => {
    free -= text.length + 1;
    for (let index = 0; index <= text.length; index++) store(cpu, free + 1 + index, 1, text.charCodeAt(index) || 0);
    return free + 1;
  });
  const words = [given.length, ...pointers, 0];
  const bottom = (free < stackPointer ? (free & ~3) - 4 : stackPointer) - 4 * (words.length - 1);
  words.forEach((word, index) => store(cpu, bottom + 4 * index, 4, word));
  cpu.registers[SP] = bottom;
  cpu.registers[A0] = given.length;
  cpu.registers[A1] = bottom + 4;
}
