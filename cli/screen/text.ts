/** Styled text, measured in terminal columns. Whatever goes through `run` is safe to draw. */
import stringWidth from "string-width";
import { printable } from "../../compiler/text/wording.js";
import type { Style } from "./colours.js";

export interface Run {
  readonly text: string;
  readonly style?: Style | undefined;
}

export type Line = readonly Run[];

const TAB_STOP = 4;
/** Characters that are known to take one column, which spares most text the slow general rules. */
const NARROW = /^[ -~·…←-↓␀-␡─-╿▸◂●]*$/;
const graphemes = new Intl.Segmenter();

export function run(text: string, style?: Style): Run {
  // Terminals disagree about the width of invisible formatting characters.
  return { text: printable(text.replaceAll("\t", " ")).replace(/[\p{Cf}\p{Cs}]/gu, "\ufffd"), style };
}

/** `column` is where the text starts on its line. */
export function expandTabs(text: string, column = 0): string {
  let added = column;
  return text.replace(/\t/g, (_, offset: number) => {
    const width = TAB_STOP - ((offset + added) % TAB_STOP);
    added += width - 1;
    return " ".repeat(width);
  });
}

function textWidth(text: string): number {
  return NARROW.test(text) ? text.length : stringWidth(text);
}

export function widthOf(line: Line): number {
  return line.reduce((sum, { text }) => sum + textWidth(text), 0);
}

/** A wide character that an edge would split becomes a blank. */
function sliceText(text: string, from: number, to: number): string {
  if (NARROW.test(text)) return text.slice(Math.max(0, from), Math.max(0, to));
  let kept = "";
  let column = 0;
  for (const { segment } of graphemes.segment(text)) {
    if (column >= to) break;
    const end = column + textWidth(segment);
    kept += column >= from && end <= to ? segment : " ".repeat(Math.max(0, Math.min(end, to) - Math.max(column, from)));
    column = end;
  }
  return kept;
}

/** The columns from `from` up to, but not including, `to`. */
export function slice(line: Line, from: number, to = Infinity): Line {
  let column = 0;
  return line.flatMap(({ text, style }) => {
    const kept = column >= to ? "" : sliceText(text, from - column, to - column);
    column += textWidth(text);
    return kept === "" ? [] : { text: kept, style };
  });
}

/** Exactly `width` columns: padded with `filler`, or cut short with an ellipsis. */
export function fit(line: Line, width: number, filler: Run = { text: " " }): Line {
  const spare = width - widthOf(line);
  if (spare >= 0) return [...line, { text: filler.text.repeat(spare), style: filler.style }];
  return width < 1 ? [] : [...slice(line, 0, width - 1), { text: "…", style: "faint" }];
}

/** One part at each end of `width` columns. The left gives way. */
export function spread(left: Line, right: Line, width: number, filler?: Run): Line {
  return fit([...fit(left, Math.max(0, width - widthOf(right)), filler), ...right], width);
}

/** Sets pieces side by side, `gap` apart, on as many lines as it takes. A piece wider than a line is broken. */
export function flow(pieces: readonly Line[], width: number, gap: Run = { text: " " }): Line[] {
  const lines: Run[][] = [];
  let used = Infinity;
  for (const piece of pieces) {
    const size = widthOf(piece);
    if (used + gap.text.length + size <= width) {
      lines.at(-1)?.push(gap, ...piece);
      used += gap.text.length + size;
    } else {
      for (const part of breakUp(piece, width)) lines.push([...part]);
      used = widthOf(lines.at(-1) ?? []);
    }
  }
  return lines;
}

/** Breaks a line every `width` columns, as a terminal would. */
export function breakUp(line: Line, width: number): Line[] {
  const lines: Run[][] = [[]];
  let used = 0;
  for (const { text, style } of line) {
    const characters = NARROW.test(text) ? text : Array.from(graphemes.segment(text), ({ segment }) => segment);
    let kept = "";
    for (const character of characters) {
      const size = textWidth(character);
      if (used + size > width && used > 0) {
        lines.at(-1)?.push({ text: kept, style });
        lines.push([]);
        [kept, used] = ["", 0];
      }
      kept += character;
      used += size;
    }
    lines.at(-1)?.push({ text: kept, style });
  }
  return lines;
}

/** Breaks prose between words. */
export function wrap(text: string, width: number, style?: Style): Line[] {
  const words = text.split(" ").map((word) => [run(word, style)]);
  return flow(words, width, run(" ", style));
}
