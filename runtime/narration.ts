import type { Processor, Register } from "./processor.js";

export function showRegister({ text, value, bits }: Register): string {
  return text ?? `0x${value.toString(16).padStart(Math.ceil(bits / 4), "0")}`;
}

/** Such as "r1 = 0x05, sp = 0x7e". Nothing if only the program counter has changed. */
export function showChangedRegisters(before: readonly Register[], after: readonly Register[]): string | undefined {
  const changes = after
    .filter((register, index) => register.value !== before[index]?.value && register.name.toLowerCase() !== "pc")
    .map((register) => `${register.name} = ${showRegister(register)}`);
  return changes.length === 0 ? undefined : changes.join(", ");
}

/** Call it before a step, and what it returns after: the machine's own account, or else the registers that changed. */
export function narrateStep(processor: Processor): () => string[] {
  const told = processor.narrate?.();
  const before = processor.registers();
  return () => {
    const lines = told?.() ?? [];
    return lines.length > 0 ? lines : [showChangedRegisters(before, processor.registers()) ?? []].flat();
  };
}
