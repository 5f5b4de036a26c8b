import { type Outcome, rejected } from "./diagnostic.js";
import { createSource, type Source } from "./source.js";

export interface InputFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export const MAX_FILE_BYTES = 1 << 24;

export function refuseIfTooLarge({ name, bytes }: InputFile): Outcome<never> | undefined {
  if (bytes.length <= MAX_FILE_BYTES) return undefined;
  return rejected("load", { code: "limit", message: `${name} is larger than the limit of ${MAX_FILE_BYTES >> 20} MB` });
}

/** What bytes that are not Unicode are taken for. */
export type LegacyEncoding = "windows-1252" | "latin1";

/** Text in ASCII's range, saved as UTF-16, has a zero in every other byte even when it has no mark. */
function utf16Order(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const pairs = Math.min(bytes.length >> 1, 256);
  let littleEndian = 0;
  let bigEndian = 0;
  for (let pair = 0; pair < pairs; pair++) {
    const [first, second] = [bytes[2 * pair], bytes[2 * pair + 1]];
    if (first !== 0 && second === 0) littleEndian++;
    if (first === 0 && second !== 0) bigEndian++;
  }
  if (littleEndian > pairs / 2) return "utf-16le";
  return bigEndian > pairs / 2 ? "utf-16be" : undefined;
}

/** Whether the bytes are UTF-16, or start with UTF-8's byte-order mark. */
export function isMarkedText(bytes: Uint8Array): boolean {
  return utf16Order(bytes) !== undefined || (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf);
}

/** `TextDecoder` takes "latin1" for Windows-1252. But each byte is its own code point, so widening it is enough. */
function decodeLatin1(bytes: Uint8Array): string {
  const wide = new Uint8Array(2 * bytes.length);
  bytes.forEach((byte, index) => (wide[2 * index] = byte));
  return new TextDecoder("utf-16le").decode(wide);
}

export function decodeText(bytes: Uint8Array, legacy: LegacyEncoding = "windows-1252"): string {
  const order = utf16Order(bytes);
  if (order !== undefined) return new TextDecoder(order).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    if (legacy === "latin1") return decodeLatin1(bytes);
    // Without `stream`, Node 20 decodes this encoding as Latin-1.
    return new TextDecoder("windows-1252").decode(bytes, { stream: true });
  }
}

export function decodeSource(file: InputFile, legacy?: LegacyEncoding): Source {
  return createSource(file.name, decodeText(file.bytes, legacy));
}
