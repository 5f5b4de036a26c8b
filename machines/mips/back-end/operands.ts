/** Gets values into registers and back to memory, which is all that MIPS can do with them there. */
import type { ValueType } from "../../../compiler/tac/code.js";
import { realText } from "../../../runtime/real-text.js";
import type { LineOrigin } from "../../kit/back-end/contract.js";
import { STACK_TRAP } from "../../kit/back-end/traps.js";
import type { Address, Context, Input, Place } from "../../kit/registers/machine.js";

export const SCRATCH = { word: ["$t8", "$t9"], real: ["$f16", "$f18"] } as const;
const LOAD = { word: "lw", real: "ldc1" };
const STORE = { word: "sw", real: "sdc1" };

/** Indices are checked, so the only bad address that compiled code can make is one below the stack. */
const stackIsFull: LineOrigin["explain"] = (kind) => (kind === "address" ? STACK_TRAP : undefined);

export function format(mnemonic: string, ...operands: (string | number)[]): string {
  return operands.length === 0 ? mnemonic : `${mnemonic.padEnd(7)} ${operands.join(", ")}`;
}

export class Operands {
  constructor(private readonly context: Context) {}

  readonly emit = (mnemonic: string, ...operands: (string | number)[]): void => {
    this.context.emit(format(mnemonic, ...operands));
  };

  /** The register that holds an input, after loading it into scratch register 0 or 1 if need be. */
  read(input: Input, scratch: 0 | 1): string {
    if (input.kind === "register") return input.name;
    if (input.kind === "constant" && input.type === "word" && input.value === 0) return "$zero";
    const register = SCRATCH[input.type][scratch];
    this.fetch(register, input);
    return register;
  }

  /** Has `compute` put a value in a register, and sees that it gets to its place. */
  write(to: Place, compute: (register: string) => void): void {
    if (to.kind === "register") return compute(to.name);
    compute(SCRATCH[to.type][0]);
    this.store(to.type, SCRATCH[to.type][0], `${to.offset}($sp)`);
  }

  fetch(register: string, from: Input): void {
    if (from.kind === "slot") {
      this.load(from.type, register, `${from.offset}($sp)`);
    } else if (from.kind === "register") {
      if (from.name !== register) this.emit(from.type === "real" ? "mov.d" : "move", register, from.name);
    } else if (from.type === "word") {
      this.emit("li", register, from.value);
    } else {
      this.context.emit(format(LOAD.real, register, this.context.constantLabel(from)), realText(from.value));
    }
  }

  load(type: ValueType, register: string, operand: string): void {
    this.context.emit(format(LOAD[type], register, operand), undefined, stackIsFull);
  }

  store(type: ValueType, register: string, operand: string, remark?: string): void {
    this.context.emit(format(STORE[type], register, operand), remark, stackIsFull);
  }

  /** An address as an operand. A spilled pointer comes into the second scratch register. */
  memory(address: Address): string {
    if (address.kind === "global") {
      // Without the blanks, MARS would take the `e+4` of `table+4` for an exponent.
      return address.offset === 0 ? address.label : `${address.label} + ${address.offset}`;
    }
    return `${address.offset}(${address.kind === "frame" ? "$sp" : this.read(address.pointer, 1)})`;
  }
}
