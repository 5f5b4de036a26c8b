/** A program's input, from a file or from standard input, fetched only when the program asks for it. */
import { fstatSync } from "node:fs";
import { MAX_FILE_BYTES } from "../../compiler/text/decode.js";
import type { Console } from "../../runtime/console.js";
import { UsageError } from "../../runtime/fault.js";
import { causeOf } from "./errors.js";
import { readInputFile } from "./files.js";
import { isTerminal } from "./streams.js";

type Transcode = (piece: Uint8Array) => Uint8Array;

/** Input is bytes and stays so, unless a byte-order mark says that it is text, which then becomes plain UTF-8. */
export function transcoderFor([first, second, third]: Uint8Array): Transcode {
  let encoding: string | undefined;
  if (first === 0xff && second === 0xfe) encoding = "utf-16le";
  if (first === 0xfe && second === 0xff) encoding = "utf-16be";
  if (first === 0xef && second === 0xbb && third === 0xbf) encoding = "utf-8";
  if (encoding === undefined) return (piece) => piece;
  const decoder = new TextDecoder(encoding);
  return (piece) => Buffer.from(decoder.decode(piece, { stream: true }));
}

/** The whole of the file that `--input` names. */
export function readProgramInput(path: string): Uint8Array {
  const { bytes } = readInputFile(path);
  if (bytes.length > MAX_FILE_BYTES)
    throw new UsageError(`${path} is too large for --input; give it on standard input`);
  return transcoderFor(bytes)(bytes);
}

/** Each call of the result waits for the next piece of standard input, and gives it to the console. */
export function standardInputFeeder(console: Console): () => Promise<void> {
  let pieces: AsyncIterator<Uint8Array, undefined> | undefined;
  let transcode: Transcode | undefined;
  console.interactive = isTerminal("input");
  return async () => {
    try {
      // Node would take a folder for an empty file.
      if (pieces === undefined && fstatSync(0).isDirectory()) throw new Error("it is a folder");
      pieces ??= process.stdin[Symbol.asyncIterator]();
      const { value } = await pieces.next();
      console.forgetRead();
      if (value === undefined) console.closeInput();
      else console.supply((transcode ??= transcoderFor(value))(value));
    } catch (thrown) {
      throw new UsageError(`cannot read standard input: ${causeOf(thrown)}`);
    }
  };
}
