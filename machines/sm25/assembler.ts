/** Assembles in one pass, since every statement's size is known, and then fills in the labels. */
import type { Outcome } from "../../compiler/text/diagnostic.js";
import { collect, giveUp, reject, type Report } from "../../compiler/text/report.js";
import { lineSpans, type Source, type Span } from "../../compiler/text/source.js";
import { count, quote } from "../../compiler/text/wording.js";
import type { Placement } from "../../runtime/program.js";
import { Cursor, type Token } from "../kit/assembler/cursor.js";
import {
  evaluateNumber,
  type Expression,
  type ExpressionSyntax,
  parseExpression,
} from "../kit/assembler/expressions.js";
import { codeLabels } from "../kit/assembler/image.js";
import { checkRange, rejectUnknown } from "../kit/assembler/mistakes.js";
import { takeQuoted } from "../kit/assembler/strings.js";
import { Symbols } from "../kit/assembler/symbols.js";
import { alignUp } from "../kit/bits.js";
import { encode, INSTRUCTIONS, Op, type Row } from "./instructions.js";
import { B0, fixedPoint, layoutOf, MEMORY_WORDS, programOf, type Sm25Program, WORD } from "./module.js";

const SECTIONS = ["code", "integers", "reals", "strings"] as const;
type Section = (typeof SECTIONS)[number];

/** The sections in which each data directive may stand. */
const HOMES = new Map<string, readonly Section[]>([
  [".integer", ["integers"]],
  [".real", ["reals"]],
  [".string", ["strings"]],
  [".byte", ["code", "strings"]],
]);
const ROWS = new Map(INSTRUCTIONS.flatMap((row) => [row.mnemonic, Op[row.opcode]].map((name) => [name, row] as const)));

const COMMENT = /;/y;
const NAME = /[A-Za-z_.$][\w.$]*/y;
const LABEL = /[A-Za-z_.$][\w.$]*(?=\s*:)/y;
const MNEMONIC = /no-op\b|[A-Za-z_.$][\w.$]*/iy;
const INTEGER = /-?(?:0x[\da-f]+|\d+)(?![\w.])/iy;
const REAL = /-?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?(?![\w.])/iy;

const OPERAND: ExpressionSyntax = {
  levels: [["+", "-"], ["*"]],
  blanks: true,
  term(cursor) {
    const name = cursor.take(NAME);
    if (name !== undefined) return { kind: "symbol", name: name.text, span: name.span };
    const { text, span } = cursor.expect(INTEGER, "a whole number or a label");
    return { kind: "number", value: Number(parseWhole(text)), span };
  },
};

function parseWhole(text: string): bigint {
  return text.startsWith("-") ? -BigInt(text.slice(1)) : BigInt(text);
}

function takeWhole(cursor: Cursor, bits: number, what: string): bigint {
  const { text, span } = cursor.expect(INTEGER, "a whole number");
  if (text.length > 100) reject({ code: "out-of-range", message: "this number is far too long", span });
  return checkRange(parseWhole(text), [-(2n ** BigInt(bits - 1)), 2n ** BigInt(bits - 1) - 1n], what, span);
}

/** Digits in fixed-point form are kept as they are written. */
function takeReal(cursor: Cursor): string {
  const { text, span } = cursor.expect(REAL, "a real number");
  if (!/e/i.test(text)) return text;
  if (!Number.isFinite(Number(text))) reject({ code: "out-of-range", message: "this real is too large", span });
  return fixedPoint(Number(text));
}

function takeString(cursor: Cursor): number[] {
  const quoted = takeQuoted(cursor, '"', { letters: "0tnr", hexadecimal: true }, "utf8");
  return [...(quoted ?? cursor.expected("text in double quotes")).codes, 0];
}

/** A place in a section, whose address is known only when all the sections are complete. */
interface Place {
  readonly section: Section;
  readonly offset: number;
}

class Assembly {
  private readonly contents = {
    code: [] as number[],
    integers: [] as string[],
    reals: [] as string[],
    strings: [] as number[],
  };
  private section: Section = "code";
  private readonly labels = new Symbols<Place>();
  private readonly statements: (Place & Omit<Placement, "address">)[] = [];
  private readonly operands: { offset: number; row: Row; operand: Expression }[] = [];

  constructor(private readonly report: Report) {}

  read(source: Source): void {
    this.section = "code";
    for (const line of lineSpans(source)) this.report.attempt(() => this.readLine(new Cursor(line, COMMENT)));
  }

  finish(): Sm25Program {
    const { contents } = this;
    for (const bytes of [contents.code, contents.strings]) while (bytes.length % WORD !== 0) bytes.push(Op.HALT);
    const starts = { code: B0, ...layoutOf(contents) };
    const addressOf = ({ section, offset }: Place): number => starts[section] + offset;
    for (const { offset, row, operand } of this.operands) {
      this.report.attempt(() => {
        const value = evaluateNumber(operand, ({ name, span }) => addressOf(this.labelFor(row, name, span)) - B0);
        const half = 256 ** row.operandBytes / 2;
        const help = row.opcode === Op.LB ? "use LH" : row.opcode === Op.LH ? "use LV0 and an .integer" : undefined;
        checkRange(value, [-half, half - 1], `the operand of ${row.mnemonic}`, operand.span, help);
        encode(row, value).forEach((byte, index) => (contents.code[offset + index] = byte));
      });
    }
    const symbols = new Map(Array.from(this.labels.toMap(), ([name, place]) => [name, addressOf(place)]));
    const placements = this.statements.map(({ kind, size, span, ...place }) => ({
      kind,
      size,
      span,
      address: addressOf(place),
    }));
    return { ...programOf(contents), symbols, labels: codeLabels(symbols, placements), placements };
  }

  private labelFor(row: Row, name: string, span: Span): Place {
    const place = this.labels.valueOf(name, span);
    if (row.opcode === Op.LA0 || row.opcode === Op.LV0) return place;
    const message = `${row.mnemonic} needs a number, but ${quote(name)} is a label`;
    return reject({ code: "label-operand", message, span, help: "a label is an offset from b0: use LA0 or LV0" });
  }

  private sizeOf(section: Section): number {
    return this.contents[section].length * (section === "integers" || section === "reals" ? WORD : 1);
  }

  private readLine(cursor: Cursor): void {
    const { section } = this;
    const offset = this.sizeOf(section);
    for (let label; (label = cursor.take(LABEL)) !== undefined; cursor.take(":")) {
      this.labels.define(label.text, label.span, { section, offset });
    }
    if (cursor.atEnd()) return;
    cursor.skipBlanks();
    const start = cursor.at;
    const head = cursor.expect(MNEMONIC, "an instruction, a directive or a label");
    const kind = head.text.startsWith(".") ? "data" : "instruction";
    if (kind === "data") this.readDirective(head, cursor);
    else this.readInstruction(head, cursor);

    const span = cursor.spanFrom(start);
    const size = this.sizeOf(section) - offset;
    if (size > 0) this.statements.push({ section, offset, kind, size, span });
    if (SECTIONS.reduce((total, each) => total + alignUp(this.sizeOf(each), WORD), 0) > MEMORY_WORDS * WORD) {
      giveUp({
        code: "memory-full",
        message: `the module outgrows the ${count(MEMORY_WORDS, "word")} of memory`,
        span,
      });
    }
    cursor.expectEnd(kind === "instruction" && size === 1 ? `${head.text} has no operand in the code` : undefined);
  }

  private needSection({ text, span }: Token, homes: readonly Section[]): void {
    if (homes.includes(this.section)) return;
    const message = `${quote(text)} cannot stand in the ${this.section} section`;
    reject({
      code: "wrong-section",
      message,
      span,
      help: `put ${homes.map((home) => `.${home}`).join(" or ")} before it`,
    });
  }

  private readInstruction(head: Token, cursor: Cursor): void {
    const row = ROWS.get(head.text.toUpperCase()) ?? rejectUnknown("instruction", head, ROWS.keys());
    this.needSection(head, ["code"]);
    const { code } = this.contents;
    if (row.operandBytes > 0)
      this.operands.push({ offset: code.length, row, operand: parseExpression(cursor, OPERAND) });
    code.push(...encode(row, 0));
  }

  private readDirective(head: Token, cursor: Cursor): void {
    const name = head.text.toLowerCase();
    const opened = SECTIONS.find((section) => name === `.${section}`);
    if (opened !== undefined) {
      this.section = opened;
      return;
    }
    const known = [...SECTIONS.map((section) => `.${section}`), ...HOMES.keys()];
    this.needSection(head, HOMES.get(name) ?? rejectUnknown("directive", head, known));
    const { code, integers, reals, strings } = this.contents;
    cursor.list(() => {
      if (name === ".integer") integers.push(String(takeWhole(cursor, 64, "an integer")));
      else if (name === ".real") reals.push(takeReal(cursor));
      else if (name === ".string") for (const byte of takeString(cursor)) strings.push(byte);
      else (this.section === "code" ? code : strings).push(this.takeByte(cursor));
    });
  }

  /** Modules in use have "bytes" of any size, and their disassembly must assemble. */
  private takeByte(cursor: Cursor): number {
    cursor.skipBlanks();
    const start = cursor.at;
    const value = Number(takeWhole(cursor, 32, "a module's byte"));
    if (value < 0 || value > 255) {
      const message = `${value} is not a byte; it goes into the module as it is`;
      this.report.warn({ code: "oversized-byte", message, span: cursor.spanFrom(start) });
    }
    return value;
  }
}

export function assemble(sources: readonly Source[]): Outcome<Sm25Program> {
  return collect("assembly", (report) => {
    const assembly = new Assembly(report);
    for (const source of sources) assembly.read(source);
    return assembly.finish();
  });
}
