/**
 * Stands between lexer and parser. It reports the mistakes that show in a token or two, and mends them, so that the
 * parser does not trip over each one again.
 */
import type { Problem } from "../text/diagnostic.js";
import { lineOf, lineSpan } from "../text/source.js";
import { quote } from "../text/wording.js";
import { onNewLine, type Scanned, spanOf } from "./lexer.js";
import { lexicalMistake } from "./lexical-mistakes.js";
import { mendNearMisses } from "./near-misses.js";
import { AssigningOperator, endOf, is, Keyword, retyped, ScalarTypeName, T, type Token, touching } from "./tokens.js";

export interface ScreenReport {
  lexical(problem: Problem): void;
  syntax(problem: Problem): void;
}

/** Drops what is written as another language's comment, with whatever strange characters are in it. */
function dropForeignComments({ source, tokens }: Scanned, report: ScreenReport): Token[] {
  let resume = 0;
  return tokens.filter((token, index) => {
    if (token.startOffset < resume) return false;
    const next = tokens[index + 1];
    if (token.tokenType !== T.Slash || !touching(token, next) || !/^[/*]/.test(next?.image ?? "")) return true;
    const span = { source, start: token.startOffset, end: token.startOffset + 2 };
    const block = next?.image.startsWith("*") === true;
    const closer = block ? source.text.indexOf("*/", span.end) : -1;
    resume = closer < 0 ? lineSpan(source, lineOf(span)).end : closer + 2;
    const help = block ? "write '/** ... **/'" : "write '/--'";
    report.syntax({
      code: "foreign-comment",
      message: `'${block ? "/*" : "//"}' does not start a comment`,
      span,
      help,
    });
    return false;
  });
}

const NAME_PART = /^[\p{L}\p{M}\d_]+$/u;

/** Reports each `TUNDF`. One that is inside a name, as in `my_total` or `größe`, is joined up with it. */
function explainUndefined({ source }: Scanned, tokens: Token[], underscores: boolean, report: ScreenReport): Token[] {
  const kept: Token[] = [];
  const reported = new Set<string>();
  let resume = 0;
  for (const [index, token] of tokens.entries()) {
    if (token.startOffset < resume) continue;
    kept.push(token);
    if (token.tokenType !== T.Undefined) continue;
    const problem = lexicalMistake(token.image, spanOf(source, token));
    if (/^\d/.test(token.image)) {
      kept.splice(-1, 1, retyped(token, token.image.includes(".") ? T.RealLiteral : T.IntegerLiteral));
    } else if (NAME_PART.test(token.image)) {
      let [first, last] = [token, token];
      const joins = (part: Token | undefined): part is Token => NAME_PART.test(part?.image ?? "");
      kept.pop();
      const before = kept.at(-1);
      if (joins(before) && touching(before, token)) first = kept.pop() ?? token;
      for (let at = index + 1, next = tokens[at]; joins(next) && touching(last, next); next = tokens[++at]) last = next;
      resume = endOf(last);
      const name = source.text.slice(first.startOffset, resume);
      kept.push(retyped(first, first === last || /^\d/.test(name) ? T.Undefined : T.Identifier, name));
      if (underscores || reported.has(name)) continue;
      reported.add(name);
    } else if (/^['‘]/.test(token.image)) {
      // The closing quote is part of the same mistake.
      const closer = /['’]/.exec(
        source.text.slice(token.startOffset + 1, lineSpan(source, lineOf(spanOf(source, token))).end),
      );
      if (closer !== null) resume = token.startOffset + closer.index + 2;
    }
    report.lexical(problem);
  }
  return kept;
}

const SECTION_OPENERS = [T.Constants, T.Types, T.Arrays, T.Main, T.Begin, T.Else];
const BEFORE_OPERAND = /^(?:[-+*/%^([,.=<>]|[-+*/<>=!]=|>>)$/;

/** Lets a keyword that is declared as a name be that name, where it cannot be the keyword. */
function mendKeywordNames({ source }: Scanned, tokens: Token[], report: ScreenReport): Set<string> {
  const misused = new Set<string>();
  for (const [index, token] of tokens.entries()) {
    if (!is(token, Keyword)) continue;
    const [before, after, type] = [tokens[index - 1], tokens[index + 1], tokens[index + 2]];
    const named = is(before, T.Cd25) && !onNewLine(source, before, token) && onNewLine(source, token, after);
    const typed = is(after, T.Colon) && is(type, ScalarTypeName, T.Identifier) && !onNewLine(source, token, type);
    const declared =
      named ||
      (is(before, T.Func) && is(after, T.LeftParenthesis)) ||
      ((typed || (is(after, T.Is) && !onNewLine(source, token, after))) && !is(token, ...SECTION_OPENERS));
    const used = is(after, AssigningOperator) || BEFORE_OPERAND.test(before?.image ?? "");
    if (!declared && !(used && misused.has(token.image))) continue;
    tokens[index] = retyped(token, T.Identifier);
    if (misused.has(token.image)) continue;
    misused.add(token.image);
    const message = `${quote(token.image)} is a keyword, so it cannot be a name`;
    const help = "choose another name; keywords are reserved in any letter case";
    report.syntax({ code: "keyword-as-name", message, span: spanOf(source, token), help });
  }
  return misused;
}

/** `CD24` and the like, where a program opens and closes. */
function mendYear({ source }: Scanned, tokens: Token[], report: ScreenReport): void {
  const wrong = [0, tokens.length - 2].flatMap((index) => {
    const token = tokens[index];
    const placed = index === 0 || is(tokens[index - 1], T.End);
    if (token?.tokenType !== T.Identifier || !placed || !/^cd\d+$/i.test(token.image)) return [];
    tokens[index] = retyped(token, T.Cd25);
    return [token];
  });
  if (wrong[0] === undefined) return;
  const message = `${quote(wrong[0].image)} is another year's language`;
  const help = "a program starts with 'CD25 Name' and ends with 'end CD25 Name'";
  report.syntax({ code: "other-year", message, span: spanOf(source, wrong[0]), help });
}

export interface Screened {
  readonly tokens: Token[];
  /** Keywords that the program takes for names. */
  readonly misused: ReadonlySet<string>;
  /** A comment that runs to the end of the file. That is allowed, but may be why the program seems cut short. */
  readonly openComment?: Token | undefined;
}

export function screen(scanned: Scanned, underscores: boolean, report: ScreenReport): Screened {
  const tokens = explainUndefined(scanned, dropForeignComments(scanned, report), underscores, report);
  mendYear(scanned, tokens, report);
  const misused = mendKeywordNames(scanned, tokens, report);
  const last = scanned.comments.at(-1);
  return {
    tokens: mendNearMisses(scanned.source, tokens, (problem) => report.syntax(problem)),
    misused,
    openComment:
      last !== undefined && /^\/\*\*/.test(last.image) && !last.image.slice(3).endsWith("**/") ? last : undefined,
  };
}
