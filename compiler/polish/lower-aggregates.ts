/** Whole arrays and elements, spelt out field by field, so that no back end need know of them. */
import type { Aggregate, FieldPlace, ScalarPlace, Value } from "../check/checked.js";
import { type Builder, emit, temporary } from "./builder.js";
import type { Field, ScalarType } from "./items.js";
import { lowerStore, lowerValue } from "./lower-values.js";

function temporaryPlace(builder: Builder, name: string, type: ScalarType): ScalarPlace {
  return { kind: "scalar", type, variable: temporary(builder, name, type), span: builder.statement };
}

function assign(builder: Builder, target: ScalarPlace | FieldPlace, value: Value): void {
  lowerStore(builder, target, () => lowerValue(builder, value));
}

function fieldOf({ variable, span }: Aggregate, index: Value, field: Field): FieldPlace {
  return { kind: "field", type: field.type, variable, index, field, span };
}

/** Whether evaluating it again does no harm. */
function isSimple({ kind }: Value): boolean {
  return kind === "literal" || kind === "scalar";
}

function kept(builder: Builder, index: Value, name: string): Value {
  const place = temporaryPlace(builder, name, "integer");
  assign(builder, place, index);
  return place;
}

function forEachIndex(builder: Builder, length: number, body: (index: Value) => void): void {
  const counter = temporaryPlace(builder, "$i", "integer");
  const top = builder.newLabel();
  lowerStore(builder, counter, () => emit(builder, { kind: "integer", value: 0n }));
  emit(builder, { kind: "label", label: top });
  body(counter);
  lowerStore(builder, counter, () => {
    lowerValue(builder, counter);
    emit(builder, { kind: "integer", value: 1n });
    emit(builder, { kind: "arithmetic", operator: "+", type: "integer" });
  });
  lowerValue(builder, counter);
  emit(builder, { kind: "integer", value: BigInt(length) });
  emit(builder, { kind: "compare", operator: "<", type: "integer" });
  emit(builder, { kind: "branch", when: true, label: top });
}

/** Visits every field of an element, or of each element of an array in turn. */
export function forEachField(builder: Builder, whole: Aggregate, visit: (place: FieldPlace) => void): void {
  const { fields, length } = whole.variable.type;
  const visitElement = (index: Value): void => fields.forEach((field) => visit(fieldOf(whole, index, field)));
  if (whole.index === undefined) return forEachIndex(builder, length, visitElement);
  visitElement(isSimple(whole.index) || fields.length === 1 ? whole.index : kept(builder, whole.index, "$i"));
}

export function lowerCopy(builder: Builder, target: Aggregate, from: Aggregate): void {
  const [first, second] = target.variable.type.fields;
  let [into, outOf] = [target.index, from.index];
  if (first !== undefined && second !== undefined && into !== undefined && outOf !== undefined && !isSimple(outOf)) {
    // The target is found, and its index checked, before the source's index has any effect.
    into = kept(builder, into, "$i");
    assign(builder, temporaryPlace(builder, `$${first.type}`, first.type), fieldOf(target, into, first));
    outOf = kept(builder, outOf, "$j");
  }
  forEachField(builder, { ...target, index: into }, (place) =>
    assign(builder, place, fieldOf(from, outOf ?? place.index, place.field)),
  );
}
