/** Works out, from the tokens around the place where the parser stopped, what the student meant. */
import { EOF } from "chevrotain";
import type { Problem } from "../text/diagnostic.js";
import type { Source, Span } from "../text/source.js";
import { closest } from "../text/suggest.js";
import { quote } from "../text/wording.js";
import { cureForForeignWord } from "./foreign-words.js";
import { onNewLine, spanOf } from "./lexer.js";
import * as tokens from "./tokens.js";
import { endOf, is, SPELLINGS, T, type Token, touching } from "./tokens.js";

export interface Stumble {
  readonly source: Source;
  /** What the grammar wanted, in words. */
  readonly expected: string;
  /** The first token of the statement or declaration. */
  readonly opener: Token;
  /** `at(0)` is the token found, `at(-1)` the one before it. */
  readonly at: (offset: number) => Token;
}

type Recogniser = (stumble: Stumble) => (Omit<Problem, "span"> & { readonly token?: Token }) | false;

export const EXPECTED_VALUE = "a value";
export const EXPECTED_STATEMENT = "a statement";
const KEYWORDS = [...SPELLINGS.values()].filter((text) => /^\w/.test(text));

const RECOGNISERS: readonly Recogniser[] = [
  ({ at }) =>
    is(at(0), tokens.AddingOperator, T.Star) &&
    [at(-1), at(1)].some((other) => other.image === at(0).image) &&
    (touching(at(-1), at(0)) || touching(at(0), at(1))) &&
    (is(at(0), T.Star) || is(at(1), T.Semicolon, T.RightParenthesis) || is(at(2), T.Semicolon, T.RightParenthesis)) && {
      code: "foreign-operator",
      message: `CD25 has no '${at(0).image.repeat(2)}'`,
      help: is(at(0), T.Star) ? "a power is written 'x ^ 2'" : `write 'x ${at(0).image}= 1'`,
    },
  ({ at, expected }) =>
    expected === EXPECTED_VALUE &&
    is(at(0), T.Greater) &&
    is(at(-1), T.Less) && { code: "foreign-operator", message: "CD25 has no '<>'", help: "write '!='" },
  ({ at, opener }) =>
    is(at(0), T.Colon) &&
    is(at(1), T.Assign) &&
    is(opener, T.Identifier) && { code: "foreign-operator", message: "CD25 has no ':='", help: "write '='" },
  ({ at, expected }) =>
    expected === EXPECTED_VALUE &&
    is(at(0), T.String) && {
      code: "string-as-value",
      message: "a string is not a value",
      help: "a string can only be printed: 'Out << \"text\";'",
    },
  ({ at, expected }) =>
    expected === EXPECTED_VALUE &&
    is(at(0), T.Line) && {
      code: "line-position",
      message: "'Line' comes last, after its own '<<'",
      help: "write 'Out << a, b << Line;'",
    },
  ({ at, opener }) =>
    is(opener, T.Out) &&
    is(at(-1), T.Line) &&
    is(at(0), T.To, T.Comma) && {
      code: "line-position",
      message: "nothing can follow 'Line'",
      help: "end the statement here, and start another 'Out <<'",
    },
  ({ at, expected }) =>
    expected === EXPECTED_VALUE &&
    is(at(0), T.Not) && {
      code: "needs-parentheses",
      message: "here a comparison with 'not' must be in parentheses",
      help: "write '(not a < b)'",
    },
  ({ at }) =>
    ((is(at(0), T.Dot) && (is(at(-1), T.IntegerLiteral) || is(at(1), T.IntegerLiteral))) ||
      (is(at(-1), T.IntegerLiteral, T.RealLiteral) && touching(at(-1), at(0)) && /^e\d*$/i.test(at(0).image))) && {
      code: "real-form",
      message: "a real has digits on both sides of its point, and no exponent",
      help: "write it like '1.0', '0.5' or '2500.0'",
    },
  ({ at }) =>
    is(at(0), T.Dot) &&
    is(at(-1), T.Identifier) && {
      code: "field-without-index",
      message: "only an element of an array has fields",
      help: "write 'name[index].field'",
    },
  ({ at }) =>
    is(at(0), T.LeftBracket) &&
    is(at(-1), T.RightBracket) && {
      code: "one-dimension",
      message: "an array has one index",
      help: "compute it: 'a[row * width + column]'",
    },
  ({ at, expected }) =>
    expected === "':'" &&
    is(at(0), T.Comma) && {
      code: "shared-type",
      message: "each name needs a type of its own",
      help: "write 'a : integer, b : integer'",
    },
  ({ at, expected }) =>
    expected === "'is'" &&
    is(at(0), T.Assign, T.Colon) && {
      code: "missing-is",
      message: `a constant or a type is defined with 'is', not ${quote(at(0).image)}`,
      help: `write '${at(-1).image} is ...'`,
    },
  ({ at }) =>
    is(at(0), T.Assign) &&
    is(at(-1), tokens.ScalarTypeName) && {
      code: "initial-value",
      message: "a declaration cannot give a value",
      help: "variables start at zero; assign to this one after 'begin'",
    },
  ({ at, expected }) =>
    is(at(0), T.Colon) &&
    expected === tokens.AssigningOperator.LABEL && {
      code: "late-declaration",
      message: "a declaration cannot stand among statements",
      help: "move it before 'begin'",
      token: at(-1),
    },
  ({ at }) =>
    is(at(0), tokens.ScalarTypeName) &&
    is(at(1), T.Identifier) &&
    !is(at(-1), T.Colon, T.Identifier) && {
      code: "type-first",
      message: "the name comes before its type",
      help: `declare it as '${at(1).image} : ${at(0).image}', before 'begin'`,
    },
  ({ at, expected }) =>
    is(at(0), T.Equal) &&
    expected === tokens.AssigningOperator.LABEL && {
      code: "comparison-as-assignment",
      message: "'==' compares, and does not assign",
      help: "write '='",
    },
  ({ at, expected }) =>
    is(at(0), T.Semicolon) &&
    expected === EXPECTED_VALUE &&
    is(at(-1), T.Return) && {
      code: "bare-return",
      message: "'return' needs a value",
      help: "in a void function, write 'return void;'",
    },
  ({ at, opener }) => {
    const token = [opener, at(0)].find((each) => is(each, T.Identifier) && cureForForeignWord(each.image));
    // A variable may well be called `input`.
    if (token === undefined || (token === opener && token !== at(-1) && !is(at(-1), T.LeftParenthesis))) return false;
    const message = `CD25 has no ${quote(token.image)}`;
    return { code: "foreign-word", message, help: cureForForeignWord(token.image), token };
  },
];

/** The empty place just after a token, where something is missing. */
export function after(source: Source, token: Token): Span {
  const end = Number.isNaN(token.startOffset) ? 0 : endOf(token);
  return { source, start: end, end };
}

export function describe(token: Token): string {
  if (token.tokenType === EOF) return "the end of the file";
  return is(token, T.String) ? "a string" : quote(token.image);
}

/** Whether `else if` is written on one line somewhere between two tokens. */
export function hasElseIf(source: Source, first: Token, last: Token): boolean {
  return /\belse[ \t]+if\b/i.test(source.text.slice(first.startOffset, last.startOffset));
}

/** A cure for mistakes whose cause is told well enough by what was expected and found. */
function hintFor({ expected, opener, at }: Stumble, missing: boolean): string | undefined {
  const [before, found] = [at(-1), at(0)];
  if (expected === T.Identifier.LABEL) {
    if (is(before, T.Constants, T.Types, T.Arrays) && is(found, T.Types, T.Arrays, T.Func, T.Main))
      return `a section cannot be empty: remove ${quote(before.image)}`;
    return is(found, tokens.Keyword) && !missing ? "a keyword cannot be a name" : undefined;
  }
  if (expected === "'('" && is(before, T.If)) return "write 'if (condition)'";
  if (expected === "'('" && is(before, T.Repeat)) return "write 'repeat (i = 0)', or 'repeat ()' with nothing to set";
  if (
    (expected === "'('" && is(before, T.For)) ||
    (is(opener, T.LeftParenthesis) && expected === "'='" && is(found, tokens.RelationOperator))
  )
    return "write 'for (i = 0; i < n)', or 'for (; i < n)' with nothing to set";
  if (expected === "';'" && is(opener, T.In, T.Out) && is(found, T.Identifier, T.String))
    return "items are separated by commas";
  if (expected === EXPECTED_STATEMENT && is(found, T.Colon, T.Semicolon)) return "remove it";
  if (expected === EXPECTED_STATEMENT && is(found, T.Begin))
    return "remove it: only a function and 'main' have 'begin'";
  if (expected === "':'" && is(before, T.RightParenthesis))
    return "give the result's type, or ': void' if there is none";
  return undefined;
}

export function syntaxMistake(stumble: Stumble): Problem {
  const { source, expected, opener, at } = stumble;
  const found = at(0);
  for (const recognise of found.tokenType === EOF ? [] : RECOGNISERS) {
    const mistake = recognise(stumble);
    if (mistake === false) continue;
    const { token = found, ...problem } = mistake;
    return { ...problem, span: spanOf(source, token) };
  }
  // What is missing from the end of a line belongs to that line, not to the next.
  const missing = found.tokenType === EOF || (found !== opener && onNewLine(source, at(-1), found));
  const span = missing ? after(source, at(-1)) : spanOf(source, found);
  const word = [found, ...(opener === at(-1) ? [opener] : [])].findLast((token) => is(token, T.Identifier));
  const keyword = word && word.image.length > 2 ? closest(word.image, KEYWORDS) : undefined;
  const fits = keyword !== undefined && (word === opener || expected.includes(`'${keyword}'`));
  const help = fits ? `did you mean '${keyword}'?` : hintFor(stumble, missing);
  return { code: "unexpected-token", message: `expected ${expected}, but found ${describe(found)}`, span, help };
}
