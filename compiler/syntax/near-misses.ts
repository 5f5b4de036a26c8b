/**
 * Slips in the words that give a program its outline, and in operators of two characters. Left to the parser, one of
 * these would put it out of step and hide every later mistake. Each pattern is one that no correct program has.
 */
import type { Problem } from "../text/diagnostic.js";
import type { Source } from "../text/source.js";
import { closest } from "../text/suggest.js";
import { quote } from "../text/wording.js";
import { cureForForeignWord } from "./foreign-words.js";
import { onNewLine, spanOf } from "./lexer.js";
import {
  AssigningOperator,
  BY_SPELLING,
  is,
  retyped,
  ScalarTypeName,
  T,
  type Token,
  touching,
  Truth,
} from "./tokens.js";

interface Place {
  readonly source: Source;
  /** `at(0)` is the token at hand, `at(-1)` the one before it. */
  readonly at: (offset: number) => Token | undefined;
  readonly token: Token;
  readonly isDeclared: (name: string) => boolean;
}

/** `length` tokens are a mistake. The parser is given `meant` in their place. */
interface Mend extends Omit<Problem, "span"> {
  readonly length: number;
  readonly meant?: string;
}

const OUTLINE = ["constants", "types", "arrays", "func", "main", "begin", "end", "else", "repeat", "until"];
const SYNONYMS = new Map([
  ...["endif", "endfor", "endwhile", "fi", "done"].map((word) => [word, "end"] as const),
  ...["def", "function", "fn", "procedure"].map((word) => [word, "func"] as const),
  ["arraydef", "arrays"],
]);
const OPERATORS = new Map([
  ["=>", ">="],
  ["=<", "<="],
  ["===", "=="],
  ["!==", "!="],
]);

const LITERALS = [T.IntegerLiteral, T.RealLiteral, Truth];
/** A name after one of these starts a statement or a declaration, and so has one of `AFTER_NAME` next. */
const BEFORE_NAME = [
  T.Semicolon,
  T.End,
  T.Begin,
  T.RightParenthesis,
  T.Identifier,
  T.Void,
  ScalarTypeName,
  ...LITERALS,
];
const AFTER_NAME = [AssigningOperator, T.LeftParenthesis, T.LeftBracket, T.Colon, T.Is];

function startsLine({ source, at }: Place, offset: number): boolean {
  return onNewLine(source, at(offset - 1), at(offset));
}

function operator({ at, token }: Place): Mend | undefined {
  if (!is(token, T.Assign, T.Equal, T.NotEqual, T.Percent, T.Caret) || !touching(token, at(1))) return undefined;
  const written = token.image + (at(1)?.image ?? "");
  const mistake = { code: "foreign-operator", message: `CD25 has no '${written}'`, length: 2 };
  if (/^[%^]=$/.test(written)) return { ...mistake, help: `write 'x = x ${token.image} y'`, meant: "=" };
  const meant = OPERATORS.get(written);
  return meant === undefined ? undefined : { ...mistake, help: `write '${meant}'`, meant };
}

function outlineWordMeant({ at, token, isDeclared }: Place): string | undefined {
  if (is(token, T.Array)) return is(at(2), T.Colon) ? "arrays" : undefined;
  if (is(token, T.Const)) return is(at(2), T.Is) ? "constants" : undefined;
  if (!is(token, T.Identifier) || is(at(1), ...AFTER_NAME) || isDeclared(token.image)) return undefined;
  return SYNONYMS.get(token.image.toLowerCase()) ?? closest(token.image, OUTLINE);
}

/** `type`, `untill`, `endif`. */
function misspeltOutline(place: Place): Mend | undefined {
  const { at, token } = place;
  const meant = is(at(-1), ...BEFORE_NAME) && startsLine(place, 0) ? outlineWordMeant(place) : undefined;
  if (meant === undefined) return undefined;
  const cure = cureForForeignWord(token.image);
  const message = cure ? `CD25 has no ${quote(token.image)}` : `${quote(token.image)} cannot start this line`;
  return {
    code: cure ? "foreign-word" : "misspelt-keyword",
    message,
    help: cure ?? `did you mean '${meant}'?`,
    length: 1,
    meant,
  };
}

/** `end if`, `end func;`, `end square`. */
function labelledEnd(place: Place): Mend | undefined {
  const { at, token } = place;
  if (!is(at(-1), T.End) || !is(token, T.If, T.For, T.Func, T.Identifier) || startsLine(place, 0)) return undefined;
  const length = is(at(1), T.Semicolon) ? 2 : 1;
  const goesOn = is(token, T.Func) ? is(at(1), T.Identifier) : is(at(1), ...AFTER_NAME);
  if (goesOn || at(length) === undefined || !startsLine(place, length)) return undefined;
  return {
    code: "labelled-end",
    message: "'end' does not say what it closes",
    help: `remove ${quote(token.image)}`,
    length,
  };
}

/** `main()`, `types:`, `else:`. */
function punctuatedKeyword(place: Place): Mend | undefined {
  const { at, token } = place;
  if (!is(at(-1), T.Constants, T.Types, T.Arrays, T.Main, T.Begin, T.Else)) return undefined;
  const length = is(token, T.LeftParenthesis) && is(at(1), T.RightParenthesis) ? 2 : is(token, T.Colon) ? 1 : 0;
  if (length === 0 || !startsLine(place, length) || is(at(-2), T.Func) || is(at(2), T.Semicolon)) return undefined;
  const message = `no '${length === 2 ? "()" : ":"}' follows ${quote(at(-1)?.image ?? "")}`;
  return { code: "unexpected-token", message, help: "remove it", length };
}

/** `elif (...)`. Without it, its statements join the branch before. */
function elseIf({ at, token, isDeclared }: Place): Mend | undefined {
  if (!/^(?:elif|elsif|elseif)$/i.test(token.image) || !is(at(1), T.LeftParenthesis) || isDeclared(token.image))
    return undefined;
  let length = 2;
  for (let depth = 1; depth > 0; length++) {
    if (at(length) === undefined || is(at(length), T.Semicolon) || at(length)?.image === token.image) return undefined;
    depth += is(at(length), T.LeftParenthesis) ? 1 : is(at(length), T.RightParenthesis) ? -1 : 0;
  }
  if (is(at(length), T.Semicolon)) return undefined;
  return {
    code: "foreign-word",
    message: `CD25 has no ${quote(token.image)}`,
    help: cureForForeignWord(token.image),
    length,
  };
}

function declaredNames(tokens: readonly Token[]): Set<string> {
  const declares = (_: Token, index: number): boolean =>
    is(tokens[index - 1], T.Func) || is(tokens[index + 1], T.Colon, T.Is);
  return new Set(tokens.filter(declares).map(({ image }) => image));
}

export function mendNearMisses(source: Source, tokens: readonly Token[], report: (problem: Problem) => void): Token[] {
  const mended: Token[] = [];
  let declared: Set<string> | undefined;
  let index = 0;
  const isDeclared = (name: string): boolean => (declared ??= declaredNames(tokens)).has(name);
  const at = (offset: number): Token | undefined => tokens[index + offset];
  for (let token = at(0); token !== undefined; token = at(0)) {
    const place = { source, at, token, isDeclared };
    const mend =
      operator(place) ?? misspeltOutline(place) ?? labelledEnd(place) ?? punctuatedKeyword(place) ?? elseIf(place);
    if (mend === undefined) {
      mended.push(token);
      index++;
      continue;
    }
    const { length, meant, ...problem } = mend;
    report({ ...problem, span: spanOf(source, token, at(length - 1)) });
    const type = BY_SPELLING.get(meant ?? "");
    // A keyword keeps its text as written, so that its span is right. An operator is known by its text.
    if (type !== undefined) mended.push(retyped(token, type, length === 1 ? token.image : meant));
    index += length;
  }
  return mended;
}
