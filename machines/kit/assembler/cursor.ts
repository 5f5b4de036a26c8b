import { reject } from "../../../compiler/text/report.js";
import type { Span } from "../../../compiler/text/source.js";
import { quoteOrName } from "../../../compiler/text/wording.js";

export interface Token {
  readonly text: string;
  readonly span: Span;
}

const BLANKS = /[^\S\n]*/y;

/** Reads one line of assembly from left to right. Patterns must have the sticky flag. */
export class Cursor {
  at = 0;

  /**
   * `text` is the line's own unless a macro has rewritten it; then every token points at the whole of `line`.
   * `comment` matches the start of a comment.
   */
  constructor(
    readonly line: Span,
    private readonly comment: RegExp | undefined,
    readonly text = line.source.text.slice(line.start, line.end),
    private readonly rewritten = false,
  ) {}

  /** From an earlier value of `at` to here. */
  spanFrom(start: number): Span {
    const { line } = this;
    return this.rewritten ? line : { source: line.source, start: line.start + start, end: line.start + this.at };
  }

  /** Says whether there were any. */
  skipBlanks(): boolean {
    const start = this.at;
    BLANKS.lastIndex = start;
    if (BLANKS.test(this.text)) this.at = BLANKS.lastIndex;
    return this.at > start;
  }

  /** Whether it comes next, with no blank before it. */
  sees(pattern: RegExp | string): boolean {
    if (typeof pattern === "string") return this.text.startsWith(pattern, this.at);
    pattern.lastIndex = this.at;
    return pattern.test(this.text);
  }

  /** Takes it if it comes next, with no blank before it. */
  takeAdjacent(pattern: RegExp | string): Token | undefined {
    if (!this.sees(pattern)) return undefined;
    const start = this.at;
    this.at = typeof pattern === "string" ? start + pattern.length : pattern.lastIndex;
    return { text: this.text.slice(start, this.at), span: this.spanFrom(start) };
  }

  /** Takes it if it comes next after any blanks; otherwise moves nowhere. */
  take(pattern: RegExp | string): Token | undefined {
    const start = this.at;
    this.skipBlanks();
    const token = this.takeAdjacent(pattern);
    if (token === undefined) this.at = start;
    return token;
  }

  /** `what` completes "expected …". */
  expect(pattern: RegExp | string, what: string, help?: string): Token {
    return this.take(pattern) ?? this.expected(what, help);
  }

  expected(what: string, help?: string): never {
    const end = this.at;
    const found = this.atEnd() ? undefined : this.take(/[\p{L}\p{N}_$.]+|\S/uy);
    const message = `expected ${what}, found ${found === undefined ? "the end of the line" : quoteOrName(found.text)}`;
    return reject({ code: "expected", message, span: found?.span ?? this.spanFrom(end), help });
  }

  /** Whether only blanks and a comment remain. */
  atEnd(): boolean {
    const start = this.at;
    this.skipBlanks();
    const ended = this.at >= this.text.length || (this.comment !== undefined && this.sees(this.comment));
    this.at = start;
    return ended;
  }

  expectEnd(help?: string): void {
    if (!this.atEnd()) this.expected("the end of the statement", help);
  }

  /** One or more items with separators between them. */
  list<Item>(item: () => Item, separator: RegExp | string = ","): Item[] {
    const items = [item()];
    while (this.take(separator) !== undefined) items.push(item());
    return items;
  }
}
