/** Random modules that mostly make sense, so that they run for a while before one of their mistakes is met. */
import { INSTRUCTIONS } from "../../../machines/sm25/instructions.js";
import type { Module } from "../../../machines/sm25/module.js";
import { assembled } from "./support.js";

const INTEGERS = ["9007199254740991", "-9007199254740991", "4294967297", "94906267", "4611686018427387904", "100000"];
const REALS = ["0.0", "-0.0", "0.000001", "0.0000005", "-2.5", "0.1", "123456789012345678901234567890.0"];

export function randomModule(seed: number): Module {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  function below(limit: number): number {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  }
  const pick = <Item>(...items: Item[]): Item => items[below(items.length)]!;
  const oneOf = (...choices: (() => string)[]): string => pick(...choices)();
  let labels = 0;
  let inFunction = false;

  // Globals: 0 and 8 integers, 16 a real, 24 a boolean, 32 an array, 40 the loop's counter, 48 a number of either kind.
  const integerPlace = () => (inFunction ? pick("1 0", "1 8", "2 -8", "2 16") : pick("1 0", "1 8"));
  const element = () => `LV1 32 / ${below(40) === 0 ? "LV1 40" : "LV1 40 / LB 4 / REM"} / INDEX`;

  function integer(depth: number): string {
    if (depth === 0) {
      return oneOf(
        () => `LV${integerPlace()}`,
        () => pick("LV1 40", "ZERO", `LB ${below(9) - 4}`, `LH ${below(60000) - 30000}`, "LV1 32 / SIZE"),
        () => (below(3) === 0 ? `LV0 integer${below(INTEGERS.length)}` : "LV1 40"),
        () => `${element()} / L`,
      );
    }
    const operand = () => integer(below(depth));
    return oneOf(
      () => `${operand()} / ${operand()} / ${pick("ADD", "SUB", "MUL")}`,
      () => `${operand()} / ${below(9) === 0 ? operand() : "LV1 40 / LB 2 / MUL / LB 9 / SUB"} / ${pick("DIV", "REM")}`,
      () => `${operand()} / ${pick("CHS", "CHS", "ABS", "DUP / MUL", "LB 3 / POW", "ITYPE", "NO-OP")}`,
      () => `${real(depth - 1)} / ${pick("TYPE", "ITYPE")}`,
      () => (inFunction ? "LA2 -16 / L / L" : `STEP / LA1 8 / ${operand()} / LB 2 / LA0 function / JS2`),
    );
  }

  function real(depth: number): string {
    if (depth === 0) return pick("LV1 16", `LV0 real${below(REALS.length)}`, "LV1 48 / FTYPE");
    return oneOf(
      () => `${real(depth - 1)} / ${number(depth - 1)} / ${pick("ADD", "SUB", "MUL", "DIV")}`,
      () => `${real(depth - 1)} / ${pick("CHS", "ABS", "FTYPE")}`,
      () => `${integer(depth - 1)} / ${pick("TYPE", "FTYPE")}`,
    );
  }

  const number = (depth: number): string => pick(integer, real, () => "LV1 48")(depth);

  function boolean(depth: number): string {
    if (depth === 0) return pick("TRUE", "FALSE", "LV1 24", "LV1 40 / LB 3 / REM / EQ");
    return oneOf(
      () => `${number(depth - 1)} / ${pick("GT", "GE", "LT", "LE", "EQ", "NE")}`,
      () => `${boolean(depth - 1)} / ${pick("NOT", `${boolean(depth - 1)} / ${pick("AND", "OR", "XOR")}`)}`,
    );
  }

  function statement(): string {
    const skip = `skip${labels++}`;
    return oneOf(
      () => `LA${integerPlace()} / ${integer(3)} / ST`,
      () => `LA1 16 / ${real(3)} / ST`,
      () => `LA1 24 / ${boolean(3)} / ST`,
      () => `LA1 48 / ${number(2)} / ST`,
      () => `${element()} / ${integer(2)} / ST`,
      () => `${number(3)} / VALPR`,
      () => `LA0 ${skip} / ${boolean(2)} / ${pick("BT", "BF")} / ${statement()} / ${skip}:`,
      () =>
        `LA0 ${skip} / LV1 40 / LB ${below(20)} / SUB / NE / BT / ${below(2) === 0 ? mistake() : "SPACE"} / ${skip}:`,
    );
  }

  function mistake(): string {
    const { mnemonic, operandBytes } = pick(...INSTRUCTIONS);
    const operands = Array.from({ length: below(3) }, () =>
      pick(number(0), "TRUE", "STEP", "LA1 0", "LA0 text", "LV1 32"),
    );
    return [...operands, operandBytes === 0 ? mnemonic : `${mnemonic} ${8 * below(16) - 32}`].join(" / ");
  }

  const statements = (most: number) => Array.from({ length: 1 + below(most) }, statement).join("\n");
  const main = statements(below(8) === 0 ? 40 : 8);
  inFunction = true;
  const { module } = assembled(`
    ZERO / LB 7 / LV0 real5 / FALSE / STEP / ZERO / ZERO / LA1 32 / LB 4 / ARRAY
    ${[0, 1, 2, 3].map((index) => `LV1 32 / LB ${index} / INDEX / LB ${index} / ST`).join("\n")}
    loop: ${main}
    LA1 40 / LV1 40 / LB 1 / ADD / ST / LA0 loop / LV1 40 / LB 20 / SUB / LT / BT / HALT
    function: ${pick("ZERO", "LB 2 / ALLOC / LA2 16 / LB 1 / ST")} / ${statements(3)}
    ${below(4) === 0 ? `LA0 done / LV2 -8 / LB 5 / REM / LE / BT / STEP / LA2 16 / LV2 -8 / LB 1 / SUB / LB 2 / LA0 function / JS2` : ""}
    done: ${integer(2)} / RVAL / RETN
    .integers / ${INTEGERS.map((text, index) => `integer${index}: .integer ${text}`).join("\n")}
    .reals / ${REALS.map((text, index) => `real${index}: .real ${text}`).join("\n")}
    .strings / text: .string "text"`);
  const code = [...module.code];
  if (below(4) === 0) code[70 + below(code.length - 70)] = pick(below(256), pick(...INSTRUCTIONS).opcode);
  return { ...module, code };
}
