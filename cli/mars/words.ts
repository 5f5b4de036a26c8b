/** MARS's command line: options in any case and any order, without dashes, mixed with the names of files. */
import { existsSync } from "node:fs";
import { parseWord } from "../../machines/mips/assembler/literals.js";
import { LAYOUTS } from "../../machines/mips/layouts.js";
import { floatNumber, registerNumber } from "../../machines/mips/registers.js";

const SWITCHES = ["a", "b", "d", "db", "ic", "me", "nc", "np", "p", "sm", "smc", "we"] as const;
const SYNONYMS: Readonly<Record<string, string>> = { ad: "a", da: "a", ne: "np" };

export interface Range {
  readonly from: number;
  readonly to: number;
}

export interface Request {
  readonly switches: Set<(typeof SWITCHES)[number]>;
  readonly files: string[];
  readonly registers: string[];
  readonly ranges: Range[];
  readonly dumps: { readonly segment: string; readonly format: string; readonly file: string }[];
  /** The statuses to exit with after an error in assembly, and in the run. */
  readonly statuses: { ae: number; se: number };
  /** What is wrong with the words, as MARS puts it. */
  readonly complaints: string[];
  /** Whether the complaints stop the program from being assembled. */
  refused: boolean;
  notation: "hex" | "dec" | "ascii";
  memoryConfig: string;
  maxSteps: number | undefined;
  programArguments: readonly string[];
}

function parseNumber(text: string): number | undefined {
  return /^[+-]?(?:\d{1,10}|0x[\da-f]+)$/i.test(text) ? parseWord(text) : undefined;
}

/** Two aligned addresses in order, joined by a dash. */
export function parseRange(text: string): Range | undefined {
  const [from, to, extra] = text.split("-").map(parseNumber);
  if (from === undefined || to === undefined || extra !== undefined || from > to || (from | to) & 3) return undefined;
  return { from: from >>> 0, to: to >>> 0 };
}

function refuse(request: Request, complaint: string): void {
  request.complaints.push(complaint);
  request.refused = true;
}

/** A word that is no option: a register, a file, a step limit or a range of memory, tried in that order. */
function takeOperand(request: Request, word: string): void {
  const register = word.startsWith("$") ? word : `$${word}`;
  const number = parseNumber(word);
  const range = parseRange(word);
  if ((registerNumber(register) ?? floatNumber(register)) !== undefined) request.registers.push(register);
  else if (word.startsWith("$")) request.complaints.push(`Invalid Register Name: ${word}`);
  else if (existsSync(word)) request.files.push(word);
  else if (number !== undefined) request.maxSteps = number > 0 ? number : undefined;
  else if (range !== undefined) request.ranges.push(range);
  else if (/^[^-]+-./.test(word)) refuse(request, `Invalid/unaligned address or invalid range: ${word}`);
  else refuse(request, `Invalid Command Argument: ${word}`);
}

/** Takes from `rest` any further words that the option needs. */
function takeWord(request: Request, word: string, rest: string[]): void {
  const lower = word.toLowerCase();
  const name = SWITCHES.find((each) => each === lower || each === SYNONYMS[lower]);
  const stage = lower.slice(0, 2);
  const status = parseNumber(lower.slice(2));
  if (name !== undefined) {
    request.switches.add(name);
  } else if (lower === "hex" || lower === "dec" || lower === "ascii") {
    request.notation = lower;
  } else if ((stage === "ae" || stage === "se") && status !== undefined) {
    request.statuses[stage] = status;
  } else if (lower === "pa") {
    request.programArguments = rest.splice(0);
    // MARS looks for these two before it reads the line in order.
    for (const each of request.programArguments) if (/^(nc|me)$/i.test(each)) takeWord(request, each, []);
  } else if (lower === "mc") {
    request.memoryConfig = rest.shift() ?? "";
    if (!LAYOUTS.has(request.memoryConfig)) refuse(request, `Invalid memory configuration: ${request.memoryConfig}`);
  } else if (lower === "dump") {
    const [segment = "", format = "", file] = rest.splice(0, 3);
    if (file === undefined) refuse(request, "Dump command line argument requires a segment, format and file name.");
    else request.dumps.push({ segment, format, file });
  } else {
    takeOperand(request, word);
  }
}

export function parseWords(words: readonly string[]): Request {
  const request: Request = {
    switches: new Set(),
    files: [],
    registers: [],
    ranges: [],
    dumps: [],
    statuses: { ae: 0, se: 0 },
    complaints: [],
    refused: false,
    notation: "hex",
    memoryConfig: "Default",
    maxSteps: undefined,
    programArguments: [],
  };
  const rest = [...words];
  for (let word; (word = rest.shift()) !== undefined;) takeWord(request, word, rest);
  return request;
}
