import type { Outcome } from "../../compiler/text/diagnostic.js";
import { collect, giveUp, reject, type Report } from "../../compiler/text/report.js";
import { lineSpans, type Source, type Span } from "../../compiler/text/source.js";
import { grouped, quote } from "../../compiler/text/wording.js";
import type { Placement } from "../../runtime/program.js";
import { Cursor, type Token } from "../kit/assembler/cursor.js";
import { checkRange, rejectUnknown } from "../kit/assembler/mistakes.js";
import { takeQuoted } from "../kit/assembler/strings.js";
import { Symbols } from "../kit/assembler/symbols.js";
import { alignUp } from "../kit/bits.js";
import { type Configuration, memorySize, programOf, SLOTS, type SmiteProgram, wordBytes } from "./configuration.js";
import { BRANCHZ, BY_MNEMONIC, closesWord, LIT_PC_REL, takesLiteral } from "./instructions.js";
import { Packer } from "./packer.js";

const COMMENT = /;/y;
const NAME = /[A-Za-z_]\w*/y;
const LABEL = /[A-Za-z_]\w*(?=\s*:)/y;
const ESCAPES = { letters: "ntr0" };
const DIRECTIVES = [".word", ".byte", ".ascii", ".space", ".align"];

/** A number, or a label when `value` is absent. */
interface Operand extends Token {
  readonly value?: bigint;
}

/** Nothing's size depends on a label, so one pass lays the program out and the values are filled in afterwards. */
class Assembler {
  private readonly memory: Uint8Array;
  private readonly packer: Packer;
  private readonly symbols = new Symbols();
  private readonly placements: Placement[] = [];
  private readonly fixUps: (() => void)[] = [];
  private line: Span | undefined;

  constructor(
    private readonly configuration: Configuration,
    private readonly report: Report,
  ) {
    this.memory = new Uint8Array(memorySize(configuration));
    this.packer = new Packer(configuration, (address, bytes) => {
      this.checkRoom(address + bytes.length);
      this.memory.set(bytes, address);
    });
  }

  startFile(): void {
    this.packer.close();
    this.packer.here = alignUp(this.packer.here, this.configuration.wordSize);
  }

  readLine(line: Span): void {
    this.line = line;
    const cursor = new Cursor(line, COMMENT);
    while (!cursor.atEnd()) {
      const label = cursor.take(LABEL);
      if (label !== undefined) {
        cursor.take(":");
        this.report.attempt(() => this.label(label));
        continue;
      }
      const word = cursor.expect(/\.?[A-Za-z_]\w*/y, "a label, an instruction or a directive");
      if (word.text.startsWith(".")) this.directive(word, cursor);
      else this.instruction(word, cursor);
    }
  }

  finish(): SmiteProgram {
    for (const fixUp of this.fixUps) this.report.attempt(fixUp);
    const { placements, packer } = this;
    const symbols = this.symbols.toMap();
    const code = new Set(placements.filter(({ kind }) => kind === "instruction").map(({ address }) => address));
    const positions = Array.from(symbols, ([name, address]) => [name, address * SLOTS] as const);
    const labels = new Map(positions.filter(([, position]) => code.has(position)));
    return { ...programOf(this.configuration, this.memory.slice(0, packer.here)), symbols, labels, placements };
  }

  private label({ text, span }: Token): void {
    this.packer.close();
    if (text === "WORD_SIZE") reject({ code: "reserved-name", message: "WORD_SIZE is a constant, not a label", span });
    this.symbols.define(text, span, this.packer.here);
  }

  private instruction(word: Token, cursor: Cursor): void {
    const start = cursor.at - word.text.length;
    const { opcode } =
      BY_MNEMONIC.get(word.text.toUpperCase()) ?? rejectUnknown("instruction", word, BY_MNEMONIC.keys());
    const operand = takesLiteral(opcode) ? this.operand(cursor) : undefined;
    this.checkAligned("an instruction", word.span);
    const { address, slot } = this.packer.opcode(opcode);
    if (operand !== undefined) this.value(operand, this.configuration.wordSize, opcode === LIT_PC_REL);

    // The last instruction of a word also owns the unwritten NEXT after it.
    const previous = slot > 0 ? this.placements.pop() : undefined;
    if (previous !== undefined) this.placements.push({ ...previous, size: 1 });
    const size = closesWord(opcode) && opcode !== BRANCHZ ? 1 : 2;
    this.placements.push({ kind: "instruction", address: address * SLOTS + slot, size, span: cursor.spanFrom(start) });
  }

  private directive(word: Token, cursor: Cursor): void {
    const { packer } = this;
    const { wordSize } = this.configuration;
    const start = cursor.at - word.text.length;
    const name = word.text.toLowerCase();
    packer.close();
    if (name === ".word") this.checkAligned("a .word", word.span);
    const address = packer.here;
    if (name === ".word" || name === ".byte") {
      cursor.list(() => this.value(this.operand(cursor), name === ".word" ? wordSize : 1, false));
    } else if (name === ".ascii") {
      packer.bytes((takeQuoted(cursor, '"', ESCAPES, "utf8") ?? cursor.expected("text in double quotes")).codes);
    } else if (name === ".space") {
      const { value, span } = this.operand(cursor);
      if (value === undefined) reject({ code: "expected", message: ".space needs a number, not a label", span });
      packer.here += Number(checkRange(value, [0n, BigInt(this.memory.length)], "a size", span));
      this.checkRoom(packer.here);
    } else if (name === ".align") packer.here = alignUp(packer.here, wordSize);
    else rejectUnknown("directive", word, DIRECTIVES);
    this.placements.push({ kind: "data", address, size: packer.here - address, span: cursor.spanFrom(start) });
    cursor.expectEnd("a directive takes the rest of its line");
  }

  private operand(cursor: Cursor): Operand {
    const operand = this.term(cursor);
    if (cursor.sees(/[^\s,;]/y)) cursor.expected("a blank after the value", "a value cannot be an expression");
    return operand;
  }

  private term(cursor: Cursor): Operand {
    const character = takeQuoted(cursor, "'", ESCAPES, "characters");
    if (character !== undefined) {
      const [code, ...more] = character.codes;
      if (code !== undefined && more.length === 0) return { ...character, value: BigInt(code) };
      const help = "write text with .ascii";
      reject({ code: "bad-character", message: "single quotes hold just one character", span: character.span, help });
    }
    const name = cursor.take(NAME);
    if (name !== undefined) {
      return name.text === "WORD_SIZE" ? { ...name, value: BigInt(this.configuration.wordSize) } : name;
    }
    const number = cursor.expect(/-?\d\w*/y, "a number, a character or a label");
    const [, sign, digits] = /^(-?)(0x[\da-f]{1,200}|\d{1,200})$/i.exec(number.text) ?? [];
    if (digits !== undefined) return { ...number, value: sign === "-" ? -BigInt(digits) : BigInt(digits) };
    const message = `${quote(number.text)} is not a decimal or 0x number that a word could hold`;
    return reject({ code: "bad-number", message, span: number.span });
  }

  /** Reserves a byte or a word, to be filled when every label is known. */
  private value(operand: Operand, size: number, relative: boolean): void {
    const address = this.packer.here;
    this.packer.here += size;
    this.checkRoom(this.packer.here);
    this.fixUps.push(() => {
      const value = operand.value ?? BigInt(this.symbols.valueOf(operand.text, operand.span));
      const modulus = 1n << BigInt(8 * size);
      checkRange(value, [-modulus / 2n, modulus - 1n], size === 1 ? "a byte" : `a ${size}-byte word`, operand.span);
      if (size === 1) this.memory[address] = Number(value);
      else this.memory.set(wordBytes(this.configuration, relative ? value - BigInt(address) : value), address);
    });
  }

  private checkAligned(what: string, span: Span): void {
    const { packer } = this;
    const { wordSize } = this.configuration;
    if (packer.here % wordSize === 0) return;
    const message = `${what} must start at a multiple of ${wordSize}, but this is at address ${packer.here}`;
    this.report.error({ code: "unaligned", message, span, help: "put .align before it, and before its label" });
    packer.here = alignUp(packer.here, wordSize);
  }

  private checkRoom(end: number): void {
    if (end <= this.memory.length) return;
    const message = `the program outgrows the ${grouped(this.memory.length)} bytes of memory`;
    giveUp({ code: "memory-full", message, span: this.line });
  }
}

/** Several files follow one another in memory, each from a new word, and share their labels. */
export function assemble(sources: readonly Source[], configuration: Configuration): Outcome<SmiteProgram> {
  return collect("assembly", (report) => {
    const assembler = new Assembler(configuration, report);
    for (const source of sources) {
      assembler.startFile();
      for (const line of lineSpans(source)) report.attempt(() => assembler.readLine(line));
    }
    return assembler.finish();
  });
}
