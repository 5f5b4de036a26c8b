/** The JavaScript for arithmetic. An integer is a double, or a bigint at a place where a wide one has been seen. */
import { TOLERANCE } from "../arithmetic.js";
import { Op } from "../instructions.js";
import { Tag } from "../tags.js";
import type { Operand, Unit } from "./unit.js";

const SYMBOLS: Partial<Record<Op, string>> = {
  [Op.ADD]: "+",
  [Op.SUB]: "-",
  [Op.MUL]: "*",
  [Op.DIV]: "/",
  [Op.REM]: "%",
};

/** A wide integer is rounded, which does no harm to a comparison, a range check or arithmetic on reals. */
export function asDouble(unit: Unit, operand: Operand): Operand {
  return operand.tag === Tag.WIDE ? { tag: Tag.INTG, text: unit.name(`Number(${operand.text})`) } : operand;
}

function asBigint({ tag, text, constant }: Operand): string {
  if (tag === Tag.WIDE) return text;
  return constant === undefined ? `BigInt(${text})` : `(${constant}n)`;
}

/** The expression must not give -0, which no integer is; adding zero cures that. */
export function pushInteger(unit: Unit, expression: string): void {
  unit.leaveIf(`!(Math.abs(${unit.pushValue(Tag.INTG, expression)}) <= ${Number.MAX_SAFE_INTEGER})`);
}

function calculateWide(unit: Unit, op: Op, a: Operand, b: Operand, result: Tag): void {
  if (op === Op.DIV || op === Op.REM) unit.leaveIf(`${asBigint(b)} === 0n`);
  const exact = `BigInt.asIntN(64, ${asBigint(a)} ${SYMBOLS[op]!} ${asBigint(b)})`;
  if (result === Tag.WIDE) unit.pushValue(Tag.WIDE, exact);
  else pushInteger(unit, `Number(${exact})`);
}

/** ADD, SUB, MUL, DIV or REM. In doubles, a zero divisor gives an infinity or NaN, which is no safe integer. */
export function calculate(unit: Unit, op: Op, a: Operand, b: Operand, result: Tag): void {
  const [x, y] = [a.text, b.text];
  const symbol = SYMBOLS[op]!;
  if (a.tag === Tag.FLOT || b.tag === Tag.FLOT) {
    unit.pushValue(Tag.FLOT, `${asDouble(unit, a).text} ${symbol} ${asDouble(unit, b).text}`);
  } else if ([a.tag, b.tag, result].includes(Tag.WIDE)) calculateWide(unit, op, a, b, result);
  else if (op === Op.DIV) pushInteger(unit, `Math.trunc(${x} / ${y}) + 0`);
  else if (op === Op.REM) pushInteger(unit, `${x} - Math.trunc(${x} / ${y}) * ${y}`);
  else pushInteger(unit, op === Op.MUL ? `${x} * ${y} + 0` : `${x} ${symbol} ${y}`);
}

/** Each is written so that NaN counts as zero. */
export function relation(unit: Unit, op: Op, { tag, text }: Operand): string {
  if (op === Op.GT || op === Op.LT) return `${text} ${op === Op.GT ? ">" : "<"} 0`;
  if (op === Op.GE || op === Op.LE) return `!(${text} ${op === Op.GE ? "<" : ">"} 0)`;
  if (tag === Tag.INTG) return `${text} ${op === Op.EQ ? "===" : "!=="} 0`;
  if (op === Op.EQ) return `!(Math.abs(${text}) >= ${TOLERANCE})`;
  unit.leaveIf(`${text} !== 0 && Math.abs(${text}) <= ${TOLERANCE}`);
  return `Math.abs(${text}) > ${TOLERANCE}`;
}
