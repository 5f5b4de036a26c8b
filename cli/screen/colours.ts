/**
 * Every style, by what it means. The hues are mid-tones of the 256-colour palette, which read on white and on black
 * alike, and each highlight sets both its ink and its paper. Under NO_COLOR, weight, underline and reverse stand in.
 */
import type { Line } from "./text.js";

const ink = (colour: number): string => `38;5;${colour}`;
const onPaper = (colour: number, paper: number): string => `${ink(colour)};48;5;${paper}`;
const BOLD = "1";
const DIM = "2";
const UNDERLINE = "4";
const REVERSE = "7";

const STYLES = {
  faint: { colour: ink(244), mono: DIM },
  strong: { colour: BOLD, mono: BOLD },
  heading: { colour: `${BOLD};${ink(32)}`, mono: BOLD },
  /** A title bar, a focused pane's title, the row that the arrows are on. */
  selected: { colour: onPaper(231, 25), mono: REVERSE },
  /** The expression at hand, in whichever form. */
  lit: { colour: onPaper(16, 223), mono: UNDERLINE },
  /** The very symbol or instruction that comes next. */
  cursor: { colour: onPaper(16, 214), mono: REVERSE },
  changed: { colour: onPaper(16, 151), mono: `${BOLD};${UNDERLINE}` },
  error: { colour: `${BOLD};${ink(196)}`, mono: BOLD },
  alarm: { colour: onPaper(231, 160), mono: REVERSE },
  blue: { colour: ink(32), mono: "" },
  green: { colour: ink(28), mono: "" },
  teal: { colour: ink(30), mono: "" },
  orange: { colour: ink(166), mono: "" },
  purple: { colour: ink(134), mono: "" },
  pink: { colour: ink(162), mono: "" },
} as const;

export type Style = keyof typeof STYLES;

export function paint(line: Line): string {
  const palette = (process.env.NO_COLOR ?? "") === "" ? "colour" : "mono";
  return line
    .map(({ text, style }) => {
      const codes = style === undefined || text === "" ? "" : STYLES[style][palette];
      // One attribute to a sequence, which is how Ink reads them.
      const start = codes.replace(/[34]8;5;\d+;?|\d;?/g, (code) => `\x1b[${code.replace(/;$/, "")}m`);
      return codes === "" ? text : `${start}${text}\x1b[0m`;
    })
    .join("");
}

/** The whole line in one style. */
export function restyle(line: Line, style: Style): Line {
  return line.map(({ text }) => ({ text, style }));
}
