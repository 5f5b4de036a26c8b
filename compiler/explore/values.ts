/** The values that a user gives to names: `W=1`, `a[2].x=0.5`, `f(1,2)=true`. */
import type { Literal } from "../polish/fold.js";
import type { Outcome } from "../text/diagnostic.js";
import { collect, reject } from "../text/report.js";
import { quote } from "../text/wording.js";

/** By the name, element or call as it is written, without blanks. */
export type Values = ReadonlyMap<string, Literal>;

const NAME = "[A-Za-z][A-Za-z0-9]*";
const SUBJECT = new RegExp(`^${NAME}(?:\\[\\d+\\]\\.${NAME}|\\([^()]*\\))?$`);
/** A blank, a semicolon, or a comma that is not between a call's parentheses. */
const SEPARATOR = /(?:[\s;,](?![^()]*\)))+/;

function literalOf(text: string): Literal | undefined {
  if (/^(?:true|false)$/i.test(text)) return { kind: "boolean", value: text.toLowerCase() === "true" };
  if (/^[-+]?\d{1,19}$/.test(text)) {
    const value = BigInt(text);
    return BigInt.asIntN(64, value) === value ? { kind: "integer", value } : undefined;
  }
  const real = /^[-+]?(?:\d+\.\d*|\.\d+|\d+(?=e))(?:e[-+]?\d+)?$/i.test(text) && Number.isFinite(Number(text));
  return real ? { kind: "real", value: Number(text) } : undefined;
}

function readValue(text: string): [string, Literal] {
  const [subject = "", value, ...more] = text.replace(/\s/g, "").split(/:?=/);
  if (value === undefined || more.length > 0 || !SUBJECT.test(subject)) {
    const help = "write 'W=1', 'a[2].x=0.5' or 'f(1,2)=true'";
    return reject({ code: "value-form", message: `${quote(text)} does not give a name a value`, help });
  }
  const message = `${quote(subject)} needs a 64-bit integer, a real, 'true' or 'false', but is given ${quote(value)}`;
  return [subject, literalOf(value) ?? reject({ code: "value-form", message })];
}

/** Each text may hold several. Of two values for one name, the later stands. */
export function readValues(texts: readonly string[]): Outcome<Values> {
  const entries = texts.flatMap((text) => text.replace(/\s*(:?=)\s*/g, "$1").split(SEPARATOR));
  return collect("syntax", () => new Map(entries.filter((entry) => entry !== "").map(readValue)));
}
