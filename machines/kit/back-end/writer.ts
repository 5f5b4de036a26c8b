import type { Body, Routine } from "../../../compiler/polish/items.js";
import type { Problem } from "../../../compiler/text/diagnostic.js";
import { giveUp } from "../../../compiler/text/report.js";
import { lineOf, lineSpan, type Span, textOf } from "../../../compiler/text/source.js";
import { grouped, printable } from "../../../compiler/text/wording.js";
import type { Trap } from "../../../runtime/debug-info.js";
import type { Generated, Inspector, LineOrigin } from "./contract.js";

const INDENT = " ".repeat(8);
const REMARK_COLUMN = 32;
const LONGEST_QUOTATION = 120;
/** About what the largest machines hold. */
const MAX_INSTRUCTIONS = 1 << 20;

export function tooMuchCode(instructions: number, span: Span | undefined): Problem {
  const message = `too large for this machine: the code passes ${grouped(instructions)} instructions here`;
  return { code: "memory-full", message, span };
}

/** Writes assembly, quoting each CD25 line above its code and remembering where every line came from. */
export class AssemblyWriter {
  instructionCount = 0;
  private readonly lines: string[] = [];
  private readonly origins: LineOrigin[] = [];
  private origin: LineOrigin = {};
  private quotedLine = 0;
  private instructions = 0;

  /** `commentMark` starts a comment in this assembly language. More instructions than `capacity` cannot fit. */
  constructor(
    private readonly commentMark: string,
    private readonly capacity = MAX_INSTRUCTIONS,
  ) {}

  get lineCount(): number {
    return this.lines.length;
  }

  /** The CD25 statement whose code is being written. */
  get statement(): LineOrigin["statement"] {
    return this.origin.statement;
  }

  /** What follows is the entry code of a routine. */
  atEntry(routine: Routine): void {
    this.at({ routine, span: routine.span, statement: routine.span });
  }

  /** What follows is the code of one item of a Polish string. */
  atItem({ routine, items }: Body, index: number): void {
    this.at({ routine, item: index, span: items[index]?.span, statement: items[index]?.statement });
  }

  /** `{}` is for support code, whose faults are put down to the CD25 line that called it. */
  at(origin: LineOrigin): void {
    this.origin = origin;
  }

  /** A line from column 1, such as a label. */
  line(text = "", remark?: string): void {
    const comment = remark === undefined ? "" : `${this.commentMark} ${printable(remark)}`;
    this.lines.push(text === "" || comment === "" ? text + comment : `${text.padEnd(REMARK_COLUMN - 1)} ${comment}`);
    this.origins.push(this.origin);
  }

  comment(text: string): void {
    this.line("", text);
  }

  /** An indented line: an instruction or a directive. `explain` rewords a fault that it raises. */
  instruction(text: string, remark?: string, explain?: LineOrigin["explain"]): void {
    // The assembler would refuse it too, but only after a great deal of time and memory.
    if (++this.instructions > this.capacity) giveUp(tooMuchCode(this.capacity, this.origin.span));
    this.quoteSource();
    this.instructionCount++;
    this.line(INDENT + text, remark);
    if (explain !== undefined) this.origins[this.origins.length - 1] = { ...this.origin, explain };
  }

  /** An instruction that is there to fail: whatever fault it raises stands for `trap`. */
  trap(text: string, trap: Trap): void {
    this.instruction(text, `${trap.kind} fault: ${trap.message}`, () => trap);
  }

  finish(inspector: Inspector): Generated {
    return { text: `${this.lines.join("\n")}\n`, origins: this.origins, inspector };
  }

  private quoteSource(): void {
    const { statement } = this.origin;
    const line = statement === undefined ? 0 : lineOf(statement);
    if (statement !== undefined && line !== this.quotedLine) {
      const text = textOf(lineSpan(statement.source, line)).trim().slice(0, LONGEST_QUOTATION);
      this.comment(`${line}: ${text.replaceAll("\t", " ")}`);
    }
    this.quotedLine = line;
  }
}
