/** Names and what they mean. */
import type { Literal } from "../polish/fold.js";
import type { ArrayType, Field, Routine, Variable } from "../polish/items.js";
import { cureForForeignWord } from "../syntax/foreign-words.js";
import type { Name } from "../syntax/tree.js";
import type { Note, Problem } from "../text/diagnostic.js";
import type { Report } from "../text/report.js";
import type { Span } from "../text/source.js";
import { didYouMean } from "../text/suggest.js";
import { quote } from "../text/wording.js";

export type Meaning = { readonly span: Span } & (
  | { readonly kind: "constant"; readonly literal: Literal }
  | { readonly kind: "structure"; readonly fields: readonly Field[] }
  | { readonly kind: "arrayType"; readonly type: ArrayType }
  | { readonly kind: "variable"; readonly variable: Variable; readonly constant: boolean; used: boolean }
  | { readonly kind: "function"; readonly routine: Routine; readonly scope: Scope }
  /** Its declaration had a mistake, so nothing more is said about its uses. */
  | { readonly kind: "unknown" }
);

/** What every scope of one program shares. */
export interface Checking {
  readonly report: Report;
  readonly skippedNames: ReadonlySet<string>;
  /** Names that exist but are out of sight, and why. */
  readonly elsewhere: ReadonlyMap<string, Note>;
  readonly scopes: Scope[];
  /** Fields so far of the whole arrays and elements that are copied, read or printed. */
  spelledFields: number;
}

export interface Scope {
  readonly checking: Checking;
  readonly parent: Scope | undefined;
  /** Absent in the global scope. */
  readonly routine: Routine | undefined;
  readonly names: Map<string, Meaning>;
}

export function openScope(checking: Checking, parent?: Scope, routine?: Routine): Scope {
  const scope = { checking, parent, routine, names: new Map<string, Meaning>() };
  checking.scopes.push(scope);
  return scope;
}

/** Reports an error. Its result stands for whatever could not be checked, about which no more is then said. */
export function complain(scope: Scope, problem: Problem): undefined {
  scope.checking.report.error(problem);
  return undefined;
}

export function declare(scope: Scope, { text, span }: Name, meaning: Meaning): void {
  const earlier = scope.names.get(text);
  if (earlier === undefined) return void scope.names.set(text, meaning);
  const notes = [{ span: earlier.span, message: "first declared here" }];
  complain(scope, {
    code: "redeclared",
    message: `${quote(text)} is already declared`,
    span,
    notes,
    help: "rename one of them",
  });
  scope.names.set(text, { kind: "unknown", span: earlier.span });
}

export function find(scope: Scope | undefined, text: string): Meaning | undefined {
  return scope && (scope.names.get(text) ?? find(scope.parent, text));
}

function* visibleNames(scope: Scope | undefined): Generator<string> {
  for (let each = scope; each !== undefined; each = each.parent) yield* each.names.keys();
}

/** An undeclared name is reported at its first use in each function. */
export function resolve(scope: Scope, { text, span }: Name): Exclude<Meaning, { kind: "unknown" }> | undefined {
  const meaning = find(scope, text);
  if (meaning !== undefined) return meaning.kind === "unknown" ? undefined : meaning;
  if (scope.checking.skippedNames.has(text)) return undefined;
  const note = scope.checking.elsewhere.get(text);
  const help = note ? undefined : (cureForForeignWord(text) ?? didYouMean(text, visibleNames(scope)));
  if (scope.routine !== undefined) scope.names.set(text, { kind: "unknown", span });
  const message = `${quote(text)} is not declared${note === undefined ? "" : " here"}`;
  return complain(scope, { code: "undeclared", message, span, help, notes: note && [note] });
}

const NOUNS = {
  constant: "a constant",
  structure: "a structure type",
  arrayType: "an array type",
  function: "a function",
};

/** For a name that is declared, but as the wrong kind of thing. */
export function misused(
  scope: Scope,
  name: Name,
  meaning: Exclude<Meaning, { kind: "unknown" }>,
  wanted: string,
  help?: string,
): undefined {
  const noun =
    meaning.kind !== "variable"
      ? NOUNS[meaning.kind]
      : typeof meaning.variable.type === "string"
        ? `${article(meaning.variable.type)} variable`
        : "an array";
  const notes = [{ span: meaning.span, message: "declared here" }];
  const message = `${quote(name.text)} is ${noun}, not ${wanted}`;
  return complain(scope, { code: "wrong-kind", message, span: name.span, notes, help });
}

export function article(word: string): string {
  return `${/^[aeiou]/.test(word) ? "an" : "a"} ${word}`;
}
