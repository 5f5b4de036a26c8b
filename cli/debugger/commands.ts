/** The debugger's commands. The keys of the full screen, its `:` prompt, `--do` and plain-text mode all run these. */
import { alignColumns, grouped, quote } from "../../compiler/text/wording.js";
import type { Direction, Movement, Stride } from "../../runtime/control/control.js";
import { UsageError } from "../../runtime/fault.js";
import { showPosition } from "../../runtime/machine.js";
import { parseInteger } from "../../runtime/plain-words.js";
import { describeArrival, describeLastStep, type Remark } from "./arrivals.js";
import { viewData, wordRows } from "./data-view.js";
import { setSubject } from "./edits.js";
import { describeBreakpoint, findBreakpoint, placeHere } from "./places.js";
import * as reports from "./reports.js";
import type { Mark, Session } from "./session.js";
import { addressOf, findSubject, valueOf, watchpointOn } from "./subjects.js";

export interface Reply {
  readonly remarks?: readonly Remark[];
  /** Lines that were asked for. */
  readonly report?: readonly string[];
  /** Present if the program is now at another moment. It is `cutShort` if it met a mark or an end on the way. */
  readonly moved?: "asAsked" | "cutShort";
  /** What only the host can do. */
  readonly request?: "help" | "reload" | "quit";
}

/** A command at work. It yields now and then, so that its host can draw, or abandon it with `return`. */
export type Work = Generator<undefined, Reply>;

export interface Command {
  readonly name: string;
  readonly alias?: string;
  /** In brackets if optional. */
  readonly operand?: string;
  readonly summary: string;
  /** For a way of moving, which takes a count and has a backward form. */
  readonly stride?: Stride;
  readonly run: (session: Session, operand: string) => Reply | Work;
}

const MOST_WORDS = 4096;

const say = (text: string): Reply => ({ remarks: [{ text, tone: "news" }] });
const show = (report: string[], otherwise = ""): Reply => (report.length > 0 ? { report } : say(otherwise));

function wholeNumber(text: string, least = 0): number {
  const value = Number(parseInteger(text.replace(/(?<=\d)[,_](?=\d{3})/g, "")));
  if (Number.isSafeInteger(value) && value >= least) return value;
  throw new UsageError(`${quote(text)} is not a whole number, ${least} or more`);
}

function* follow(session: Session, movement: Movement): Work {
  const origin = session.timeline.now;
  const arrival = yield* movement;
  const remarks = describeArrival(session, arrival, session.timeline.now < origin);
  return { remarks, moved: arrival.reason === "arrived" ? "asAsked" : "cutShort" };
}

export function move(session: Session, stride: Stride, direction: Direction, times: string): Work {
  return follow(session, session.control.move(stride, direction, times === "" ? 1 : wholeNumber(times, 1)));
}

function moving(name: string, stride: Stride, summary: string): Command {
  const run: Command["run"] = (session, times) => move(session, stride, "forward", times);
  return { name, alias: name.charAt(0), operand: "[COUNT]", summary, stride, run };
}

function* who(session: Session, text: string): Work {
  const subject = findSubject(session, text);
  const origin = session.timeline.now;
  const { reason } = yield* session.control.goToWriter(watchpointOn(session, subject));
  if (reason === "start") return say(`No instruction has written ${subject.name}.`);
  const { position } = session.processor;
  const writer = session.processor.instructionAt(position)?.text.replace(/\s+/g, " ") ?? "the instruction";
  const place = showPosition(session.machine, position);
  const back = `'goto ${origin}' returns`;
  return {
    ...say(`${subject.name} was written by ${writer} at ${place}, which is about to run; ${back}.`),
    moved: "asAsked",
  };
}

function kindOf(mark: Mark): string {
  return `${"breakpoint" in mark ? "Breakpoint" : "Watchpoint"} ${mark.number}`;
}

function removeMarks(session: Session, marks: readonly Mark[]): Reply {
  for (const mark of marks) session.removeMark(mark);
  return say(marks.map((mark) => `${kindOf(mark)} is removed.`).join(" ") || "There is nothing to delete.");
}

export function toggleBreakpoint(session: Session, typed: string): Reply {
  const text = typed || placeHere(session);
  const breakpoint = findBreakpoint(session, text);
  const same = session.marks.filter(
    (mark) => "breakpoint" in mark && mark.breakpoint.positions.some((each) => breakpoint.positions.includes(each)),
  );
  if (same.length > 0) return removeMarks(session, same);
  const mark = session.addMark(text, describeBreakpoint(session, breakpoint), { breakpoint });
  return say(`${kindOf(mark)} is set at ${mark.description}.`);
}

export function toggleWatchpoint(session: Session, text: string): Reply {
  const subject = findSubject(session, text);
  const same = session.marks.filter((mark) => "watchpoint" in mark && mark.description === subject.name);
  if (same.length > 0) return removeMarks(session, same);
  const mark = session.addMark(subject.name, subject.name, { watchpoint: watchpointOn(session, subject) });
  return say(`${kindOf(mark)} is set on ${subject.name}, which is ${valueOf(subject)}.`);
}

function deleteMarks(session: Session, text: string): Reply {
  const marks = session.marks.filter(({ number }) => text === "" || number === wholeNumber(text));
  if (marks.length === 0 && text !== "") throw new UsageError(`there is no number ${text}; 'marks' lists them`);
  return removeMarks(session, marks);
}

function set(session: Session, text: string): Reply {
  const [, name, value] = /^(.+?)\s*=\s*(.+)$/.exec(text) ?? /^([^\s=]+)\s+([^=]+)$/.exec(text) ?? [];
  if (name === undefined || value === undefined) throw new UsageError("write it as: set NAME = VALUE");
  setSubject(session, findSubject(session, name), value);
  const subject = findSubject(session, name);
  return say(`${subject.name} is now ${valueOf(subject)}.`);
}

function memory(session: Session, text: string): Reply {
  if (text === "") return show(reports.reportMemory(session, viewData(session).rows), "The program declares no data.");
  const [, place = "", words = "16"] = /^(.+?)(?:(?<![+-])\s+(\d+))?$/.exec(text) ?? [];
  const start = addressOf(findSubject(session, place));
  const rows = start === undefined ? [] : wordRows(session, start, Math.min(wholeNumber(words, 1), MOST_WORDS));
  return show(reports.reportMemory(session, rows), `There is no data memory at ${place}.`);
}

/** Quotes keep the blanks at either end of a line of input. */
function unquoted(text: string): string {
  return /^".*"$/s.test(text) ? text.slice(1, -1) : text;
}

function type(session: Session, text: string | undefined): Reply | Work {
  if (!session.takesTyping) throw new UsageError("this run's input was all given in advance");
  const movement = session.control.type(
    text === undefined ? undefined : new TextEncoder().encode(`${unquoted(text)}\n`),
  );
  return movement === undefined ? say("The program will get that when it asks.") : follow(session, movement);
}

function interrupt(session: Session, text: string): Reply {
  const level = text === "" ? 0 : wholeNumber(text);
  session.control.interrupt(level);
  return say(`Interrupt ${level} is requested at step ${grouped(session.timeline.now)}.`);
}

function reset(session: Session): Reply {
  session.control.reset();
  return { ...say("The program is reset."), moved: "asAsked" };
}

function listMarks({ marks }: Session): Reply {
  return show(
    alignColumns(marks.map((mark) => [kindOf(mark), mark.description])),
    "There are no breakpoints or watchpoints.",
  );
}

function listOutput({ timeline }: Session): Reply {
  const text = timeline.transcript.text();
  return show(text === "" ? [] : text.replace(/\r?\n$/, "").split(/\r?\n/), "The program has printed nothing yet.");
}

// prettier-ignore
export const COMMANDS: readonly Command[] = [
  moving("instruction", "instruction", "one instruction"),
  moving("step", "line", "one line, into calls"),
  moving("next", "over", "one line, over calls"),
  moving("finish", "finish", "out of this function"),
  moving("entry", "entry", "to the next entry or exit"),
  moving("continue", "continue", "to a breakpoint, a watchpoint or the end"),
  { name: "goto", operand: "STEP", summary: "to the moment when so many instructions have run",
    run: (session, step) => follow(session, session.control.goTo(wholeNumber(step))) },
  { name: "who", operand: "WHAT", summary: "back to the instruction that wrote it", run: who },
  { name: "reset", alias: "r", summary: "start again, forgetting edits and typed input", run: reset },

  { name: "break", alias: "b", operand: "[PLACE]", summary: "set or remove a breakpoint", run: toggleBreakpoint },
  { name: "watch", alias: "w", operand: "WHAT", summary: "set or remove a watchpoint", run: toggleWatchpoint },
  { name: "marks", summary: "list breakpoints and watchpoints", run: listMarks },
  { name: "delete", operand: "[NUMBER]", summary: "remove one of them, or all", run: deleteMarks },

  { name: "print", alias: "p", operand: "WHAT", summary: "show a value",
    run: (session, text) => show(reports.reportValue(findSubject(session, text))) },
  { name: "word", operand: "WHAT", summary: "open a word into its bit fields",
    run: (session, text) => show(reports.reportFields(session, findSubject(session, text))) },
  { name: "memory", alias: "x", operand: "[WHAT [COUNT]]", summary: "show words of memory, or the declared data", run: memory },
  { name: "stack", summary: "show the stack, frame by frame", run: (session) => show(reports.reportStack(session)) },
  { name: "frames", alias: "bt", summary: "show the calls in progress", run: (session) => show(reports.reportFrames(session)) },
  { name: "variables", summary: "show the variables in scope",
    run: (session) => show(reports.reportVariables(session), "There are no CD25 variables here.") },
  { name: "registers", summary: "show the registers", run: (session) => show(reports.reportRegisters(session)) },
  { name: "list", alias: "l", summary: "show the source around here",
    run: (session) => show(reports.reportSource(session), "There is no source here; 'code' shows the instructions.") },
  { name: "polish", summary: "show this statement's Polish string",
    run: (session) => show(reports.reportPolish(session), "There is no Polish string here.") },
  { name: "code", summary: "show the instructions around here", run: (session) => show(reports.reportCode(session)) },
  { name: "explain", summary: "say in full what the last instruction did",
    run: (session) => show(describeLastStep(session), "No instruction has run yet.") },
  { name: "output", summary: "show what the program has printed", run: listOutput },

  { name: "set", operand: "WHAT = VALUE", summary: "change a variable, a register or a word", run: set },
  { name: "input", operand: "[TEXT]", summary: "give the program a line of input", run: type },
  { name: "eof", summary: "end the program's input", run: (session) => type(session, undefined) },
  { name: "interrupt", operand: "[LEVEL]", summary: "raise an external interrupt", run: interrupt },
  { name: "reload", summary: "read the program's files again", run: () => ({ request: "reload" }) },
  { name: "help", alias: "?", summary: "show this list", run: () => ({ request: "help" }) },
  { name: "quit", alias: "q", summary: "leave the debugger", run: () => ({ request: "quit" }) },
];
