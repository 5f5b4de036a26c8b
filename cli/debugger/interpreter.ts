/** Reads a command as the user types it, and runs it. */
import { didYouMean } from "../../compiler/text/suggest.js";
import { alignColumns, quote, series } from "../../compiler/text/wording.js";
import { UsageError } from "../../runtime/fault.js";
import { type Command, COMMANDS, move, type Reply, type Work } from "./commands.js";
import type { Session } from "./session.js";

/** By its name, its alias, or any beginning of its name that no other shares. */
function findCommand(word: string): Command {
  const exact = COMMANDS.find(({ name, alias }) => word === name || word === alias);
  const candidates = exact === undefined ? COMMANDS.filter(({ name }) => name.startsWith(word)) : [exact];
  if (candidates[0] !== undefined && candidates.length === 1) return candidates[0];
  const namesOf = (commands: readonly Command[]): string[] => commands.map(({ name }) => name);
  if (candidates.length > 1) throw new UsageError(`${quote(word)} could be ${series(namesOf(candidates), "or")}`);
  throw new UsageError(
    `there is no command ${quote(word)}; ${didYouMean(word, namesOf(COMMANDS)) ?? "'help' lists them"}`,
  );
}

function start(session: Session, text: string): Reply | Work {
  const [, times = "", back, word, given = ""] = /^:?\s*(\d*)\s*(back\s+)?([a-z]+|\?)\s*(.*)$/is.exec(text) ?? [];
  if (word === undefined) throw new UsageError(`${quote(text)} is not a command; 'help' lists them`);
  // As on the keyboard, a capital goes backwards.
  const capital = /^[A-Z]$/.test(word);
  const command = findCommand(word === "W" ? "who" : word === "back" ? "i" : word.toLowerCase());
  const { name, operand, stride } = command;
  const backward = back !== undefined || word === "back" || capital;
  if (stride !== undefined) return move(session, stride, backward ? "backward" : "forward", `${times} ${given}`.trim());
  if (times !== "" || back !== undefined) throw new UsageError(`'${name}' takes no count and has no backward form`);
  if (operand === undefined && given !== "") throw new UsageError(`'${name}' takes nothing after it`);
  if (operand?.startsWith("[") === false && given === "") throw new UsageError(`write it as: ${name} ${operand}`);
  return command.run(session, given);
}

/** Throws `UsageError` for a command that makes no sense. */
export function* perform(session: Session, text: string): Work {
  const started = start(session, text.trim());
  return Symbol.iterator in started ? yield* started : started;
}

/** Commands are separated by semicolons or lines. `#` starts a line of comment, and `\;` is a semicolon of input. */
export function splitCommands(script: string): string[] {
  return script
    .split(/\r\n?|\n/)
    .filter((line) => !line.trimStart().startsWith("#"))
    .flatMap((line) => line.split(/(?<!\\);/))
    .map((command) => command.replaceAll("\\;", ";").trim())
    .filter((command) => command !== "");
}

export function commandHelp(): string[] {
  const rows = COMMANDS.map(({ name, alias = "", operand = "", summary }) => [`${name} ${operand}`, alias, summary]);
  return [
    ...alignColumns(rows),
    "",
    "The first six go backwards as I, S, N, F, E and C, or as 'back step'.",
    "A count may come first: 10i. Separate several commands with semicolons.",
    "PLACE is a line, FILE:LINE, a function, a label or *ADDRESS.",
    "WHAT is a variable (n, a[2].x), a register, or an address (table+8, *sp).",
  ];
}
