import type { Scanned } from "../syntax/lexer.js";
import { is, T } from "../syntax/tokens.js";
import { positionAt } from "../text/source.js";
import { alignColumns, printable, printablePage } from "../text/wording.js";

const COURSE_COLUMN = 6;
const COURSE_LINE = 60;

/** Pads to the next multiple of `column`, with at least one blank. */
export function padToColumn(text: string, column: number): string {
  return text.padEnd((Math.floor(text.length / column) + 1) * column);
}

/** One token a line, with its place. */
export function showTokens({ source, tokens }: Scanned): string {
  const rows = tokens.map(({ startOffset, tokenType, image }) => {
    const { line, column } = positionAt(source, startOffset);
    return [`${line}:${column}`, tokenType.name, printable(image)];
  });
  return `${alignColumns([...rows, ["", "T_EOF", ""]]).join("\n")}\n`;
}

export function showCourseTokens({ source, tokens }: Scanned): string {
  const lines: string[] = [];
  let line = "";
  for (const token of tokens) {
    const { tokenType, image, startOffset } = token;
    if (tokenType === T.Undefined) {
      const place = positionAt(source, startOffset);
      if (line !== "") lines.push(line);
      lines.push("TUNDF ", `    lexical error ${printablePage(image)} (line ${place.line}, column ${place.column})`);
      line = "";
      continue;
    }
    line += padToColumn(tokenType.name, COURSE_COLUMN);
    if (is(token, T.Identifier, T.IntegerLiteral, T.RealLiteral, T.String))
      line += padToColumn(printablePage(image), COURSE_COLUMN);
    if (line.length <= COURSE_LINE) continue;
    lines.push(line);
    line = "";
  }
  return `${[...lines, `${line}T_EOF `].join("\n")}\n`;
}
