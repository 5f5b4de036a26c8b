/**
 * What the grammar stands on: spans, error reports and recovery.
 *
 * Chevrotain first runs every rule once with no input, to record the grammar. Whatever has an effect, or looks at
 * real tokens, is therefore kept from that run by `ACTION` or `RECORDING_PHASE`. A rule is always entered by
 * `SUBRULE`: called directly, it would be taken for the start and end of a whole parse.
 */
import { defaultParserErrorProvider, EmbeddedActionsParser, EOF, isRecognitionException } from "chevrotain";
import type { TokenType } from "chevrotain";
import type { Problem } from "../text/diagnostic.js";
import { giveUp } from "../text/report.js";
import type { Source, Span } from "../text/source.js";
import { onNewLine, spanOf } from "./lexer.js";
import type { Screened } from "./screen.js";
import { syntaxMistake } from "./syntax-mistakes.js";
import { ALL_TOKENS, is, T, type Token } from "./tokens.js";

/** Brackets, blocks and functions inside one another. The stack of every later stage is sized by this. */
export const MAX_NESTING = 200;

export interface ParserInput extends Screened {
  readonly source: Source;
  readonly nested: boolean;
  readonly report: (problem: Problem) => void;
}

/** Thrown by a rule that meets what it did not expect. */
class Unexpected extends Error {}

const NO_INPUT: ParserInput = {
  source: { name: "", text: "" },
  tokens: [],
  misused: new Set(),
  nested: false,
  report: () => undefined,
};

export class RecoveringParser extends EmbeddedActionsParser {
  protected given = NO_INPUT;
  /** Errors so far, silent ones too. */
  protected stumbles = 0;
  protected skippedNames = new Set<string>();
  private depth = 0;
  private lastStumble: Token | undefined;

  /** Chevrotain ends the parse when its outermost rule fails, so all recovery must happen inside this one. */
  private readonly outermost = this.RULE("outermost", (entry: () => unknown): unknown => this.ACTION(entry));

  constructor(validate: boolean) {
    super(ALL_TOKENS, {
      maxLookahead: 1,
      skipValidations: !validate,
      // An exception's message is just what was expected; `syntaxMistake` does the rest.
      errorMessageProvider: {
        ...defaultParserErrorProvider,
        buildMismatchTokenMessage: ({ expected }) => expected.LABEL ?? expected.name,
        buildNoViableAltMessage: ({ customUserDescription = "" }) => customUserDescription,
      },
    });
  }

  /** Runs `entry` on some tokens, and then lets go of them. */
  protected reading<Result>(given: ParserInput, entry: () => Result): Result {
    [this.given, this.input, this.skippedNames] = [given, given.tokens, new Set()];
    [this.stumbles, this.depth, this.lastStumble] = [0, 0, undefined];
    try {
      return this.outermost(entry) as Result;
    } catch (thrown) {
      // Some hosts have less stack than Node's usual megabyte, nearly all of which the worst nesting takes.
      if (thrown instanceof RangeError && this.depth > MAX_NESTING / 2) this.refuseNesting(this.depth - 1);
      throw thrown;
    } finally {
      [this.given, this.input] = [NO_INPUT, []];
    }
  }

  protected next(...types: readonly TokenType[]): boolean {
    return is(this.LA(1), ...types);
  }

  /** Takes the next token if it is of one of these types. For text that the grammar does not allow. */
  protected tolerate(...types: readonly TokenType[]): Token | undefined {
    if (this.RECORDING_PHASE || !this.next(...types)) return undefined;
    const token = this.LA(1);
    this.SKIP_TOKEN();
    return token;
  }

  protected startsLine(): boolean {
    return onNewLine(this.given.source, this.LA(0), this.LA(1));
  }

  protected spanOf(token: Token): Span {
    const { source } = this.given;
    if (token.tokenType !== EOF) return spanOf(source, token);
    const end = source.text.trimEnd().length;
    return { source, start: end, end };
  }

  /** From `first` to the last token read. */
  protected from(first: Token): Span {
    return spanOf(this.given.source, first, this.LA(0));
  }

  /** Reports a mistake, unless it follows from one already reported. */
  protected complain(problem: Problem): void {
    if (this.RECORDING_PHASE) return;
    const near = [this.LA(0), this.LA(1)];
    const excused = near.some((token) => token.tokenType === T.Undefined || this.given.misused.has(token.image));
    if (!excused && this.lastStumble !== near[1]) this.given.report(this.blameOpenComment(problem));
    this.stumbles++;
  }

  private blameOpenComment(problem: Problem): Problem {
    const { source, openComment } = this.given;
    if (openComment === undefined || !this.next(EOF)) return problem;
    const span = { source, start: openComment.startOffset, end: openComment.startOffset + "/**".length };
    const notes = [{ span, message: "this comment runs to the end of the file" }];
    return { ...problem, notes, help: "close the comment with '**/', which has two stars" };
  }

  /** Says what is wrong with the next token. Nothing more will be said about it. */
  protected stumble(expected: string, opener = this.LA(1)): void {
    const at = (offset: number): Token => this.LA(offset + 1);
    this.complain(syntaxMistake({ source: this.given.source, expected, opener, at }));
    this.hush();
  }

  protected hush(): void {
    this.lastStumble = this.LA(1);
  }

  protected fail(expected: string): never {
    throw new Unexpected(expected);
  }

  /** Leaves the construct at hand, whose mistake has been reported. */
  protected abandon(): never {
    this.hush();
    return this.fail("");
  }

  /** Runs `parse`. If that stumbles, reports why, lets `skip` find the place to go on from, and returns nothing. */
  protected recover<Result>(parse: () => Result, skip: (opener: Token) => void): Result | undefined {
    if (this.RECORDING_PHASE) return parse();
    const { depth } = this;
    const opener = this.LA(1);
    try {
      return parse();
    } catch (thrown) {
      if (!(thrown instanceof Unexpected || (thrown instanceof Error && isRecognitionException(thrown)))) throw thrown;
      this.depth = depth;
      this.stumble(thrown.message, opener);
      for (let back = 0; this.LA(back).startOffset >= opener.startOffset; back--) this.doubt(this.LA(back));
      skip(opener);
      this.hush();
      return undefined;
    }
  }

  protected skip(): void {
    this.doubt(this.LA(1));
    if (!this.next(EOF)) this.SKIP_TOKEN();
  }

  protected skipUntil(stop: () => boolean): void {
    while (!this.next(EOF) && !stop()) this.skip();
  }

  /** Pair it with `ascend`, around anything that can hold itself. */
  protected descend(): void {
    if (!this.RECORDING_PHASE && ++this.depth > MAX_NESTING) this.refuseNesting(MAX_NESTING);
  }

  protected ascend(): void {
    this.depth--;
  }

  private refuseNesting(limit: number): never {
    const message = `brackets and blocks nest more than ${limit} deep here`;
    const help = "move a part into a function or a variable";
    return giveUp({ code: "limit", message, span: this.spanOf(this.LA(0)), help });
  }

  private doubt(token: Token): void {
    if (token.tokenType === T.Identifier) this.skippedNames.add(token.image);
  }
}
