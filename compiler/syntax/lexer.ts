/** Text to tokens, exactly as the course divides it. Mistakes become `TUNDF` tokens, which `screen` explains. */
import { createToken, Lexer } from "chevrotain";
import { giveUp } from "../text/report.js";
import { checkSize } from "../text/size.js";
import type { Source, Span } from "../text/source.js";
import { BY_SPELLING, endOf, retyped, T, type Token } from "./tokens.js";

export interface Scanned {
  readonly source: Source;
  readonly tokens: readonly Token[];
  readonly comments: readonly Token[];
}

const LARGEST_INTEGER = String(2n ** 63n - 1n);

const Space = createToken({ name: "Space", pattern: /\s+/, group: Lexer.SKIPPED });
const Comment = createToken({
  name: "Comment",
  pattern: /\/--[^\n]*|\/\*\*[^]*?(?:\*\*\/|(?![^]))/,
  group: "comments",
});
const Punctuation = createToken({ name: "Punctuation", pattern: /<<|>>|[<>!=+\-*/]=|[,[\]()=+\-*/%^<>:;.]/ });
/** Keywords and symbols are looked up afterwards, so that there are few patterns to prepare at start-up. */
const LEXEMES = [T.Identifier, Comment, Punctuation, T.RealLiteral, T.IntegerLiteral, T.String, T.Undefined];
const ANY_LEXEME = new RegExp(LEXEMES.map(({ PATTERN }) => (PATTERN as RegExp).source).join("|"));

/** Chevrotain's checks of a lexer or a grammar cost more than compiling a program, so only a test asks for them. */
export function createLexer(validate = false): Lexer {
  return new Lexer([Space, ...LEXEMES], {
    positionTracking: "onlyOffset",
    safeMode: true,
    skipValidations: !validate,
  });
}

function isOutOfRange({ tokenType, image }: Token): boolean {
  if (tokenType === T.RealLiteral) return !Number.isFinite(Number(image));
  if (tokenType !== T.IntegerLiteral || image.length < LARGEST_INTEGER.length) return false;
  const digits = image.replace(/^0+/, "").padStart(LARGEST_INTEGER.length, "0");
  return digits.length > LARGEST_INTEGER.length || digits > LARGEST_INTEGER;
}

function classify(token: Token): Token {
  if (isOutOfRange(token)) return retyped(token, T.Undefined);
  const spelt = token.tokenType === T.Identifier || token.tokenType === Punctuation;
  const type = spelt ? BY_SPELLING.get(token.image.toLowerCase()) : undefined;
  return type === undefined ? token : Object.assign(token, { tokenType: type, tokenTypeIdx: type.tokenTypeIdx });
}

let lexer: Lexer | undefined;

/** Call it within `collect`: it gives up on a program that is too long. */
export function scan(source: Source): Scanned {
  const excess = checkSize(source, ANY_LEXEME);
  if (excess !== undefined) giveUp(excess);
  const { tokens, groups } = (lexer ??= createLexer()).tokenize(source.text);
  return { source, tokens: tokens.map(classify), comments: groups.comments ?? [] };
}

export function spanOf(source: Source, first: Token, last = first): Span {
  return { source, start: first.startOffset, end: endOf(last) };
}

/** Whether a line ends between two tokens. */
export function onNewLine({ text }: Source, before: Token | undefined, token: Token | undefined): boolean {
  return before === undefined || token === undefined || text.slice(endOf(before), token.startOffset).includes("\n");
}
