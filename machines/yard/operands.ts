/** The operands of yas: commas and blanks both separate them, so none has a blank inside. */
import { reject } from "../../compiler/text/report.js";
import type { Span } from "../../compiler/text/source.js";
import { quote } from "../../compiler/text/wording.js";
import type { Cursor } from "../kit/assembler/cursor.js";
import { type Expression, type ExpressionSyntax, parseExpression } from "../kit/assembler/expressions.js";
import { rejectUnknown } from "../kit/assembler/mistakes.js";
import { FP, IMM, R15, SP } from "./instructions.js";

const NUMBERED = Array.from({ length: 16 }, (_, number) => [`r${number}`, number] as const);
const COMMON = [...NUMBERED, ["fp", FP], ["sp", SP], ["imm", IMM]] as const;
const REGISTERS = { data: new Map([...COMMON, ["rs", R15]]), base: new Map([...COMMON, ["pc", R15]]) };

const SEPARATOR = /[\s,]+/y;
const NUMBER = /^(?:(?:\$|0x)(?<hex>[\da-f]+)|%(?<binary>[01]+)|(?<decimal>\d+))$/i;

/** Where a line stands: the value of `@`, and the label that local names belong to. */
export interface Place {
  readonly address: number;
  readonly scope: string;
}

interface Memory {
  readonly base: number;
  readonly offset: "none" | "imm" | Expression;
}

function readTerm(cursor: Cursor, { address, scope }: Place): Expression {
  const here = cursor.takeAdjacent("@");
  if (here !== undefined) return { kind: "number", value: address, span: here.span };
  const character = cursor.takeAdjacent(/'.'?/uy);
  if (character !== undefined)
    return { kind: "number", value: character.text.codePointAt(1) ?? 0, span: character.span };

  const help = cursor.sees("(") ? "expressions have no brackets" : undefined;
  const { text, span } = cursor.takeAdjacent(/[$%]?[\w.]+/y) ?? cursor.expected("a number or a name", help);
  const digits = /^[\d$%]/.test(text) ? NUMBER.exec(text.replaceAll("_", ""))?.groups : undefined;
  if (digits !== undefined) {
    const value = parseInt(
      digits.hex ?? digits.binary ?? digits.decimal ?? "",
      digits.hex ? 16 : digits.binary ? 2 : 10,
    );
    return { kind: "number", value, span };
  }
  if (/^([$%]|0x)/.test(text)) {
    reject({ code: "bad-number", message: `${quote(text)} is not a number`, span, help: "write 31, $1f or %1_1111" });
  }
  return { kind: "symbol", name: text.startsWith(".") ? scope + text : text, span };
}

/** Reads the operands of one statement, in order. `usage` shows how the statement is written. */
export class Operands {
  private readonly syntax: ExpressionSyntax;
  private readonly start: number;
  private read = 0;

  /** The cursor stands just after the operation, whose name is `length` long. */
  constructor(
    readonly cursor: Cursor,
    place: Place,
    length: number,
    private readonly usage: string,
  ) {
    this.start = cursor.at - length;
    const levels = [["+", "-", "|"] as const, ["*", "/", "&", "^"] as const];
    this.syntax = { term: (at) => readTerm(at, place), levels, blanks: false };
  }

  /** The statement so far. */
  get span(): Span {
    return this.cursor.spanFrom(this.start);
  }

  more(): boolean {
    const { cursor } = this;
    const start = cursor.at;
    cursor.takeAdjacent(SEPARATOR);
    const ended = cursor.atEnd();
    cursor.at = start;
    return !ended;
  }

  end(): void {
    if (!this.more()) return;
    this.cursor.takeAdjacent(SEPARATOR);
    this.cursor.expectEnd(this.cursor.sees(/[-+*/&|^]/y) ? "an expression has no blanks inside it" : this.help);
  }

  /** Whether the next operand starts with this. */
  startsWith(pattern: RegExp | string): boolean {
    const start = this.cursor.at;
    this.cursor.takeAdjacent(SEPARATOR);
    const seen = this.cursor.sees(pattern);
    this.cursor.at = start;
    return seen;
  }

  word(what: string): string {
    this.begin(what);
    return this.cursor.expect(/[\w.]+/y, what, this.help).text;
  }

  register(): number {
    this.begin("a register");
    return this.readRegister("data");
  }

  expression(what = "an address"): Expression {
    this.begin(what);
    if (this.cursor.sees("#")) this.cursor.expected(`${what}, with no '#'`, this.help);
    return parseExpression(this.cursor, this.syntax);
  }

  immediate(): Expression {
    this.begin("'#' and a value");
    this.cursor.expect("#", "'#' and a value", this.help);
    if (this.cursor.sees(/\s/y)) this.cursor.expected("a value straight after '#'");
    return parseExpression(this.cursor, this.syntax);
  }

  memory(): Memory {
    const { cursor } = this;
    const help = "write (r1), .imm(r1) or 8(sp); put any other address in a register first";
    this.begin("a memory operand");
    if (cursor.sees("#")) cursor.expected("a memory operand", help);
    const offset = cursor.sees("(") ? "none" : cursor.takeAdjacent(/\.imm(?=\()/iy) ? "imm" : undefined;
    const written = offset ?? parseExpression(cursor, this.syntax);
    if (!cursor.sees("(") && typeof written !== "string") {
      reject({ code: "bad-mode", message: "a memory operand needs a base register", span: written.span, help });
    }
    return { base: this.bracketed(), offset: written };
  }

  jumpRegister(): number {
    this.begin("a register in brackets");
    return this.bracketed();
  }

  private get help(): string {
    return `write ${quote(this.usage.trim())}`;
  }

  private begin(what: string): void {
    if (!this.more()) this.cursor.expected(what, this.help);
    const separated = this.cursor.takeAdjacent(SEPARATOR) !== undefined;
    if (!separated) this.cursor.expected(this.read === 0 ? "a blank" : "a comma", this.help);
    this.read++;
  }

  private bracketed(): number {
    this.cursor.expect("(", "a register in brackets", this.help);
    const register = this.readRegister("base");
    this.cursor.expect(")", "')'");
    return register;
  }

  private readRegister(use: keyof typeof REGISTERS): number {
    const help = this.cursor.sees(/[-\d$%']/y) && this.usage.endsWith("B") ? "a constant needs '#'" : this.help;
    const token = this.cursor.expect(/[A-Za-z_][\w.]*/y, "a register", help);
    return REGISTERS[use].get(token.text.toLowerCase()) ?? rejectUnknown("register", token, REGISTERS[use].keys());
  }
}
