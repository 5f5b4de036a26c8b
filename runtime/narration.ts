import type { Processor, Register } from "./processor.js";

export function showRegister({ text, value, bits }: Register): string {
  return text ?? `0x${value.toString(16).padStart(Math.ceil(bits / 4), "0")}`;
}

/** Call it before a step, and what it returns after: the machine's own account, or else the registers that changed. */
export function narrateStep(processor: Processor): () => string[] {
  const told = processor.narrate?.();
  const before = processor.registers();
  return () => {
    const lines = told?.() ?? [];
    if (lines.length > 0) return lines;
    const changes = processor
      .registers()
      .filter((register, index) => register.value !== before[index]?.value && register.name.toLowerCase() !== "pc")
      .map((register) => `${register.name} = ${showRegister(register)}`);
    return changes.length === 0 ? [] : [changes.join(", ")];
  };
}
