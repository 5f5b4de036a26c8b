/** Standard output and error, written synchronously: nothing queues up in memory, and nothing is lost at exit. */
import { fstatSync, writeSync } from "node:fs";
import { createRequire } from "node:module";
import type { Paint, Tone } from "../../compiler/text/frame.js";
import { EXIT } from "../exit.js";
import { causeOf, errorCode } from "./errors.js";

const STANDARD_OUTPUT = 1;
const STANDARD_ERROR = 2;

function writeAll(descriptor: number, data: string | Uint8Array): void {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (thrown) {
      if (errorCode(thrown) === "EPIPE") process.exit(EXIT.closedPipe);
      if (errorCode(thrown) !== "EAGAIN") {
        if (descriptor === STANDARD_OUTPUT) writeError(`markstack: cannot write the output: ${causeOf(thrown)}\n`);
        process.exit(EXIT.usage);
      }
      // A full pipe that does not block: give its reader a millisecond.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

export function writeOutput(data: string | Uint8Array): void {
  writeAll(STANDARD_OUTPUT, data);
}

export function writeError(data: string | Uint8Array): void {
  writeAll(STANDARD_ERROR, data);
}

export function writeJson(value: object): void {
  writeOutput(`${JSON.stringify(value)}\n`);
}

function isFileOrPipe(descriptor: number): boolean {
  try {
    const stats = fstatSync(descriptor);
    return stats.isFile() || stats.isFIFO() || stats.isSocket();
  } catch {
    return false;
  }
}

export function isTerminal(stream: "input" | "output" | "error"): boolean {
  const descriptor = ["input", "output", "error"].indexOf(stream);
  if (isFileOrPipe(descriptor)) return false;
  // Loaded only when it must be, since it brings all of Node's networking with it.
  const { isatty } = createRequire(import.meta.url)("node:tty") as typeof import("node:tty");
  return isatty(descriptor);
}

const STYLES: Record<Tone, string> = { error: "1;31", warning: "1;35", note: "1;36", margin: "34", strong: "1" };

/** Colours text for standard error, if that is a terminal and the user has not said no. */
export const paintError: Paint = (tone, text) => {
  const { NO_COLOR = "", TERM } = process.env;
  return NO_COLOR === "" && TERM !== "dumb" && isTerminal("error") ? `\x1b[${STYLES[tone]}m${text}\x1b[0m` : text;
};
