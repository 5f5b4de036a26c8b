/** CD25 compiled as the Burroughs ALGOL compiler would: a segment and a PCW for each function, and a couple for each name. */
import { type Body, isArray, type PolishProgram } from "../../../compiler/polish/items.js";
import { collect } from "../../../compiler/text/report.js";
import type { BackEnd, Generated } from "../../kit/back-end/contract.js";
import { NEGATIVE_EXPONENT_TRAP } from "../../kit/back-end/traps.js";
import { AssemblyWriter } from "../../kit/back-end/writer.js";
import { OUTER_LEVEL } from "../mcp/layout.js";
import { B6500, B6900, type Model } from "../model.js";
import { DESCRIPTOR, showCouple } from "../words.js";
import type { Helper } from "./helpers.js";
import { createInspector } from "./inspector.js";
import { nameOf, type Unit, write, writeItems } from "./items.js";
import { type Declared, isVariable, type Layout, layOut } from "./layout.js";
import { arrayWords, checkLimits } from "./limits.js";
import { Texts } from "./texts.js";

/** A declaration is code: it pushes the word that the name's couple will find. */
function declare(unit: Unit, declared: Declared): void {
  const name = nameOf(unit, declared);
  if (!isVariable(declared)) return write(unit, `MPCW ${name}_code`, name);
  if (!isArray(declared)) return write(unit, "ZERO", name);
  write(unit, `LT48 desc(${arrayWords(declared)})`, `${name}, absent until it is touched`);
  write(unit, `LT8 ${DESCRIPTOR}`);
  write(unit, "STAG");
}

function startSegment({ writer }: Unit, name: string, level: number): void {
  writer.at({});
  writer.line();
  writer.line(`.segment ${name}_segment`);
  writer.line(`.proc ${name}_code, ${level}`);
}

function writeRoutine(unit: Unit, body: Body, name: string): void {
  const { routine } = body;
  const declarations = unit.layout.declarations.get(routine) ?? [];
  startSegment(unit, name, unit.layout.levelOf(routine));
  unit.writer.atEntry(routine);
  for (const declared of declarations) declare(unit, declared);
  if (declarations.length > 0) write(unit, "PUSH");
  writeItems(unit, body);
}

function writeHelper(unit: Unit, { name, purpose, code }: Helper): void {
  startSegment(unit, name, OUTER_LEVEL + 1);
  unit.writer.comment(purpose);
  for (const line of code.map((each) => each.replace("@", name))) {
    if (line.endsWith(":")) unit.writer.line(line);
    else if (line === "NVLD") unit.writer.trap(line, NEGATIVE_EXPONENT_TRAP);
    else write(unit, line);
  }
}

function generate(program: PolishProgram, layout: Layout, model: Model): Generated {
  const writer = new AssemblyWriter(";");
  const unit = { writer, layout, texts: new Texts() };
  writer.comment(`${program.name}, compiled for the ${model.name}`);
  for (const slot of layout.slots.values()) writer.line(`.equ ${slot.name}, ${showCouple(slot)}`);

  // Strings come first in the dictionary, where deep code can still name them, so they are gathered before it is written.
  const bodies = [program.main, ...program.functions];
  for (const item of bodies.flatMap(({ items }) => items)) if (item.kind === "text") unit.texts.place(item.text);
  for (const directive of unit.texts.directives()) writer.line(directive);

  writeRoutine(unit, program.main, "main");
  for (const body of program.functions) writeRoutine(unit, body, nameOf(unit, body.routine));
  for (const helper of layout.helpers) writeHelper(unit, helper);
  return writer.finish(createInspector(program, layout));
}

function backEndFor(model: Model): BackEnd {
  return {
    generate: (program) =>
      collect("target", (report) => {
        const layout = layOut(program);
        checkLimits({ model, layout, report }, program);
        return report.failed() ? undefined : generate(program, layout, model);
      }),
  };
}

export const b6900BackEnd = backEndFor(B6900);
export const b6500BackEnd = backEndFor(B6500);
