/** Questions with one short answer, from lessons and from drills. */
import { quote } from "../../compiler/text/wording.js";
import type { Block } from "./markdown.js";

export interface Question {
  readonly prompt: readonly Block[];
  readonly answer: string;
  /** Other ways to say it, such as a register's other name. */
  readonly alternatives?: readonly string[];
  /** How the answer is reached. */
  readonly working: readonly Block[];
  /** What each symbol of the answer stands for, if they have names. */
  readonly parts?: readonly string[];
}

/** Blanks, commas and brackets only separate, and a register may be given without its `$`. */
function symbolsOf(text: string): string[] {
  const plain = text
    .normalize("NFKC")
    .replace(/[−–]/g, "-")
    .replace(/[`()$]|\.\s*$/g, " ");
  return plain.match(/^\s*-\d+\s*$/) ?? plain.match(/\w+(?:\.\d+)?|[^\s,]/gu) ?? [];
}

/** Letter case does not count, nor does the way in which a number is written. */
function isSame(given: string, expected: string): boolean {
  if (given.toLowerCase() === expected.toLowerCase() || Number(given) === Number(expected)) return true;
  return expected.startsWith("0x") && Number(`0x${given}`) === Number(expected);
}

function differenceFrom(answer: string, reply: string, parts?: readonly string[]): string | undefined {
  const expected = symbolsOf(answer);
  let given = symbolsOf(reply);
  // Where every symbol is one character, `ab+` is as clear as `a b +`.
  if (expected.length > 1 && expected.every(({ length }) => length === 1)) {
    given = given.flatMap((symbol) => symbol.match(/./gu) ?? []);
  }
  const wrong = given.findIndex((symbol, index) => index >= expected.length || !isSame(symbol, expected[index] ?? ""));
  if (wrong === -1 && given.length === expected.length) return undefined;
  if (expected.length === 1 || given.length === 0) return `It is not ${quote(reply.trim())}.`;
  if (wrong === -1) return "That is right so far, but it stops too soon.";
  const found = quote(given[wrong] ?? "");
  if (wrong >= expected.length) return `That was complete before ${found}.`;
  if (parts !== undefined) return `${parts[wrong] ?? ""} is not ${found}.`;
  if (wrong === 0) return `It does not start with ${found}.`;
  return `${quote(given.slice(0, wrong).join(" "))} is right, but ${found} does not come next.`;
}

/** Says how a reply differs from the answer, without giving the answer away. Nothing if it is right. */
export function findMistake({ answer, alternatives = [], parts }: Question, reply: string): string | undefined {
  if (alternatives.some((other) => differenceFrom(other, reply) === undefined)) return undefined;
  return differenceFrom(answer, reply, parts);
}
