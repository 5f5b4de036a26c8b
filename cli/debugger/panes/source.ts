import { basename } from "node:path";
import { lineCount, lineOf, lineSpan } from "../../../compiler/text/source.js";
import { statementAt } from "../../../runtime/control/lines.js";
import type { Span } from "../../../runtime/debug-info.js";
import { spanAt } from "../../../runtime/whereabouts.js";
import type { Style } from "../../screen/colours.js";
import { expandTabs, type Line, run, slice, widthOf } from "../../screen/text.js";
import { shownPosition, sourcesOf } from "../places.js";
import { type Listing, type PaneContext, rowsOf } from "./listing.js";

/** How much of a line is looked at on either side of the expression. */
const REACH = 1000;
/** The blanks before a comment. */
const GAP = / {3,}(?=[^\w\s]+ )/;
const GAP_AFTER_CODE = new RegExp(`(?<=\\S)${GAP.source}`);

/** The marks in the margin of a line of source or code. */
export function gutter(hasBreakpoint: boolean, isCurrent: boolean): Line {
  return [run(hasBreakpoint ? "●" : " ", "error"), run(isCurrent ? "▸" : " ", "strong")];
}

/** A line with part of it lit, moved left if that is what it takes to bring the part into sight. */
function drawLit({ source, start, end }: Span, lit: Span, style: Style, width: number): Line {
  const clamp = (offset: number): number => Math.min(Math.max(offset, start), end);
  const [from, to] = [clamp(lit.start), clamp(lit.end)];
  const before = expandTabs(source.text.slice(clamp(from - REACH), from));
  const within = expandTabs(source.text.slice(from, Math.min(to, from + REACH)), before.length);
  const after = expandTabs(source.text.slice(to, clamp(to + REACH)), before.length + within.length);
  const line = [run(before), run(within, style), run(after)];
  // A comment far to the right is drawn in, rather than lost behind blanks.
  if (widthOf(line) > width) line[2] = run(after.replace(within === "" ? GAP_AFTER_CODE : GAP, "  "));
  const indent = before.length - before.trimStart().length;
  const overflow = widthOf(line.slice(0, 2)) + (after === "" ? 0 : 1) - width;
  const shift = Math.min(overflow, Math.max(indent, widthOf(line.slice(0, 1)) - 1));
  if (within === "" || shift <= 0) return line;
  return shift <= indent ? slice(line, shift) : [run("…", "faint"), ...slice(line, shift + 1)];
}

export function sourcePane({ session, width }: PaneContext): Listing {
  const { program, timeline } = session;
  const sources = sourcesOf(program);
  const lit = timeline.halted ? undefined : spanAt(program, shownPosition(session));
  const last = spanAt(program, session.control.lastStep?.instruction?.position ?? -1);
  const place = lit ?? last;
  const source = place?.source ?? sources[0];
  if (source === undefined) return { title: "Source", ...rowsOf([]) };
  const current = place === undefined ? 0 : lineOf(place);
  const marked = [...session.markedPositions()].flatMap((position) => {
    const statement = statementAt(program, position);
    return statement?.source === source ? lineOf(statement) : [];
  });
  const length = lineCount(source);
  const digits = String(length).length;
  const style = timeline.fault === undefined ? "lit" : "alarm";
  return {
    title: "Source",
    note: sources.length > 1 ? [run(basename(source.name), "faint")] : undefined,
    length,
    anchor: Math.max(0, current - 1),
    row(index) {
      const line = lineSpan(source, index + 1);
      const isCurrent = index + 1 === current && lit !== undefined;
      const touches = lit !== undefined && lit.start <= line.end && lit.end >= line.start;
      return [
        ...gutter(marked.includes(index + 1), isCurrent),
        run(`${String(index + 1).padStart(digits)} `, isCurrent ? "strong" : "faint"),
        ...drawLit(line, touches ? lit : { ...line, end: line.start }, style, width - digits - 3),
      ];
    },
    placeAt: (index) => `${source.name}:${index + 1}`,
  };
}
