/** The grammar of statements. After a mistake it goes on from the next statement, and keeps track of blocks. */
import { EOF, type TokenType } from "chevrotain";
import { lineOf, positionAt } from "../text/source.js";
import { closest, didYouMean } from "../text/suggest.js";
import { quote } from "../text/wording.js";
import { ExpressionGrammar } from "./expression-grammar.js";
import { cureForForeignWord } from "./foreign-words.js";
import { after, describe, EXPECTED_STATEMENT, hasElseIf } from "./syntax-mistakes.js";
import { AssigningOperator, is, LogicOperator, RelationOperator, T, type Token } from "./tokens.js";
import type { Assignment, Block, Expression, PrintItem, Statement, VariableUse } from "./tree.js";

const STATEMENT_KEYWORDS = [T.If, T.For, T.Repeat, T.In, T.Out, T.Return];
const BLOCK_WORDS = ["if", "for", "while"];
const CLOSERS = [T.End, T.Else, T.Until, T.Func, T.Main, EOF];
const OPERAND_ENDS = [T.Identifier, T.IntegerLiteral, T.RealLiteral, T.String, T.True, T.False, T.Line, T.Void];

export class StatementGrammar extends ExpressionGrammar {
  /** Whether the parser has lost track of what lies in what, so that the tree cannot be trusted. */
  protected lost = false;
  /** Whether that happened in the function now being read, so that its `end`s may seem not to match. */
  protected adrift = false;
  /** The keywords that opened the blocks now being read, outermost first. */
  protected open: Token[] = [];
  /** The first block whose `end` is indented less than its opening line, and so was probably meant for another. */
  protected suspect: Token | undefined;

  /** stat = for | if | repeat | assign ";" | call ";" | input | output | return */
  private readonly stat = this.RULE("stat", (): Statement => this.OR(this.statements));

  private readonly statements = {
    ERR_MSG: EXPECTED_STATEMENT,
    DEF: [
      { GATE: () => this.atImpostor(), ALT: (): Statement => this.SUBRULE(this.impostor) },
      { GATE: () => is(this.LA(2), T.LeftParenthesis), ALT: (): Statement => this.ended(this.SUBRULE(this.call)) },
      { ALT: (): Statement => this.ended(this.SUBRULE(this.assign)) },
      { ALT: (): Statement => this.SUBRULE(this.forLoop) },
      { ALT: (): Statement => this.SUBRULE(this.conditional) },
      { ALT: (): Statement => this.ended(this.SUBRULE(this.repeatLoop)) },
      { ALT: (): Statement => this.ended(this.SUBRULE(this.inputStatement)) },
      { ALT: (): Statement => this.ended(this.SUBRULE(this.outputStatement)) },
      { ALT: (): Statement => this.ended(this.SUBRULE(this.returnStatement)) },
    ],
  };

  /** assign = var ("=" | "+=" | "-=" | "*=" | "/=") bool */
  private readonly assign = this.RULE("assign", (): Assignment => {
    const start = this.LA(1);
    const target = this.SUBRULE(this.variable);
    const operator = this.CONSUME(AssigningOperator).image as Assignment["operator"];
    return { kind: "assign", target, operator, value: this.SUBRULE(this.bool), span: this.from(start) };
  });

  /** for = "for" "(" [assign {"," assign}] ";" bool ")" stats "end" */
  private readonly forLoop = this.RULE("forLoop", (): Statement => {
    const start = this.CONSUME(T.For);
    const initialisers: Assignment[] = [];
    const condition = this.header(start, () => {
      this.initialise(initialisers);
      this.CONSUME(T.Semicolon);
      const test = this.SUBRULE(this.bool);
      if (!this.next(T.Semicolon)) return test;
      const help = "put the step at the end of the body";
      this.complain({ code: "for-step", message: "'for' has no third part", span: this.spanOf(this.LA(1)), help });
      return this.abandon();
    });
    return { kind: "for", initialisers, condition, body: this.block(start, T.End), span: this.from(start) };
  });

  /** Not CD25: a `while`, or a misspelt `if` or `for`. It is read as a block, so that its `end` is no second mistake. */
  private readonly impostor = this.RULE("impostor", (): Statement => {
    const start = this.CONSUME(T.Identifier);
    const help = cureForForeignWord(start.image) ?? didYouMean(start.image, BLOCK_WORDS);
    this.complain({ code: "foreign-word", message: `CD25 has no ${quote(start.image)}`, span: this.from(start), help });
    this.hush();
    const condition = this.header(start, () => this.ACTION(() => this.abandon()));
    if (this.LA(1).image === "do") this.skip();
    const body = this.block(start, T.End, T.Else);
    const otherwise = is(this.LA(0), T.Else) ? this.block(start, T.End) : undefined;
    return { kind: "if", condition, body, otherwise, span: this.from(start) };
  });

  /** if = "if" "(" bool ")" stats ["else" stats] "end" */
  private readonly conditional = this.RULE("conditional", (): Statement => {
    const start = this.CONSUME(T.If);
    const condition = this.header(start, () => this.SUBRULE(this.bool));
    const body = this.block(start, T.End, T.Else);
    const otherwise = is(this.LA(0), T.Else) ? this.block(start, T.End) : undefined;
    return { kind: "if", condition, body, otherwise, span: this.from(start) };
  });

  /** repeat = "repeat" "(" [assign {"," assign}] ")" stats "until" bool */
  private readonly repeatLoop = this.RULE("repeatLoop", (): Statement => {
    const start = this.CONSUME(T.Repeat);
    const initialisers: Assignment[] = [];
    const broken = this.header(start, () => {
      this.initialise(initialisers);
      return { kind: "broken", span: this.from(start) };
    });
    const body = this.block(start, T.Until);
    const condition = this.RECORDING_PHASE || is(this.LA(0), T.Until) ? this.SUBRULE(this.bool) : broken;
    return { kind: "repeat", initialisers, condition, body, span: this.from(start) };
  });

  /** input = "In" ">>" var {"," var} */
  private readonly inputStatement = this.RULE("inputStatement", (): Statement => {
    const start = this.CONSUME(T.In);
    const targets: VariableUse[] = [];
    const backwards = this.arrows(start, T.From, T.To);
    do targets.push(this.SUBRULE(this.variable));
    while (this.tolerate(T.Comma) ?? this.arrowsAsComma(backwards));
    return { kind: "input", targets, span: this.from(start) };
  });

  /** output = "Out" "<<" (items | [items "<<"] "Line"), where items = (expr | string) {"," (expr | string)} */
  private readonly outputStatement = this.RULE("outputStatement", (): Statement => {
    const start = this.CONSUME(T.Out);
    const items: PrintItem[] = [];
    const backwards = this.arrows(start, T.To, T.From);
    if (!this.next(T.Line)) {
      do {
        items.push(this.OPTION(() => this.stringItem()) ?? this.exprNotBool(0));
      } while (this.tolerate(T.Comma) ?? (!is(this.LA(2), T.Line) && this.arrowsAsComma(backwards)));
      if (this.next(T.To, T.From)) {
        if (backwards) this.skip();
        else this.arrows(start, T.To, T.From);
      } else if (this.next(T.Line)) {
        this.fail("'<<'");
      }
    }
    const line = this.tolerate(T.Line);
    return { kind: "output", items, line: line && this.from(line), span: this.from(start) };
  });

  /** return = "return" ("void" | expr) */
  private readonly returnStatement = this.RULE("returnStatement", (): Statement => {
    const start = this.CONSUME(T.Return);
    const value = this.OPTION(() => this.CONSUME(T.Void)) ? undefined : this.exprNotBool(0);
    return { kind: "return", value, span: this.from(start) };
  });

  /** stats = stat {stat}, and then one of `closers`. */
  protected block(opener: Token, ...closers: readonly [TokenType, ...TokenType[]]): Block {
    const statements: Statement[] = [];
    if (this.RECORDING_PHASE) return { statements, closer: this.from(opener) };
    this.descend();
    this.open.push(opener);
    while (!this.next(...closers) && !this.atOuterCloser()) {
      const start = this.LA(1);
      const statement = this.recover(() => this.SUBRULE(this.stat), this.skipStatement);
      statements.push(statement ?? { kind: "broken", span: this.from(start) });
    }
    this.open.pop();
    this.ascend();
    const closer = this.spanOf(this.LA(1));
    if (statements.length === 0 && this.next(...closers)) {
      const help = "CD25 has no empty block: add a statement, or remove the block";
      this.complain({
        code: "empty-block",
        message: `expected a statement before ${describe(this.LA(1))}`,
        span: closer,
        help,
      });
    }
    this.close(opener, closers);
    return { statements, closer };
  }

  /** Whether the next token ends this block because it belongs to one further out. */
  private atOuterCloser(): boolean {
    const awaited = (opener: TokenType): boolean => this.open.some((token) => is(token, opener));
    if (this.next(T.Else)) return awaited(T.If);
    return this.next(T.Until) ? awaited(T.Repeat) : this.next(...CLOSERS);
  }

  private close(opener: Token, closers: readonly [TokenType, ...TokenType[]]): void {
    const { source } = this.given;
    const indentation = (token: Token): number => {
      const lineStart = token.startOffset - positionAt(source, token.startOffset).column + 1;
      return source.text.slice(lineStart, Math.min(token.startOffset + 1, lineStart + 200)).search(/\S/);
    };
    const inner = this.open.length > 0;
    // `end CD25` is the program's own.
    if (this.next(...closers) && !(inner && is(this.LA(2), T.Cd25))) {
      if (inner && this.startsLine() && indentation(this.LA(1)) < indentation(opener)) this.suspect ??= opener;
      this.skip();
      if (!is(this.LA(0), T.End) || !this.next(T.Semicolon)) return;
      const help = "remove it: 'repeat' ends in a semicolon, but 'if', 'for' and functions do not";
      this.complain({
        code: "semicolon-after-end",
        message: "no ';' follows 'end'",
        span: this.spanOf(this.LA(1)),
        help,
      });
      return this.skip();
    }
    const culprit = this.suspect ?? opener;
    const closer = is(culprit, T.Repeat) ? "'until'" : "'end'";
    const remark = hasElseIf(source, culprit, this.LA(0)) ? "; each 'else if' needs an 'end' of its own" : "";
    // A student who closes blocks with braces has already been told.
    if (!this.adrift && !this.given.tokens.some(({ image }) => image === "}")) {
      this.complain({
        code: "unclosed-block",
        message: `expected ${closer}, but found ${describe(this.LA(is(this.LA(2), T.Cd25) ? 2 : 1))}`,
        span: this.spanOf(this.LA(1)),
        notes: [{ span: this.spanOf(culprit), message: `this seems to have no ${closer}` }],
        help: `close the '${culprit.image}' of line ${lineOf(this.spanOf(culprit))} with ${closer}${remark}`,
      });
    }
    if (is(opener, T.Repeat) && this.next(T.End) && indentation(this.LA(1)) >= indentation(opener)) this.skip();
    this.hush();
    [this.lost, this.suspect] = [true, undefined];
  }

  /** "(" inside ")". After a mistake in it, the block that follows is still read. */
  private header(keyword: Token, inside: () => Expression): Expression {
    const parse = (): Expression => {
      this.CONSUME(T.LeftParenthesis);
      const result = inside();
      this.CONSUME(T.RightParenthesis);
      if (!this.RECORDING_PHASE) this.refuseAfterHeader();
      return result;
    };
    const skip = (opener: Token): void => {
      let depth = 0;
      const count = (token: Token): number =>
        (depth += is(token, T.LeftParenthesis) ? 1 : is(token, T.RightParenthesis) ? -1 : 0);
      for (let back = 0; this.LA(back).startOffset >= opener.startOffset; back--) count(this.LA(back));
      const closed = (): boolean => depth <= 0 && is(opener, T.LeftParenthesis);
      for (; !closed() && !this.atStatement() && !(this.startsLine() && this.LA(0) === keyword); this.skip())
        count(this.LA(1));
    };
    return this.recover(parse, skip) ?? { kind: "broken", span: this.from(keyword) };
  }

  /** The rest of a condition, as in `if (a) and (b)`, or another language's way to open a block. */
  private refuseAfterHeader(): void {
    const span = this.spanOf(this.LA(1));
    if (this.next(LogicOperator, RelationOperator)) {
      const message = "the whole condition goes in one pair of parentheses";
      this.complain({ code: "needs-parentheses", message, span, help: "write 'if ((a < b) and (b < c))'" });
      while (this.tolerate(LogicOperator, RelationOperator)) this.SUBRULE(this.bool);
    } else if (this.next(T.Colon, T.Semicolon, T.Begin)) {
      this.stumble(EXPECTED_STATEMENT);
      this.skip();
    }
  }

  private stringItem(): PrintItem {
    const token = this.CONSUME(T.String);
    return { kind: "string", text: token.image.slice(1, -1), span: this.from(token) };
  }

  private initialise(initialisers: Assignment[]): void {
    this.MANY_SEP({ SEP: T.Comma, DEF: () => initialisers.push(this.SUBRULE(this.assign)) });
  }

  /** Reads the ";" after a simple statement, and makes it part of the statement's span. */
  private ended(statement: Statement): Statement {
    if (this.RECORDING_PHASE) return statement;
    if (this.tolerate(T.Semicolon))
      return { ...statement, span: { ...statement.span, end: this.from(this.LA(0)).end } };
    if (!this.atStatement() && !(this.startsLine() && this.next(T.Identifier))) this.fail("';'");
    const help =
      statement.kind === "repeat" ? "add one: 'repeat ... until condition' ends in a semicolon" : "add one here";
    const span = after(this.given.source, this.LA(0));
    this.complain({ code: "missing-semicolon", message: "this statement has no ';' at its end", span, help });
    return statement;
  }

  /** Reads `>>` or `<<`, and says whether it pointed the wrong way. */
  private arrows(keyword: Token, right: TokenType, wrong: TokenType): boolean {
    const backwards = this.tolerate(wrong);
    if (backwards === undefined) {
      this.CONSUME(right);
    } else {
      const help = `write ${is(keyword, T.In) ? "'In >> x'" : "'Out << x'"}: the arrows point the way that the data goes`;
      this.complain({
        code: "arrow-direction",
        message: "these arrows point the wrong way",
        span: this.from(backwards),
        help,
      });
    }
    return backwards !== undefined;
  }

  private arrowsAsComma(reported: boolean): boolean {
    const arrows = this.tolerate(T.To, T.From);
    if (arrows !== undefined && !reported) {
      const message = `items are separated by commas, not by '${arrows.image}'`;
      this.complain({
        code: "arrows-between-items",
        message,
        span: this.from(arrows),
        help: "write 'In >> a, b;' or 'Out << a, b << Line;'",
      });
      // The rest of the statement repeats the same mistake.
      if (!is(this.LA(2), T.Semicolon) && !is(this.LA(3), T.Line)) this.abandon();
    }
    return arrows !== undefined;
  }

  /** A function or a variable may be called `while` or `fro`; a block is told from those by what follows. */
  private atImpostor(): boolean {
    const word = this.LA(1).image.toLowerCase();
    const opens = is(this.LA(2), T.LeftParenthesis);
    if (word === "while" ? is(this.LA(2), AssigningOperator, T.LeftBracket) : !opens || !closest(word, BLOCK_WORDS))
      return false;
    let ahead = 2;
    for (let depth = 0; !is(this.LA(ahead), EOF, T.End) && (ahead === 2 || depth > 0); ahead++) {
      depth += is(this.LA(ahead), T.LeftParenthesis) ? 1 : is(this.LA(ahead), T.RightParenthesis) ? -1 : 0;
    }
    const { tokens } = this.given;
    const declares = (token: Token, at: number): boolean =>
      token.image === this.LA(1).image && is(tokens[at - 1], T.Func);
    return !is(this.LA(ahead), T.Semicolon) && !tokens.some(declares);
  }

  /** Whether a statement seems to start, or a block to end, at the next token. */
  protected atStatement(): boolean {
    if (this.next(T.End, EOF)) return true;
    if (this.next(...STATEMENT_KEYWORDS, ...CLOSERS))
      return this.startsLine() || is(this.LA(0), T.Semicolon, T.RightParenthesis);
    const lineEnded = is(this.LA(0), ...OPERAND_ENDS, T.RightParenthesis, T.RightBracket, T.Undefined);
    return this.next(T.Identifier) && this.startsLine() && (lineEnded || is(this.LA(2), AssigningOperator));
  }

  private readonly skipStatement = (opener: Token): void => {
    if (this.LA(1) === opener) this.skip();
    this.skipUntil(() => is(this.LA(0), T.Semicolon) || this.atStatement());
    // What has no semicolon may have been meant to open a block, whose `end` is still to come.
    if (!is(this.LA(0), T.Semicolon, T.Undefined) && !cureForForeignWord(opener.image)) this.lost = this.adrift = true;
  };
}
