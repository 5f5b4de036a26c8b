import { giveUp, reject, type Report } from "../../../compiler/text/report.js";
import { lineCount, lineSpan, type Source, type Span } from "../../../compiler/text/source.js";
import { grouped, quote } from "../../../compiler/text/wording.js";
import type { Cursor, Token } from "../../kit/assembler/cursor.js";
import { evaluateNumber } from "../../kit/assembler/expressions.js";
import { MAX_IMAGE_UNITS } from "../../kit/assembler/limits.js";
import { checkRange } from "../../kit/assembler/mistakes.js";
import { CODE_SIZE } from "../architecture.js";
import { BY_MNEMONIC, type Row } from "../instructions.js";
import { Control, CONTROL_WORDS } from "./control.js";
import { type Block, type Field, type Label, newMark, type ParsedFile, type Statement } from "./statements.js";
import {
  type Labels,
  NAME,
  readByteOperand,
  readCondition,
  readNumber,
  readOperand,
  readRegister,
  rejectIfRegister,
  takeText,
} from "./syntax.js";

const OTHER_WORDS = ["dc", "ds", "goto", ...CONTROL_WORDS];

function readInstruction(row: Row, { text }: Token, cursor: Cursor): Field[] {
  if (text === "nop" && cursor.atEnd()) return [row.opcode, 0];
  const help = `the form is: ${text} ${row.operands}`.trim();
  let registers = 0;
  for (let index = 0; index < row.registers; index++) {
    registers = 4 * registers + readRegister(cursor, help);
    if (index + 1 < row.registers || row.value !== undefined) cursor.expect(",", "',' and another operand", help);
  }
  const fields: Field[] = [row.opcode + registers];
  if (row.value === "byte") fields.push({ ...readByteOperand(cursor), as: row.registers > 0 ? "byte" : "constant" });
  else if (row.value !== undefined) fields.push({ ...readOperand(cursor), as: row.value });
  cursor.expectEnd(help);
  return fields;
}

/** Gathers one file's lines into sections. */
export class Parser {
  ended = false;
  private readonly sharedLabels = new Map<string, Label>();
  private readonly blocks: Block[] = [];
  private control: Control | undefined;

  /** `reserved` counts the bytes that `ds` has asked for, in all files. */
  constructor(
    private readonly report: Report,
    private readonly reserved: { bytes: number },
  ) {}

  words(): string[] {
    return [...BY_MNEMONIC.keys(), ...OTHER_WORDS, "asect", "rsect", "tplate", "macro", "end"];
  }

  labels({ names, exported }: Labels, cursor: Cursor): void {
    const external = cursor.take(/ext\s*(?=#|$)/y) !== undefined;
    for (const name of names) this.report.attempt(() => this.define(name, exported, external));
  }

  /** Says whether the word is one that it knows. */
  statement(word: Token, cursor: Cursor, span: Span): boolean {
    const { text } = word;
    const row = BY_MNEMONIC.get(text);
    if (text === "end" || text === "end.") this.end(span);
    else if (text === "asect" || text === "rsect" || text === "tplate") this.openSection(text, cursor, span);
    else if (row === undefined && !OTHER_WORDS.includes(text)) return false;
    else {
      const { kind, statements } = this.block(span);
      if (kind === "tplate" && text !== "dc" && text !== "ds") {
        const help = "start an asect or an rsect for the code";
        reject({ code: "template", message: "a tplate holds only labels, ds and dc", span, help });
      }
      if (row !== undefined) statements.push({ kind: "instruction", fields: readInstruction(row, word, cursor), span });
      else if (CONTROL_WORDS.includes(text)) this.control?.read(text, cursor, span);
      else statements.push(this.readDirective(text, cursor, span));
      cursor.expectEnd();
    }
    return true;
  }

  finish(source: Source): ParsedFile {
    if (!this.ended) {
      const span = lineSpan(source, Math.max(1, lineCount(source)));
      this.report.warn({ code: "no-end", message: "the file has no 'end', which cocas needs", span });
      this.end(span);
    }
    return { sharedLabels: this.sharedLabels, blocks: this.blocks };
  }

  private end(span: Span): void {
    this.control?.finish(span);
    this.ended = true;
  }

  private readDirective(word: string, cursor: Cursor, span: Span): Statement {
    if (word === "dc") {
      const read = (): Field[] => takeText(cursor)?.codes ?? [{ ...readOperand(cursor), as: "any" }];
      return { kind: "data", fields: cursor.list(read).flat(), span };
    }
    if (word === "goto") {
      const condition = readCondition(cursor);
      cursor.expect(",", "',' and a target", "the form is: goto condition, target; the condition 'r' always holds");
      return { kind: "goto", condition, target: readOperand(cursor), span, offset: 0 };
    }
    const { expression, part } = readOperand(cursor);
    const refuse = (): never => reject({ code: "expected", message: "ds needs a plain number", span: expression.span });
    const size = part === undefined ? evaluateNumber(expression, refuse) : refuse();
    this.reserved.bytes += checkRange(size, [0, CODE_SIZE], "a size", expression.span);
    if (this.reserved.bytes > MAX_IMAGE_UNITS) {
      giveUp({ code: "limit", message: `the sections reserve more than ${grouped(MAX_IMAGE_UNITS)} bytes`, span });
    }
    return { kind: "space", size, span };
  }

  private openSection(kind: Block["kind"], cursor: Cursor, span: Span): void {
    // A section with a bad heading is still a section, or every line of it would be an error too.
    const heading = this.report.attempt(() => {
      if (kind !== "asect") return { name: cursor.expect(NAME, `a name for the ${kind}`).text };
      const { value, span: where } = readNumber(cursor, "the section's address, as a number");
      return { address: checkRange(value, [0, CODE_SIZE - 1], "an address", where) };
    });
    this.startBlock(kind, span, heading);
    if (heading !== undefined) cursor.expectEnd();
  }

  private startBlock(kind: Block["kind"], span: Span, heading: { name?: string; address?: number } = {}): Block {
    this.control?.finish(span);
    const block = { kind, name: heading.name, address: heading.address ?? 0, span, labels: new Map(), statements: [] };
    this.blocks.push(block);
    this.control = new Control(block.statements, this.report);
    return block;
  }

  private block(span: Span): Block {
    const block = this.blocks.at(-1);
    if (block !== undefined) return block;
    const help = "put 'asect 0' before it";
    this.report.error({
      code: "no-section",
      message: "only 'ext' lines may come before the first section",
      span,
      help,
    });
    return this.startBlock("asect", span);
  }

  private define(name: Token, exported: boolean, external: boolean): void {
    const { text, span } = name;
    rejectIfRegister(name, "a label");
    const block = external ? this.blocks.at(-1) : this.block(span);
    if (external && exported) {
      reject({ code: "expected", message: "an ext name cannot be exported too", span, help: `write '${text}: ext'` });
    }
    if (block?.kind === "tplate" && (external || exported)) {
      reject({ code: "template", message: "a tplate's labels cannot be ext or exported", span });
    }
    const labels = block?.labels ?? this.sharedLabels;
    const first = labels.get(text);
    if (first !== undefined && block !== undefined) {
      const notes = [{ span: first.span, message: "it is first defined here" }];
      reject({ code: "duplicate-symbol", message: `${quote(text)} is defined twice in this section`, span, notes });
    }
    const mark = newMark();
    block?.statements.push(mark);
    labels.set(text, { mark: external ? undefined : mark, exported, span });
  }
}
