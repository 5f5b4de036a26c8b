/** The user's files: read within a limit, written whole or not at all, and never over an input. */
import * as fs from "node:fs";
import { dirname, isAbsolute, join, parse, resolve } from "node:path";
import { type InputFile, MAX_FILE_BYTES } from "../../compiler/text/decode.js";
import type { AssemblyContext } from "../../machines/kit/target.js";
import { UsageError } from "../../runtime/fault.js";
import { causeOf } from "./errors.js";
import { writeOutput } from "./streams.js";

/** The name under which each file was first read, by its identity on the disk, which a link shares. */
const namesRead = new Map<string, string>();

function identity({ dev, ino }: fs.BigIntStats): string {
  return `${dev}:${ino}`;
}

/** Reads a little more than the limit at most, so that an endless file is seen to be too large. */
export function readLimited(path: string | 0): Uint8Array {
  const descriptor = path === 0 ? path : fs.openSync(path, "r");
  try {
    const pieces: Buffer[] = [];
    for (let total = 0; total <= MAX_FILE_BYTES;) {
      const piece = Buffer.allocUnsafe(1 << 16);
      const count = fs.readSync(descriptor, piece);
      if (count === 0) break;
      pieces.push(piece.subarray(0, count));
      total += count;
    }
    return new Uint8Array(Buffer.concat(pieces));
  } finally {
    if (path !== 0) fs.closeSync(descriptor);
  }
}

/** Returns the name that the file goes by. */
function remember(path: string): string {
  const key = identity(fs.statSync(path, { bigint: true }));
  const name = namesRead.get(key) ?? path;
  namesRead.set(key, name);
  return name;
}

/** `-` is standard input. */
export function readInputFile(path: string): InputFile {
  try {
    if (path === "-") return { name: "stdin", bytes: readLimited(0) };
    remember(path);
    return { name: path, bytes: readLimited(path) };
  } catch (thrown) {
    throw new UsageError(`cannot read ${path}: ${causeOf(thrown)}`);
  }
}

export const includeFile: AssemblyContext["include"] = (name, from) => {
  // Files written on Windows name their neighbours with backslashes.
  const portable = name.replaceAll("\\", "/");
  const path = isAbsolute(portable) ? portable : join(dirname(from.name), portable);
  try {
    if (!fs.statSync(path).isFile()) return { error: "it is not a file" };
    const bytes = readLimited(path);
    return bytes.length > MAX_FILE_BYTES ? { error: "it is too large" } : { name: remember(path), bytes };
  } catch (thrown) {
    return { error: causeOf(thrown) };
  }
};

/** Whether it is one of the command's input files, or the file that standard input comes from. */
export function wasRead(path: string): boolean {
  const stats = fs.statSync(path, { bigint: true, throwIfNoEntry: false });
  if (stats?.isFile() !== true) return false;
  return namesRead.has(identity(stats)) || identity(stats) === identity(fs.fstatSync(0, { bigint: true }));
}

/** Where a file that does not exist yet would be made: its name may be a link. */
function placeOfNew(path: string): string {
  if (/[/\\]$/.test(path) || path === "") throw new Error("it is not the name of a file");
  const isLink = fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() === true;
  return isLink ? placeOfNew(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path))) : path;
}

/** Writes beside the file and then renames, so that a failure leaves the old one whole. Throws the system's error. */
export function replaceFile(path: string, data: string | Uint8Array): void {
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  if (stats !== undefined && !stats.isFile()) return fs.writeFileSync(path, data);
  if (stats !== undefined) fs.accessSync(path, fs.constants.W_OK);
  const real = stats === undefined ? placeOfNew(path) : fs.realpathSync(path);
  const draft = join(dirname(real), `.markstack-${process.pid}.tmp`);
  try {
    fs.writeFileSync(draft, data, { mode: stats?.mode });
    fs.renameSync(draft, real);
  } catch (thrown) {
    if (fs.existsSync(draft)) fs.rmSync(draft);
    throw thrown;
  }
}

/** `-` is standard output. */
export function writeOutputFile(path: string, data: string | Uint8Array): void {
  if (path === "-") return writeOutput(data);
  try {
    if (wasRead(path)) throw new Error("it is an input of this command; name another file");
    replaceFile(path, data);
  } catch (thrown) {
    throw new UsageError(`cannot write ${path}: ${causeOf(thrown)}`);
  }
}

export function stemOf(path: string): string {
  return parse(path).name;
}
