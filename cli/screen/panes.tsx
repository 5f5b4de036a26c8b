/** Lines and titled panes as Ink components. Everything is cut to size first, so Ink never has to wrap. */
import { Box, Text } from "ink";
import type { ReactElement } from "react";
import { paint } from "./colours.js";
import { fit, type Line, run, spread, widthOf } from "./text.js";

export interface PaneContent {
  readonly title: string;
  /** Shown at the right of the title, if there is room. */
  readonly note?: Line | undefined;
  readonly focused?: boolean | undefined;
  /** Including the title. */
  readonly height: number;
  readonly lines: readonly Line[];
}

export interface Column {
  readonly width: number;
  readonly panes: readonly PaneContent[];
}

const RULE = run("─", "faint");

/** A horizontal rule that carries a title and a note. */
export function titleRule({ title, note = [], focused }: Omit<PaneContent, "height" | "lines">, width: number): Line {
  const left = title === "" ? [] : [RULE, run(` ${title} `, focused === true ? "selected" : "heading")];
  const fits = note.length > 0 && widthOf([...left, ...note]) + 3 <= width;
  return spread(left, fits ? [run(" "), ...note, run(" "), RULE] : [], width, RULE);
}

/** Such as "q quit  ? help", with as many of the hints as fit. */
export function keyHints(hints: readonly (readonly [key: string, meaning: string])[], width: number): Line {
  const join = (gap: string, shown: typeof hints): Line =>
    shown.flatMap(([key, meaning], index) => [run(index === 0 ? "" : gap), run(key, "heading"), run(` ${meaning}`)]);
  for (let count = hints.length; count > 0; count--) {
    const line = ["  ", " "].map((gap) => join(gap, hints.slice(0, count))).find((each) => widthOf(each) <= width);
    if (line !== undefined) return line;
  }
  return [];
}

/** The first row to show so that `wanted` is in sight with some room around it, moving from `top` as little as will do. */
export function scrollTo(wanted: number, top: number, height: number, length: number): number {
  const margin = Math.min(3, (height - 1) >> 1, Math.ceil(height / 5));
  const far = wanted < top - height || wanted > top + 2 * height;
  const near = Math.min(Math.max(top, wanted + margin + 1 - height), wanted - margin);
  return Math.max(0, Math.min(far ? wanted - Math.floor(height / 3) : near, length - height));
}

export function Lines({ lines, width }: { readonly lines: readonly Line[]; readonly width: number }): ReactElement {
  return (
    <Box flexDirection="column" flexShrink={0} width={width}>
      {lines.map((line, index) => (
        <Text key={index} wrap="truncate">
          {paint(fit(line, width))}
        </Text>
      ))}
    </Box>
  );
}

function linesOf({ width, panes }: Column): Line[] {
  return panes.flatMap((pane) =>
    Array.from({ length: pane.height }, (_, row) => (row === 0 ? titleRule(pane, width) : (pane.lines[row - 1] ?? []))),
  );
}

/** The line between two columns, which their panes' rules run into. */
function divider(left: Column, right: Column): Line[] {
  const ruled = ({ panes }: Column): boolean[] =>
    panes.flatMap(({ height }) => Array.from({ length: height }, (_, row) => row === 0));
  const onRight = ruled(right);
  return ruled(left).map((onLeft, row) => {
    const joint = onLeft ? (onRight[row] ? "┼" : "┤") : onRight[row] ? "├" : "│";
    return [run(row === 0 ? "┬" : joint, "faint")];
  });
}

/** Columns of panes, side by side. Each divider takes one column of the terminal. */
export function Panes({ columns }: { readonly columns: readonly Column[] }): ReactElement {
  return (
    <Box flexShrink={0}>
      {columns.flatMap((column, index) => {
        const previous = columns[index - 1];
        return [
          previous && <Lines key={`divider ${index}`} lines={divider(previous, column)} width={1} />,
          <Lines key={index} lines={linesOf(column)} width={column.width} />,
        ];
      })}
    </Box>
  );
}
