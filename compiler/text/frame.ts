/** Diagnostics as text: the place, the source line with the span marked, the cause and the cure. */
import type { Diagnostic } from "./diagnostic.js";
import { lineSpan, positionAt, type Span, textOf } from "./source.js";
import { printable } from "./wording.js";

export type Tone = "error" | "warning" | "note" | "margin" | "strong";
export type Paint = (tone: Tone, text: string) => string;
export const NO_PAINT: Paint = (_, text) => text;

/** How much of a long line is shown on each side of the span's start. */
const BEFORE = 60;
const AFTER = 100;
const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\u{1f300}-\u{1faff}]/u;

function shown(text: string): string {
  return printable(text.replaceAll("\t", "    "));
}

function columnsOf(text: string): number {
  let columns = 0;
  for (const character of text) {
    columns += character < "\u0300" ? 1 : WIDE.test(character) ? 2 : /\p{M}/u.test(character) ? 0 : 1;
  }
  return columns;
}

export function showPlace(span: Span): string {
  const { line, column } = positionAt(span.source, span.start);
  return `${printable(span.source.name)}:${line}:${column}`;
}

/** The span's first line, and under it a mark and a label. */
export function codeFrame(span: Span, tone: Tone, label: string, paint: Paint): string[] {
  const { source, start } = span;
  const { line } = positionAt(source, start);
  const whole = lineSpan(source, line);
  const from = Math.max(whole.start, start - BEFORE);
  const to = Math.min(whole.end, start + AFTER);
  const end = Math.max(start, Math.min(span.end, to));
  const before = (from > whole.start ? "..." : "") + shown(textOf({ source, start: from, end: start }));
  const marked = shown(textOf({ source, start, end }));
  const after = shown(textOf({ source, start: end, end: to })) + (to < whole.end ? "..." : "");
  const mark = (tone === "note" ? "-" : "^").repeat(Math.max(1, columnsOf(marked)));
  const gutter = String(line).padStart(4);
  return [
    `${paint("margin", `${gutter} |`)} ${before}${marked}${after}`.trimEnd(),
    `${paint("margin", `${" ".repeat(gutter.length)} |`)} ${" ".repeat(columnsOf(before))}` +
      paint(tone, `${mark} ${printable(label)}`.trimEnd()),
  ];
}

export function showDiagnostic(diagnostic: Diagnostic, paint: Paint = NO_PAINT): string {
  const { severity, code, message, span, notes = [], help } = diagnostic;
  const lines = [`${paint(severity, `${severity}[${code}]`)}: ${paint("strong", printable(message))}`];
  const arrow = (place: Span): string => `${paint("margin", "    -->")} ${showPlace(place)}`;
  if (span !== undefined) lines.push(arrow(span), ...codeFrame(span, severity, "", paint));
  for (const [index, note] of notes.entries()) {
    if (note.span.source !== (notes[index - 1]?.span ?? span)?.source) lines.push(arrow(note.span));
    lines.push(...codeFrame(note.span, "note", note.message, paint));
  }
  if (help !== undefined) lines.push(`${paint("note", "help")}: ${printable(help)}`);
  return `${lines.join("\n")}\n`;
}
