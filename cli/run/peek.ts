/** `--peek ADDRESS:COUNT`: memory as a run left it. */
import { didYouMean } from "../../compiler/text/suggest.js";
import { grouped, quote } from "../../compiler/text/wording.js";
import { hexOfUnits } from "../../machines/kit/bits.js";
import { UsageError } from "../../runtime/fault.js";
import { type Machine, showAddress } from "../../runtime/machine.js";
import { parseInteger } from "../../runtime/plain-words.js";
import type { Program } from "../../runtime/program.js";

export interface Peek {
  readonly address: number;
  readonly count: number;
}

const MAX_COUNT = 1 << 20;
const DIGITS_PER_ROW = 32;

/** The address may be one of the program's symbols. */
export function parsePeek(text: string, { symbols }: Program): Peek {
  const [, place = "", amount = ""] = /^(.+):(.+)$/.exec(text) ?? [];
  const count = Number(parseInteger(amount));
  if (!(count >= 0 && count <= MAX_COUNT)) {
    throw new UsageError(`--peek takes ADDRESS:COUNT with a count up to ${grouped(MAX_COUNT)}, not ${quote(text)}`);
  }
  const address = symbols.get(place) ?? Number(parseInteger(place));
  if (Number.isSafeInteger(address) && address >= 0) return { address, count };
  const suggestion = didYouMean(place, symbols.keys());
  throw new UsageError(`--peek: ${quote(place)} is not an address or a symbol${suggestion ? `; ${suggestion}` : ""}`);
}

export function showPeek(machine: Machine, { address, count }: Peek, units: readonly number[]): string {
  const perRow = Math.floor(DIGITS_PER_ROW / machine.unitDigits);
  let text = "";
  for (let at = 0; at < units.length; at += perRow) {
    const row = hexOfUnits(units.slice(at, at + perRow), machine.unitDigits, " ");
    text += `${showAddress(machine, address + at)}: ${row}\n`;
  }
  return units.length < count ? `${text}${showAddress(machine, address + units.length)}: no memory\n` : text;
}
