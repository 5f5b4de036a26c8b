/** The `--compiler` command: read once as a shell would read it, and filled in for each program. */
import { existsSync } from "node:fs";
import { delimiter, isAbsolute, join, resolve } from "node:path";
import { UsageError } from "../../runtime/fault.js";

interface Word {
  readonly written: string;
  /** With its quotes taken off. */
  readonly text: string;
  /** Whether only a shell can make sense of it: an operator, a variable or a pattern. */
  readonly forShell: boolean;
}

export type CompilerCommand = readonly Word[];

const PLACEHOLDER = "{}";
const ON_WINDOWS = process.platform === "win32";
const WORD =
  /\d*[<>]&\d|\d?>>?|&&|\|\||[;&|<()\n]|(?:'[^']*'|"(?:\\.|[^"\\])*"|\$\([^)]*\)|\\.|[^\s;&|<>()'"\\])+|\S/gs;
const QUOTED = /'([^']*)'|"((?:\\.|[^"\\])*)"|\\(.)/gs;

/** For a POSIX shell. */
export function shellQuoted(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

function wordOf(written: string, index: number): Word {
  if (/^['"]$/.test(written)) throw new UsageError(`--compiler has a ${written} that is not closed`);
  const text = written.replace(
    QUOTED,
    (whole, single?: string, double?: string, escaped?: string) =>
      single ?? double?.replace(/\\(["\\$`])/g, "$1") ?? (ON_WINDOWS ? whole : (escaped ?? "")),
  );
  const expands = /[$`]/.test(written.replace(/'[^']*'|\\./g, ""));
  const special = /[;&|<>()\n]|^~/.test(written.replace(QUOTED, "")) || (index === 0 && /^\w+=/.test(written));
  return { written, text, forShell: expands || special };
}

export function parseCommand(command: string): CompilerCommand {
  const words = (command.match(WORD) ?? []).map(wordOf);
  if (words.some(({ text }) => text.includes(PLACEHOLDER))) return words;
  throw new UsageError(`--compiler needs ${PLACEHOLDER} where the program's path goes, as in 'java -jar CD.jar {}'`);
}

/** Makes absolute each path in a word that exists in `home`: `CD.jar`, `--lib=out`, `out:lib/*`. */
function foundFrom(home: string, text: string): string {
  const located = (path: string): string =>
    path !== "" && !isAbsolute(path) && existsSync(join(home, path.replace(/\*$/, ""))) ? resolve(home, path) : path;
  if (located(text) !== text) return located(text);
  const [, option = "", paths = ""] = /^(-[\w.-]+=)?(.*)$/s.exec(text) ?? [];
  return option + paths.split(delimiter).map(located).join(delimiter);
}

function isOnPath(name: string): boolean {
  return (
    !/[\\/]/.test(name) && (process.env.PATH ?? "").split(delimiter).some((folder) => existsSync(join(folder, name)))
  );
}

/** The program to start and its arguments. A shell is used only if the command needs one. */
export function commandLine(command: CompilerCommand, home: string, program: string): string[] {
  const filled = command.map(({ text }, index) => {
    const before = command[index - 1];
    const starts = before === undefined || (before.forShell && /^[;&|(\n]/.test(before.written));
    const isOutput = before?.forShell === true && before.written.endsWith(">");
    if (text.includes(PLACEHOLDER)) return text.split(PLACEHOLDER).join(program);
    return isOutput || (starts && isOnPath(text)) ? text : foundFrom(home, text);
  });
  if (!command.some(({ forShell }) => forShell)) return filled;
  const script = command.map(({ written, forShell }, index) => {
    if (!forShell) return shellQuoted(filled[index] ?? "");
    // The path is handed over as a parameter, so that the shell never reads its characters.
    return written.replace(/'[^']*'|"(?:\\.|[^"\\])*"|\{\}/gs, (part) =>
      part.split(PLACEHOLDER).join(part.startsWith("'") ? `'"$1"'` : part.startsWith('"') ? "${1}" : '"$1"'),
    );
  });
  return ["sh", "-c", script.join(" "), "sh", program];
}
