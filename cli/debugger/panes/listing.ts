import type { Line } from "../../screen/text.js";
import type { Session } from "../session.js";

/** What a pane is told. */
export interface PaneContext {
  readonly session: Session;
  readonly width: number;
  /** Rows of content, under the title. */
  readonly height: number;
  /** A focused pane lists everything, one thing to a row, for the arrows to move over. */
  readonly focused: boolean;
}

/** What a pane holds. Rows are made on demand, since a file may have many more than the screen. */
export interface Listing {
  readonly title: string;
  readonly note?: Line | undefined;
  readonly length: number;
  /** The row to keep in sight. Without one, the pane stays where it is. */
  readonly anchor?: number | undefined;
  /** The first row to show, for a pane that does its own scrolling. */
  readonly top?: number | undefined;
  /** Whether its rows rest on the bottom of the pane, as a stack's do, so that a push moves nothing. */
  readonly grounded?: boolean;
  row(index: number): Line;
  /** The row as a command would name it: for `break`, and for `word`, `watch`, `who` and `set`. */
  placeAt?(index: number): string | undefined;
  subjectAt?(index: number): string | undefined;
}

export function rowsOf(lines: readonly Line[]): Pick<Listing, "length" | "row"> {
  return { length: lines.length, row: (index) => lines[index] ?? [] };
}
