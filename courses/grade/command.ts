/** The `--compiler` command: read once as a shell would read it, and filled in for each program. */
import { existsSync } from "node:fs";
import { delimiter, isAbsolute, join, resolve } from "node:path";
import { UsageError } from "../../runtime/fault.js";

interface Word {
  readonly written: string;
  /** With its quotes taken off. */
  readonly text: string;
  /** Whether only a shell can make sense of it: an operator or a variable. */
  readonly forShell: boolean;
}

export type CompilerCommand = readonly Word[];

const PLACEHOLDER = "{}";
const SHELL = /(?:^|\/)(?:ba|da|k|z)?sh$/;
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

/** Puts a path wherever a shell script has the placeholder, quoted to suit the quotes that are open there. */
function fillScript(script: string, path: string): string {
  const quoted = shellQuoted(path);
  const inDoubleQuotes = (part: string): string => (part === PLACEHOLDER ? `"${quoted}"` : fillScript(part, path));
  return script.replace(/\\.|'[^']*'|"(?:\$\([^)]*\)|\\.|[^"\\])*"|\{\}/gs, (part) => {
    if (part.startsWith('"')) return part.replace(/\$\([^)]*\)|\{\}/g, inDoubleQuotes);
    return part.split(PLACEHOLDER).join(part.startsWith("'") ? `'${quoted}'` : quoted);
  });
}

/** What one word stands for. That depends on the words before it. */
function fillWord({ text }: Word, before: readonly Word[], home: string, program: string): string {
  const last = before.at(-1);
  if (text.includes(PLACEHOLDER)) {
    const isScript = /^-\w*c$/.test(last?.text ?? "") && SHELL.test(before.at(-2)?.text ?? "");
    return isScript ? fillScript(text, program) : text.split(PLACEHOLDER).join(program);
  }
  const operator = last?.forShell === true ? last.written : "";
  const isCommand = (last === undefined || /^[;&|(\n]/.test(operator)) && isOnPath(text);
  // As in `python3 -m compiler`, where the name is also that of a folder.
  const isModule = last?.text === "-m";
  return isCommand || isModule || operator.endsWith(">") ? text : foundFrom(home, text);
}

/** The program to start and its arguments. A shell is used only if the command needs one. */
export function commandLine(command: CompilerCommand, home: string, program: string): string[] {
  const filled = command.map((word, index) => fillWord(word, command.slice(0, index), home, program));
  if (!command.some(({ forShell }) => forShell)) return filled;
  const script = command.map(({ written, text, forShell }, index) =>
    forShell || filled[index] === text ? fillScript(written, program) : shellQuoted(filled[index] ?? ""),
  );
  return ["sh", "-c", script.join(" ")];
}
