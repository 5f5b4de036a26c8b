/** Reads one operator out of a stream of syllables, and writes it as assembly. */
import { alignUp, hex } from "../kit/bits.js";
import { fromEbcdic, inEbcdic, toEbcdic } from "./ebcdic.js";
import { INTRINSIC_NAMES } from "./mcp/layout.js";
import type { Model } from "./model.js";
import { fromDecimal, numberText } from "./numbers/decimal.js";
import { type Mode, type Operator, operatorFor, VARI } from "./operators.js";
import { decodeCouple, itemOf, lengthOf, MAX_INTEGER, showCouple } from "./words.js";

export interface Decoded {
  readonly operator: Operator;
  /** The parameters that it has here, and their values. */
  readonly parameters: readonly string[];
  readonly values: readonly number[];
  readonly next: number;
  /** Whether the assembler would write the same filling for a part of a word that is skipped. */
  readonly plainFill: boolean;
}

/** Gives nothing where there is no code. */
export type Syllables = (position: number) => number | undefined;

/** A repeat count is in the code only in an edit table. */
export function decode(model: Model, read: Syllables, start: number, mode: Mode | "table"): Decoded | undefined {
  let next = start;
  const take = (count: number): number => {
    let value = 0;
    for (let index = 0; index < count; index++) value = value * 256 + (read(next++) ?? NaN);
    return value;
  };
  const code = take(1);
  let operator = operatorFor(model, mode === "table" ? "edit" : mode, code);
  const variant = operator?.code === VARI ? operatorFor(model, "variant", read(next) ?? -1) : undefined;
  if (variant?.mode === "variant") operator = operatorFor(model, "variant", take(1));
  if (operator === undefined) return undefined;

  const fill = operator.parameters.some((name) => ["word", "pcw", "pad"].includes(name)) ? alignUp(next, 6) - next : 0;
  const plainFill = take(fill) === 256 ** fill - 1;
  const parameters = operator.parameters.filter((name) => name !== "pad" && (name !== "rep" || mode === "table"));
  const values = parameters.map((name) => {
    if (name === "couple") return (code & 0x3f) * 256 + take(1);
    return take(name === "word" || name === "pcw" ? 6 : name === "target" || name === "half" ? 2 : 1);
  });
  return values.some(Number.isNaN) ? undefined : { operator, parameters, values, next, plainFill };
}

/** The plainest way of writing 48 bits that assembles to exactly those. */
export function showLiteral(bits: number): string {
  const negative = bits > 2 ** 46 && bits <= 2 ** 46 + MAX_INTEGER;
  if (bits <= MAX_INTEGER || negative) return numberText(itemOf(bits));
  const text = numberText(itemOf(bits));
  const again = /[.E]/.test(text) ? fromDecimal(text, 13) : "overflow";
  if (typeof again !== "string" && again.word === bits) return text;
  return `0x${hex(bits, 12)}`;
}

export const showDescriptorLiteral = (bits: number): string =>
  bits === lengthOf(bits) * 2 ** 20 ? `desc(${lengthOf(bits)})` : showLiteral(bits);

function showCharacter(code: number): string {
  const character = fromEbcdic(code);
  return inEbcdic(character) && toEbcdic(character) === code && /[ -&(-[\]-~]/.test(character)
    ? `'${character}'`
    : String(code);
}

/** `place` writes the operand of a branch or of MPCW. */
export function showDecoded({ operator, parameters, values }: Decoded, level: number, place: () => string): string {
  const operands = parameters.map((name, index) => {
    const value = values[index]!;
    if (name === "target" || name === "pcw") return place();
    if (name === "word") return showLiteral(value);
    if (name !== "couple") return operator.mode === "edit" && name !== "rep" ? showCharacter(value) : String(value);
    const couple = decodeCouple(value, level);
    return (couple.level === 0 ? INTRINSIC_NAMES.get(couple.delta) : undefined) ?? showCouple(couple);
  });
  return `${operator.mnemonic} ${operands.join(", ")}`.trimEnd();
}
