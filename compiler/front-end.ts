/** CD25 text to Polish string: parse, check, lower. */
import { check } from "./check/check.js";
import type { CheckedProgram } from "./check/checked.js";
import type { PolishProgram } from "./polish/items.js";
import { lower } from "./polish/lower.js";
import { parse, type ParseSettings } from "./syntax/parse.js";
import { hasErrors, inSourceOrder, type Outcome } from "./text/diagnostic.js";
import type { Source } from "./text/source.js";

/** What could be parsed is checked even after syntax errors, so that one run shows every mistake. */
export function analyse(source: Source, settings: ParseSettings = {}): Outcome<CheckedProgram> {
  const { tree, diagnostics } = parse(source, settings);
  if (tree === undefined) return { diagnostics };
  const sound = !hasErrors(diagnostics);
  const checked = check(tree, sound);
  return {
    value: sound ? checked.value : undefined,
    diagnostics: inSourceOrder([...diagnostics, ...checked.diagnostics]),
  };
}

export function frontEnd(source: Source, settings: ParseSettings = {}): Outcome<PolishProgram> {
  const { value, diagnostics } = analyse(source, settings);
  return { value: value && lower(value), diagnostics };
}
