/** Turns a mnemonic and its operands into words. Their number never depends on the value of a name. */
import { reject } from "../../compiler/text/report.js";
import type { Span } from "../../compiler/text/source.js";
import { count, quote } from "../../compiler/text/wording.js";
import type { Token } from "../kit/assembler/cursor.js";
import { checkRange, rejectUnknown } from "../kit/assembler/mistakes.js";
import { toSigned } from "../kit/bits.js";
import { CONDITION_NAMES, FORMS, INSTRUCTIONS, isConditional, Mode, type Row, SYNTHETIC } from "./instructions.js";
import type { Immediate, Operand } from "./operands.js";

/** A word of code, or a name whose value, less `origin`, will be one. */
export type PendingWord = number | { readonly name: Token; readonly origin: number };

interface Written {
  readonly mnemonic: Token;
  readonly condition: Token | undefined;
  readonly operands: readonly Operand[];
  readonly address: number;
  readonly span: Span;
}

const ROWS = new Map(INSTRUCTIONS.map((row) => [row.mnemonic, row]));
const CONDITIONS = new Map<string, number>(
  CONDITION_NAMES.flatMap((names, code) => names.map((name) => [`.${name}`, code] as const)),
);

export function pendingWord(value: Immediate, origin = 0): PendingWord {
  return typeof value === "number" ? (value - origin) & 0xffff : { name: value, origin };
}

/** Finds the row, and spells out a synthetic instruction's operands. */
function lookUp({ mnemonic, operands, address, span }: Written): { row: Row; operands: readonly Operand[] } {
  const name = mnemonic.text.toLowerCase();
  const synthetic = name === "halt" || name === "nop" || name === "not" ? SYNTHETIC[name] : undefined;
  const row =
    ROWS.get(synthetic?.means.split(" ")[0] ?? name) ??
    rejectUnknown("instruction", mnemonic, [...ROWS.keys(), ...Object.keys(SYNTHETIC), "dw", "res"]);
  if (name === "neg" && operands.length === 1) return { row, operands: [...operands, ...operands] };

  const usage = (synthetic ?? FORMS[row.form]).operands;
  const wanted = usage === "" ? 0 : usage.split(",").length;
  if (operands.length !== wanted) {
    const message = `${quote(name)} takes ${count(wanted, "operand")}, but has ${operands.length}`;
    reject({ code: "operand-count", message, span, help: `write ${quote(`${name} ${usage}`.trim())}` });
  }
  if (synthetic === undefined) return { row, operands };
  const value = name === "not" ? 0xffff : address + (name === "nop" ? 1 : 0);
  return { row, operands: [...operands, { mode: Mode.Immediate, register: 0, value, span }] };
}

function conditionCode({ mnemonic, condition }: Written, row: Row): number {
  if (condition === undefined) return 0;
  if (!isConditional(row.form) || mnemonic.text.toLowerCase() === "nop") {
    const help = "only br, ba, call, ret, rtp, trap and halt can; branch round this instruction instead";
    reject({
      code: "bad-condition",
      message: `${quote(mnemonic.text)} takes no condition`,
      span: condition.span,
      help,
    });
  }
  return CONDITIONS.get(condition.text.toLowerCase()) ?? rejectUnknown("condition", condition, CONDITIONS.keys());
}

function register({ mode, register: number, span }: Operand, row: Row): number {
  if (mode === Mode.Register) return number;
  const found = mode === Mode.Immediate ? "an immediate value" : "memory";
  const message = `${quote(row.mnemonic)} needs a register here, not ${found}`;
  return reject({ code: "bad-mode", message, span, help: "go through a register, with 'mov'" });
}

function smallNumber({ mode, value, span }: Operand, range: readonly [number, number], what: string): number {
  if (mode === Mode.Immediate && typeof value === "number") return checkRange(toSigned(value, 16), range, what, span);
  const found = mode === Mode.Immediate ? "a name" : mode === Mode.Register ? "a register" : "memory";
  return reject({ code: "bad-mode", message: `${what} cannot be ${found}`, span });
}

/** The first word with the source's mode and field filled in, and any extension word. */
function withSource(first: number, { mode, register: number, value }: Operand, origin = 0): PendingWord[] {
  const word = first | (mode << 8) | number;
  if (mode !== Mode.Immediate) return mode === Mode.Offset ? [word, pendingWord(value)] : [word];
  const immediate = pendingWord(value, origin);
  return typeof immediate === "number" && immediate >= 1 && immediate <= 15 ? [word | immediate] : [word, immediate];
}

function twoOperand(row: Row, destination: Operand, source: Operand): PendingWord[] {
  const { mode, register: number, value, span } = destination;
  if (mode === Mode.Immediate) {
    const help = "the destination comes first, and is r1, (r1) or (r1+offset)";
    reject({ code: "bad-mode", message: "an immediate value cannot be a destination", span, help });
  }
  const words = withSource(row.base | (mode << 10) | (number << 4), source);
  return mode === Mode.Offset ? [...words, pendingWord(value)] : words;
}

export function encode(written: Written): PendingWord[] {
  const { row, operands } = lookUp(written);
  const word = row.base | (conditionCode(written, row) << 4);
  const [first, second] = operands as [Operand, Operand];
  switch (row.form) {
    case "binary":
      return twoOperand(row, first, second);
    case "jump":
      return withSource(word, first, row.mnemonic === "br" ? written.address : 0);
    case "status":
      return withSource(word | (register(first, row) << 4), second);
    case "shift": {
      const shifted = word | (register(first, row) << 4);
      if (second.mode === Mode.Register) return withSource(shifted, second);
      return [shifted | smallNumber(second, [1, 15], "a shift count")];
    }
    case "registers":
      return [word | (register(first, row) << 4) | register(second, row)];
    case "source":
      return [word | register(first, row)];
    case "destination":
      return [word | (register(first, row) << 4)];
    case "trap":
      return [word | (2 * smallNumber(first, [0, 7], "a trap number"))];
    case "return":
      return [word];
  }
}
