/** What follows the code: constants, texts, globals, and the names of offsets. */
import { realText } from "../../../runtime/real-text.js";
import type { AssemblyWriter } from "../../kit/back-end/writer.js";
import { hexOfUnits } from "../../kit/bits.js";
import type { StaticData } from "../../kit/registers/machine.js";
import { floatFromBytes, floatToBytes } from "../encoding.js";
import { format, type Operands } from "./operands.js";

/** Reserved so that a program too large to have any stack is refused, and no code lies near the pretended base. */
const LEAST_STACK = 8192;
const CHARACTERS_A_LINE = 60;

function hexBytes(bytes: ArrayLike<number>): string {
  return format("BYTE", `X'${hexOfUnits(bytes, 2).toUpperCase()}'`);
}

/** FLOT cuts a value off where it should round, which would turn 0.1 into 0.09999999999. */
function realDirective(value: number): string {
  const exact = Object.is(floatFromBytes(floatToBytes(value)), value);
  if (exact && value !== 0 && /^-?[\d.]+$/.test(String(value))) return format("FLOT", String(value));
  const bits = new DataView(new ArrayBuffer(8));
  bits.setFloat64(0, value);
  if (!exact) bits.setBigUint64(0, bits.getBigUint64(0) + 0x8000n);
  const rounded = bits.getFloat64(0);
  return hexBytes(floatToBytes(Number.isFinite(rounded) ? rounded : value));
}

function textDirectives(text: string): string[] {
  const pieces = new RegExp(`([ -&(-~]{1,${CHARACTERS_A_LINE}})|[^ -&(-~]{1,8}`, "gu");
  return Array.from(`${text}\0`.matchAll(pieces), ([piece, plain]) =>
    plain === undefined ? hexBytes(new TextEncoder().encode(piece)) : format("BYTE", `C'${plain}'`),
  );
}

export function writeData(
  writer: AssemblyWriter,
  { globals, texts, constants }: StaticData,
  operands: Operands,
  stackLimit: string,
): void {
  const define = (label: string, directive: string, remark?: string): void =>
    writer.line(`${label.padEnd(7)} ${directive}`, remark);
  writer.line();
  for (const { label, constant } of constants) {
    if (constant.type === "word") define(label, format("WORD", String(constant.value)));
    else define(label, realDirective(constant.value), realText(constant.value));
  }
  for (const { label, text } of texts)
    textDirectives(text).forEach((each, index) => define(index === 0 ? label : "", each));
  for (const label of operands.cells.values()) define(label, format("RESF", "1"));
  for (const { label, size } of globals) define(label, format("RESB", String(size)));
  define(stackLimit, format("RESB", String(LEAST_STACK)), "the stack may grow down to here");
  for (const [expression, label] of operands.equates) define(label, format("EQU", expression));
}
