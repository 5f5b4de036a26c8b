/** Gets values into registers and back to memory. KGP has no instruction that loads a constant. */
import { fitsSigned } from "../../kit/bits.js";
import type { Address, Context, Input, Place } from "../../kit/registers/machine.js";

/** For the two inputs of an operation, and for what is worked out from them. */
export const [FIRST, SECOND, THIRD, FOURTH] = ["R27", "R28", "R29", "R30"] as const;
export const IMMEDIATE_BITS = 21;
const OFFSET_BITS = 16;

export function format(mnemonic: string, ...operands: string[]): string {
  return `${mnemonic.padEnd(4)} ${operands.join(",")}`.trimEnd();
}

export class Operands {
  constructor(private readonly context: Context) {}

  readonly emit = (mnemonic: string, ...operands: string[]): void => {
    this.context.emit(format(mnemonic, ...operands));
  };

  /** The register that holds an input, after loading it into `scratch` if need be. */
  read(input: Input, scratch: string): string {
    if (input.kind === "register") return input.name;
    if (input.kind === "constant" && input.value === 0) return "R0";
    this.fetch(scratch, input);
    return scratch;
  }

  /** Has `compute` put a value in a register, and sees that it gets to its place. */
  write(to: Place, compute: (register: string) => void): void {
    if (to.kind === "register") return compute(to.name);
    compute(FIRST);
    this.emit("ST", FIRST, this.memory({ kind: "frame", offset: to.offset }, SECOND));
  }

  fetch(register: string, from: Input): void {
    if (from.kind === "register") return this.copy(register, from.name);
    if (from.kind === "slot")
      return this.emit("LD", register, this.memory({ kind: "frame", offset: from.offset }, register));
    if (fitsSigned(from.value, IMMEDIATE_BITS)) return this.sum(register, "R0", from.value);
    this.sum(register, "R0", this.context.constantLabel(from));
    this.context.emit(format("LD", register, `0(${register})`), String(from.value));
  }

  copy(to: string, from: string): void {
    if (to !== from) this.emit("MOVE", to, from);
  }

  sum(to: string, from: string, addend: number | string): void {
    this.copy(to, from);
    if (addend !== 0) this.emit("ADDI", to, `#${addend}`);
  }

  /** An address as a register and an offset from it. */
  base(address: Address, scratch: string): string {
    if (address.kind === "frame") return "SP";
    if (address.kind === "pointer") return this.read(address.pointer, scratch);
    this.sum(scratch, "R0", address.label);
    return scratch;
  }

  memory(address: Address, scratch: string): string {
    const base = this.base(address, scratch);
    if (fitsSigned(address.offset, OFFSET_BITS)) return `${address.offset}(${base})`;
    this.sum(scratch, base, address.offset);
    return `0(${scratch})`;
  }
}
