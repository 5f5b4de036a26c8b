/** Checks expressions. A result of nothing means that an error has been reported. */
import type { Literal } from "../polish/fold.js";
import { isArray, type Scalar, type Variable } from "../polish/items.js";
import type { Call, Expression, VariableUse } from "../syntax/tree.js";
import { joinSpans, type Span } from "../text/source.js";
import { didYouMean } from "../text/suggest.js";
import { count, quote, series } from "../text/wording.js";
import type { Aggregate, CheckedCall, Place, Step, Value } from "./checked.js";
import { checkRelation, checkStep, convert, resultType, type Typed } from "./operators.js";
import { article, complain, find, misused, resolve, type Scope } from "./scope.js";

function literalValue(literal: Literal, span: Span): Value {
  return { kind: "literal", type: literal.kind, literal, span };
}

export function describe(operand: Value | Aggregate): string {
  if (operand.kind !== "aggregate") return article(operand.type);
  return `${operand.index === undefined ? "a whole array" : "a whole element"} of type ${quote(operand.variable.type.name)}`;
}

/** The declaration of the array, if it is a `const` parameter. */
export function constDeclaration(scope: Scope, variable: Variable): Span | undefined {
  const meaning = find(scope, variable.name);
  return meaning?.kind === "variable" && meaning.constant ? meaning.span : undefined;
}

export function checkPlace(scope: Scope, use: VariableUse): Place | undefined {
  const { name, field, span } = use;
  const meaning = resolve(scope, name);
  const index = use.index && checkValue(scope, use.index);
  if (meaning === undefined) return undefined;
  if (meaning.kind !== "variable") {
    const help = meaning.kind === "function" ? `to call it, write '${name.text}(...)'` : undefined;
    return misused(scope, name, meaning, use.index === undefined ? "a variable" : "an array", help);
  }
  const { variable } = meaning;
  meaning.used = true;
  if (variable.owner !== undefined && variable.owner !== scope.routine) variable.captured = true;
  if (!isArray(variable)) {
    if (use.index !== undefined) return misused(scope, name, meaning, "an array");
    return { kind: "scalar", type: (variable as Scalar).type, variable: variable as Scalar, span };
  }
  if (use.index === undefined) return { kind: "aggregate", variable, index: undefined, span };

  const subscript = index && convert(scope, index, "integer", "an index");
  if (field === undefined) return subscript && { kind: "aggregate", variable, index: subscript, span };
  const found = variable.type.fields.find((each) => each.name === field.text);
  if (found !== undefined)
    return subscript && { kind: "field", type: found.type, variable, index: subscript, field: found, span };
  if (scope.checking.skippedNames.has(field.text)) return undefined;
  const names = variable.type.fields.map((each) => each.name);
  return complain(scope, {
    code: "no-such-field",
    message: `the elements of ${quote(name.text)} have no field ${quote(field.text)}`,
    span: field.span,
    help: didYouMean(field.text, names) ?? `they have ${series(names.slice(0, 12).map(quote), "and")}`,
  });
}

function checkArgument(
  scope: Scope,
  given: Value | Aggregate,
  parameter: Variable,
  callee: Scope,
): Value | Aggregate | undefined {
  const { name, type, span: declared } = parameter;
  const subject = `the parameter ${quote(name)}`;
  const notes = [{ span: declared, message: "declared here" }];
  const { span } = given;
  if (typeof type === "string" && given.kind !== "aggregate") {
    if (type === "real" && given.type === "integer") {
      const message = `${subject} is a real, so this integer is promoted`;
      const help = "the specification asks for matching types here: pass a real, such as '2.0' or 'n * 1.0'";
      scope.checking.report.warn({ code: "promoted-argument", message, span, help });
    }
    return convert(scope, given, type, subject, declared);
  }
  if (given.kind !== "aggregate" || given.index !== undefined || given.variable.type !== type) {
    const wanted = typeof type === "string" ? article(type) : `an array of type ${quote(type.name)}`;
    const element = given.kind === "aggregate" && given.index !== undefined;
    const help = element ? "an element cannot be an argument: pass one field, or the array and an index" : undefined;
    return complain(scope, {
      code: "type-mismatch",
      message: `${subject} is ${wanted}, but this is ${describe(given)}`,
      span,
      notes,
      help,
    });
  }
  if (constDeclaration(scope, given.variable) === undefined || constDeclaration(callee, parameter) !== undefined)
    return given;
  const message = `${quote(given.variable.name)} is const, so it can be passed on only as const`;
  return complain(scope, { code: "const-passed", message, span, notes, help: `declare ${quote(name)} const too` });
}

export function checkCall(scope: Scope, call: Call): CheckedCall | undefined {
  const meaning = resolve(scope, call.name);
  const given = call.arguments.map((argument) => checkOperand(scope, argument));
  if (meaning === undefined) return undefined;
  if (meaning.kind !== "function") {
    const indexed = meaning.kind === "variable" && isArray(meaning.variable);
    return misused(scope, call.name, meaning, "a function", indexed ? "an index goes in square brackets" : undefined);
  }
  const { routine } = meaning;
  if (given.length !== routine.parameters.length) {
    const message = `${quote(routine.name)} takes ${count(routine.parameters.length, "argument")}, but is given ${given.length}`;
    const notes = [{ span: routine.span, message: "declared here" }];
    return complain(scope, { code: "argument-count", message, span: call.span, notes });
  }
  const checked = routine.parameters.map(
    (parameter, at) => given[at] && checkArgument(scope, given[at], parameter, meaning.scope),
  );
  return checked.every((each) => each !== undefined) ? { routine, arguments: checked, span: call.span } : undefined;
}

function checkCallValue(scope: Scope, call: Call): Value | undefined {
  const checked = checkCall(scope, call);
  if (checked === undefined) return undefined;
  const { result, name, span } = checked.routine;
  if (result !== "void") return { kind: "call", type: result, ...checked };
  const notes = [{ span, message: "declared void here" }];
  const message = `${quote(name)} has no result to use`;
  return complain(scope, {
    code: "void-as-value",
    message,
    span: call.span,
    notes,
    help: "call it as a statement of its own",
  });
}

function checkChain(scope: Scope, chain: Extract<Expression, { kind: "chain" }>): Value | undefined {
  const first = checkValue(scope, chain.first);
  const steps: Step[] = [];
  let soFar: Typed | undefined = first;
  for (const link of chain.links) {
    const operand = checkValue(scope, link.operand);
    const step: Step | undefined = soFar && operand && checkStep(scope, soFar, link.operator, operand);
    soFar = step && { type: resultType(step.operation), span: joinSpans(chain.span, link.operand.span) };
    if (step !== undefined) steps.push(step);
  }
  return first && soFar && { kind: "chain", type: soFar.type, first, steps, span: chain.span };
}

/** An expression that may also be a whole array or element. */
export function checkOperand(scope: Scope, expression: Expression): Value | Aggregate | undefined {
  const { span } = expression;
  switch (expression.kind) {
    case "integer":
    case "real":
    case "boolean":
      return literalValue({ kind: expression.kind, value: expression.value } as Literal, span);
    case "group": {
      const inner = checkOperand(scope, expression.inner);
      return inner && { ...inner, span };
    }
    case "variable": {
      const meaning = find(scope, expression.name.text);
      const constant = meaning?.kind === "constant" && expression.index === undefined;
      return constant ? literalValue(meaning.literal, span) : checkPlace(scope, expression);
    }
    case "call":
      return checkCallValue(scope, expression);
    case "chain":
      return checkChain(scope, expression);
    case "relation": {
      const [left, right] = [checkValue(scope, expression.left), checkValue(scope, expression.right)];
      const operand = left && right && checkRelation(scope, left, expression.operator, right, span);
      return operand && expression.negated ? { kind: "not", type: "boolean", operand, span } : operand;
    }
    case "broken":
      return undefined;
  }
}

export function asValue(scope: Scope, operand: Value | Aggregate | undefined): Value | undefined {
  if (operand?.kind !== "aggregate") return operand;
  const { variable, index, span } = operand;
  const help = `choose ${index === undefined ? "an element and " : ""}a field: '${variable.name}[...].${variable.type.fields[0]?.name ?? ""}'`;
  return complain(scope, {
    code: "aggregate-as-value",
    message: `${describe(operand)} is not a single value`,
    span,
    help,
  });
}

export function checkValue(scope: Scope, expression: Expression): Value | undefined {
  return asValue(scope, checkOperand(scope, expression));
}
