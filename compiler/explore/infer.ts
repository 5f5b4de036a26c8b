/**
 * Finds a type for each name from the way that it is used. Nothing is reported here: where two uses disagree the
 * first stands, and the checker then explains the other.
 */
import type { NumberType, ScalarType } from "../polish/items.js";
import type { Call, Expression, VariableUse } from "../syntax/tree.js";
import { type Formula, nodesOf, partsOf } from "./read.js";
import type { Values } from "./values.js";

export type TypeOf = (expression: Expression) => ScalarType;

/** What has one type: a variable `x`, a function's result `f()`, or a field `.x`, which all arrays share. */
function holderOf(use: VariableUse | Call): string {
  if (use.kind === "call") return `${use.name.text}()`;
  return use.index === undefined ? use.name.text : `.${use.field?.text ?? ""}`;
}

function holderOfSubject(subject: string): string {
  return subject.replace(/\(.*/, "()").replace(/.*\]/, "");
}

function isLogic(expression: Formula): boolean {
  return expression.kind === "chain" && /^[a-z]/.test(expression.links[0]?.operator ?? "");
}

/** The subjects of `values` that the formula never mentions. */
export function unusedSubjects(formula: Formula, values: Values): string[] {
  const uses = nodesOf(formula).filter((node) => node.kind === "variable" || node.kind === "call");
  const used = new Set(uses.map((use) => `${use.name.text} ${holderOf(use)}`));
  return [...values.keys()].filter(
    (subject) => !used.has(`${subject.replace(/\W.*/, "")} ${holderOfSubject(subject)}`),
  );
}

/** `fallback` is for a number that could be of either type. */
export function inferTypes(formula: Formula, values: Values, fallback: NumberType): TypeOf {
  const types = new Map<string, ScalarType>();
  for (const [subject, { kind }] of values) {
    const holder = holderOfSubject(subject);
    if (types.get(holder) !== "real") types.set(holder, kind);
  }

  function typeOf(expression: Expression): ScalarType {
    switch (expression.kind) {
      case "variable":
      case "call":
        return types.get(holderOf(expression)) ?? fallback;
      case "group":
        return typeOf(expression.inner);
      case "chain":
        if (isLogic(expression)) return "boolean";
        return partsOf(expression).some((part) => typeOf(part) === "real") ? "real" : "integer";
      case "relation":
        return "boolean";
      case "broken":
        return fallback;
      default:
        return expression.kind;
    }
  }

  function require(type: ScalarType, expression: Expression): void {
    if (expression.kind === "variable" || expression.kind === "call") {
      if (!types.has(holderOf(expression))) types.set(holderOf(expression), type);
    } else if (expression.kind === "group" || (expression.kind === "chain" && type === "integer")) {
      if (!isLogic(expression)) for (const part of partsOf(expression)) require(type, part);
    }
  }

  /** What an operator or an index asks of its operands. */
  function constrain(node: Formula): void {
    const parts = partsOf(node);
    const all = (type: ScalarType, operands = parts): void => operands.forEach((operand) => require(type, operand));
    if (node.kind === "variable") return all("integer");
    if (isLogic(node)) return all("boolean");
    if (node.kind === "chain") {
      if (node.links[0]?.operator === "^") return all("integer", parts.slice(1));
      // The left operand of a `%` is everything before it.
      const remainder = node.links.findLastIndex(({ operator }) => operator === "%");
      if (remainder >= 0) all("integer", parts.slice(0, remainder + 2));
    } else if (node.kind === "assign" && types.get(holderOf(node.target)) === "integer") {
      all("integer");
    } else if ((node.kind === "relation" || node.kind === "assign") && ["==", "!=", "="].includes(node.operator)) {
      if (parts.some((part) => typeOf(part) === "boolean")) all("boolean");
    }
  }

  // One name's type may settle another's, as in `p == q and q`.
  const nodes = nodesOf(formula);
  for (let known = -1; known < types.size;) {
    known = types.size;
    nodes.forEach(constrain);
  }
  if (formula.kind === "assign") {
    const type = typeOf(formula.value);
    require(formula.operator === "=" || type === "real" ? type : fallback, formula.target);
  }
  return typeOf;
}
