/** Translates a routine's Polish string item by item. Most items are one instruction, since SM25 is a stack machine. */
import { type Body, isArray, type Item, type Routine, type Variable } from "../../../compiler/polish/items.js";
import { noResultTrap } from "../../kit/back-end/traps.js";
import { createArray, findElement, pushZero } from "./arrays.js";
import type { Code } from "./code.js";
import type { Frames } from "./frames.js";
import { POWER_ROUTINES, powerRoutineFor } from "./powers.js";
import { findPreludes } from "./preludes.js";

const ARITHMETIC = { "+": "ADD", "-": "SUB", "*": "MUL", "/": "DIV", "%": "REM", "^": "POW" } as const;
const RELATIONS = { "==": "EQ", "!=": "NE", "<": "LT", "<=": "LE", ">": "GT", ">=": "GE" } as const;

interface Context {
  readonly code: Code;
  readonly frames: Frames;
  readonly body: Body;
}

function routineLabel({ name, parent }: Routine): string {
  return parent === undefined ? name : `${routineLabel(parent)}.${name}`;
}

function pushVariable({ code, frames, body }: Context, variable: Variable, wanted: "value" | "address"): void {
  const { base, offset, indirect } = frames.homeOf(variable, body.routine);
  code.emit(`${wanted === "value" && !indirect ? "LV" : "LA"}${base} ${offset}`, variable.name);
  if (indirect) code.emit("L");
  if (indirect && wanted === "value") code.emit("L");
}

function call(code: Code, label: string, parameters: number): void {
  code.pushInteger(parameters, "parameters");
  code.emitAll(`LA0 ${label}`, "JS2");
}

/** A variable is created by pushing its first value. Then the arrays are reserved, above all the variables. */
function writeEntry({ code, frames, body: { routine } }: Context): void {
  const { created, counter } = frames.of(routine);
  for (const { name, type } of created) {
    if (typeof type === "string") pushZero(code, type, name);
    else code.emit("STEP", `${name}'s descriptor`);
  }
  const arrays = created.filter(isArray);
  if (arrays.length > 0) code.emit("STEP", "a counter, for clearing arrays");
  arrays.forEach((array, index) => {
    code.writer.at({ routine, span: array.span, statement: array.span });
    createArray(code, array, frames.homeOf(array, routine), counter, `${routineLabel(routine)}_clear${index + 1}`);
  });
}

function writeItem(context: Context, item: Item, index: number): void {
  const { code, frames, body } = context;
  switch (item.kind) {
    case "integer":
      return code.pushInteger(item.value, item.name);
    case "real":
      return code.pushReal(item.value, item.name);
    case "boolean":
      return code.emit(item.value ? "TRUE" : "FALSE", item.name);
    case "value":
    case "array":
      return pushVariable(context, item.variable, "value");
    case "address":
      return pushVariable(context, item.variable, "address");
    case "element": {
      const subscript = body.items[index - 1];
      return findElement(code, item.array, item.field, subscript?.kind === "integer" ? subscript.value : undefined);
    }
    case "duplicate":
      return code.emit("DUP");
    case "load":
      return code.emit("L");
    case "store":
      return code.emit("ST");
    case "float":
      return code.emit("FTYPE");
    case "arithmetic": {
      const routine = powerRoutineFor(body.items, index);
      return routine === undefined ? code.emit(ARITHMETIC[item.operator]) : call(code, POWER_ROUTINES[routine], 2);
    }
    case "compare":
      // The course simulator's NE has no tolerance.
      if (item.operator === "!=" && item.type === "real") return code.emitAll("SUB", "EQ", "NOT");
      return code.emitAll("SUB", RELATIONS[item.operator]);
    case "logic":
      return code.emit(item.operator.toUpperCase());
    case "not":
      return code.emit("NOT");
    case "label":
      return code.label(`L_${item.label}`);
    case "jump":
      return code.emitAll(`LA0 L_${item.label}`, "BR");
    case "branch":
      return code.emit(item.when ? "BT" : "BF");
    case "mark":
      if (item.routine.result !== "void") code.emit("STEP", `for ${item.routine.name}'s result`);
      return;
    case "call": {
      const { borrowed } = frames.of(item.routine);
      for (const variable of borrowed) pushVariable(context, variable, isArray(variable) ? "value" : "address");
      return call(code, routineLabel(item.routine), item.routine.parameters.length + borrowed.length);
    }
    case "return":
      return item.type === "void" ? code.emit("RETN") : code.emitAll("RVAL", "RETN");
    case "noResult":
      code.emit("STEP");
      return code.writer.trap("RVAL", noResultTrap(body.routine));
    case "halt":
      return code.emit("HALT");
    case "read":
      return code.emit(item.type === "real" ? "READF" : "READI");
    case "print":
      return code.emit("VALPR");
    case "text":
      code.pushString(item.text);
      return code.emit("STRPR");
    case "newline":
      return code.emit("NEWLN");
  }
}

export function writeRoutine(code: Code, frames: Frames, body: Body): void {
  const context = { code, frames, body };
  code.writer.atEntry(body.routine);
  code.writer.line();
  code.label(routineLabel(body.routine));
  writeEntry(context);
  const preludes = findPreludes(body.items);
  body.items.forEach((item, index) => {
    code.writer.atItem(body, index);
    for (const later of preludes.get(index)?.toReversed() ?? []) {
      if (later.kind === "branch") code.emit(`LA0 L_${later.label}`);
      else code.emit("STEP", "for the power");
    }
    writeItem(context, item, index);
  });
}
