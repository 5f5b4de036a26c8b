/** Which types go together: under an operator, and in an assignment. */
import type { BinaryOperation } from "../polish/fold.js";
import type { ArithmeticOperator, LogicOperator, Relation, ScalarType } from "../polish/items.js";
import type { Span } from "../text/source.js";
import type { Step, Value } from "./checked.js";
import { article, complain, type Scope } from "./scope.js";

export interface Typed {
  readonly type: ScalarType;
  readonly span: Span;
}

function asReal(value: Value): Value {
  return value.type === "integer" ? { kind: "float", type: "real", operand: value, span: value.span } : value;
}

export function resultType(operation: BinaryOperation): ScalarType {
  return operation.kind === "arithmetic" ? operation.type : "boolean";
}

function wrongOperand(scope: Scope, operator: string, wanted: string, found: Typed, help?: string): undefined {
  const message = `'${operator}' takes ${wanted}, but this is ${article(found.type)}`;
  return complain(scope, { code: "operand-type", message, span: found.span, help });
}

function numberStep(left: Typed, operand: Value, make: (type: "integer" | "real") => BinaryOperation): Step {
  if (left.type === "integer" && operand.type === "integer")
    return { promote: false, operand, operation: make("integer") };
  return { promote: left.type === "integer", operand: asReal(operand), operation: make("real") };
}

export function checkStep(
  scope: Scope,
  left: Typed,
  operator: ArithmeticOperator | LogicOperator,
  right: Value,
): Step | undefined {
  if (operator === "and" || operator === "or" || operator === "xor") {
    const number = [left, right].find(({ type }) => type !== "boolean");
    if (number !== undefined)
      return wrongOperand(scope, operator, "booleans", number, "compare it with something: 'n != 0'");
    return { promote: false, operand: right, operation: { kind: "logic", operator } };
  }
  const boolean = [left, right].find(({ type }) => type === "boolean");
  if (boolean !== undefined) return wrongOperand(scope, operator, "numbers", boolean);
  const real = [left, right].find(({ type }) => type === "real");
  if (operator === "%" && real !== undefined) return wrongOperand(scope, operator, "integers", real);
  if (operator !== "^") return numberStep(left, right, (type) => ({ kind: "arithmetic", operator, type }));
  if (right.type === "real")
    return wrongOperand(scope, operator, "an integer exponent", right, "a root needs a function of your own");
  return {
    promote: false,
    operand: right,
    operation: { kind: "arithmetic", operator, type: real ? "real" : "integer" },
  };
}

export function checkRelation(
  scope: Scope,
  left: Value,
  operator: Relation,
  right: Value,
  span: Span,
): Value | undefined {
  const chain = (step: Step): Value => ({ kind: "chain", type: "boolean", first: left, steps: [step], span });
  const boolean = [left, right].find(({ type }) => type === "boolean");
  if (boolean === undefined) return chain(numberStep(left, right, (type) => ({ kind: "compare", operator, type })));
  if (operator !== "==" && operator !== "!=") return wrongOperand(scope, operator, "numbers", boolean);
  if (left.type !== right.type) {
    const message = `${article(left.type)} cannot be compared with ${article(right.type)}`;
    return complain(scope, { code: "operand-type", message, span });
  }
  const differ = chain({ promote: false, operand: right, operation: { kind: "logic", operator: "xor" } });
  return operator === "!=" ? differ : { kind: "not", type: "boolean", operand: differ, span };
}

/** Fits a value to a variable, parameter or result, which `subject` names. */
export function convert(
  scope: Scope,
  value: Value,
  type: ScalarType,
  subject: string,
  declared?: Span,
): Value | undefined {
  if (value.type === type) return value;
  if (value.type === "integer" && type === "real") return asReal(value);
  return complain(scope, {
    code: "type-mismatch",
    message: `${subject} is ${article(type)}, but this is ${article(value.type)}`,
    span: value.span,
    notes: declared && [{ span: declared, message: "declared here" }],
    help:
      value.type === "real" && type === "integer"
        ? "a real never becomes an integer: use integers throughout, or declare it 'real'"
        : type === "boolean"
          ? "compare it with something: 'n != 0'"
          : undefined,
  });
}
