import { reject } from "../../../compiler/text/report.js";
import { joinSpans, type Span } from "../../../compiler/text/source.js";
import type { Cursor } from "./cursor.js";

export type Operator = "+" | "-" | "*" | "/" | "%" | "&" | "|" | "^";

export type Expression =
  | { readonly kind: "number"; readonly value: number; readonly span: Span }
  /** The location counter is a symbol too, under whatever name the machine gives it. */
  | { readonly kind: "symbol"; readonly name: string; readonly span: Span }
  /** Operators of one level, applied from the left. A list, so that a long sum is not a deep tree. */
  | {
      readonly kind: "chain";
      readonly first: Expression;
      readonly rest: readonly { readonly operator: Operator; readonly operand: Expression }[];
      readonly span: Span;
    };

export type SymbolUse = Extract<Expression, { kind: "symbol" }>;

export interface ExpressionSyntax {
  /** Reads a number, character or symbol, or rejects. */
  term(cursor: Cursor): Expression;
  /** The loosest level first. */
  readonly levels: readonly (readonly Operator[])[];
  /** Whether blanks may stand around an operator. If not, a blank ends the expression. */
  readonly blanks: boolean;
}

function takeOperator(cursor: Cursor, operators: readonly Operator[], blanks: boolean): Operator | undefined {
  return operators.find((operator) => (blanks ? cursor.take(operator) : cursor.takeAdjacent(operator)) !== undefined);
}

function parseLevel(cursor: Cursor, syntax: ExpressionSyntax, level: number, leading?: Expression): Expression {
  const operators = syntax.levels[level];
  if (operators === undefined) return syntax.term(cursor);
  const first = leading ?? parseLevel(cursor, syntax, level + 1);
  const rest: { operator: Operator; operand: Expression }[] = [];
  for (let operator; (operator = takeOperator(cursor, operators, syntax.blanks)) !== undefined;) {
    if (!syntax.blanks && cursor.sees(/\s/y)) cursor.expected(`a value straight after '${operator}'`);
    rest.push({ operator, operand: parseLevel(cursor, syntax, level + 1) });
  }
  const last = rest.at(-1)?.operand;
  return last === undefined ? first : { kind: "chain", first, rest, span: joinSpans(first.span, last.span) };
}

/** A sign may lead the whole expression, provided that the loosest level has it as an operator. */
export function parseExpression(cursor: Cursor, syntax: ExpressionSyntax): Expression {
  cursor.skipBlanks();
  const signed = (["+", "-"] as const).some((sign) => cursor.sees(sign) && syntax.levels[0]?.includes(sign));
  return parseLevel(
    cursor,
    syntax,
    0,
    signed ? { kind: "number", value: 0, span: cursor.spanFrom(cursor.at) } : undefined,
  );
}

/** A number, plus multiples of addresses that are not known until link time: sections and imported names. */
export interface Value {
  readonly offset: number;
  readonly bases: ReadonlyMap<string, number>;
}

const NO_BASES: ReadonlyMap<string, number> = new Map();

export function absolute(offset: number): Value {
  return { offset, bases: NO_BASES };
}

export function relativeTo(base: string, offset: number): Value {
  return { offset, bases: new Map([[base, 1]]) };
}

function add(left: Value, right: Value, sign: number): Value {
  const offset = left.offset + sign * right.offset;
  if (right.bases.size === 0) return { offset, bases: left.bases };
  const bases = new Map(left.bases);
  for (const [base, times] of right.bases) {
    const total = (bases.get(base) ?? 0) + sign * times;
    if (total === 0) bases.delete(base);
    else bases.set(base, total);
  }
  return { offset, bases };
}

function apply(operator: Operator, left: Value, right: Value, span: Span): Value {
  if (operator === "+" || operator === "-") return add(left, right, operator === "+" ? 1 : -1);
  if (left.bases.size > 0 || right.bases.size > 0) {
    reject({ code: "relative-operand", message: `'${operator}' needs plain numbers, not addresses`, span });
  }
  const [a, b] = [BigInt(left.offset), BigInt(right.offset)];
  if (b === 0n && (operator === "/" || operator === "%")) reject({ code: "divide", message: "division by zero", span });
  const results = {
    "*": () => a * b,
    "/": () => a / b,
    "%": () => a % b,
    "&": () => a & b,
    "|": () => a | b,
    "^": () => a ^ b,
  };
  return absolute(Number(results[operator]()));
}

export function evaluate(expression: Expression, resolve: (symbol: SymbolUse) => Value): Value {
  const exact = (value: Value): Value =>
    Number.isSafeInteger(value.offset)
      ? value
      : reject({ code: "out-of-range", message: "this number is far too large", span: expression.span });
  if (expression.kind === "number") return exact(absolute(expression.value));
  if (expression.kind === "symbol") return resolve(expression);
  return expression.rest.reduce(
    (left, { operator, operand }) => exact(apply(operator, left, evaluate(operand, resolve), expression.span)),
    evaluate(expression.first, resolve),
  );
}

/** For assemblers in which every symbol is a plain number. */
export function evaluateNumber(expression: Expression, resolve: (symbol: SymbolUse) => number): number {
  return evaluate(expression, (symbol) => absolute(resolve(symbol))).offset;
}

export function symbolsIn(expression: Expression): SymbolUse[] {
  if (expression.kind !== "chain") return expression.kind === "symbol" ? [expression] : [];
  return [expression.first, ...expression.rest.map(({ operand }) => operand)].flatMap(symbolsIn);
}
