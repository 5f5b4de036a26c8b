/** The words of the shell: "A simple shell for the SMite virtual machine", section 3. */
import { didYouMean } from "../../../compiler/text/suggest.js";
import { alignColumns, quote } from "../../../compiler/text/wording.js";
import { UsageError } from "../../../runtime/fault.js";
import { BY_MNEMONIC } from "../instructions.js";

/** In the order in which an abbreviation is matched. */
const COMMANDS = {
  BYTE: ["n", "assemble one byte"],
  DATA: ["", "show the stack, bottom first"],
  DFROM: ["", "pop the top item and show it"],
  DISASSEMBLE: ["[start [end | + size]]", "show memory as code"],
  DUMP: ["[start [end | + size]]", "show memory as bytes"],
  INITIALISE: ["", "start again, with everything zero"],
  LOAD: ["file [address]", "start again, and load an object module or a .s file"],
  NUMBER: ["n", "assemble LIT n"],
  POINTER: ["", "not on this SMite, which has no CALL_NATIVE"],
  QUIT: ["", "leave the shell"],
  REGISTERS: ["", "show PC and I"],
  RETURN: ["", "the same as DATA: there is one stack"],
  RFROM: ["", "the same as DFROM"],
  RUN: ["", "run until HALT or an error"],
  SAVE: ["file [start end | start + size]", "write an object module"],
  STEP: ["[count | TO address]", "execute one or more instructions"],
  STACKS: ["", "the same as DATA"],
  TOD: ["n", "push a number"],
  TOR: ["n", "the same as TOD"],
  TRACE: ["[count | TO address]", "STEP, showing the registers and the stack after each"],
  HELP: ["", "show this list"],
} as const;

export type CommandName = keyof typeof COMMANDS;
const COMMAND_NAMES = Object.keys(COMMANDS) as CommandName[];

const REGISTERS = [
  "PC",
  "I",
  "BAD",
  "STACK_DEPTH",
  "ENDISM",
  "WORD_SIZE",
  "MEMORY",
  "STACK_SIZE",
  "SP",
  "RP",
  "HANDLER",
];
const OPCODES = Array.from(BY_MNEMONIC.keys(), (mnemonic) => `O${mnemonic}`);
const ALL_WORDS = [...COMMAND_NAMES, ...REGISTERS, ...OPCODES];

export const HELP = alignColumns([
  ...Object.entries(COMMANDS).map(([name, [form, summary]]) => [`${name} ${form}`, summary]),
  ["register [= value]", `show or set one of ${REGISTERS.slice(0, 4).join(", ")}`],
  ["address [= value]", "show or set a word or a byte; write 05, not 5, to set a whole word"],
  ["Omnemonic", "assemble an instruction, such as OADD"],
]).join("\n");

/** An abbreviation needs two letters. */
function expand<Name extends string>(word: string, names: readonly Name[]): Name | undefined {
  const start = word.toUpperCase();
  return names.find((name) => (start.length > 1 ? name.startsWith(start) : name === start));
}

export const findCommand = (word: string): CommandName | undefined => expand(word, COMMAND_NAMES);
export const findRegister = (word: string): string | undefined => expand(word, REGISTERS);

export function findOpcode(word: string): number | undefined {
  return /^o/i.test(word) ? BY_MNEMONIC.get(word.slice(1).toUpperCase())?.opcode : undefined;
}

export function unknownWord(word: string): UsageError {
  const help = BY_MNEMONIC.has(word.toUpperCase())
    ? `write O${word.toUpperCase()} to assemble that instruction`
    : (didYouMean(word, ALL_WORDS) ?? "HELP lists the commands");
  return new UsageError(`unknown command or register ${quote(word)}; ${help}`);
}

/** The words that the last word of a line could become, in its own letter case. */
export function completions(word: string): string[] {
  const names = ALL_WORDS.filter((name) => name.startsWith(word.toUpperCase()));
  return names.map((name) => word + (/[A-Z]/.test(word) ? name : name.toLowerCase()).slice(word.length));
}

/** The words of one command line. Any that a command does not take are ignored. */
export class Words {
  private rest: string;

  constructor(
    line: string,
    private readonly wordSize: number,
  ) {
    this.rest = line;
  }

  peek(): string | undefined {
    return /^\s*(?!\/\/)([=+]|(?:[^\s=+/]|\/(?!\/))+)/.exec(this.rest)?.[1];
  }

  take(wanted?: string): string | undefined {
    const word = this.peek();
    if (word === undefined || (wanted !== undefined && word.toUpperCase() !== wanted)) return undefined;
    this.rest = this.rest.trimStart().slice(word.length);
    return word;
  }

  /** A name with blanks in it goes in double quotes. */
  fileName(): string {
    const [all, quoted, plain] = /^\s*(?:"([^"]+)"|(?!\/\/)(\S+))/.exec(this.rest) ?? [""];
    this.rest = this.rest.slice(all.length);
    return quoted ?? plain ?? this.missing("a file name");
  }

  number(what = "a number"): bigint {
    const word = this.take() ?? this.missing(what);
    const value = this.numberIn(word);
    if (value === undefined) throw new UsageError(`invalid number ${quote(word)}; write it in decimal, or after 0x`);
    return value;
  }

  /** A number or an opcode. */
  value(): bigint {
    const opcode = findOpcode(this.peek() ?? "");
    if (opcode === undefined) return this.number("a value");
    this.take();
    return BigInt(opcode);
  }

  numberIn(word: string): bigint | undefined {
    const [, sign, digits] = /^(-?)(0x[\da-f]{1,200}|\d{1,200}|WORD_SIZE)$/i.exec(word) ?? [];
    if (digits === undefined) return undefined;
    const size = BigInt(/^w/i.test(digits) ? this.wordSize : digits);
    return sign === "-" ? -size : size;
  }

  private missing(what: string): never {
    throw new UsageError(`too few arguments: expected ${what}`);
  }
}
