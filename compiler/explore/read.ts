/** Reads one expression or assignment that stands alone, with the compiler's own parser. */
import { scan } from "../syntax/lexer.js";
import { parseExpression } from "../syntax/parse.js";
import { AssigningOperator, endOf, is, T, type Token } from "../syntax/tokens.js";
import type { Assignment, Expression } from "../syntax/tree.js";
import { andThen, hasErrors, type Outcome, type Problem, rejected } from "../text/diagnostic.js";
import { joinSpans, type Source } from "../text/source.js";
import { grouped } from "../text/wording.js";

export type Formula = Expression | Assignment;

/** Every step shows a whole list or stack, so the tables grow as the square of this. */
const MAX_CHARACTERS = 4000;

/** The manual's signs, as CD25 spells them. Nothing moves, so spans still fit what the user wrote. */
function respelt({ name, text }: Source): Source {
  return { name, text: text.replaceAll(":=", "= ").replaceAll("←", "=").replaceAll("×", "*") };
}

/** To the parser a stray `=` is a mistaken `==`, but whoever writes `:=` or `←` means to assign. */
function strayAssignment(source: Source, tokens: readonly Token[], own: Token | undefined): Problem | undefined {
  const stray = tokens.find((token) => token !== own && is(token, T.Assign) && source.text[token.startOffset] !== "=");
  if (stray === undefined) return undefined;
  const message =
    own === undefined ? "only a variable or an element can be assigned to" : "assignments do not chain in CD25";
  const span = { source, start: stray.startOffset, end: endAsWritten(source, stray) };
  return { code: "assignment-place", message, span, help: "write one assignment, such as 'x := a + b'" };
}

/** `:=` is longer than the token that stands for it. */
export function endAsWritten(source: Source, token: Token): number {
  return source.text.startsWith(":=", token.startOffset) ? token.startOffset + 2 : endOf(token);
}

/** Without the `;` that may end it. */
export function tokensOf(source: Source): readonly Token[] {
  const { tokens } = scan(respelt({ ...source, text: source.text.slice(0, MAX_CHARACTERS) }));
  return is(tokens.at(-1), T.Semicolon) ? tokens.slice(0, -1) : tokens;
}

/** Parses the text from `start` to `end`, with blanks in place of what comes before. */
function parsePart(source: Source, start: number, end: number): Outcome<Expression> {
  const { name, text } = respelt(source);
  const { tree, diagnostics } = parseExpression({ name, text: " ".repeat(start) + text.slice(start, end) });
  return {
    value: hasErrors(diagnostics) ? undefined : tree,
    diagnostics: diagnostics.map((each) => ({
      ...each,
      message: each.message.replace("the end of the file", "the end of the expression"),
      span: each.span && { source, start: Math.max(start, each.span.start), end: Math.max(start, each.span.end) },
    })),
  };
}

export function readFormula(source: Source): Outcome<Formula> {
  if (source.text.length > MAX_CHARACTERS) {
    const message = `the expression is longer than ${grouped(MAX_CHARACTERS)} characters`;
    return rejected("syntax", { code: "limit", message, help: "put it in a program, and use 'compile --emit polish'" });
  }
  const tokens = tokensOf(source);
  const last = tokens.at(-1);
  const end = last === undefined ? 0 : endOf(last);
  const sign = tokens.find((token) => is(token, AssigningOperator));
  const target = sign && parsePart(source, 0, sign.startOffset).value;
  const stray = strayAssignment(source, tokens, target?.kind === "variable" ? sign : undefined);
  if (stray !== undefined && (target !== undefined || sign === tokens[0])) return rejected("syntax", stray);
  if (sign === undefined || target?.kind !== "variable") return parsePart(source, 0, end);

  const operator = sign.image as Assignment["operator"];
  return andThen(parsePart(source, endAsWritten(source, sign), end), (value): Outcome<Formula> => {
    const span = { ...joinSpans(target.span, value.span), source };
    return { value: { kind: "assign", target, operator, value, span }, diagnostics: [] };
  });
}

/** The expressions directly inside one, from left to right. */
export function partsOf(formula: Formula): readonly Expression[] {
  switch (formula.kind) {
    case "assign":
      return [formula.target, formula.value];
    case "group":
      return [formula.inner];
    case "chain":
      return [formula.first, ...formula.links.map(({ operand }) => operand)];
    case "relation":
      return [formula.left, formula.right];
    case "variable":
      return formula.index === undefined ? [] : [formula.index];
    case "call":
      return formula.arguments;
    default:
      return [];
  }
}

/** The formula and everything in it, each before its parts. */
export function nodesOf(formula: Formula): Formula[] {
  return [formula, ...partsOf(formula).flatMap(nodesOf)];
}

/** Whether it holds only blanks and comments. */
export function isBlank(source: Source): boolean {
  return source.text.length <= MAX_CHARACTERS && tokensOf(source).length === 0;
}
