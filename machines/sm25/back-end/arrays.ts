/** An array is one block of words: the fields of its first element, then those of the second, and so on. */
import type { ArrayType, ArrayVariable, Field, ScalarType } from "../../../compiler/polish/items.js";
import { boundsTrap } from "../../kit/back-end/traps.js";
import type { Code } from "./code.js";
import type { Home } from "./frames.js";

/** Multiplied by this as a real, any number of 30 bits or more is too large for ITYPE, which then saturates. */
const CLAMP_SCALE = 2 ** 33;
const CLAMP_LIMIT = 2 ** 63 / CLAMP_SCALE - 1;

export function wordsOf({ length, fields }: ArrayType): number {
  return length * fields.length;
}

export function pushZero(code: Code, type: ScalarType, remark?: string): void {
  code.emit(type === "boolean" ? "FALSE" : "ZERO", remark);
  if (type === "real") code.emit("FTYPE");
}

function addField(code: Code, { index, name }: Field): void {
  if (index === 0) return;
  code.pushInteger(index, `.${name}`);
  code.emit("ADD");
}

/**
 * `descriptor index -- address`. A huge index could wrap round into the array, in the multiplication or because the
 * course simulator's INDEX reads only 32 bits. So it is clamped, unless it is a `literal` that needs no clamping.
 */
export function findElement(code: Code, array: ArrayType, field: Field, literal: bigint | undefined): void {
  const stride = array.fields.length;
  if (literal === undefined || Math.abs(Number(literal)) * stride >= CLAMP_LIMIT) {
    code.pushReal(stride * CLAMP_SCALE, `${stride > 1 ? `${stride} words an element; ` : ""}clamp a huge index`);
    code.emitAll("MUL", "ITYPE");
    code.pushInteger(CLAMP_SCALE, "2^33");
    code.emit("DIV");
  } else if (stride > 1) {
    code.pushInteger(stride, "words an element");
    code.emit("MUL");
  }
  addField(code, field);
  code.emit("INDEX", undefined, (_, processor) => {
    const scaled = Number(processor.stack(1)[0]?.text) - field.index;
    return boundsTrap(array, Math.abs(scaled) < CLAMP_LIMIT ? scaled / stride : undefined);
  });
}

/** Reserves an array, and gives every field a zero of its own type, from the last element down. */
export function createArray(code: Code, { name, type }: ArrayVariable, home: Home, counter: Home, loop: string): void {
  const counterAddress = `LA${counter.base} ${counter.offset}`;
  const counterValue = `LV${counter.base} ${counter.offset}`;
  code.emit(`LA${home.base} ${home.offset}`, `create ${name}`);
  code.pushInteger(wordsOf(type));
  code.emitAll("ARRAY", counterAddress);
  code.pushInteger(wordsOf(type) - type.fields.length);
  code.emit("ST");

  code.label(loop);
  for (const field of type.fields) {
    code.emit(`LV${home.base} ${home.offset}`, `clear ${name}[].${field.name}`);
    code.emit(counterValue);
    addField(code, field);
    code.emit("INDEX");
    pushZero(code, field.type);
    code.emit("ST");
  }
  code.emitAll(counterAddress, counterValue);
  code.pushInteger(type.fields.length);
  code.emitAll("SUB", "ST", `LA0 ${loop}`, counterValue, "GE", "BT");
}
