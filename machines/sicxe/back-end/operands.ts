/**
 * Writes instructions with their operands. SicTools takes only one term in an operand, so every sum of a label and
 * an offset gets a name of its own.
 */
import type { Span } from "../../../compiler/text/source.js";
import { realText } from "../../../runtime/real-text.js";
import type { LineOrigin } from "../../kit/back-end/contract.js";
import { fitsUnsigned } from "../../kit/bits.js";
import type { Address, Context, Failure, Input, JumpTarget, Place } from "../../kit/registers/machine.js";

/** An operand's text, with a leading `+` if it needs format 4. */
export type Operand = string;

/** Format 3 reaches 2,047 bytes, and no method of the selector writes more than 40. */
const NEAR = 50;
/** What the assembler is told that B holds. No code lies this high, so `spN` can only be reached as B + N. */
export const PRETENDED_BASE = 0xff000;

export function format(mnemonic: string, operand: Operand = ""): string {
  const extended = operand.startsWith("+");
  return `${(extended ? `+${mnemonic}` : mnemonic).padEnd(7)} ${extended ? operand.slice(1) : operand}`.trimEnd();
}

export function slotAddress({ offset }: { readonly offset: number }): Address {
  return { kind: "frame", offset };
}

export class Operands {
  readonly base: string;
  /** Names, by the expressions that they stand for. */
  readonly equates = new Map<string, string>();
  /** The labels of the scratch cells in use, by name. Each is big enough for a float. */
  readonly cells = new Map<string, string>();
  /** A place that A is known to equal. It is forgotten between statements, where a debugger may change a variable. */
  private held: { readonly key: string; readonly statement: Span | undefined } | undefined;

  /** Whether a label waits for its instruction. */
  private labelled = false;

  constructor(private readonly context: Context) {
    this.base = context.newLabel("sp0");
  }

  readonly emit = (mnemonic: string, operand?: Operand, remark?: string, explain?: LineOrigin["explain"]): void => {
    if (!/^(?:COMP|J[EGL])/.test(mnemonic)) this.held = undefined;
    this.labelled = false;
    this.context.emit(format(mnemonic, operand), remark, explain);
  };

  label(name: string): void {
    // SicTools lets a statement have only one label.
    if (this.labelled) this.context.writer.instruction(format("RESB", "0"));
    [this.held, this.labelled] = [undefined, true];
    this.context.writer.line(name);
  }

  /** SicTools reports an SVC and carries on, so a halt follows it. */
  trap(failure: Failure): void {
    this.context.emitTrap(format("SVC", "0"), failure);
    this.labelled = false;
    this.halt();
  }

  halt(): void {
    const label = this.context.newLabel("halt");
    this.label(label);
    this.emit("J", label);
  }

  jump(mnemonic: string, { label, distance }: JumpTarget): void {
    this.emit(mnemonic, distance <= NEAR ? label : `+${label}`);
  }

  cell(name: string): Operand {
    const label = this.cells.get(name) ?? this.context.newLabel(name);
    this.cells.set(name, label);
    return `+${label}`;
  }

  /** An immediate is never negative, so such a constant lies in memory. */
  constant(value: number, type: Input["type"] = "word"): Operand {
    const whole = Number.isInteger(value) && (type === "word" || !Object.is(value, -0));
    if (whole && fitsUnsigned(value, 20)) return `${fitsUnsigned(value, 12) ? "" : "+"}#${value}`;
    return `+${this.context.constantLabel({ kind: "constant", type, value })}`;
  }

  /** Applies an instruction that takes its operand from memory. It may change X. */
  apply(mnemonic: string, input: Input, explain?: LineOrigin["explain"]): void {
    if (input.kind === "constant") {
      const operand = this.constant(input.value, input.type);
      const value = input.type === "real" ? realText(input.value) : String(input.value);
      this.emit(mnemonic, operand, operand.includes("#") ? undefined : value, explain);
      return;
    }
    if (input.kind === "register") this.emit(`ST${input.name}`, this.cell("operand"));
    this.emit(
      mnemonic,
      input.kind === "slot" ? this.memory(slotAddress(input)) : this.cell("operand"),
      undefined,
      explain,
    );
  }

  /** It may change X. */
  fetch(register: string, from: Input): void {
    if (this.inA(from)) this.copy(register, "A");
    else if (from.kind === "register") this.copy(register, from.name);
    else if (from.kind === "constant" && from.type === "word" && from.value === 0) this.emit("CLEAR", register);
    else this.apply(`LD${register}`, from);
  }

  /** The register that holds an input, after loading it into `scratch` if need be. */
  read(input: Input, scratch: string): string {
    if (input.kind === "register") return input.name;
    if (this.inA(input)) return "A";
    this.fetch(scratch, input);
    return scratch;
  }

  /** From any register but X, which it may change. */
  put(to: Place, register: string): void {
    if (to.kind === "register") this.copy(to.name, register);
    else this.emit(`ST${register}`, this.memory(slotAddress(to)));
    if (register === "A") this.held = { key: keyOf(to), statement: this.context.writer.statement };
  }

  copy(to: string, from: string): void {
    if (to !== from) this.emit("RMO", `${from},${to}`);
  }

  /** An address as an operand. It may change X, and L too if the offset is negative. */
  memory(address: Address): Operand {
    const { offset } = address;
    if (address.kind === "global") return `+${this.sum(address.label, offset, `${address.label}_${offset}`)}`;
    if (address.kind === "frame" && offset < 4096) return this.sum(this.base, offset, `sp${offset}`);
    if (address.kind === "frame") this.copy("X", "B");
    else this.fetch("X", address.pointer);
    if (offset >= 0) return `${offset < 4096 ? "" : "+"}${offset},X`;
    this.emit("LDL", this.constant(-offset));
    this.emit("SUBR", "L,X");
    return "0,X";
  }

  private sum(label: string, offset: number, name: string): string {
    if (offset === 0) return label;
    const expression = `${label}+${offset}`;
    const known = this.equates.get(expression) ?? this.context.newLabel(name);
    this.equates.set(expression, known);
    return known;
  }

  private inA(input: Input): boolean {
    return (
      input.kind !== "constant" &&
      input.type === "word" &&
      this.held?.key === keyOf(input) &&
      this.held.statement === this.context.writer.statement
    );
  }
}

function keyOf(place: Place): string {
  return place.kind === "register" ? place.name : String(place.offset);
}
