/** What the debugger says when the program stops. */
import { count } from "../../compiler/text/wording.js";
import type { LastStep } from "../../runtime/control/changes.js";
import type { Arrival } from "../../runtime/control/search.js";
import { labelAt } from "../../runtime/debug-info.js";
import { UsageError } from "../../runtime/fault.js";
import { showAddress, showPosition } from "../../runtime/machine.js";
import { currentFrameName } from "./places.js";
import type { Mark, Session } from "./session.js";
import { findSubject, valueOf } from "./subjects.js";

export interface Remark {
  readonly text: string;
  readonly tone: "news" | "error" | "plain";
}

function watchedValue(session: Session, { text, description }: Mark): string {
  try {
    return `${description} is now ${valueOf(findSubject(session, text))}`;
  } catch (thrown) {
    if (thrown instanceof UsageError) return `${description} was written`;
    throw thrown;
  }
}

function reasonFor(session: Session, arrival: Arrival, backward: boolean): string | undefined {
  if (arrival.reason === "start") return "This is the start of the run.";
  if (arrival.reason === "input") return "The program is waiting for input.";
  if (arrival.reason === "breakpoint") {
    const mark = session.markOf(arrival.breakpoint);
    return mark && `Breakpoint ${mark.number}, at ${mark.description}.`;
  }
  const mark = arrival.reason === "watchpoint" ? session.markOf(arrival.watchpoint) : undefined;
  if (mark === undefined) return undefined;
  return `Watchpoint ${mark.number}: ${backward ? `the next instruction writes ${mark.description}` : watchedValue(session, mark)}.`;
}

/** A fault or a halt, which is so however the moment was reached. */
export function describeEnding({ timeline, processor }: Session): Remark[] {
  const { fault } = timeline;
  if (fault !== undefined) {
    const cure: Remark[] = fault.help === undefined ? [] : [{ text: `help: ${fault.help}`, tone: "plain" }];
    return [{ text: `fault[${fault.kind}]: ${fault.message}`, tone: "error" }, ...cure];
  }
  if (!timeline.halted) return [];
  const status = processor.exitCode ? ` with status ${processor.exitCode}` : "";
  const sleep = processor.asleep === true ? "; an interrupt would wake it" : "";
  const text = `The program halted${status} after ${count(timeline.now, "instruction")}${sleep}.`;
  return [{ text, tone: "news" }];
}

export function describeArrival(session: Session, arrival: Arrival, backward: boolean): Remark[] {
  const reason = reasonFor(session, arrival, backward);
  return [
    ...session.freshWarnings().map((warning): Remark => ({ text: `warning: ${warning}`, tone: "error" })),
    ...(reason === undefined ? [] : [{ text: reason, tone: "news" } as const]),
  ];
}

function describeStore({ machine, processor }: Session, { written }: LastStep): string | undefined {
  const [address] = written;
  if (address === undefined) return undefined;
  const word = processor.word(address);
  const value = word?.size === written.size ? word.text : written.size === 1 ? processor.peek(address) : undefined;
  return `stored ${value ?? `${written.size} units`} at ${showAddress(machine, address)}`;
}

function describeTransfer(session: Session, { instruction, depthChange }: LastStep): string | undefined {
  const { machine, program, processor, timeline } = session;
  if (timeline.halted) return "halted";
  if (depthChange !== 0) return `${depthChange > 0 ? "entered" : "returned to"} ${currentFrameName(session)}`;
  if (processor.position === instruction?.next) return undefined;
  return `went to ${labelAt(program, processor.position) ?? showPosition(machine, processor.position)}`;
}

/** For a machine that gives no account of its own. */
function describeEffects(session: Session, step: LastStep): string {
  const shown = step.printed === "" ? undefined : `the console got ${JSON.stringify(step.printed.slice(0, 40))}`;
  const effects = [describeStore(session, step), step.changedRegisters, shown, describeTransfer(session, step)];
  return effects.filter((part) => part !== undefined).join(", ") || "changed nothing, and went straight on";
}

/** The last instruction in plain words: one line, then any details. */
export function describeLastStep(session: Session): string[] {
  const { lastStep } = session.control;
  if (lastStep === undefined) return [];
  const { instruction } = lastStep;
  const [first = describeEffects(session, lastStep), ...details] = lastStep.account;
  const text = instruction?.text.replace(/\s+/g, " ") ?? "";
  const [mnemonic = ""] = text.split(" ");
  // Some machines' accounts name the instruction themselves.
  return [first.startsWith(`${mnemonic} `) || text === "" ? first : `${text}: ${first}`, ...details];
}
