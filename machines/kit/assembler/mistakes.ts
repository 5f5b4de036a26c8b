/** The mistakes that every assembly language allows, worded once. */
import { reject } from "../../../compiler/text/report.js";
import type { Span } from "../../../compiler/text/source.js";
import { didYouMean } from "../../../compiler/text/suggest.js";
import { quote } from "../../../compiler/text/wording.js";
import type { Token } from "./cursor.js";

export function rejectUnknown(
  what: "instruction" | "directive" | "register" | "condition",
  { text, span }: Token,
  known: Iterable<string>,
): never {
  return reject({
    code: `unknown-${what}`,
    message: `unknown ${what} ${quote(text)}`,
    span,
    help: didYouMean(text, known),
  });
}

/** `what` is the subject of the message, such as "a shift count". Returns the value. */
export function checkRange<Whole extends number | bigint>(
  value: Whole,
  [lowest, highest]: readonly [Whole, Whole],
  what: string,
  span: Span,
  help?: string,
): Whole {
  if (value >= lowest && value <= highest) return value;
  const message = `${what} must be from ${lowest} to ${highest}, but this is ${value}`;
  return reject({ code: "out-of-range", message, span, help });
}
