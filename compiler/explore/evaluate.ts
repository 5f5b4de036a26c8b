/**
 * Runs a Polish string on a stack: B 6900 System Reference Manual, section 3, "Rules for Evaluating a Polish String".
 * What has no value is carried along as a formula. The arithmetic is the compiler's, and so is SM25's.
 */
import { type BinaryOperation, fold, type Literal } from "../polish/fold.js";
import { type Item, type ScalarType, stackEffect } from "../polish/items.js";
import { showItem } from "../polish/show.js";
import type { Span } from "../text/source.js";
import { count } from "../text/wording.js";
import { priorityOf } from "./priorities.js";
import type { Values } from "./values.js";

export interface EvaluationStep {
  readonly symbol: string;
  /** The whole expression that the symbol completes. */
  readonly span: Span;
  readonly action: string;
  /** Afterwards, with the top last. `@Z` is the address of Z. */
  readonly stack: readonly string[];
}

export interface Fault {
  readonly kind: "divide" | "trap" | "bounds";
  readonly message: string;
  readonly span: Span;
}

export interface Evaluation {
  /** After a fault, the last is the step that failed. */
  readonly steps: readonly EvaluationStep[];
  /** What is left on the stack, or is stored, if that is known. */
  readonly value?: string | undefined;
  readonly fault?: Fault | undefined;
}

interface Entry {
  readonly text: string;
  /** Of its outermost operator, if it has one. */
  readonly priority?: number;
  readonly value?: Literal | undefined;
}

type Effect = { readonly action: string; readonly pushes: readonly Entry[] } | Omit<Fault, "span">;

const NOTHING: Entry = { text: "" };

function known(value: Literal): Entry {
  return { text: showItem(value), value };
}

function promoted(entry: Entry, type: ScalarType): Entry {
  const { value } = entry;
  return type === "real" && value?.kind === "integer" ? known({ kind: "real", value: Number(value.value) }) : entry;
}

/** In parentheses if it binds less tightly than `least`. */
function operandText({ text, priority = Infinity }: Entry, least: number): string {
  return priority < least || /^-[\d.]+$/.test(text) ? `(${text})` : text;
}

function fetched(subject: string, values: Values, type: ScalarType): Entry {
  const value = values.get(subject.replaceAll(" ", ""));
  return value === undefined ? { text: subject } : promoted(known(value), type);
}

/** The right operand alone decides these, so they are found even when the left has no value. */
function faultOf(item: BinaryOperation, formula: string, { value: right }: Entry): Effect | undefined {
  if (item.kind !== "arithmetic" || right?.kind !== "integer") return undefined;
  if (item.operator === "^" && right.value < 0n) {
    return { kind: "trap", message: `${formula} has a negative exponent, and '^' takes only 0 or more` };
  }
  if (item.type !== "integer" || !"/%".includes(item.operator) || right.value !== 0n) return undefined;
  return { kind: "divide", message: `${formula} divides an integer by zero, which has no result` };
}

/** Where CD25's answer is not the one of school arithmetic. */
function remarkOn(item: BinaryOperation, left: Literal, right: Literal, result: Literal): string {
  if (item.kind === "compare" && item.type === "real" && ["==", "!="].includes(item.operator)) {
    const tolerated = left.value !== right.value && result.value === (item.operator === "==");
    return tolerated ? " (reals within 0.000001 are equal)" : "";
  }
  if (item.kind !== "arithmetic") return "";
  if (item.operator === "/" && right.value === 0) return " (a real may be divided by zero)";
  if (left.kind !== "integer" || right.kind !== "integer") return "";
  if (item.operator === "/" && left.value % right.value !== 0n) return " (integers: the fraction is cut off)";
  const [a, b] = [Number(left.value), Number(right.value)];
  const size = { "+": a + b, "-": a - b, "*": a * b, "/": a / b, "%": 0, "^": a ** b }[item.operator];
  return Math.abs(size - Number(result.value)) >= 2 ** 62 ? " (integers wrap at 64 bits)" : "";
}

function applyOperator(item: BinaryOperation, left: Entry, right: Entry): Effect {
  const priority = priorityOf(item.operator);
  const formula = `${operandText(left, priority)} ${item.operator} ${operandText(right, priority + 1)}`;
  const fault = faultOf(item, formula, right);
  if (fault !== undefined) return fault;

  const type = item.kind === "logic" ? "boolean" : item.type;
  const [a, b] = [promoted(left, type).value, (item.operator === "^" ? right : promoted(right, type)).value];
  const result = a && b && fold(item, a, b);
  if (a === undefined || b === undefined || typeof result !== "object") {
    return { action: `pop two, push ${formula}`, pushes: [{ text: formula, priority }] };
  }
  return { action: `${formula} is ${showItem(result)}${remarkOn(item, a, b, result)}`, pushes: [known(result)] };
}

function effectOf(item: Item, operands: readonly Entry[], values: Values): Effect {
  const [first = NOTHING, second = NOTHING] = operands;
  const place = first.text.slice(1);
  const push = (action: string, entry: Entry): Effect => ({ action, pushes: [entry] });
  switch (item.kind) {
    case "integer":
    case "real":
    case "boolean":
      return push("push the literal", known(item));
    case "value":
      return push(`push the value of ${item.variable.name}`, fetched(item.variable.name, values, item.variable.type));
    case "address":
      return push(`push the address of ${item.variable.name}`, { text: `@${item.variable.name}` });
    case "array":
      return push(`push the array ${item.variable.name}`, { text: item.variable.name });
    case "element": {
      const field = `${first.text}[${second.text}].${item.field.name}`;
      if (Number(second.value?.value) < 0)
        return { kind: "bounds", message: `there is no ${field}: indexes start at 0` };
      return push("pop two, push the field's address", { text: `@${field}` });
    }
    case "duplicate":
      return { action: "copy the address", pushes: [first, first] };
    case "load":
      return push(`fetch the value of ${place}`, fetched(place, values, item.type));
    case "store":
      return { action: `store ${promoted(second, item.type).text} in ${place}`, pushes: [] };
    case "arithmetic":
    case "compare":
    case "logic":
      return applyOperator(item, first, second);
    case "not": {
      const negation = { text: `not ${operandText(first, Infinity)}`, priority: priorityOf("not") };
      return push("negate the top", first.value ? known({ kind: "boolean", value: !first.value.value }) : negation);
    }
    case "call": {
      const { name, result } = item.routine;
      const call = `${name}(${operands.map(({ text }) => text).join(", ")})`;
      return push(
        `call ${name} with ${count(operands.length, "argument")}`,
        fetched(call, values, result as ScalarType),
      );
    }
    default:
      // Of the other items, only `mark` can be part of an expression.
      return { action: "open a call", pushes: [] };
  }
}

/** `items` has no `float`: an integer is promoted by the operator that meets it. */
export function evaluate(items: readonly Item[], values: Values): Evaluation {
  const stack: Entry[] = [];
  const steps: EvaluationStep[] = [];
  let result = NOTHING;
  for (const item of items) {
    const base = stack.length - stackEffect(item)[0];
    const effect = effectOf(item, stack.slice(base), values);
    const { span } = item;
    const record = (action: string): void =>
      void steps.push({ symbol: showItem(item), span, action, stack: stack.map(({ text }) => text) });
    if ("kind" in effect) {
      record(`fault: ${effect.message}`);
      return { steps, fault: { ...effect, span } };
    }
    result = item.kind === "store" ? promoted(stack.at(-1) ?? NOTHING, item.type) : (effect.pushes[0] ?? NOTHING);
    stack.splice(base, Infinity, ...effect.pushes);
    record(effect.action);
  }
  return { steps, value: result.value && result.text };
}
