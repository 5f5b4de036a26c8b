/** The grammar of expressions. Each rule is quoted above its code; what the quotation lacks is there for a mistake. */
import type { TokenType } from "chevrotain";
import type { Relation } from "../polish/items.js";
import { textOf } from "../text/source.js";
import { quote } from "../text/wording.js";
import { RecoveringParser } from "./recovering-parser.js";
import { EXPECTED_VALUE } from "./syntax-mistakes.js";
import { AddingOperator, is, LogicOperator, MultiplyingOperator, RelationOperator, T, Truth } from "./tokens.js";
import type { Call, Expression, Link, Name, VariableUse } from "./tree.js";

export class ExpressionGrammar extends RecoveringParser {
  /** bool = rel {("and" | "or" | "xor") rel} */
  protected readonly bool = this.chainRule("bool", LogicOperator, () => this.rel);

  /** rel = ["not"] expr relop expr | expr */
  private readonly rel = this.RULE("rel", (): Expression => {
    const start = this.LA(1);
    const negated = this.OPTION(() => this.CONSUME(T.Not)) !== undefined;
    const left = this.SUBRULE(this.expr);
    const relation = this.OPTION1((): Expression => {
      const operator = this.CONSUME(RelationOperator).image as Relation;
      const right = this.SUBRULE1(this.expr);
      return { kind: "relation", negated, left, operator, right, span: this.from(start) };
    });
    if (this.RECORDING_PHASE) return left;
    if (relation !== undefined && this.next(RelationOperator)) {
      const help = "write 'a < b and b < c'";
      this.complain({
        code: "chained-comparison",
        message: "comparisons do not chain",
        span: this.spanOf(this.LA(1)),
        help,
      });
      while (this.tolerate(RelationOperator)) this.SUBRULE(this.expr);
    } else if (relation === undefined && this.next(T.Assign) && !this.startsLine()) {
      const message = "'=' assigns, and cannot stand inside an expression";
      this.complain({
        code: "assignment-as-comparison",
        message,
        span: this.spanOf(this.LA(1)),
        help: "to compare, write '=='",
      });
      while (this.tolerate(T.Assign)) this.SUBRULE(this.expr);
    } else if (relation === undefined && negated) {
      const help = `write ${quote(`${textOf(left.span)} == false`)}`;
      this.complain({
        code: "not-without-relation",
        message: "'not' takes a comparison",
        span: this.from(start),
        help,
      });
    } else {
      return relation ?? left;
    }
    return { kind: "broken", span: this.from(start) };
  });

  /** expr = term {("+" | "-") term} */
  protected readonly expr = this.chainRule("expr", AddingOperator, () => this.term);

  /** term = fact {("*" | "/" | "%") fact} */
  private readonly term = this.chainRule("term", MultiplyingOperator, () => this.fact);

  /** fact = atom {"^" atom} */
  private readonly fact = this.chainRule("fact", T.Caret, () => this.atom);

  /** atom = var | call | integer | real | "true" | "false" | "(" bool ")" */
  private readonly atom = this.RULE("atom", (): Expression => {
    if (this.next(AddingOperator)) this.skipSign();
    return this.OR(this.atoms);
  });

  private readonly atoms = {
    ERR_MSG: EXPECTED_VALUE,
    DEF: [
      { GATE: () => is(this.LA(2), T.LeftParenthesis), ALT: (): Expression => this.SUBRULE(this.call) },
      { ALT: (): Expression => this.SUBRULE(this.variable) },
      {
        ALT: (): Expression => {
          const token = this.CONSUME(T.IntegerLiteral);
          // The lexer has refused what is out of range, and converting a million digits would take seconds.
          const value = this.ACTION(() => BigInt(token.image.slice(-19)));
          return { kind: "integer", value, span: this.from(token) };
        },
      },
      {
        ALT: (): Expression => {
          const token = this.CONSUME(T.RealLiteral);
          return { kind: "real", value: Number(token.image), span: this.from(token) };
        },
      },
      {
        ALT: (): Expression => {
          const token = this.CONSUME(Truth);
          return { kind: "boolean", value: is(token, T.True), span: this.from(token) };
        },
      },
      {
        ALT: (): Expression => {
          const start = this.CONSUME(T.LeftParenthesis);
          this.descend();
          const inner = this.SUBRULE(this.bool);
          this.CONSUME(T.RightParenthesis);
          this.ascend();
          return { kind: "group", inner, span: this.from(start) };
        },
      },
    ],
  };

  /** var = id | id "[" expr "]" | id "[" expr "]" "." id */
  protected readonly variable = this.RULE("variable", (): VariableUse => {
    const start = this.LA(1);
    const name = this.name(0);
    let index: Expression | undefined;
    let field: Name | undefined;
    this.OPTION(() => {
      this.CONSUME(T.LeftBracket);
      this.descend();
      index = this.SUBRULE(this.expr);
      this.CONSUME(T.RightBracket);
      this.ascend();
      field = this.OPTION1(() => {
        this.CONSUME(T.Dot);
        return this.name(1);
      });
    });
    return { kind: "variable", name, index, field, span: index === undefined ? name.span : this.from(start) };
  });

  /** call = id "(" [bool {"," bool}] ")" */
  protected readonly call = this.RULE("call", (): Call => {
    const start = this.LA(1);
    const name = this.name(0);
    const values: Expression[] = [];
    this.CONSUME(T.LeftParenthesis);
    this.descend();
    if (this.RECORDING_PHASE || !this.next(T.RightParenthesis)) {
      values.push(this.SUBRULE(this.bool));
      while (this.tolerate(T.Comma)) values.push(this.SUBRULE1(this.bool));
    }
    this.CONSUME(T.RightParenthesis);
    this.ascend();
    return { kind: "call", name, arguments: values, span: this.from(start) };
  });

  /** `occurrence` tells Chevrotain which of a rule's names this is. */
  protected name(occurrence: number): Name {
    const token = this.consume(occurrence, T.Identifier);
    return { text: token.image, span: this.from(token) };
  }

  /** An `expr`, at a place where students often write a bare `bool`. */
  protected exprNotBool(occurrence: number): Expression {
    const start = this.LA(1);
    const value = this.subrule(occurrence, this.expr);
    if (!this.next(RelationOperator, LogicOperator)) return value;
    while (this.tolerate(RelationOperator, LogicOperator)) this.SUBRULE(this.bool);
    const span = this.from(start);
    const message = "here a comparison or a logical expression must be in parentheses";
    this.complain({ code: "needs-parentheses", message, span, help: `write ${quote(`(${textOf(span)})`)}` });
    return { kind: "broken", span };
  }

  private chainRule(name: string, operators: TokenType, operandRule: () => () => Expression): () => Expression {
    return this.RULE(name, (): Expression => {
      const start = this.LA(1);
      const first = this.SUBRULE(operandRule());
      const links: Link[] = [];
      // MANY would do, but its five stack frames at each of four levels leave too little room for deep brackets.
      while (!this.RECORDING_PHASE && this.next(operators)) {
        const operator = this.CONSUME(operators).image.toLowerCase() as Link["operator"];
        links.push({ operator, operand: this.SUBRULE1(operandRule()) });
      }
      return links.length === 0 ? first : { kind: "chain", first, links, span: this.from(start) };
    });
  }

  private skipSign(): void {
    if (!is(this.LA(2), T.Identifier, T.IntegerLiteral, T.RealLiteral, T.LeftParenthesis)) return;
    const minus = this.next(T.Minus);
    const simple = !is(this.LA(2), T.LeftParenthesis) && !is(this.LA(3), T.LeftParenthesis, T.LeftBracket);
    const negative = `0 - ${simple ? this.LA(2).image : "..."}`;
    const bracketed = is(this.LA(0), AddingOperator, MultiplyingOperator, T.Caret);
    this.complain({
      code: "unary-sign",
      message: `CD25 has no unary ${minus ? "minus" : "plus"}`,
      span: this.spanOf(this.LA(1)),
      help: minus ? `subtract from zero: ${quote(bracketed ? `(${negative})` : negative)}` : "remove the '+'",
    });
    this.skip();
  }
}
