/** What each key does. Most just run a command. */
import type { Key } from "../../screen/keys.js";
import { draftOf, editDraft, textOfDraft } from "../../screen/line-editor.js";
import { splitCommands } from "../interpreter.js";
import type { Listing } from "../panes/listing.js";
import { type Controller, SPEEDS } from "./controller.js";
import { PANES, panesOf } from "./layout.js";

const LONGEST_COUNT = 12;
const SIDEWAYS = 8;
const PLAYABLE: Readonly<Record<string, string>> = { i: "instruction", s: "step", n: "next" };
const COMMAND_KEYS: Readonly<Record<string, string>> = { r: "reset", d: "explain", "?": "help" };
const SUBJECT_KEYS: Readonly<Record<string, string>> = { enter: "word", w: "watch", W: "who", "=": "set" };

/** How many rows a key moves by. */
function scrollOf(key: Key, { size }: Controller): number | undefined {
  const page = size.rows >> 1;
  const rows: Partial<Record<Key, number>> = {
    up: -1,
    down: 1,
    pageUp: -page,
    pageDown: page,
    home: -Infinity,
    end: Infinity,
  };
  return rows[key];
}

function ask(controller: Controller, text: string): void {
  controller.prompt = { kind: "command", draft: draftOf(text), recalled: controller.history.length };
}

function askForInterrupt(controller: Controller): void {
  if (controller.session.processor.interrupt === undefined) return controller.run("interrupt");
  controller.say("Type the interrupt's level, or nothing for 0.");
  ask(controller, "interrupt ");
}

/** The focused pane's content, and the row that the arrows are on. */
function selection({ focus, session, size }: Controller): { listing: Listing; row: number } | undefined {
  if (focus === undefined) return undefined;
  const listing = PANES[focus.pane]({ session, width: size.columns >> 1, height: size.rows, focused: true });
  return { listing, row: Math.min(focus.row ?? listing.anchor ?? 0, listing.length - 1) };
}

function onPromptKey(controller: Controller, prompt: NonNullable<Controller["prompt"]>, key: Key): void {
  const { history } = controller;
  const text = textOfDraft(prompt.draft);
  const isInput = prompt.kind === "input";
  if (key === "escape" || key === "ctrl-c" || (key === "backspace" && text === "" && !isInput)) {
    controller.prompt = undefined;
  } else if (key === "ctrl-d" && isInput) {
    controller.prompt = undefined;
    controller.run(...(text === "" ? [] : [`input "${text}"`]), "eof");
  } else if (key === "enter") {
    controller.prompt = undefined;
    if (!isInput && text.trim() !== "") history.push(text);
    controller.run(...(isInput ? [`input "${text}"`] : splitCommands(text)));
  } else if ((key === "up" || key === "down") && !isInput) {
    prompt.recalled = Math.max(0, Math.min(history.length, prompt.recalled + (key === "up" ? -1 : 1)));
    prompt.draft = draftOf(history[prompt.recalled] ?? "");
  } else {
    prompt.draft = editDraft(prompt.draft, key);
  }
}

function onMoveKey(controller: Controller, key: Key): boolean {
  const rows = scrollOf(key, controller);
  const order = panesOf(controller.session).filter((name) => name !== "polish");
  if (key === "tab" || key === "backTab") {
    // The cycle has a stop at which no pane has the focus.
    const stops = [undefined, ...order];
    const pane = stops.at(
      (stops.indexOf(controller.focus?.pane as (typeof stops)[number]) + (key === "tab" ? 1 : -1)) % stops.length,
    );
    controller.focus = pane && { pane, shift: 0 };
    return true;
  }
  if (rows === undefined && key !== "left" && key !== "right") return false;
  const focus = (controller.focus ??= { pane: order.includes("source") ? "source" : "code", shift: 0 });
  const { listing, row = 0 } = selection(controller) ?? {};
  if (rows === undefined) focus.shift = Math.max(0, focus.shift + (key === "left" ? -SIDEWAYS : SIDEWAYS));
  else focus.row = Math.max(0, Math.min(row + rows, (listing?.length ?? 1) - 1));
  return true;
}

function onSubjectKey(controller: Controller, command: string): void {
  const selected = selection(controller);
  const subject = selected?.listing.subjectAt?.(selected.row);
  if (subject === undefined) ask(controller, `${command} `);
  else if (command === "set") ask(controller, `set ${subject} = `);
  else controller.run(`${command} ${subject}`);
}

function onPanesKey(controller: Controller, key: Key): void {
  const { count, playing } = controller;
  controller.count = /^\d$/.test(key) ? (count + key).replace(/^0/, "").slice(0, LONGEST_COUNT) : "";
  if (key === "backspace") controller.count = count.slice(0, -1);
  if (/^[-+_]$/.test(key) || (key === "=" && playing !== undefined)) {
    controller.speed = Math.max(0, Math.min(SPEEDS.length - 1, controller.speed + (/[-_]/.test(key) ? -1 : 1)));
    if (playing === undefined) controller.say(`Space plays ${SPEEDS[controller.speed] ?? 1} steps a second.`);
    return;
  }
  if (onMoveKey(controller, key)) return;
  controller.pause();
  if (/^[isnfec]$/i.test(key)) {
    controller.playCommand = PLAYABLE[key] ?? controller.playCommand;
    controller.run(`${count}${key}`);
  } else if (key === "b") {
    const selected = selection(controller);
    controller.run(`break ${count || (selected?.listing.placeAt?.(selected.row) ?? "")}`);
  } else if (key === " " && playing === undefined) controller.play();
  else if (key === ":") ask(controller, "");
  else if (key === "!") askForInterrupt(controller);
  else if (key === "escape" && playing === undefined) controller.focus = undefined;
  else if (key === "q" || (key === "ctrl-c" && playing === undefined)) controller.quit();
  else if (COMMAND_KEYS[key] !== undefined) controller.run(COMMAND_KEYS[key]);
  else if (SUBJECT_KEYS[key] !== undefined && (key !== "enter" || controller.focus))
    onSubjectKey(controller, SUBJECT_KEYS[key]);
}

function onKey(controller: Controller, key: Key): void {
  const { prompt, overlay } = controller;
  if (prompt !== undefined) return onPromptKey(controller, prompt, key);
  if (overlay === undefined) return onPanesKey(controller, key);
  const rows = scrollOf(key === " " ? "pageDown" : key, controller);
  if (rows !== undefined) {
    overlay.top = Math.max(0, Math.min(overlay.top + rows, overlay.lines.length));
    return;
  }
  controller.overlay = undefined;
  if (!["escape", "enter", "q", "?", "d", "ctrl-c"].includes(key)) onPanesKey(controller, key);
}

/** Keys that come while a command is running wait for it, except those that stop it. */
export function createKeyboard(controller: Controller): (key: Key) => void {
  let waiting: Key[] = [];
  let draining = false;
  const drain = (): void => {
    if (draining) return;
    draining = true;
    for (let key; !controller.busy && (key = waiting.shift()) !== undefined;) onKey(controller, key);
    draining = false;
  };
  controller.onIdle = drain;
  return (key) => {
    const typing = waiting.includes(":");
    if (controller.busy && (key === "escape" || key === "ctrl-c" || (!typing && (key === " " || key === "q")))) {
      waiting = key === "q" ? [key] : [];
      controller.pause();
    } else {
      waiting.push(key);
    }
    drain();
    controller.redraw();
  };
}
