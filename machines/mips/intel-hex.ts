/** Intel HEX with 32-bit addresses, the one object format here that holds a whole program. */
import { reject, type Report } from "../../compiler/text/report.js";
import { lineSpans, type Source, type Span, textOf } from "../../compiler/text/source.js";
import type { Program } from "../../runtime/program.js";
import type { ImageBuilder } from "../kit/assembler/image.js";
import { fromBigEndian, hex, hexOfUnits, toBigEndian } from "../kit/bits.js";

const TYPES = { data: 0, end: 1, upperAddress: 4, entry: 5 };
const RECORD_BYTES = 32;

function checksum(bytes: readonly number[]): number {
  return -bytes.reduce((sum, byte) => sum + byte, 0) & 0xff;
}

export function intelRecord(offset: number, type: number, bytes: readonly number[]): string {
  const sum = checksum([bytes.length, offset >> 8, offset, type, ...bytes]);
  return `:${hex(bytes.length, 2)}${hex(offset, 4)}${hex(type, 2)}${hexOfUnits(bytes, 2)}${hex(sum, 2)}`.toUpperCase();
}

export const END_RECORD = intelRecord(0, TYPES.end, []);

export function writeIntelHex({ image, entry }: Program): string {
  const records = [intelRecord(0, TYPES.entry, toBigEndian(entry, 4))];
  let upper: number | undefined;
  for (const { address, units } of image) {
    const bytes = Array.from(units);
    for (let at = address, size; at < address + bytes.length; at += size) {
      size = RECORD_BYTES - (at % RECORD_BYTES);
      if (at >>> 16 !== upper) records.push(intelRecord(0, TYPES.upperAddress, toBigEndian((upper = at >>> 16), 2)));
      records.push(intelRecord(at & 0xffff, TYPES.data, bytes.slice(at - address, at - address + size)));
    }
  }
  return [...records, END_RECORD, ""].join("\n");
}

function parseRecord(text: string, span: Span): { offset: number; type: number; bytes: number[] } {
  const bad = (message: string): never => reject({ code: "bad-record", message, span });
  if (text.length > 600 || !/^:(?:[\da-f]{2}){5,}$/i.test(text))
    bad("a record is a colon and then pairs of hexadecimal digits");
  const all = (text.match(/\w\w/g) ?? []).map((pair) => parseInt(pair, 16));
  const [count, , , type = 0] = all;
  if (count !== all.length - 5) bad(`this record should hold ${count ?? 0} bytes, but holds ${all.length - 5}`);
  if (checksum(all) !== 0) bad("this record's checksum is wrong");
  if (!Object.values(TYPES).includes(type)) bad(`records of type ${type} have no meaning here`);
  return { offset: fromBigEndian(all, 1, 2), type, bytes: all.slice(4, -1) };
}

/**
 * Adds a file to an image, and returns its entry if it has one. A file that never gives the upper half of an address
 * is MARS's own dump of text: its offsets count from `textBase`, and each word has its most significant byte first.
 */
export function readIntelHex(
  source: Source,
  put: ImageBuilder["write"],
  textBase: number,
  report: Report,
): number | undefined {
  let upper: number | undefined;
  let entry: number | undefined;
  for (const span of lineSpans(source)) {
    const text = textOf(span).replace(/\s/g, "");
    const record = text === "" ? undefined : report.attempt(() => parseRecord(text, span));
    if (record === undefined) continue;
    const { offset, type, bytes } = record;
    if (type === TYPES.end) return entry;
    if (type === TYPES.entry) entry = fromBigEndian(bytes, 0, 4);
    else if (type === TYPES.upperAddress) upper = fromBigEndian(bytes, 0, 2) * 0x10000;
    else if (upper !== undefined) put(upper + offset, bytes, span);
    else
      put(
        textBase + offset,
        bytes.map((_, index) => bytes[index ^ 3] ?? 0),
        span,
      );
  }
  return reject({ code: "bad-record", message: `${source.name} is cut short: it does not end with ${END_RECORD}` });
}
