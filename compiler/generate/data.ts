/** The evaluator's values. They are worked out here afresh, and not by the compiler's own folding, which they test. */

/** An integer, a real or a boolean. */
export type Datum = bigint | number | boolean;

function power(base: bigint | number, exponent: bigint, tick: () => void): Datum | "trap" {
  if (exponent < 0n) return "trap";
  let result = typeof base === "bigint" ? 1n : 1;
  for (let done = 0n; done < exponent; done++) {
    tick();
    result = typeof base === "bigint" ? BigInt(result) * base : Number(result) * base;
  }
  return result;
}

/** Gives the kind of fault, if there is one. Integers are not yet wrapped. */
export function apply(left: Datum, operator: string, right: Datum, tick: () => void): Datum | "divide" | "trap" {
  if (typeof left === "boolean" || typeof right === "boolean") {
    return operator === "and"
      ? left && right
      : operator === "or"
        ? left || right
        : (left === right) === (operator === "==");
  }
  if (operator === "^") return power(left, BigInt(right), tick);
  const whole = typeof left === "bigint" && typeof right === "bigint";
  if (whole && right === 0n && (operator === "/" || operator === "%")) return "divide";
  // Either both are integers or both are reals, and JavaScript's operators take either pair.
  const [a, b] = (whole ? [left, right] : [Number(left), Number(right)]) as [number, number];
  const equal = whole ? a === b : Math.abs(a - b) < 0.000001;
  const results: Record<string, (() => Datum) | undefined> = {
    ...{ "+": () => a + b, "-": () => a - b, "*": () => a * b, "/": () => a / b, "%": () => a % b },
    ...{
      "==": () => equal,
      "!=": () => !equal,
      "<": () => a < b,
      "<=": () => a <= b,
      ">": () => a > b,
      ">=": () => a >= b,
    },
  };
  return results[operator]?.() ?? false;
}

/** Few enough bits for the narrowest real, and few enough digits for every way of printing one. */
export function isExactEverywhere(real: number): boolean {
  return Number.isInteger(real * 64) && Math.abs(real) < 10_000 && !Object.is(real, -0);
}

export function showDatum(datum: Datum): string {
  if (typeof datum !== "number" || !Number.isFinite(datum)) return ` ${datum}`;
  const size = Math.abs(datum);
  const [digits = "", exponent] = (
    size === 0 || (size >= 0.001 && size < 1e7) ? String(size) : size.toExponential()
  ).split("e");
  const sign = datum < 0 || Object.is(datum, -0) ? "-" : "";
  return ` ${sign}${digits}${digits.includes(".") ? "" : ".0"}${exponent === undefined ? "" : `E${Number(exponent)}`}`;
}
