import type { InputFile } from "../compiler/text/decode.js";
import type { Outcome } from "../compiler/text/diagnostic.js";
import { type Opened, openFiles } from "../machines/open.js";
import { includeFile, readInputFile } from "./host/files.js";
import { machineOptions, type TargetOptions } from "./options.js";

/** Reads and translates the files that a command was given, as its options say. */
export function openPaths(paths: readonly string[], given: TargetOptions): Promise<Outcome<Opened>> {
  return openInputs(paths.map(readInputFile), given);
}

export async function openInputs(files: readonly InputFile[], given: TargetOptions): Promise<Outcome<Opened>> {
  const { target, optimise } = given;
  const settings = { target, optimise, options: machineOptions(given), include: includeFile };
  const opened = await openFiles(files, settings);
  // Only now is the machine known, and with it whose options are out of place.
  machineOptions(given, opened.value?.about);
  return opened;
}
