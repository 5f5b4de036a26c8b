/** The live explorer's four panes. */
import { conversionTable, evaluationTable, keepEnd, showTypes, treeLines } from "../../compiler/explore/show.js";
import type { Outcome } from "../../compiler/text/diagnostic.js";
import { restyle } from "../screen/colours.js";
import type { PaneContent } from "../screen/panes.js";
import { fit, type Line, run, wrap } from "../screen/text.js";
import type { Scene } from "./state.js";
import { type CodeLine, codeTable } from "./study.js";

export interface Room {
  readonly width: number;
  /** Including the title. */
  readonly height: number;
}

/** The last column, of actions, is left out unless it can have this many columns. */
const LEAST_FOR_ACTIONS = 24;

/** Narrows the widest column until all fit. */
function columnWidths(rows: readonly (readonly string[])[], room: number): number[] {
  const widths = rows.reduce<number[]>(
    (most, row) => row.slice(0, -1).map((cell, at) => Math.max(cell.length, most[at] ?? 0)),
    [],
  );
  for (let excess = widths.reduce((sum, width) => sum + width + 2, -1) - room; excess > 0; excess--) {
    const widest = Math.max(...widths);
    widths[widths.indexOf(widest)] = widest - 1;
  }
  return widths;
}

/** The first `done` rows of a table, or as many of the last of those as fit. */
function tableLines(table: readonly (readonly string[])[], done: number, current: boolean, room: Room): Line[] {
  const widths = columnWidths(table, room.width);
  const spare = room.width - widths.reduce((sum, width) => sum + width + 2, 1);
  const draw = (row: readonly string[] = []): Line => [
    run(` ${widths.map((width, at) => keepEnd(row[at] ?? "", Math.max(1, width)).padEnd(width)).join("  ")}`),
    run(spare >= LEAST_FOR_ACTIONS ? `  ${row.at(-1) ?? ""}` : "", "faint"),
  ];
  const rows = table.slice(1 + Math.max(0, done - (room.height - 2)), 1 + done).map((row) => draw(row));
  const last = current ? rows.pop() : undefined;
  return [restyle(draw(table[0]), "faint"), ...rows, ...(last ? [restyle(fit(last, room.width), "changed")] : [])];
}

/** `step` counts from the table's own first row, and so may lie before it or past it. */
function stepsPane(title: string, table: string[][], step: number | undefined, room: Room): PaneContent {
  const length = table.length - 1;
  const done = Math.max(0, Math.min((step ?? length) + 1, length));
  const current = done > 0 && done - 1 === step;
  const note = current ? [run(`${done} of ${length}`)] : done > room.height - 2 ? [run("↑ more", "faint")] : [];
  return { title, note, focused: current, height: room.height, lines: tableLines(table, done, current, room) };
}

export function conversionPane({ conversion }: Scene, step: number | undefined, room: Room): PaneContent {
  return stepsPane("Conversion", conversionTable(conversion), step, room);
}

export function evaluationPane({ exploration }: Scene, step: number | undefined, room: Room): PaneContent {
  return stepsPane("Evaluation", evaluationTable(exploration?.evaluation.steps ?? []), step, room);
}

function moreNote(hidden: number): Line {
  return hidden > 0 ? [run(`+${hidden}`, "faint")] : [];
}

export function treePane({ exploration }: Scene, height: number): PaneContent {
  const lines = (exploration ? treeLines(exploration.formula) : []).map((line) => {
    const branches = /^[ │├└─]*/.exec(line)?.[0] ?? "";
    return [run(` ${branches}`, "faint"), run(line.slice(branches.length))];
  });
  return { title: "Tree", note: moreNote(lines.length - height + 1), height, lines };
}

/** `symbol` is the one being evaluated, whose code is lit and kept in sight. */
export function codePane(
  { exploration }: Scene,
  machine: string,
  code: Outcome<readonly CodeLine[]> | undefined,
  symbol: number | undefined,
  { width, height }: Room,
): PaneContent {
  const title = `Code for ${machine}`;
  if (exploration === undefined || code?.value === undefined) {
    const refusal = exploration && code?.diagnostics[0]?.message;
    return { title, height, lines: wrap(refusal ?? "", width - 1, "error").map((line) => [run(" "), ...line]) };
  }
  const listed = code.value;
  const table = codeTable(exploration, listed);
  const margin = Math.min(Math.floor(width / 3.5), Math.max(...table.map(([text]) => text.length), 0));
  const lines = table.map(([from, text], at): Line => {
    const line = [run(" "), ...fit([run(from, "faint")], margin), run(` ${text.replace(/ +/g, " ")}`)];
    return symbol !== undefined && listed[at]?.symbol === symbol ? restyle(fit(line, width), "lit") : line;
  });
  const reached = listed.findLastIndex((line) => line.symbol !== undefined && line.symbol <= (symbol ?? -1));
  const top = Math.max(0, Math.min(reached + 3, lines.length) - (height - 1));
  const types = wrap(showTypes(exploration.program), width - 1, "faint").map((line) => [run(" "), ...line]);
  return { title, note: moreNote(lines.length - top - height + 1), height, lines: [...lines.slice(top), [], ...types] };
}
