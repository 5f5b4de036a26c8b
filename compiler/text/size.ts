/** How large a source may be. It is measured before any stage reads it, so that a refusal is quick and takes no room. */
import type { Problem } from "./diagnostic.js";
import type { Source } from "./source.js";
import { grouped } from "./wording.js";

export const MAX_LINES = 500_000;
export const MAX_LINE_LENGTH = 250_000;
export const MAX_TOKENS = 2_000_000;

function tooMany({ name }: Source, limit: number, what: string): Problem {
  return { code: "limit", message: `${name} has more than ${grouped(limit)} ${what}` };
}

function checkLines(source: Source): Problem | undefined {
  const { text } = source;
  for (let start = 0, line = 1; start < text.length; line++) {
    if (line > MAX_LINES) return tooMany(source, MAX_LINES, "lines");
    const end = text.indexOf("\n", start) + 1 || text.length + 1;
    if (end - 1 - start > MAX_LINE_LENGTH) {
      const message = `this line is longer than ${grouped(MAX_LINE_LENGTH)} characters`;
      return { code: "limit", message, span: { source, start, end: start } };
    }
    start = end;
  }
  return undefined;
}

function checkTokens(source: Source, token: RegExp): Problem | undefined {
  if (source.text.length <= MAX_TOKENS) return undefined;
  const finder = new RegExp(token, "g");
  for (let tokens = 1; finder.test(source.text); tokens++) {
    if (tokens > MAX_TOKENS) return tooMany(source, MAX_TOKENS, "tokens");
  }
  return undefined;
}

/** `token` matches any one token, or comment, of the source's language. */
export function checkSize(source: Source, token: RegExp): Problem | undefined {
  return checkLines(source) ?? checkTokens(source, token);
}
