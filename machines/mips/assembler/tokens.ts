/** Splits a line as MARS does: a comma is only another blank, and a number may carry its sign. */
import { reject } from "../../../compiler/text/report.js";
import { type Span, textOf } from "../../../compiler/text/source.js";
import { quoteOrName } from "../../../compiler/text/wording.js";
import type { Token as Word } from "../../kit/assembler/cursor.js";

export interface Token extends Word {
  /** A `name` may be a register or a macro's parameter. A `mark` is any one other character. */
  readonly kind: "name" | "number" | "string" | "mark";
  /** The blanks and commas before it. */
  readonly lead: string;
}

export interface Line {
  readonly tokens: readonly Token[];
  /** The blanks and comment after them. */
  readonly tail: string;
  /** The macro call that made it, if any. */
  readonly call?: Call | undefined;
}

export interface Call {
  readonly name: Token;
  /** The line of the call. */
  readonly line: Line;
  /** Where in the macro's body the new line came from. */
  readonly from?: Span | undefined;
}

const STRING = /"(?:[^"\\]+|\\.?)*"?/;
const NUMBER = /'(?:\\[0-7]{3}|\\.|[^\\])'|(?:\d+(?:\.\d*)?|\.\d+)[eE][+-]\d\w*|\.?\d[\w.]*/;
const NAME = /%[^\s,#:()+\-"']+|[\p{L}\p{Nd}_.$]+/u;
const TOKEN = new RegExp(
  `([\\s,\\u200b]*)(?:(${STRING.source})|(${NUMBER.source})|(${NAME.source})|([^#\\s,\\u200b]))`,
  "suy",
);

export function tokenize(span: Span): Line {
  const text = textOf(span);
  const tokens: Token[] = [];
  let at = (TOKEN.lastIndex = 0);
  for (let match; (match = TOKEN.exec(text)) !== null; at = TOKEN.lastIndex) {
    const [whole, lead = "", string, number, name] = match;
    tokens.push({
      kind: name !== undefined ? "name" : number !== undefined ? "number" : string !== undefined ? "string" : "mark",
      text: whole.slice(lead.length),
      lead,
      span: { source: span.source, start: span.start + at + lead.length, end: span.start + TOKEN.lastIndex },
    });
  }
  return { tokens, tail: text.slice(at) };
}

export function isSigned({ text }: Token): boolean {
  return text.startsWith("-") || text.startsWith("+");
}

/** From one token to a later one, unless a substitution has brought them from different places. */
export function spanOver(first: Token, last: Token): Span {
  const { source, start, end } = first.span;
  const together = last.span.source === source && last.span.start >= end;
  return together && !source.text.slice(end, last.span.start).includes("\n")
    ? { source, start, end: last.span.end }
    : first.span;
}

/** Joins each sign to a number that touches it. Done after substitution, so that `-SIZE` is a number. */
export function joinSigns(tokens: readonly Token[]): Token[] {
  const joined: Token[] = [];
  for (const token of tokens) {
    const sign = joined.at(-1);
    const signable = token.kind === "number" ? !isSigned(token) : token.text === "Infinity";
    if (sign?.kind === "mark" && isSigned(sign) && signable && token.lead === "") {
      const text = sign.text + token.text;
      joined[joined.length - 1] = { kind: "number", text, lead: sign.lead, span: spanOver(sign, token) };
    } else {
      joined.push(token);
    }
  }
  return joined;
}

export function showTokens(tokens: readonly Token[]): string {
  return tokens.map(({ lead, text }) => lead + text).join("");
}

/** Whether it is the directive `name`, in any case. */
export function isDirective(token: Token | undefined, name: string): boolean {
  return token?.text.length === name.length && token.text.toLowerCase() === name;
}

/** `what` completes "expected …". Without a token that was `found`, it points just past `previous`. */
export function expected(what: string, found: Token | undefined, previous: Token, help?: string): never {
  const curly = found !== undefined && /[“”‘’]/.test(found.text);
  return reject({
    code: "expected",
    message: `expected ${what}, found ${found === undefined ? "the end of the line" : quoteOrName(found.text)}`,
    span: found?.span ?? { ...previous.span, start: previous.span.end },
    help: curly ? "use straight quotes, not a word processor's curly ones" : found?.text === ";" ? COMMENTS : help,
  });
}

const COMMENTS = "a comment starts with #";
