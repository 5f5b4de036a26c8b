/** The checked tree to the Polish string. */
import type {
  Action,
  CheckedBlock,
  CheckedProgram,
  CheckedRoutine,
  FieldPlace,
  ScalarPlace,
  Value,
} from "../check/checked.js";
import type { Span } from "../text/source.js";
import { type Builder, emit } from "./builder.js";
import type { Body, PolishProgram } from "./items.js";
import { forEachField, lowerCopy } from "./lower-aggregates.js";
import { lowerCall, lowerStore, lowerValue } from "./lower-values.js";

type Kind<Name extends Action["kind"]> = Action & { readonly kind: Name };

function lowerAssignment(builder: Builder, { target, operation, value }: Kind<"assign">): void {
  lowerStore(builder, target, () => {
    if (operation === undefined) return lowerValue(builder, value);
    if (target.kind === "scalar") {
      lowerValue(builder, target);
    } else {
      emit(builder, { kind: "duplicate" }, target.span);
      emit(builder, { kind: "load", type: target.type }, target.span);
    }
    lowerValue(builder, value);
    emit(builder, { ...operation });
  });
}

function lowerRead(builder: Builder, target: ScalarPlace | FieldPlace): void {
  const { type, span } = target;
  lowerStore(builder, target, () => {
    emit(builder, { kind: "read", type: type === "real" ? "real" : "integer" }, span);
    if (type !== "boolean") return;
    emit(builder, { kind: "integer", value: 0n }, span);
    emit(builder, { kind: "compare", operator: "!=", type: "integer" }, span);
  });
}

function lowerPrint(builder: Builder, value: Value): void {
  const { type, span } = value;
  lowerValue(builder, value);
  if (type !== "boolean") return emit(builder, { kind: "print", type }, span);
  const [otherwise, done] = [builder.newLabel(), builder.newLabel()];
  emit(builder, { kind: "branch", when: false, label: otherwise }, span);
  emit(builder, { kind: "text", text: " true" }, span);
  emit(builder, { kind: "jump", label: done }, span);
  emit(builder, { kind: "label", label: otherwise }, span);
  emit(builder, { kind: "text", text: " false" }, span);
  emit(builder, { kind: "label", label: done }, span);
}

function jumpUnless(builder: Builder, condition: Value, label: number): void {
  builder.statement = condition.span;
  lowerValue(builder, condition);
  emit(builder, { kind: "branch", when: false, label });
}

function jumpAt(builder: Builder, keyword: Span, label: number): void {
  builder.statement = keyword;
  emit(builder, { kind: "jump", label });
}

function hasLeft({ items }: Builder): boolean {
  const kind = items.at(-1)?.kind;
  return kind === "return" || kind === "halt";
}

function lowerIf(builder: Builder, { condition, body, otherwise }: Kind<"if">): void {
  const skip = builder.newLabel();
  jumpUnless(builder, condition, skip);
  lowerBlock(builder, body);
  const done = otherwise === undefined || hasLeft(builder) ? undefined : builder.newLabel();
  if (done !== undefined) jumpAt(builder, body.closer, done);
  emit(builder, { kind: "label", label: skip });
  if (otherwise !== undefined) lowerBlock(builder, otherwise);
  if (done !== undefined) emit(builder, { kind: "label", label: done });
}

function lowerLoop(builder: Builder, { kind, condition, body }: Kind<"for" | "repeat">): void {
  const top = builder.newLabel();
  emit(builder, { kind: "label", label: top });
  if (kind === "repeat") {
    lowerBlock(builder, body);
    return jumpUnless(builder, condition, top);
  }
  const done = builder.newLabel();
  jumpUnless(builder, condition, done);
  lowerBlock(builder, body);
  jumpAt(builder, body.closer, top);
  emit(builder, { kind: "label", label: done });
}

function lowerReturn(builder: Builder): void {
  const { name, result } = builder.routine;
  emit(builder, name === "main" ? { kind: "halt" } : { kind: "return", type: result });
}

function lowerAction(builder: Builder, action: Action): void {
  builder.statement = action.span;
  switch (action.kind) {
    case "assign":
      return lowerAssignment(builder, action);
    case "copy":
      return lowerCopy(builder, action.target, action.from);
    case "call":
      return lowerCall(builder, action);
    case "if":
      return lowerIf(builder, action);
    case "for":
    case "repeat":
      return lowerLoop(builder, action);
    case "input":
      for (const target of action.targets) {
        if (target.kind === "aggregate") forEachField(builder, target, (place) => lowerRead(builder, place));
        else lowerRead(builder, target);
      }
      return;
    case "output":
      for (const item of action.items) {
        if (item.kind === "aggregate") forEachField(builder, item, (place) => lowerPrint(builder, place));
        else if (item.kind !== "string") lowerPrint(builder, item);
        else if (item.text !== "") emit(builder, { kind: "text", text: item.text }, item.span);
      }
      return action.line && emit(builder, { kind: "newline" }, action.line);
    case "return":
      if (action.value !== undefined) lowerValue(builder, action.value);
      return lowerReturn(builder);
  }
}

function lowerBlock(builder: Builder, { actions }: CheckedBlock): void {
  for (const action of actions) lowerAction(builder, action);
}

export function lower({ name, source, globals, functions, main }: CheckedProgram): PolishProgram {
  let labels = 0;
  function lowerRoutine({ routine, body }: CheckedRoutine): Body {
    const builder: Builder = { routine, items: [], statement: routine.span, newLabel: () => ++labels };
    lowerBlock(builder, body);
    builder.statement = body.closer;
    if (hasLeft(builder)) return { routine, items: builder.items };
    if (routine.result === "void") lowerReturn(builder);
    else emit(builder, { kind: "noResult" });
    return { routine, items: builder.items };
  }
  return { name, source, globals, functions: functions.map(lowerRoutine), main: lowerRoutine(main) };
}
