/**
 * CD25's input, and the contents of an SM25 module: numbers among any other text. A number is an optional `-`, then
 * digits with at most one `.`. A word starts with a letter and goes on through letters, digits, `.` and `-`.
 * Words and all other characters are skipped.
 */
import { type Console, END_OF_INPUT } from "./console.js";

export interface FoundNumber {
  /** As it was written. */
  readonly text: string;
  /** The offset just after it. */
  readonly end: number;
}

/** Gives the character code at an offset, or `END_OF_INPUT`. */
type Characters = (offset: number) => number;

const [LINE_FEED, RETURN, QUOTE, APOSTROPHE, MINUS, POINT, SLASH, BACKSLASH] = [10, 13, 34, 39, 45, 46, 47, 92];
const LARGEST = 2n ** 63n - 1n;

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isLetter = (code: number): boolean => (code | 32) >= 97 && (code | 32) <= 122;
const continuesWord = (code: number): boolean => isLetter(code) || isDigit(code) || code === POINT || code === MINUS;
const endsLine = (code: number): boolean => code === LINE_FEED || code === RETURN || code === END_OF_INPUT;

function takeNumber(codeAt: Characters, start: number): FoundNumber {
  let text = String.fromCharCode(codeAt(start));
  let pointed = text === ".";
  for (let end = start + 1; ; end++) {
    const code = codeAt(end);
    if (!isDigit(code) && (code !== POINT || pointed)) return { text, end };
    pointed ||= code === POINT;
    text += String.fromCharCode(code);
  }
}

/**
 * The first number at or after an offset. With `asCourse` it has three more habits of the course simulator: `/` hides
 * the rest of its line, quoted text is skipped, and a lone `.` is a zero.
 */
export function findNumber(codeAt: Characters, from: number, asCourse = false): FoundNumber | undefined {
  for (let at = from; codeAt(at) !== END_OF_INPUT; at++) {
    const code = codeAt(at);
    const body = code === MINUS ? at + 1 : at;
    if (isDigit(codeAt(body)) || (codeAt(body) === POINT && (asCourse || isDigit(codeAt(body + 1))))) {
      return takeNumber(codeAt, at);
    }
    if (isLetter(code)) {
      while (continuesWord(codeAt(at + 1))) at++;
    } else if (asCourse && code === SLASH) {
      while (!endsLine(codeAt(at + 1))) at++;
    } else if (asCourse && (code === QUOTE || code === APOSTROPHE)) {
      for (at++; codeAt(at) !== code && !endsLine(codeAt(at));) at += codeAt(at) === BACKSLASH ? 2 : 1;
    }
  }
  return undefined;
}

/** The text of the next number; nothing at the end of the input. It consumes nothing if it throws `InputPending`. */
export function readNumber(console: Console, asCourse = false): string | undefined {
  const found = findNumber((offset) => console.peekByte(offset), 0, asCourse);
  console.skip(found?.end ?? 0);
  return found?.text;
}

/** The double nearest to a number's text. */
export function realOf(text: string): number {
  return Number(text.endsWith(".") ? `${text}0` : text);
}

/** A number's text cut toward zero. Beyond 64 bits it is the nearest value that fits. */
export function integerOf(text: string): bigint {
  const digits = /^-?0*(\d{0,20})/.exec(text)?.[1] ?? "";
  return saturate(text.startsWith("-") ? -BigInt(digits) : BigInt(digits));
}

export function saturate(value: bigint): bigint {
  return value > LARGEST ? LARGEST : value < ~LARGEST ? ~LARGEST : value;
}
