import { realText } from "../../../runtime/real-text.js";
import type { AssemblyWriter } from "../../kit/back-end/writer.js";
import type { StaticData } from "../../kit/registers/machine.js";
import { format } from "./operands.js";

/** Whether MARS reads the text between quotes as it stands. It keeps only the low byte of each character. */
export function isPlain(text: string): boolean {
  return /^[ -[\]-~\t\n]*$/.test(text);
}

/** MARS warns of a byte above 127 unless it is written as a negative number. */
function textDirective(text: string): string {
  if (isPlain(text)) return format(".asciiz", JSON.stringify(text));
  return format(".byte", Int8Array.from(new TextEncoder().encode(text)).join(", "));
}

/** MARS has no way to write an infinity or a NaN as a number. */
function realDirective(value: number): string {
  if (Number.isFinite(value)) return format(".double", realText(value));
  return format(".word", 0, Number.isNaN(value) ? "0x7ff80000" : value > 0 ? "0x7ff00000" : "0xfff00000");
}

export function writeData(writer: AssemblyWriter, { globals, texts, constants }: StaticData, buffer?: string): void {
  if (globals.length + texts.length + constants.length === 0 && buffer === undefined) return;
  const define = (label: string, directive: string): void => writer.line(`${`${label}:`.padEnd(7)} ${directive}`);
  writer.line();
  writer.instruction(".data");
  for (const { label, constant } of constants) define(label, realDirective(constant.value));
  let aligned = true;
  for (const { label, size } of globals) {
    if (!aligned) writer.instruction(format(".align", 3));
    define(label, format(".space", size));
    aligned = size % 8 === 0;
  }
  if (buffer !== undefined) define(buffer, format(".space", 1));
  for (const { label, text } of texts) define(label, textDirective(text));
}
