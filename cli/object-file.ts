import type { Diagnostic } from "../compiler/text/diagnostic.js";
import { didYouMean } from "../compiler/text/suggest.js";
import { quote, series } from "../compiler/text/wording.js";
import type { ObjectFormat, Target } from "../machines/kit/target.js";
import type { Opened } from "../machines/open.js";
import { UsageError } from "../runtime/fault.js";
import { stemOf, writeOutputFile } from "./host/files.js";

/** The format of that name; failing a name, the one that the output's ending suggests, or else the machine's first. */
function chooseFormat({ id, formats }: Target, name: string | undefined, output = ""): ObjectFormat {
  if (name === undefined) return formats.find(({ extension }) => output.endsWith(extension)) ?? formats[0];
  const names = formats.map((format) => format.name);
  const format = formats[names.indexOf(name.toLowerCase())];
  if (format !== undefined) return format;
  const choices = [...names, "listing"];
  const cure = didYouMean(name, choices) ?? `choose ${series(choices, "or")}`;
  throw new UsageError(`${id} has no format ${quote(name)}; ${cure}`);
}

/** Writes a program's object file, by default in the current folder under the stem of `sourceName`. */
export function writeObjectFile(
  { target, program }: Opened,
  sourceName: string,
  given: { readonly output?: string | undefined; readonly format?: string | undefined },
): readonly Diagnostic[] {
  const format = chooseFormat(target, given.format, given.output);
  const { value, diagnostics } = format.write(program);
  if (value !== undefined) writeOutputFile(given.output ?? stemOf(sourceName) + format.extension, value);
  return diagnostics;
}
