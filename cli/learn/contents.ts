/** The list of lessons. Each track's name runs down the margin, so that it all fits in 24 rows. */
import { alignColumns } from "../../compiler/text/wording.js";
import { DRILLS } from "../../courses/learn/drills/index.js";
import { readLessons } from "../../courses/learn/lessons.js";
import { wrap } from "../screen/text.js";
import { styled, writeLines } from "./render.js";

const MARGIN = 16;

function marginOf(title: string, row: number): string {
  const words = wrap(title, MARGIN - 2)[row] ?? [];
  const text = words.map((word) => word.text).join("");
  return styled(text.padEnd(MARGIN), "heading");
}

export function listLessons(): void {
  const lessons = readLessons();
  const entries = [
    ...lessons.map(({ track, number, name, summary }) => ({ track, name: `${number} ${name}`, summary })),
    ...Object.entries(DRILLS).map(([name, { summary }]) => ({ track: "Drills", name: `drill ${name}`, summary })),
  ];
  const rows = alignColumns(entries.map(({ name, summary }) => [name, summary]));
  const margins = entries.map(({ track }, index) =>
    marginOf(track, index - entries.findIndex((entry) => entry.track === track)),
  );
  writeLines(rows.map((row, index) => `${margins[index] ?? ""}${row}`));
  const first = styled(`markstack learn ${lessons[0]?.name ?? ""}`, "teal");
  writeLines([`Any track can come first. In an empty folder, try: ${first}`]);
}
