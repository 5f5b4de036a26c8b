/** The code for each item of a Polish string. The machine was built to run such strings, so most need one operator. */
import { type Body, isArray, type Item } from "../../../compiler/polish/items.js";
import type { LineOrigin } from "../../kit/back-end/contract.js";
import { boundsTrap, DIVIDE_TRAP, noResultTrap, overflowTrap, STACK_TRAP } from "../../kit/back-end/traps.js";
import type { AssemblyWriter } from "../../kit/back-end/writer.js";
import { showItem } from "../../../compiler/polish/show.js";
import { singleValue } from "../numbers/singles.js";
import { MAX_INTEGER } from "../words.js";
import { helperFor } from "./helpers.js";
import { registerValue } from "./inspector.js";
import type { Declared, Layout } from "./layout.js";
import { lookAhead } from "./operands.js";
import type { Texts } from "./texts.js";

export interface Unit {
  readonly writer: AssemblyWriter;
  readonly layout: Layout;
  readonly texts: Texts;
}

type Explain = NonNullable<LineOrigin["explain"]>;
type ItemOf<Kind> = Extract<Item, { kind: Kind }>;

const ARITHMETIC = { "+": "ADD", "-": "SUBT", "*": "MULT", "/": "DIVD", "%": "RDIV", "^": "ENTR" };
const RELATIONS = { "==": "EQUL", "!=": "NEQL", "<": "LESS", "<=": "LSEQ", ">": "GRTR", ">=": "GREQ" };
/** Truth values are 0 and 1. */
const LOGIC = { and: "LAND", or: "LOR", xor: "NEQL" };

/** Any operator can fill the stack, and any touch of an array can fill the pool. */
const explainAny: Explain = (kind) =>
  kind === "stack" || kind === "address" ? STACK_TRAP : kind === "divide" ? DIVIDE_TRAP : undefined;
const explainOverflow: Explain = (kind, processor) =>
  kind === "overflow" ? overflowTrap(39) : explainAny(kind, processor);

export function write({ writer }: Unit, text: string, remark?: string, explain = explainAny): void {
  // Overflow would silently turn an integer into a real. NTGR turns it back, or interrupts.
  writer.instruction(text, remark, text === "NTGR" ? explainOverflow : explain);
}

function writeAll(unit: Unit, ...texts: string[]): void {
  for (const text of texts) write(unit, text);
}

export const nameOf = ({ layout }: Unit, declared: Declared): string => layout.slots.get(declared)!.name;

/** Integers and reals share one format, so a whole real is written as an integer. */
function literal(value: bigint | number): string {
  const number = Number(value);
  if (number === 0 || number === 1) return number === 0 ? "ZERO" : "ONE";
  if (!Number.isInteger(number) || Math.abs(number) > MAX_INTEGER)
    return `LT48 ${String(value).replace(/^-?\d+$/, "$&.0")}`;
  return `${number < 0 || number > 0xffff ? "LT48" : number > 0xff ? "LT16" : "LT8"} ${number}`;
}

/** An array of structures is one array of words. If the index is out of range, so is the word's. */
function writeElement(unit: Unit, { array, field }: ItemOf<"element">, fetches: boolean): void {
  const width = array.fields.length;
  if (width > 1) writeAll(unit, literal(width), "MULT");
  if (field.index > 0) writeAll(unit, literal(field.index), "ADD");
  write(unit, fetches ? "NXLV" : "INDX", `.${field.name}`, (kind, processor) => {
    if (kind === "overflow") return boundsTrap(array);
    if (kind !== "bounds") return explainAny(kind, processor);
    const offset = singleValue(registerValue(processor, registerValue(processor, "AROF") === 1 ? "A" : "B"));
    return boundsTrap(array, Math.floor(offset / width));
  });
}

function writeArithmetic(unit: Unit, { operator, type }: ItemOf<"arithmetic">): void {
  write(unit, operator === "/" && type === "integer" ? "IDIV" : ARITHMETIC[operator]);
  if (type === "integer" && "+-*".includes(operator)) write(unit, "NTGR");
}

function writeComparison(unit: Unit, { operator, type }: ItemOf<"compare">): void {
  if (type === "integer" || (operator !== "==" && operator !== "!=")) return write(unit, RELATIONS[operator]);
  write(unit, "SUBT");
  write(unit, "BRST 46", "clear the sign");
  writeAll(unit, "LT48 0.000001", operator === "==" ? "LESS" : "GREQ");
}

function writeText(unit: Unit, item: ItemOf<"text">): void {
  const { area, part } = unit.texts.place(item.text);
  writeAll(unit, "MKST", `NAMC ${part === undefined ? "PUTSTR" : "PUTTEXT"}`);
  write(unit, `NAMC ${area}`, showItem(item).slice(0, 60));
  writeAll(unit, ...(part === undefined ? ["LOAD"] : [literal(part.start), "INDX", literal(part.length)]), "ENTR");
}

const callOf = (intrinsic: string): string[] => ["MKST", `NAMC ${intrinsic}`, "ENTR"];

function writeItem(unit: Unit, { routine, items }: Body, index: number, isArgument: boolean): void {
  const item = items[index]!;
  switch (item.kind) {
    case "integer":
    case "real":
      return write(unit, literal(item.value), item.name);
    case "boolean":
      return write(unit, literal(Number(item.value)), item.name);
    case "value":
      return write(unit, `VALC ${nameOf(unit, item.variable)}`);
    case "address":
    case "array":
      // An array is passed as a copy of its descriptor.
      return writeAll(unit, `NAMC ${nameOf(unit, item.variable)}`, ...(isArgument ? ["LOAD"] : []));
    case "element":
      return writeElement(unit, item, items[index + 1]?.kind === "load");
    case "duplicate":
      return write(unit, "DUPL");
    case "load":
      return writeAll(unit, ...(items[index - 1]?.kind === "element" ? [] : ["LOAD"]));
    case "store":
      return write(unit, "STOD");
    case "float":
      return;
    case "arithmetic":
      return writeArithmetic(unit, item);
    case "compare":
      return writeComparison(unit, item);
    case "logic":
      return write(unit, LOGIC[item.operator]);
    case "not":
      return writeAll(unit, "ZERO", "EQUL");
    case "label":
      return unit.writer.line(`_L${item.label}:`);
    case "jump":
      return write(unit, `BRUN _L${item.label}`);
    case "branch":
      return write(unit, `${item.when ? "BRTR" : "BRFL"} _L${item.label}`);
    case "mark":
      return writeAll(unit, "MKST", `NAMC ${nameOf(unit, item.routine)}`);
    case "call":
    case "print":
      return write(unit, "ENTR");
    case "return":
      if (routine.locals.some(isArray)) writeAll(unit, ...callOf("BLOCKEXIT"));
      return write(unit, item.type === "void" ? "EXIT" : "RETN");
    case "noResult":
      return unit.writer.trap("NVLD", noResultTrap(routine));
    case "halt":
      return write(unit, "EXIT");
    case "read":
      return writeAll(unit, ...callOf(item.type === "integer" ? "READINT" : "READREAL"));
    case "text":
      return writeText(unit, item);
    case "newline":
      return writeAll(unit, ...callOf("NEWLINE"));
  }
}

export function writeItems(unit: Unit, body: Body): void {
  const ahead = lookAhead(body.items);
  for (let index = 0; index < body.items.length; index++) {
    unit.writer.atItem(body, index);
    for (const call of ahead.opens.get(index) ?? []) {
      const helper = helperFor(call);
      const printer = "type" in call && call.type === "integer" ? "WRITEINT" : "WRITEREAL";
      writeAll(unit, "MKST", `NAMC ${helper === undefined ? printer : nameOf(unit, helper)}`);
    }
    writeItem(unit, body, index, ahead.arguments.has(index));
  }
}
