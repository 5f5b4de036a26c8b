/** The files that a running program may read and write. */
import { appendFileSync, lstatSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { MAX_FILE_BYTES } from "../../compiler/text/decode.js";
import { UsageError } from "../../runtime/fault.js";
import type { Environment, Files } from "../../runtime/machine.js";
import { causeOf } from "./errors.js";
import { readLimited, replaceFile, wasRead } from "./files.js";

/** `admit` turns a program's path into the one to use, or throws. */
function filesThrough(admit: (path: string) => string): Files {
  return {
    read(path) {
      try {
        const bytes = readLimited(admit(path));
        return bytes.length > MAX_FILE_BYTES ? { error: "it is too large" } : bytes;
      } catch (thrown) {
        return { error: causeOf(thrown) };
      }
    },
    write(path, bytes, mode) {
      try {
        const admitted = admit(path);
        if (wasRead(admitted)) return { error: "it is an input of this command" };
        if (mode === "append") appendFileSync(admitted, bytes);
        else replaceFile(admitted, bytes);
        return undefined;
      } catch (thrown) {
        return { error: causeOf(thrown) };
      }
    },
  };
}

/** Where a path leads once links are followed. The file itself need not exist. */
function destination(path: string): string {
  const full = resolve(path);
  const exists = lstatSync(full, { throwIfNoEntry: false }) !== undefined;
  return exists ? realpathSync(full) : join(realpathSync(dirname(full)), basename(full));
}

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

/** A program's own paths stay inside the current folder and `allowed`; those that the user names go anywhere. */
export function programFiles(allowed: readonly string[] = []): Pick<Environment, "files" | "userFiles"> {
  const folders = [".", ...allowed].map((folder) => {
    try {
      return realpathSync(folder);
    } catch (thrown) {
      throw new UsageError(`cannot allow files in ${folder}: ${causeOf(thrown)}`);
    }
  });
  const confine = (path: string): string => {
    const real = destination(path);
    if (folders.some((folder) => isInside(folder, real))) return real;
    throw new Error("it is outside the current folder; --allow-files DIR permits another");
  };
  return { files: filesThrough(confine), userFiles: filesThrough((path) => path) };
}
