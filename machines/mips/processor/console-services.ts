/** The syscalls that talk to the user. A dialog becomes a line of output and a line of input. */
import { quote } from "../../../compiler/text/wording.js";
import { outputText } from "../../../runtime/output-text.js";
import { realText, shortestSingle } from "../../../runtime/real-text.js";
import { parseReal } from "../assembler/literals.js";
import { FORMATS } from "../instructions.js";
import { A0, A1, A2, V0 } from "../registers.js";
import { loadByte, store } from "./access.js";
import type { Cpu } from "./cpu.js";
import { CODES, Exception } from "./exceptions.js";
import { writeFloat } from "./float.js";
import type { System } from "./system.js";

/** How to read each kind of value from a line, and where it goes. */
export interface Reader {
  readonly what: string;
  parse(line: string): number | undefined;
  put(cpu: Cpu, value: number, register: number): void;
}

function putInteger({ registers }: Cpu, value: number, register: number): void {
  registers[register] = value;
}

function realReader(format: number): Reader {
  return {
    what: "a number",
    parse: (line) => parseReal(line.trim()),
    put: (cpu, value) => writeFloat(cpu, format, 0, value),
  };
}

export const READERS = {
  integer: {
    what: "a whole number that fits in 32 bits",
    parse: (line) => (/^[+-]?\d+$/.test(line.trim()) && (Number(line) | 0) === Number(line) ? Number(line) : undefined),
    put: putInteger,
  },
  character: { what: "a character", parse: (line) => (line === "" ? undefined : line.charCodeAt(0)), put: putInteger },
  single: realReader(FORMATS.s),
  double: realReader(FORMATS.d),
} satisfies Record<string, Reader>;

export const singleText = ({ singles }: Cpu): string => realText(shortestSingle(singles[12]!));
export const doubleText = ({ doubles }: Cpu): string => realText(doubles[6]!);

/** The bytes before the first zero. */
export function stringAt(cpu: Cpu, address: number): number[] {
  const bytes: number[] = [];
  for (let byte; (byte = loadByte(cpu, address + bytes.length)) !== 0;) bytes.push(byte);
  return bytes;
}

/** To MARS a byte is a Latin-1 character, which it encodes for the host. `markstack mars` asks for the same. */
export function printCharacter({ environment: { console, options } }: Cpu, byte: number): void {
  if (byte < 0x80 || options.encodeCharacters !== true) return console.writeByte(byte);
  for (const each of new TextEncoder().encode(String.fromCharCode(byte))) console.writeByte(each);
}

export function printString(cpu: Cpu, register: number): void {
  for (let address = cpu.registers[register]!, byte; (byte = loadByte(cpu, address)) !== 0; address++)
    printCharacter(cpu, byte);
}

/** As characters, because MARS reads characters and keeps the low eight bits of each. */
function readLine({ environment }: Cpu): string | undefined {
  const bytes = environment.console.readLine();
  return bytes && outputText(bytes);
}

function badInput({ registers }: Cpu, what: string, line: string | undefined): Exception {
  const found =
    line === undefined ? "the input has ended" : line === "" ? "the line is empty" : `the line is ${quote(line)}`;
  const help = line === undefined ? undefined : "each read takes one whole line";
  return new Exception(CODES.syscall, "input", `syscall ${registers[V0]!} needs ${what}, but ${found}`, help);
}

export function readValue(cpu: Cpu, reader: Reader): void {
  const line = readLine(cpu);
  const value = line === undefined ? undefined : reader.parse(line);
  if (value === undefined) throw badInput(cpu, reader.what, line);
  reader.put(cpu, value, V0);
}

/** As much as fits in `size` bytes with a zero after it, and a line feed too if there is room. */
function storeLine(cpu: Cpu, line: string, address: number, size: number): void {
  const kept = size > 0 ? `${`${line}\n`.slice(0, size - 1)}\0` : "";
  for (let index = 0; index < kept.length; index++) store(cpu, address + index, 1, kept.charCodeAt(index));
}

export function readString(cpu: Cpu): void {
  const line = readLine(cpu);
  if (line === undefined) throw badInput(cpu, "a line", line);
  storeLine(cpu, line, cpu.registers[A0]!, cpu.registers[A1]!);
}

export function tell(cpu: Cpu, rest = ""): void {
  printString(cpu, A0);
  cpu.environment.console.writeText(`${rest}\n`);
}

/** The syscall starts again when the answer arrives, and must not ask twice. */
function ask(system: System): string | undefined {
  if (!system.asked) tell(system.cpu);
  system.asked = true;
  const answer = readLine(system.cpu);
  system.asked = false;
  return answer;
}

const STATUS = { good: 0, unreadable: -1, cancelled: -2, empty: -3, tooLong: -4 };

export function confirm(system: System): void {
  const answer = ask(system)?.trim() ?? "";
  system.cpu.registers[A0] = /^(y|yes|0)$/i.test(answer) ? 0 : /^(n|no|1)$/i.test(answer) ? 1 : 2;
}

function statusOf(answer: string | undefined, otherwise: number): number {
  return answer === undefined ? STATUS.cancelled : answer === "" ? STATUS.empty : otherwise;
}

export function askValue(system: System, reader: Reader): void {
  const answer = ask(system);
  const value = reader.parse(answer ?? "");
  reader.put(system.cpu, value ?? 0, A0);
  system.cpu.registers[A1] = statusOf(answer, value === undefined ? STATUS.unreadable : STATUS.good);
}

export function askString(system: System): void {
  const { registers } = system.cpu;
  const answer = ask(system);
  const size = registers[A2]!;
  if (answer !== undefined && answer !== "") storeLine(system.cpu, answer, registers[A1]!, size);
  registers[A1] = statusOf(answer, (answer?.length ?? 0) < size ? STATUS.good : STATUS.tooLong);
}
