import { breakUp, expandTabs, run } from "../../screen/text.js";
import { type Listing, type PaneContext, rowsOf } from "./listing.js";

/** How far back the arrows can scroll. */
const SCROLL_BACK_BYTES = 1 << 16;

export function consolePane({ session, width, height, focused }: PaneContext): Listing {
  const { transcript } = session.timeline;
  const text = transcript.text(transcript.length - (focused ? SCROLL_BACK_BYTES : 4 * width * (height + 1)));
  const waiting = session.control.wantsInput;
  const lines = (waiting ? text : text.replace(/\r?\n$/, ""))
    .split(/\r?\n/)
    .flatMap((line) => breakUp([run(expandTabs(line))], width - 1))
    .map((line) => [run(" "), ...line]);
  const note = waiting ? [run("waiting for input", "orange")] : undefined;
  return { title: "Console", note, anchor: lines.length - 1, ...rowsOf(lines) };
}
