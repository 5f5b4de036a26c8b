/** The language of the author's assembler, yas: `label operation operand, operand ; comment`. */
import type { Outcome } from "../../compiler/text/diagnostic.js";
import { collect, reject } from "../../compiler/text/report.js";
import { lineSpans, type Source, type Span } from "../../compiler/text/source.js";
import { quote } from "../../compiler/text/wording.js";
import { Cursor, type Token } from "../kit/assembler/cursor.js";
import { rejectUnknown } from "../kit/assembler/mistakes.js";
import { DIRECTIVES } from "./directives.js";
import { encode, ldi, type PendingWord, shortImmediate } from "./encode.js";
import { FORMS, isSkip, MNEMONICS, Op, type Row } from "./instructions.js";
import { Layout } from "./layout.js";
import { Operands } from "./operands.js";
import type { YardProgram } from "./program.js";

const COMMENT = /;/y;
const INDENT_HELP = "whatever starts in column 1 is a label, so indent an instruction";

function isOperation(name: string): boolean {
  const lower = name.toLowerCase();
  return lower === "imm" || MNEMONICS.has(lower) || DIRECTIVES.has(lower);
}

class Assembler {
  /** The last ordinary label, which local ones belong to. */
  private scope = "";
  /** The address that the last skip would cancel. */
  private skipped: number | undefined;
  private ended = false;

  constructor(private readonly layout: Layout) {}

  readFile(source: Source): void {
    let last: Span = { source, start: 0, end: 0 };
    this.ended = false;
    for (const line of lineSpans(source)) {
      last = line;
      this.layout.report.attempt(() => this.readLine(new Cursor(line, COMMENT)));
      if (this.ended as boolean) break;
    }
    this.layout.writePool(last);
  }

  private readLine(cursor: Cursor): void {
    const { layout } = this;
    const written = cursor.takeAdjacent(/[\w.]+/y);
    const colon = cursor.takeAdjacent(":");
    if (written === undefined && colon !== undefined) {
      layout.report.warn({ code: "empty-label", message: "there is no label before this colon", span: colon.span });
    }
    if (colon === undefined && !cursor.sees(/\s|;|$/y)) cursor.expected("a label: letters, digits, '_' and '.'");
    if (written?.text.startsWith(".") === false) this.scope = written.text;
    const label = written && { ...written, text: written.text.replace(/^(?=\.)/, this.scope) };

    const operation = cursor.take(/[\w.]+/y);
    const name = operation?.text.toLowerCase() ?? "";
    const directive = DIRECTIVES.get(name);
    if (label !== undefined && directive?.takesLabel !== true) {
      layout.report.attempt(() => layout.names.define(label.text, label.span, layout.address));
    }
    const unindented = written !== undefined && colon === undefined && isOperation(written.text) ? written : undefined;
    if (operation === undefined) return this.endBareLine(cursor, unindented);
    if (!isOperation(name)) this.rejectOperation(operation, cursor, unindented);

    const row = MNEMONICS.get(name);
    const usage = directive?.operands ?? (row === undefined ? "#value" : FORMS[row.form].operands);
    const place = { address: layout.address, scope: this.scope };
    const operands = new Operands(cursor, place, name.length, `${name} ${usage}`);
    if (directive === undefined) return this.readInstruction(row, operands);
    this.ended = name === "end" || name === ".end";
    directive.read(operands, layout, label);
    operands.end();
  }

  private endBareLine(cursor: Cursor, unindented: Token | undefined): void {
    if (!cursor.atEnd()) cursor.expected("an instruction", unindented && INDENT_HELP);
    if (unindented === undefined) return;
    const message = `${quote(unindented.text)} is taken as a label`;
    this.layout.report.warn({ code: "unindented", message, span: unindented.span, help: INDENT_HELP });
  }

  private rejectOperation(operation: Token, cursor: Cursor, unindented: Token | undefined): never {
    if (unindented !== undefined) {
      const { text, span } = unindented;
      reject({ code: "unindented", message: `${quote(text)} is taken as a label`, span, help: INDENT_HELP });
    }
    if (cursor.sees(":")) {
      reject({ code: "indented-label", message: "a label must start in column 1", span: operation.span });
    }
    const kind = operation.text.startsWith(".") ? "directive" : "instruction";
    return rejectUnknown(kind, operation, [...MNEMONICS.keys(), "imm", ...DIRECTIVES.keys()]);
  }

  /** `row` is absent for `imm`. */
  private readInstruction(row: Row | undefined, operands: Operands): void {
    const { layout } = this;
    const { address, names, report } = layout;
    const afterSkip = address === this.skipped;
    this.skipped = row !== undefined && isSkip(row.base) ? address + 2 : undefined;
    const words = row === undefined ? [this.readImm(operands)] : encode(row, { operands, address, names, report });
    const { span } = operands;
    layout.lastInstruction = address + 2 * (words.length - 1);
    layout.lay("op16", words.length, () => words.map((word) => word()), span);
    operands.end();
    if (afterSkip && words.length > 1) {
      const message = "this takes two words, and the skip before it would cancel only the first";
      reject({ code: "skipped-prefix", message, span, help: "skip a short branch that goes round it instead" });
    }
    if (!afterSkip && row?.op === Op.Spam) {
      reject({ code: "lone-spam", message: "SPAM must come straight after a skip, when, .snc or .snb", span });
    }
  }

  /** A forward reference claims a place in the pool even if its value turns out to be short. */
  private readImm(operands: Operands): PendingWord {
    const { address, names, pool } = this.layout;
    const expression = operands.immediate();
    const known = names.evaluateIfKnown(expression);
    const short = known === undefined ? undefined : shortImmediate(known);
    if (short !== undefined) return () => short;
    const literal = pool.claim(expression, known, address);
    const help = "put '.imm_table' after a branch or return within 16 KiB of here";
    return () => shortImmediate(names.evaluate(expression)) ?? ldi(address, literal.address, expression.span, help);
  }
}

export function assemble(sources: readonly Source[]): Outcome<YardProgram> {
  return collect("assembly", (report) => {
    const layout = new Layout(report);
    const assembler = new Assembler(layout);
    for (const source of sources) assembler.readFile(source);
    return layout.finish();
  });
}
