/** Expressions that the compiler works out itself. */
import { fold, type Literal, type Unfoldable } from "../polish/fold.js";
import type { Expression } from "../syntax/tree.js";
import type { Span } from "../text/source.js";
import type { Value } from "./checked.js";
import { checkValue } from "./expressions.js";
import { complain, type Scope } from "./scope.js";

export interface NotConstant {
  readonly kind: "unknown";
  readonly why: Unfoldable | "a constant expression may use only literals and earlier constants";
  readonly span: Span;
}

function promoted(literal: Literal): Literal {
  return { kind: "real", value: Number(literal.value) };
}

export function evaluate(value: Value): Literal | NotConstant {
  switch (value.kind) {
    case "literal":
      return value.literal;
    case "float":
    case "not": {
      const operand = evaluate(value.operand);
      if (operand.kind === "unknown") return operand;
      return value.kind === "float" ? promoted(operand) : { kind: "boolean", value: operand.value === false };
    }
    case "chain": {
      let soFar = evaluate(value.first);
      for (const { promote, operand, operation } of value.steps) {
        if (soFar.kind === "unknown") break;
        const right = evaluate(operand);
        const result = right.kind === "unknown" ? right : fold(operation, promote ? promoted(soFar) : soFar, right);
        soFar = typeof result === "string" ? { kind: "unknown", why: result, span: operand.span } : result;
      }
      return soFar;
    }
    default:
      return {
        kind: "unknown",
        why: "a constant expression may use only literals and earlier constants",
        span: value.span,
      };
  }
}

export function checkConstant(scope: Scope, expression: Expression): Literal | undefined {
  const value = checkValue(scope, expression);
  const result = value && evaluate(value);
  if (result?.kind !== "unknown") return result;
  return complain(scope, { code: "not-constant", message: result.why, span: result.span });
}
