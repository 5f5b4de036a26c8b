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
      code.pushInteger(item.value, item.name);
      break;
    case "real":
      code.pushReal(item.value, item.name);
      break;
    case "boolean":
      code.emit(item.value ? "TRUE" : "FALSE", item.name);
      break;
    case "value":
    case "array":
      pushVariable(context, item.variable, "value");
      break;
    case "address":
      pushVariable(context, item.variable, "address");
      break;
    case "element": {
      const subscript = body.items[index - 1];
      findElement(code, item.array, item.field, subscript?.kind === "integer" ? subscript.value : undefined);
      break;
    }
    case "duplicate":
      code.emit("DUP");
      break;
    case "load":
      code.emit("L");
      break;
    case "store":
      code.emit("ST");
      break;
    case "float":
      code.emit("FTYPE");
      break;
    case "arithmetic": {
      const routine = powerRoutineFor(body.items, index);
      if (routine === undefined) code.emit(ARITHMETIC[item.operator]);
      else call(code, POWER_ROUTINES[routine], 2);
      break;
    }
    case "compare":
      // The course simulator's NE has no tolerance.
      if (item.operator === "!=" && item.type === "real") code.emitAll("SUB", "EQ", "NOT");
      else code.emitAll("SUB", RELATIONS[item.operator]);
      break;
    case "logic":
      code.emit(item.operator.toUpperCase());
      break;
    case "not":
      code.emit("NOT");
      break;
    case "label":
      code.label(`L_${item.label}`);
      break;
    case "jump":
      code.emitAll(`LA0 L_${item.label}`, "BR");
      break;
    case "branch":
      code.emit(item.when ? "BT" : "BF");
      break;
    case "mark":
      if (item.routine.result !== "void") code.emit("STEP", `for ${item.routine.name}'s result`);
      break;
    case "call": {
      const { borrowed } = frames.of(item.routine);
      for (const variable of borrowed) pushVariable(context, variable, isArray(variable) ? "value" : "address");
      call(code, routineLabel(item.routine), item.routine.parameters.length + borrowed.length);
      break;
    }
    case "return":
      if (item.type === "void") code.emit("RETN");
      else code.emitAll("RVAL", "RETN");
      break;
    case "noResult":
      code.emit("STEP");
      code.writer.trap("RVAL", noResultTrap(body.routine));
      break;
    case "halt":
      code.emit("HALT");
      break;
    case "read":
      code.emit(item.type === "real" ? "READF" : "READI");
      break;
    case "print":
      code.emit("VALPR");
      break;
    case "text":
      code.pushString(item.text);
      code.emit("STRPR");
      break;
    case "newline":
      code.emit("NEWLN");
      break;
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
