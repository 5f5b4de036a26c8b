/** A text file, decoded: no byte-order mark, and every line ends in a line feed alone. */
export interface Source {
  readonly name: string;
  readonly text: string;
}

/** The characters of `source` from `start` up to, but not including, `end`. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** Both count from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

export function createSource(name: string, text: string): Source {
  // Ctrl-Z is how DOS editors mark the end of a file.
  const body = text.endsWith("\x1a") ? text.slice(0, -1) : text;
  // Converting a file to CRLF twice leaves CR CR LF.
  return { name, text: body.replace(/^\ufeff/, "").replace(/\r{1,3}\n|\r/g, "\n") };
}

const lineStartCache = new WeakMap<Source, Uint32Array>();

function lineStarts(source: Source): Uint32Array {
  let starts = lineStartCache.get(source);
  if (starts === undefined) {
    const { text } = source;
    let count = 1;
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
    starts = new Uint32Array(count);
    for (let line = 1; line < count; line++) starts[line] = text.indexOf("\n", starts[line - 1]) + 1;
    lineStartCache.set(source, starts);
  }
  return starts;
}

export function positionAt(source: Source, offset: number): Position {
  const starts = lineStarts(source);
  let low = 0;
  let high = starts.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((starts[middle] ?? 0) <= offset) low = middle;
    else high = middle - 1;
  }
  return { line: low + 1, column: offset - (starts[low] ?? 0) + 1 };
}

export function lineOf(span: Span): number {
  return positionAt(span.source, span.start).line;
}

/** A final line feed ends the last line; it does not start another. */
export function lineCount(source: Source): number {
  return lineStarts(source).length - (source.text.endsWith("\n") ? 1 : 0);
}

/** A whole line, without its line feed. */
export function lineSpan(source: Source, line: number): Span {
  const starts = lineStarts(source);
  const next = starts[line];
  const end = next === undefined ? source.text.length : next - 1;
  return { source, start: starts[line - 1] ?? end, end };
}

export function* lineSpans(source: Source): Generator<Span> {
  const count = lineCount(source);
  for (let line = 1; line <= count; line++) yield lineSpan(source, line);
}

export function textOf(span: Span): string {
  return span.source.text.slice(span.start, span.end);
}

export function joinSpans(first: Span, last: Span): Span {
  return { source: first.source, start: first.start, end: last.end };
}
