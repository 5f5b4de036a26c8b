/** One expression, taken through the compiler and through the manual's two algorithms. */
import { check } from "../check/check.js";
import type { Item, NumberType, PolishProgram } from "../polish/items.js";
import { lower } from "../polish/lower.js";
import { andThen, type Diagnostic, type Outcome, rejected } from "../text/diagnostic.js";
import type { Source } from "../text/source.js";
import { didYouMean } from "../text/suggest.js";
import { quote } from "../text/wording.js";
import { type ConversionStep, convert } from "./convert.js";
import { programAround } from "./declare.js";
import { evaluate, type Evaluation } from "./evaluate.js";
import { inferTypes, unusedSubjects } from "./infer.js";
import { type Formula, nodesOf, readFormula } from "./read.js";
import type { Values } from "./values.js";

export interface Exploration {
  readonly formula: Formula;
  /** The program that was built around it, for a back end. */
  readonly program: PolishProgram;
  /** The compiler's Polish string, without its promotions, which the manual's has none of. */
  readonly items: readonly Item[];
  readonly conversion: readonly ConversionStep[];
  readonly evaluation: Evaluation;
}

/** Points into the user's own text. Notes would point at declarations that the user never wrote. */
export function inText(source: Source, diagnostic: Diagnostic): Diagnostic {
  return { ...diagnostic, span: diagnostic.span && { ...diagnostic.span, source }, notes: undefined };
}

function warnOfUnused(formula: Formula, values: Values): Diagnostic[] {
  const names = nodesOf(formula).flatMap((node) => ("name" in node ? node.name.text : []));
  return unusedSubjects(formula, values).map((subject) => ({
    severity: "warning",
    phase: "semantic",
    code: "unused-value",
    message: `${quote(subject)} is given a value, but is not in the expression`,
    help: didYouMean(subject, names),
  }));
}

function exploreFormula(source: Source, formula: Formula, values: Values, fallback: NumberType): Outcome<Exploration> {
  const typeOf = inferTypes(formula, values, fallback);
  const checked = check(programAround(formula, typeOf), false);
  const errors = checked.diagnostics.filter(({ severity }) => severity === "error");
  if (checked.value === undefined) return { diagnostics: errors.map((error) => inText(source, error)) };

  const fields = checked.value.globals[0]?.type.fields ?? [];
  if (checked.value.main.body.actions[0]?.kind === "copy" && fields.length > 1) {
    const message = "this copies several fields, and so is several assignments";
    return rejected("semantic", { code: "limit", message, span: formula.span, help: "name one field on each side" });
  }
  const program = lower(checked.value);
  // The program ends in `halt`, and an expression has been assigned to a variable.
  const own = formula.kind === "assign" ? program.main.items.slice(0, -1) : program.main.items.slice(1, -2);
  const items = own.filter(({ kind }) => kind !== "float");

  const relations = nodesOf(formula).filter((node) => node.kind === "relation");
  const booleans = new Set(relations.filter(({ left }) => typeOf(left) === "boolean").map(({ left }) => left.span.end));
  const conversion = convert(source, { comparesBooleans: (end) => booleans.has(end), onlyField: fields[0]?.name });
  const evaluation = evaluate(
    items.map((item) => ({ ...item, span: { ...item.span, source } })),
    values,
  );
  return { value: { formula, program, items, conversion, evaluation }, diagnostics: warnOfUnused(formula, values) };
}

/** `fallback` is the type of a number that nothing else settles. */
export function explore(
  source: Source,
  values: Values = new Map(),
  fallback: NumberType = "real",
): Outcome<Exploration> {
  return andThen(readFormula(source), (formula) => exploreFormula(source, formula, values, fallback));
}
