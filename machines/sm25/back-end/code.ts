/** Writes instructions, and gathers the constants that they need. */
import type { Origin, Trap } from "../../../runtime/debug-info.js";
import type { FaultKind } from "../../../runtime/fault.js";
import { realText } from "../../../runtime/real-text.js";
import { DIVIDE_TRAP, END_OF_INPUT_TRAP, NEGATIVE_EXPONENT_TRAP, STACK_TRAP } from "../../kit/back-end/traps.js";
import { AssemblyWriter } from "../../kit/back-end/writer.js";
import { courseReal } from "../defects.js";
import { fixedPoint, MEMORY_WORDS, WORD } from "../module.js";
import { quoteBytes } from "../words.js";

/** In compiled code each of these faults has only one cause. */
const TRAPS: Partial<Record<FaultKind, Trap>> = {
  stack: STACK_TRAP,
  divide: DIVIDE_TRAP,
  input: END_OF_INPUT_TRAP,
  trap: NEGATIVE_EXPONENT_TRAP,
};
const explainKind: Origin["explain"] = (kind) => TRAPS[kind];

/** The course simulator reads an integer exactly if it has no more bits than this. */
const EXACT_BITS = 53;
const CONSTANT_KINDS = ["integer", "real", "string"] as const;
type ConstantKind = (typeof CONSTANT_KINDS)[number];

const encoder = new TextEncoder();

export class Code {
  readonly writer = new AssemblyWriter(";", MEMORY_WORDS * WORD);
  /** Labels by the text of their constants. CD25 names have no underscore, so these cannot clash with one. */
  private readonly pools = {
    integer: new Map<string, string>(),
    real: new Map<string, string>(),
    string: new Map<string, string>(),
  };

  /** One instruction. */
  emit(text: string, remark?: string, explain = explainKind): void {
    this.writer.instruction(text, remark, explain);
  }

  emitAll(...instructions: readonly string[]): void {
    for (const instruction of instructions) this.emit(instruction);
  }

  label(name: string): void {
    this.writer.line(`${name}:`);
  }

  pushInteger(whole: bigint | number, remark?: string): void {
    const value = BigInt(whole);
    const fits = (bits: number): boolean => BigInt.asIntN(bits, value) === value;
    if (value === 0n) {
      this.emit("ZERO", remark);
    } else if (fits(16)) {
      this.emit(`${fits(8) ? "LB" : "LH"} ${value}`, remark);
    } else if (fits(EXACT_BITS + 1)) {
      this.emit(`LV0 ${this.constant("integer", String(value))}`, remark ?? `${value}`);
    } else {
      this.pushInteger(value >> 32n, `${value} in halves, or the course simulator would round it`);
      this.pushInteger(2 ** 32);
      this.emit("MUL");
      this.pushInteger(BigInt.asUintN(32, value));
      this.emit("ADD");
    }
  }

  pushReal(value: number, remark = realText(value)): void {
    if (!Number.isFinite(value)) {
      this.pushReal(Math.sign(value) || 0, `${remark}, by dividing by zero`);
      this.emitAll("ZERO", "DIV");
      return;
    }
    const text = fixedPoint(value);
    if (Object.is(courseReal(text), value)) this.emit(`LV0 ${this.constant("real", text)}`, remark);
    else this.buildReal(value, `${remark} in parts, or the course simulator would round it`);
  }

  pushString(text: string): void {
    const label = this.constant("string", quoteBytes(encoder.encode(text.replaceAll("\0", ""))));
    this.emit(`LA0 ${label}`);
  }

  /** Ends the text with the sections of constants. */
  writeConstants(): void {
    this.writer.at({});
    for (const kind of CONSTANT_KINDS.filter((each) => this.pools[each].size > 0)) {
      this.writer.line();
      this.writer.line(`.${kind}s`);
      for (const [text, label] of this.pools[kind]) this.writer.line(`${label}: .${kind} ${text}`);
    }
  }

  /** Every real is a whole number times a power of two, and scaling by a power of two is exact. */
  private buildReal(value: number, remark: string): void {
    let whole = value;
    let exponent = 0;
    for (; !Number.isInteger(whole); exponent--) whole *= 2;
    for (; !Number.isSafeInteger(whole); exponent++) whole /= 2;
    this.pushInteger(whole, remark);
    this.emit("FTYPE");
    for (let left = Math.abs(exponent); left > 0; left -= EXACT_BITS - 1) {
      this.pushInteger(2 ** Math.min(left, EXACT_BITS - 1));
      this.emit(exponent > 0 ? "MUL" : "DIV");
    }
  }

  private constant(kind: ConstantKind, text: string): string {
    const pool = this.pools[kind];
    const label = pool.get(text) ?? `${kind}_${pool.size + 1}`;
    pool.set(text, label);
    return label;
  }
}
