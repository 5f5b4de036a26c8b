/** Gets values into registers and back to memory. Any of this may use imm, so a value for imm is fetched last. */
import type { Address, Input, Place } from "../../kit/registers/machine.js";
import { constantField } from "../instructions.js";
import type { Code } from "./code.js";

export const [FIRST, SECOND, IMM] = ["r6", "r7", "imm"] as const;
const LONGEST_STACK_OFFSET = 60;

export function frame(offset: number): Address {
  return { kind: "frame", offset };
}

export class Operands {
  constructor(private readonly code: Code) {}

  /** The register that holds an input, after loading it into `scratch` if need be. */
  read(input: Input, scratch: string): string {
    if (input.kind === "register") return input.name;
    this.fetch(scratch, input);
    return scratch;
  }

  /** Operand B of an arithmetic or logical instruction. */
  operandB(input: Input): string {
    return input.kind === "constant" && constantField(input.value) !== undefined
      ? `#${input.value}`
      : this.read(input, IMM);
  }

  /** Has `compute` put a value in a register, and sees that it gets to its place. */
  write(to: Place, compute: (register: string) => void): void {
    if (to.kind === "register") return compute(to.name);
    compute(SECOND);
    this.access("st", SECOND, frame(to.offset));
  }

  fetch(register: string, from: Input): void {
    if (from.kind === "register") return this.copy(register, from.name);
    if (from.kind === "slot") return this.access("ld", register, frame(from.offset));
    const { value } = from;
    if ((constantField(value) ?? constantField(~value)) !== undefined)
      return this.code.emit("mov", register, `#${value}`);
    this.code.imm(value);
    this.copy(register, IMM);
  }

  copy(to: string, from: string): void {
    if (to !== from) this.code.emit("mov", to, from);
  }

  /** `ld`, `st` or `lea`. A pointer in memory goes through the second scratch register. */
  access(mnemonic: string, register: string, address: Address): void {
    const { code } = this;
    const { offset } = address;
    if (address.kind === "global") {
      code.imm(offset === 0 ? address.label : `${address.label}${offset < 0 ? "" : "+"}${offset}`);
      return code.emit(mnemonic, register, `(${IMM})`);
    }
    if (address.kind === "frame" && offset >= 0 && offset <= LONGEST_STACK_OFFSET) {
      return code.emit(mnemonic, register, `${offset}(sp)`);
    }
    const base = address.kind === "frame" ? "sp" : this.read(address.pointer, SECOND);
    if (offset !== 0) code.imm(offset);
    code.emit(mnemonic, register, `${offset === 0 ? "" : ".imm"}(${base})`);
  }
}
