/** What a name can stand for. All names share one scope. */
import { reject } from "../../../compiler/text/report.js";
import { didYouMean } from "../../../compiler/text/suggest.js";
import { quote } from "../../../compiler/text/wording.js";
import type { Token } from "../../kit/assembler/cursor.js";
import type { Symbols } from "../../kit/assembler/symbols.js";
import { INTRINSIC_NAMES } from "../mcp/layout.js";
import type { Couple } from "../words.js";
import type { Draft } from "./drafts.js";
import type { Value } from "./values.js";

export const NAME = /[A-Za-z_]\w*/y;

export type Meaning =
  | { readonly kind: "value"; readonly value: Value }
  /** An area's name, unlike an equate, may be used before it is defined. */
  | { readonly kind: "couple"; readonly couple: Couple; readonly isArea?: boolean }
  /** `offset` counts syllables from the start of the segment. */
  | { readonly kind: "label"; readonly segment: Draft; readonly offset: number; readonly level: number };

export type Names = Symbols<Meaning>;

const INTRINSICS = new Map<string, Meaning>(
  Array.from(INTRINSIC_NAMES, ([delta, name]) => [name, { kind: "couple", couple: { level: 0, delta } }]),
);

/** The intrinsics after these serve compiled code. A program may use their names for things of its own. */
const RESERVED = [...INTRINSICS.keys()].slice(0, [...INTRINSICS.keys()].indexOf("BLOCKEXIT"));

export function define(names: Names, { text, span }: Token, meaning: Meaning): void {
  if (RESERVED.includes(text)) {
    reject({
      code: "duplicate-symbol",
      message: `${quote(text)} is the name of an intrinsic`,
      span,
      help: "choose another",
    });
  }
  names.define(text, span, meaning);
}

export function meaningOf(names: Names, { text, span }: Token, help?: string): Meaning {
  const meaning = names.has(text) ? names.valueOf(text, span) : INTRINSICS.get(text);
  if (meaning !== undefined) return meaning;
  const suggestion = didYouMean(text, [...INTRINSICS.keys(), ...names.names()]);
  return reject({ code: "undefined-symbol", message: `${quote(text)} is not defined`, span, help: suggestion ?? help });
}

const CURES: Readonly<Record<string, string>> = {
  "couple label": "declare the procedure with MPCW, and name the couple where its PCW lies",
  "label couple": "start the code with .proc, or give it a label",
  "value label": "half(label) gives a label's half-word number",
  "value couple": "VALC fetches what lies at a couple",
};

export function lookUp<Kind extends Meaning["kind"]>(
  names: Names,
  name: Token,
  kind: Kind,
): Extract<Meaning, { kind: Kind }> {
  const meaning = meaningOf(names, name, kind === "value" ? "a .equ must come before its first use" : undefined);
  if (meaning.kind === kind) return meaning as Extract<Meaning, { kind: Kind }>;
  const message = `expected a ${kind}, but ${quote(name.text)} is a ${meaning.kind}`;
  return reject({ code: "wrong-kind", message, span: name.span, help: CURES[`${kind} ${meaning.kind}`] });
}
