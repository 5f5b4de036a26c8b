import { decodeSource, type InputFile, type LegacyEncoding, refuseIfTooLarge } from "../../../compiler/text/decode.js";
import type { Outcome } from "../../../compiler/text/diagnostic.js";
import { collect, giveUp } from "../../../compiler/text/report.js";
import { checkSize } from "../../../compiler/text/size.js";
import type { Source, Span } from "../../../compiler/text/source.js";
import { grouped } from "../../../compiler/text/wording.js";

/** Addressing units in one image, counting reserved space that is filled. */
export const MAX_IMAGE_UNITS = 1 << 24;
/** Equates that each need the next one's value. */
export const MAX_DEFINITION_DEPTH = 250;
/** Macro calls, includes and structured statements inside one another. */
export const MAX_NESTING = 100;
/** What macros and text substitution may add to one assembly. */
export const MAX_EXPANDED_LINES = 100_000;
export const MAX_EXPANDED_CHARACTERS = 1_000_000;
/** Files that one file may include. Together they may be as large as one file. */
export const MAX_INCLUDES = 1000;

/** Near enough for every assembly language: a comment, a word or number, or any other character. */
const TOKEN = /[#;] .*|\w+|\S/;

/** Decodes a file that a user wrote, within the limits. A back end's text is as large as its CD25 makes it. */
export function decodeAssembly(file: InputFile, legacy?: LegacyEncoding): Source {
  const source = decodeSource(file, legacy);
  const excess = refuseIfTooLarge(file)?.diagnostics[0] ?? checkSize(source, TOKEN);
  return excess === undefined ? source : giveUp(excess);
}

export function decodeAssemblies(files: readonly InputFile[], legacy?: LegacyEncoding): Outcome<Source[]> {
  return collect("assembly", () => files.map((file) => decodeAssembly(file, legacy)));
}

export function checkNesting(depth: number, what: string, span: Span): void {
  if (depth > MAX_NESTING) giveUp({ code: "limit", message: `${what} nest more than ${MAX_NESTING} deep`, span });
}

/** Makes a meter for one assembly. Charge it for each line that an expansion makes, before keeping the line. */
export function createExpansionMeter(): (characters: number, span: Span) => void {
  let lines = 0;
  let total = 0;
  return (characters, span) => {
    total += characters;
    if (++lines <= MAX_EXPANDED_LINES && total <= MAX_EXPANDED_CHARACTERS) return;
    const limit = `${grouped(MAX_EXPANDED_LINES)} lines or ${grouped(MAX_EXPANDED_CHARACTERS)} characters`;
    giveUp({ code: "limit", message: `macros expand to more than ${limit}`, span });
  };
}
