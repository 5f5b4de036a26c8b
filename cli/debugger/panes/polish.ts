import { lineOf } from "../../../compiler/text/source.js";
import type { Span } from "../../../runtime/debug-info.js";
import type { Style } from "../../screen/colours.js";
import { flow, type Line, run } from "../../screen/text.js";
import { type PolishView, viewPolish } from "../code-view.js";
import { type Listing, type PaneContext, rowsOf } from "./listing.js";

/** Symbols laid out on either side of the cursor. */
const REACH = 200;

/**
 * The first symbol of the expression that the symbol at the cursor completes. In a Polish string an expression's
 * symbols are consecutive, and its operator is the last.
 */
export function expressionStart({ symbols, cursor, first }: PolishView): number {
  let start = cursor ?? 0;
  const whole = symbols[start]?.span;
  const isPart = (span: Span | undefined): boolean =>
    span !== undefined && whole !== undefined && span.start >= whole.start && span.end <= whole.end;
  while (start > first && isPart(symbols[start - 1]?.span)) start--;
  return start;
}

/** One statement to a row, with its line number. */
export function polishPane({ session, width, height }: PaneContext): Listing {
  const title = "Polish string";
  const view = session.timeline.halted ? undefined : viewPolish(session);
  if (view === undefined) return { title, ...rowsOf([]) };
  const { symbols, cursor, first, end } = view;
  const litFrom = expressionStart(view);
  const styleOf = (index: number): Style | undefined => {
    if (cursor === undefined || index < first || index >= end) return "faint";
    return index === cursor ? "cursor" : index >= litFrom && index < cursor ? "lit" : undefined;
  };

  const isLabel = (index: number): boolean => symbols[index]?.text.endsWith(":") === true;

  const lines: Line[] = [];
  let statementRow = 0;
  const stop = Math.min(symbols.length, (cursor ?? 0) + REACH);
  for (let index = Math.max(0, (cursor ?? 0) - REACH); index < stop;) {
    const pieces: Line[] = [];
    const take = (): void => void pieces.push([run(symbols[index]?.text ?? "", styleOf(index++))]);
    if (index <= (cursor ?? 0)) statementRow = lines.length;
    while (isLabel(index)) take();
    const statement = symbols[index]?.statement;
    while (index < stop && symbols[index]?.statement === statement && !isLabel(index)) take();
    const number = statement === undefined ? "" : String(lineOf(statement));
    flow(pieces, width - 5).forEach((line, row) => {
      lines.push([run(`${(row === 0 ? number : "").padStart(4)} `, "faint"), ...joinLit(line)]);
    });
  }
  const anchor = Math.max(
    statementRow,
    lines.findIndex((line) => line.some(({ style }) => style === "cursor")),
  );
  const top = Math.max(0, statementRow - Math.floor((height - 1) / 3), anchor + 1 - height);
  return { title, note: [run(view.routine.name, "faint")], anchor, top, ...rowsOf(lines) };
}

/** Lights the blanks between lit symbols, so that the expression reads as one piece. */
function joinLit(line: Line): Line {
  return line.map((piece, index) => (piece.text === " " && line[index - 1]?.style === "lit" ? run(" ", "lit") : piece));
}
