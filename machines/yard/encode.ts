/** Reads an instruction's operands in the first pass, and makes its words in the second. */
import { reject, type Report } from "../../compiler/text/report.js";
import type { Span } from "../../compiler/text/source.js";
import { quote } from "../../compiler/text/wording.js";
import type { Expression } from "../kit/assembler/expressions.js";
import { checkRange } from "../kit/assembler/mistakes.js";
import { fitsSigned, toSigned } from "../kit/bits.js";
import { showAddress } from "./decode.js";
import { BIT_11, constantField, FP, IMM, INSTRUCTIONS, MNEMONICS, type Row, SP } from "./instructions.js";
import type { Names } from "./names.js";
import type { Operands } from "./operands.js";

/** Called once every name has a value. */
export type PendingWord = () => number;

export interface Context {
  readonly operands: Operands;
  readonly address: number;
  readonly names: Names;
  readonly report: Report;
}

const baseOf = (mnemonic: string): number => MNEMONICS.get(mnemonic)!.base;

/** Bits 11-4 for a logical instruction's constant, whose complement will do as well. */
function logicalField(value: number): number | undefined {
  const inverted = constantField(~value);
  return constantField(value) ?? (inverted === undefined ? undefined : inverted | (BIT_11 >> 4));
}

/** `mov imm` or `imm12`, if either can make the value. */
export function shortImmediate(value: number): number | undefined {
  const field = logicalField(value);
  if (field !== undefined) return (field << 4) | IMM;
  return fitsSigned(value, 12) ? imm12(value) : undefined;
}

function imm12(value: number): number {
  return baseOf("imm12") | (value & 0xfff);
}

export function ldi(address: number, source: number, span: Span, help: string): number {
  const quads = (source - (address - (address % 4))) / 4;
  if (Number.isInteger(quads) && quads >= 0 && quads <= 0xfff) return baseOf("ldi") | quads;
  const why = !Number.isInteger(quads)
    ? "is not a multiple of 4"
    : quads < 0
      ? "is behind it"
      : "is over 4095 quads away";
  return reject({
    code: "out-of-range",
    message: `'ldi' cannot load from ${showAddress(source)}, which ${why}`,
    span,
    help,
  });
}

function operandB({ base, form, mnemonic }: Row, { operands, names }: Context): PendingWord {
  const word = base | operands.register();
  if (!operands.startsWith("#")) return fixed(word | (operands.register() << 4));
  const expression = operands.immediate();
  return () => {
    const value = names.evaluate(expression);
    const field = form === "logic" ? logicalField(value) : constantField(value);
    if (field !== undefined) return word ^ (field << 4);
    const kinds = `-16 to 15, 2^n or 2^n - 1${form === "logic" ? ", or the complement of one" : ""}`;
    return reject({
      code: "bad-constant",
      message: `${value} is not a constant that ${quote(mnemonic)} can hold: ${kinds}`,
      span: expression.span,
      help: `write 'imm #${value}' on the line before, and use the register imm here`,
    });
  };
}

function fixed(word: number): PendingWord {
  return () => word;
}

/** Reads `#value`, to be checked against a range. */
function field({ operands, names }: Context, lowest: number, highest: number, what: string): PendingWord {
  const expression = operands.immediate();
  return () => checkRange(names.evaluate(expression), [lowest, highest], what, expression.span);
}

function checkedImm12(value: number, { span }: Expression, report: Report): number {
  const kept = toSigned(value, 12);
  if (kept !== (value | 0)) {
    const message = `'imm12' holds -2048 to 2047, so ${value} becomes ${kept}`;
    report.warn({ code: "truncated", message, span, help: "'imm' loads any value" });
  }
  return imm12(value);
}

function memory(row: Row, { operands, names, report }: Context): PendingWord[] {
  const a = operands.register();
  const { base, offset } = operands.memory();
  const plain = row.base | (base << 4) | a;
  if (typeof offset === "string") return [fixed(offset === "imm" ? plain | BIT_11 : plain)];

  const { span } = offset;
  if (base !== SP && base !== FP) {
    const help = "load the offset with 'imm', and write .imm(rb)";
    reject({ code: "bad-mode", message: "only sp and fp take a written offset", span, help });
  }
  const bytes = names.evaluateNow(offset, "a stack offset");
  if (bytes % 4 !== 0)
    reject({ code: "misaligned", message: `the stack offset ${bytes} is not a multiple of 4`, span });
  if (bytes < 0 || bytes > 60) return [() => checkedImm12(bytes, offset, report), fixed(plain | BIT_11)];
  const short = INSTRUCTIONS.find(({ mnemonic, form }) => mnemonic === row.mnemonic && form === "stack");
  if (short !== undefined) return [fixed(short.base | (base === SP ? BIT_11 : 0) | (bytes << 2) | a)];
  const help = "load the offset with 'imm', and write .imm(sp) or .imm(fp)";
  return reject({ code: "bad-mode", message: "only ld, st and lea take a stack offset from 0 to 60", span, help });
}

/** Reads a target, and gives the distance to it from `from` in bytes. */
function distance({ operands, names }: Context, from: number, bits: number, help: string): PendingWord {
  const expression = operands.expression();
  const { span } = expression;
  return () => {
    const target = names.evaluate(expression);
    if (target % 2 !== 0) {
      reject({ code: "misaligned", message: `${showAddress(target)} is odd, so no instruction starts there`, span });
    }
    return checkRange((target - from) | 0, [-(2 ** bits), 2 ** bits - 2], "the distance in bytes", span, help);
  };
}

function encodeWord(row: Row, context: Context): PendingWord {
  const { operands, address, names, report } = context;
  const { base, form, mnemonic } = row;
  const withField = (word: number, value: PendingWord, shift = 0): PendingWord => {
    return () => word | (value() << shift);
  };
  switch (form) {
    case "logic":
    case "arithmetic":
      return operandB(row, context);
    case "shift": {
      const word = base | operands.register();
      return withField(word, operands.more() ? field(context, 0, 31, "a shift count") : fixed(1), 4);
    }
    case "bit":
      return withField(base | operands.register(), field(context, 0, 31, "a bit number"), 4);
    case "registers":
      return fixed(base | operands.register() | (operands.register() << 4));
    case "register":
      return fixed(base | operands.register());
    case "jump":
      return fixed(base | operands.jumpRegister());
    case "flag":
      return withField(base, field(context, 0, 15, "a flag number"));
    case "mask":
    case "vector":
      return withField(base, field(context, 0, 255, `a ${form}`));
    case "maskAndLength": {
      const [mask, length] = [field(context, 0, 255, "a mask"), field(context, 2, 8, "a mask's length")];
      return () => base | mask() | ((8 - length()) << 8);
    }
    case "imm12": {
      const value = operands.immediate();
      return () => checkedImm12(names.evaluate(value), value, report);
    }
    case "ldi": {
      const source = operands.expression();
      return () =>
        ldi(address, names.evaluate(source), source.span, "put the quad soon after, with 'align 4' before it");
    }
    case "branch": {
      const bytes = distance(context, address, 9, `${quote(`l${mnemonic}`)} reaches further`);
      return () => base | ((bytes() >> 1) & 0x1ff);
    }
    default:
      return fixed(base);
  }
}

export function encode(row: Row, context: Context): PendingWord[] {
  if (row.form === "memory") return memory(row, context);
  if (row.form !== "long") return [encodeWord(row, context)];
  const bytes = distance(context, context.address + 2, 21, "load the address with 'imm', and use 'jmp (imm)'");
  return [() => imm12(bytes() >> 10), () => row.base | ((bytes() >> 1) & 0x1ff)];
}
