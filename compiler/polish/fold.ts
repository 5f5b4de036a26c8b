/** CD25's operators applied at compile time, with SM25's results: for constants, and for the optimiser. */
import type { ArithmeticOperator, Operation, Relation } from "./items.js";

export type Literal = Extract<Operation, { kind: "integer" | "real" | "boolean" }>;
export type BinaryOperation = Extract<Operation, { kind: "arithmetic" | "compare" | "logic" }>;

/** Why an operation has no value that the compiler can find. */
export type Unfoldable = "division by zero" | "the exponent is negative" | "the exponent is too large to work out";

const MAX_MULTIPLICATIONS = 100_000;
const TOLERANCE = 0.000001;

export function isLiteral(item: Operation | undefined): item is Literal & typeof item {
  return item?.kind === "integer" || item?.kind === "real" || item?.kind === "boolean";
}

function integerPower(base: bigint, exponent: bigint): bigint {
  let result = 1n;
  for (let square = base, rest = exponent; rest > 0n; rest >>= 1n, square = BigInt.asIntN(64, square * square)) {
    if (rest % 2n === 1n) result = BigInt.asIntN(64, result * square);
  }
  return result;
}

/** One multiplication after another, with the rounding that implies. */
function realPower(base: number, exponent: bigint): number | Unfoldable {
  let magnitude = 1;
  for (let done = 0, times = Number(exponent); done < times; done++) {
    const next = magnitude * Math.abs(base);
    if (Object.is(next, magnitude)) break;
    if (done === MAX_MULTIPLICATIONS) return "the exponent is too large to work out";
    magnitude = next;
  }
  return (base < 0 || Object.is(base, -0)) && exponent % 2n === 1n ? -magnitude : magnitude;
}

function foldIntegers(operator: ArithmeticOperator, a: bigint, b: bigint): bigint | Unfoldable {
  switch (operator) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return a * b;
    case "/":
      return b === 0n ? "division by zero" : a / b;
    case "%":
      return b === 0n ? "division by zero" : a % b;
    case "^":
      return integerPower(a, b);
  }
}

function foldReals(operator: ArithmeticOperator, a: number, b: number): number {
  return operator === "+" ? a + b : operator === "-" ? a - b : operator === "*" ? a * b : a / b;
}

function compare(operator: Relation, a: bigint | number, b: bigint | number): boolean {
  const equal = typeof a === "bigint" ? a === b : Math.abs(a - Number(b)) < TOLERANCE;
  return { "==": equal, "!=": !equal, "<": a < b, "<=": a <= b, ">": a > b, ">=": a >= b }[operator];
}

/** The operands are of the types that `operation` takes. */
export function fold(operation: BinaryOperation, left: Literal, right: Literal): Literal | Unfoldable {
  if (operation.kind === "logic") {
    const [p, q] = [left.value === true, right.value === true];
    return { kind: "boolean", value: { and: p && q, or: p || q, xor: p !== q }[operation.operator] };
  }
  const [a, b] = [left.value, right.value] as [bigint | number, bigint | number];
  if (operation.kind === "compare") return { kind: "boolean", value: compare(operation.operator, a, b) };
  const { operator } = operation;
  if (operator === "^" && b < 0) return "the exponent is negative";
  if (typeof a === "bigint") {
    const value = foldIntegers(operator, a, BigInt(b));
    return typeof value === "string" ? value : { kind: "integer", value: BigInt.asIntN(64, value) };
  }
  const value = typeof b === "bigint" ? realPower(a, b) : foldReals(operator, a, b);
  return typeof value === "string" ? value : { kind: "real", value };
}
