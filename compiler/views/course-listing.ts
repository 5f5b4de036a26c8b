import type { Diagnostic } from "../text/diagnostic.js";
import { lineCount, lineOf, lineSpan, type Source, textOf } from "../text/source.js";
import { printable, printablePage } from "../text/wording.js";

/** The source with line numbers, each error under its line, and a count. */
export function showCourseListing(source: Source, diagnostics: readonly Diagnostic[]): string {
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  const last = lineCount(source);
  const messages = new Map<number, string[]>();
  for (const { phase, span, message } of errors) {
    const line = Math.min(span === undefined ? last : lineOf(span), last);
    const heading = `${phase.charAt(0).toUpperCase()}${phase.slice(1)} Error: line ${line}`;
    messages.set(line, [...(messages.get(line) ?? []), `${heading} - ${printable(message)}`]);
  }
  const rows = Array.from({ length: last }, (_, index) => {
    const text = printablePage(textOf(lineSpan(source, index + 1)));
    return [`${String(index + 1).padStart(4)}  ${text}`.trimEnd(), ...(messages.get(index + 1) ?? [])].join("\n");
  });
  return `${rows.join("\n")}\n\n${errors.length === 0 ? "No errors found" : `Found ${errors.length} errors`}\n`;
}
