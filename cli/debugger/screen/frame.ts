/** One picture of the debugger: the title bar, the panes or a report, the messages and the keys. */
import { grouped } from "../../../compiler/text/wording.js";
import { restyle, type Style } from "../../screen/colours.js";
import { drawDraft } from "../../screen/line-editor.js";
import { type Column, keyHints, type PaneContent, scrollTo, titleRule } from "../../screen/panes.js";
import { breakUp, expandTabs, fit, flow, type Line, run, slice, spread, widthOf, wrap } from "../../screen/text.js";
import { describeEnding, describeLastStep, type Remark } from "../arrivals.js";
import { showWhere } from "../places.js";
import type { Session } from "../session.js";
import { type Controller, SPEEDS } from "./controller.js";
import { type PaneName, PANES, planLayout } from "./layout.js";

export interface Frame {
  readonly above: readonly Line[];
  readonly columns: readonly Column[];
  readonly below: readonly Line[];
}

type Hints = readonly (readonly [key: string, meaning: string])[];

const SMALLEST = { columns: 60, rows: 18 };
const TONES: Record<Remark["tone"], Style | undefined> = { news: "strong", error: "error", plain: undefined };

// prettier-ignore
const MAIN_KEYS: Hints = [
  ["i", "instruction"], ["s", "line"], ["n", "over"], ["f", "finish"], ["e", "entry/exit"], ["c", "continue"],
  ["CAPITALS", "backwards"], ["b", "breakpoint"], ["?", "help"], ["q", "quit"],
];
// prettier-ignore
const SHORT_KEYS: Hints = [
  ["i", "instr"], ["s", "line"], ["n", "over"], ["f", "finish"], ["e", "entry"], ["c", "cont"],
  ["CAPS", "back"], ["b", "break"], ["?", "help"], ["q", "quit"],
];

function drawTitle(controller: Controller): Line {
  const { session, playing, count } = controller;
  const { timeline } = session;
  const where = timeline.halted ? "" : `  ${showWhere(session)}`;
  const status =
    (playing && `playing ${grouped(SPEEDS[controller.speed] ?? 1)} a second`) ??
    (controller.busy ? "running" : timeline.fault ? "fault" : timeline.halted ? "halted" : "");
  const right = run(` ${count || status}  step ${grouped(timeline.now)} `);
  return restyle(
    spread([run(` ${session.name} on ${session.machine.id}${where}`)], [right], controller.size.columns),
    "selected",
  );
}

function drawPane(controller: Controller, name: PaneName, width: number, height: number): PaneContent {
  const focus = controller.focus?.pane === name ? controller.focus : undefined;
  const focused = focus !== undefined;
  const rows = height - 1;
  const listing = PANES[name]({
    session: controller.session,
    width: width + (focus?.shift ?? 0),
    height: rows,
    focused,
  });
  const selected = focus && Math.min(focus.row ?? listing.anchor ?? 0, listing.length - 1);
  const wanted = selected ?? listing.anchor;
  const before = controller.tops.get(name) ?? 0;
  const top =
    listing.top ??
    (wanted === undefined
      ? Math.max(0, Math.min(before, listing.length - rows))
      : scrollTo(wanted, before, rows, listing.length));
  controller.tops.set(name, top);
  const lines = Array.from({ length: Math.max(0, Math.min(rows, listing.length - top)) }, (_, row) => {
    const line = fit(slice(listing.row(top + row), focus?.shift ?? 0), width);
    // Until the arrows move it, the selection in source or code is the current line, whose own marks say more.
    return top + row === selected && (focus?.row !== undefined || listing.placeAt === undefined)
      ? restyle(line, "selected")
      : line;
  });
  const air = Array.from({ length: listing.grounded === true ? rows - lines.length : 0 }, () => []);
  return { title: listing.title, note: listing.note, focused, height, lines: [...air, ...lines] };
}

function drawOverlay(overlay: NonNullable<Controller["overlay"]>, width: number, height: number): Column {
  const wrapped = overlay.lines
    .slice(0, overlay.top + 2 * height)
    .flatMap((text) => breakUp([run(expandTabs(text.slice(0, width * height)))], width - 1));
  overlay.top = Math.max(0, Math.min(overlay.top, wrapped.length - (height - 1)));
  const lines = wrapped.slice(overlay.top, overlay.top + height - 1).map((line) => [run(" "), ...line]);
  const note = overlay.top + lines.length < wrapped.length ? [run("↓ more", "orange")] : undefined;
  return { width, panes: [{ title: overlay.title, note, focused: true, height, lines }] };
}

/** Details have a row each if there are rows enough, and otherwise run on. */
function drawAccount([first, ...details]: readonly string[], width: number, rows: number): Line[] {
  const lines = first === undefined ? [] : wrap(first, width);
  const spacious = details.flatMap((text) => wrap(text, width, "faint"));
  if (lines.length + spacious.length <= rows) return [...lines, ...spacious];
  const pieces = details.flatMap((text) => wrap(text.replace(/ +/g, " "), width, "faint"));
  return [...lines, ...flow(pieces, width, run(" │ ", "faint"))];
}

/** With too few rows for it all, the last is overfull, and so ends in an ellipsis. */
function drawPreview({ timeline, processor }: Session, width: number, rows: number): Line[] {
  const next = timeline.halted || timeline.fault ? undefined : processor.instructionAt(processor.position);
  if (next === undefined || rows < 1) return [];
  const summary = processor.cancelled === true ? "It will be passed over." : next.summary;
  const lines = wrap(`Next is ${next.text.replace(/\s+/g, " ")}. ${summary}`, width, "faint");
  return [
    ...lines.slice(0, rows - 1),
    lines.slice(rows - 1).flatMap((line, at) => (at > 0 ? [run(" "), ...line] : line)),
  ];
}

/** The area keeps the height that accounts have needed so far, and grows further only for a long message. */
function drawMessages(controller: Controller): Line[] {
  const { session, size } = controller;
  const room = size.columns - 1;
  const most = Math.floor(size.rows / 4.5);
  const news = [...controller.remarks, ...describeEnding(session)].flatMap(({ text, tone }) =>
    wrap(text.slice(0, 8 * room), room, TONES[tone]),
  );
  const account = drawAccount(describeLastStep(session), room, most);
  controller.accountRows = Math.max(controller.accountRows, account.length);
  const usual = Math.min(most, Math.max(2, controller.accountRows + Number(size.rows > 30)));
  const height = Math.max(usual, Math.min(news.length, Math.floor(size.rows / 4)));
  const preview = drawPreview(session, room, height - news.length - account.length);
  const lines =
    controller.busy && !controller.playing
      ? [[run("Running. Esc or Space pauses.", "strong")]]
      : [...news, ...account, ...preview];
  const shown = Array.from({ length: height }, (_, row): Line => [run(" "), ...(lines[row] ?? [])]);
  if (news.length > 0 || account.length <= height || controller.busy) return shown;
  return shown.with(-1, spread(shown.at(-1) ?? [], [run("  "), ...keyHints([["d", "more"]], room)], size.columns));
}

// prettier-ignore
function hintsFor({ prompt, overlay, focus, playing }: Controller): Hints {
  if (prompt?.kind === "input") return [["Enter", "send"], ["Ctrl-D", "end the input"], ["Esc", "not now"]];
  if (prompt !== undefined) return [["Enter", "run"], ["↑↓", "history"], ["Esc", "cancel"], ["help", "lists commands"]];
  if (overlay !== undefined) return [["↑↓", "scroll"], ["Esc", "close"]];
  if (playing !== undefined) return [["Space", "pause"], ["+", "faster"], ["-", "slower"]];
  if (focus === undefined) return [["Tab", "panes"], ["Space", "play"], ["r", "reset"], [":", "command"]];
  const common: Hints = [["Tab", "next pane"], ["Esc", "leave"]];
  if (focus.pane === "console") return [["↑↓", "scroll"], ...common];
  if (focus.pane === "source" || focus.pane === "code") return [["↑↓←→", "move"], ["b", "breakpoint here"], ...common];
  return [["↑↓", "move"], ["Enter", "fields"], ["w", "watch"], ["W", "who wrote"], ["=", "set"], ...common];
}

function drawLastRow({ prompt, size: { columns } }: Controller): Line {
  if (prompt !== undefined) {
    const label = run(prompt.kind === "input" ? " input> " : " :", "heading");
    return [label, ...drawDraft(prompt.draft, columns - widthOf([label]))];
  }
  const hints =
    columns >= 120 ? MAIN_KEYS : columns >= 80 ? SHORT_KEYS : [...SHORT_KEYS.slice(-2), ...SHORT_KEYS.slice(0, -2)];
  return [run(" "), ...keyHints(hints, columns - 1)];
}

export function drawFrame(controller: Controller): Frame {
  const { session, size, overlay } = controller;
  const { columns: width, rows } = size;
  if (width < SMALLEST.columns || rows < SMALLEST.rows) {
    const plea = `The debugger needs ${SMALLEST.columns} columns and ${SMALLEST.rows} rows; this has ${width} and ${rows}. q quits.`;
    return { above: wrap(plea, width), columns: [], below: [] };
  }
  const rule = titleRule({ title: "", note: keyHints(hintsFor(controller), width - 4) }, width);
  const below = [rule, ...drawMessages(controller), drawLastRow(controller)];
  const height = rows - 1 - below.length;
  const columns = overlay
    ? [drawOverlay(overlay, width, height)]
    : planLayout(session, width, height, controller.focus?.pane).map((plan) => ({
        width: plan.width,
        panes: plan.panes.map((pane) => drawPane(controller, pane.name, plan.width, pane.height)),
      }));
  return { above: [drawTitle(controller)], columns, below };
}
