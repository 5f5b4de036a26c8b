/** Values to Polish: the operands first, from left to right, and then their operator. */
import type { Aggregate, CheckedCall, FieldPlace, ScalarPlace, Value } from "../check/checked.js";
import { joinSpans } from "../text/source.js";
import { type Builder, emit } from "./builder.js";

function lowerAddress(builder: Builder, place: ScalarPlace | FieldPlace): void {
  const { span } = place;
  if (place.kind === "scalar") return emit(builder, { kind: "address", variable: place.variable }, span);
  emit(builder, { kind: "array", variable: place.variable }, span);
  lowerValue(builder, place.index);
  emit(builder, { kind: "element", array: place.variable.type, field: place.field }, span);
}

export function lowerCall(builder: Builder, { routine, arguments: values, span }: CheckedCall): void {
  emit(builder, { kind: "mark", routine }, span);
  for (const value of values) lowerValue(builder, value);
  emit(builder, { kind: "call", routine }, span);
}

/** An aggregate here is a whole array, passed by reference. */
export function lowerValue(builder: Builder, value: Value | Aggregate): void {
  const { span } = value;
  switch (value.kind) {
    case "literal":
      return emit(builder, { ...value.literal }, span);
    case "scalar":
      return emit(builder, { kind: "value", variable: value.variable }, span);
    case "aggregate":
      return emit(builder, { kind: "array", variable: value.variable }, span);
    case "field":
      lowerAddress(builder, value);
      return emit(builder, { kind: "load", type: value.type }, span);
    case "call":
      return lowerCall(builder, value);
    case "float":
    case "not":
      lowerValue(builder, value.operand);
      return emit(builder, { kind: value.kind }, span);
    case "chain": {
      let soFar = value.first.span;
      lowerValue(builder, value.first);
      for (const [index, { promote, operand, operation }] of value.steps.entries()) {
        if (promote) emit(builder, { kind: "float" }, soFar);
        lowerValue(builder, operand);
        soFar = index === value.steps.length - 1 ? span : joinSpans(soFar, operand.span);
        emit(builder, { ...operation }, soFar);
      }
    }
  }
}

/** `target := value`, where `lowerSource` leaves the value on the stack. */
export function lowerStore(builder: Builder, target: ScalarPlace | FieldPlace, lowerSource: () => void): void {
  lowerAddress(builder, target);
  lowerSource();
  emit(builder, { kind: "store", type: target.type });
}
