/** Checks statements. One with an error is left out of the result, which is then never compiled. */
import type { ArithmeticOperator, Routine } from "../polish/items.js";
import type { Assignment, Block, Call, Expression, Statement, VariableUse } from "../syntax/tree.js";
import { giveUp } from "../text/report.js";
import { type Span, textOf } from "../text/source.js";
import { grouped, quote } from "../text/wording.js";
import type { Action, Aggregate, CheckedBlock, Place, Value } from "./checked.js";
import { asValue, checkCall, checkOperand, checkPlace, checkValue, constDeclaration, describe } from "./expressions.js";
import { checkStep, convert } from "./operators.js";
import { article, complain, find, type Scope } from "./scope.js";

/** Whole arrays and elements are compiled field by field, so a short program could otherwise make endless code. */
export const MAX_SPELLED_FIELDS = 250_000;

function countFields<Whole extends Place | Value>({ checking }: Scope, whole: Whole | undefined): Whole | undefined {
  if (whole?.kind !== "aggregate") return whole;
  checking.spelledFields += whole.variable.type.fields.length;
  if (checking.spelledFields <= MAX_SPELLED_FIELDS) return whole;
  const message = `whole arrays and elements come to more than ${grouped(MAX_SPELLED_FIELDS)} fields by here`;
  return giveUp({ code: "limit", message, span: whole.span, help: "copy, read or print them in one function" });
}

function checkTarget(scope: Scope, use: VariableUse): Place | undefined {
  const { name, span } = use;
  const meaning = find(scope, name.text);
  if (meaning?.kind === "constant") {
    const notes = [{ span: meaning.span, message: "it is defined here" }];
    return complain(scope, {
      code: "constant-write",
      message: `${quote(name.text)} is a constant, so it cannot be changed`,
      span,
      notes,
    });
  }
  const place = countFields(scope, checkPlace(scope, use));
  const declared = place && constDeclaration(scope, place.variable);
  if (declared === undefined) return place;
  return complain(scope, {
    code: "const-write",
    message: `${quote(name.text)} is a const parameter, so it cannot be changed`,
    span,
    notes: [{ span: declared, message: "it is declared const here" }],
    help: "remove 'const' if this function is meant to change the caller's array",
  });
}

function checkCopy(
  scope: Scope,
  { operator, span }: Assignment,
  target: Aggregate,
  from: Value | Aggregate,
): Action | undefined {
  if (operator !== "=") return void asValue(scope, target);
  const alike = from.kind === "aggregate" && (from.index === undefined) === (target.index === undefined);
  if (alike && from.variable.type === target.variable.type) return { kind: "copy", target, from, span };
  return complain(scope, {
    code: "type-mismatch",
    message: `${quote(textOf(target.span))} is ${describe(target)}, but this is ${describe(from)}`,
    span: from.span,
    help: alike
      ? "arrays match only if their types have the same name; copy field by field"
      : `to set one field, write '${target.variable.name}[...].${target.variable.type.fields[0]?.name ?? ""}'`,
  });
}

function checkAssignment(scope: Scope, assignment: Assignment): Action | undefined {
  const { operator, span } = assignment;
  const target = checkTarget(scope, assignment.target);
  const operand = checkOperand(scope, assignment.value);
  if (target === undefined || operand === undefined) return undefined;
  if (target.kind === "aggregate") return checkCopy(scope, assignment, target, operand);

  const given = asValue(scope, operand);
  const step =
    given && operator !== "=" ? checkStep(scope, target, operator.charAt(0) as ArithmeticOperator, given) : undefined;
  if (given === undefined || (operator !== "=" && step === undefined)) return undefined;
  const declared = target.kind === "scalar" ? target.variable.span : undefined;
  const value = convert(scope, given, target.type, quote(textOf(target.span)), declared);
  return value && { kind: "assign", target, operation: step?.operation, value, span };
}

function checkCallStatement(scope: Scope, call: Call): Action | undefined {
  const checked = checkCall(scope, call);
  if (checked === undefined || checked.routine.result === "void") return checked && { kind: "call", ...checked };
  const { name, result } = checked.routine;
  const message = `${quote(name)} returns ${article(result)}, and only a void function can be a statement`;
  return complain(scope, {
    code: "unused-result",
    message,
    span: call.span,
    help: `assign its result: 'x = ${name}(...);'`,
  });
}

function checkReturn(
  scope: Scope,
  routine: Routine,
  expression: Expression | undefined,
  span: Span,
): Action | undefined {
  const { name, result } = routine;
  const given = expression && checkValue(scope, expression);
  if (expression !== undefined && given === undefined) return undefined;
  if (given === undefined && result === "void") return { kind: "return", value: undefined, span };
  if (given !== undefined && result !== "void") {
    const value = convert(scope, given, result, `the result of ${quote(name)}`, routine.span);
    return value && { kind: "return", value, span };
  }
  const message =
    result === "void" ? `${quote(name)} has no result to return` : `${quote(name)} must return ${article(result)}`;
  return complain(scope, {
    code: "return-mismatch",
    message,
    span,
    help: result === "void" ? "write 'return void;'" : undefined,
  });
}

function checkCondition(scope: Scope, expression: Expression): Value | undefined {
  const value = checkValue(scope, expression);
  return value && convert(scope, value, "boolean", "a condition");
}

/** `routine` is absent when the function's header could not be read, and its result is unknown. */
function checkStatement(scope: Scope, routine: Routine | undefined, statement: Statement): Action | undefined {
  const { span } = statement;
  switch (statement.kind) {
    case "assign":
      return checkAssignment(scope, statement);
    case "call":
      return checkCallStatement(scope, statement);
    case "if": {
      const condition = checkCondition(scope, statement.condition);
      const body = checkBlock(scope, routine, statement.body);
      const otherwise = statement.otherwise && checkBlock(scope, routine, statement.otherwise);
      return condition && { kind: "if", condition, body, otherwise, span };
    }
    case "for":
    case "repeat": {
      const condition = checkCondition(scope, statement.condition);
      const body = checkBlock(scope, routine, statement.body);
      return condition && { kind: statement.kind, condition, body, span };
    }
    case "input":
      return { kind: "input", targets: statement.targets.flatMap((use) => checkTarget(scope, use) ?? []), span };
    case "output": {
      const items = statement.items.map((item) =>
        item.kind === "string" ? item : countFields(scope, checkOperand(scope, item)),
      );
      return { kind: "output", items: items.filter((item) => item !== undefined), line: statement.line, span };
    }
    case "return":
      return routine && checkReturn(scope, routine, statement.value, span);
    case "broken":
      return undefined;
  }
}

export function checkBlock(scope: Scope, routine: Routine | undefined, { statements, closer }: Block): CheckedBlock {
  // A loop's initialisers are just the statements before it.
  const flat = statements.flatMap((each): readonly Statement[] =>
    "initialisers" in each ? [...each.initialisers, each] : [each],
  );
  return { actions: flat.flatMap((statement) => checkStatement(scope, routine, statement) ?? []), closer };
}
