/** The course simulator's POW takes no real base, and reads only 32 bits of its exponent. These routines do. */
import type { Item, NumberType } from "../../../compiler/polish/items.js";
import type { Code } from "./code.js";

export const POWER_ROUTINES = { integer: "$integerPower", real: "$realPower" } as const;

const LARGEST_DIRECT_EXPONENT = 32_767;

/** Each line is one statement. Both take the base at -16 and the exponent at -8. */
const BODIES: Readonly<Record<NumberType, readonly (readonly [code: string, remark?: string])[]>> = {
  integer: [
    [`LA0 $halve, LV2 -8, LH ${LARGEST_DIRECT_EXPONENT}, DIV, GT, BT`, "is n large?"],
    ["LV2 -16, LV2 -8, POW, RVAL, RETN", "return x ^ n"],
    ["$halve:"],
    ["STEP, LV2 -16, DUP, MUL, LV2 -8, LB 2, DIV, LB 2, LA0 $integerPower, JS2", "return (x * x) ^ (n / 2)"],
    ["LV2 -16, LV2 -8, LB 2, REM, POW, MUL, RVAL, RETN", "  * x ^ (n % 2)"],
  ],
  real: [
    ["LB 1, FTYPE", "product = 1.0"],
    ["LA0 $test, LV2 -8, GE, BT, TRAP", "n must not be negative"],
    ["$multiply:"],
    ["LA2 16, LV2 16, LV2 -16, MUL, ST", "product *= x"],
    ["LA2 -8, LV2 -8, LB 1, SUB, ST", "n -= 1"],
    ["$test:"],
    ["LA0 $multiply, LV2 -8, GT, BT", "until n is 0"],
    ["LV2 16, RVAL, RETN", "return product"],
  ],
};

/** The kind of routine that `items[index]` must call, if it is a power that POW alone cannot be trusted with. */
export function powerRoutineFor(items: readonly Item[], index: number): NumberType | undefined {
  const [exponent, item] = [items[index - 1], items[index]];
  if (item?.kind !== "arithmetic" || item.operator !== "^") return undefined;
  const direct = item.type === "integer" && exponent?.kind === "integer" && exponent.value <= LARGEST_DIRECT_EXPONENT;
  return direct ? undefined : item.type;
}

export function writePowerRoutine(code: Code, type: NumberType): void {
  code.writer.at({});
  code.writer.line();
  code.label(POWER_ROUTINES[type]);
  for (const [statement, remark] of BODIES[type]) {
    if (statement.endsWith(":")) code.writer.line(statement);
    else statement.split(", ").forEach((text, index) => code.emit(text, index === 0 ? remark : undefined));
  }
}
