/** What a program may ask for and a machine may not have. */
import { type Body, isArray, type PolishProgram } from "../../../compiler/polish/items.js";
import type { Area } from "../../../compiler/tac/code.js";
import { layOutElement } from "../../../compiler/tac/layout.js";
import type { Diagnostic, Problem } from "../../../compiler/text/diagnostic.js";
import { grouped, quote } from "../../../compiler/text/wording.js";
import { involvesReals } from "../support/index.js";
import { dataModel } from "./convention.js";
import type { FramePlan } from "./frame.js";
import type { RegisterMachine } from "./machine.js";

function error(problem: Problem): Diagnostic {
  return { ...problem, severity: "error", phase: "target" };
}

/** A text as the machine's console can show it. */
export function consoleText(text: string, { asciiOnly }: RegisterMachine): string {
  return asciiOnly === true ? text.replace(/\P{ASCII}/gu, "?") : text;
}

function checkLiterals({ items }: Body, machine: RegisterMachine): Diagnostic[] {
  const { id, wordBits } = machine;
  const largest = 2n ** BigInt(wordBits - 1) - 1n;
  return items.flatMap((item, index): Diagnostic[] => {
    const { span } = item;
    if (
      item.kind === "integer" &&
      BigInt.asIntN(wordBits, item.value) !== item.value &&
      items[index + 1]?.kind !== "float"
    ) {
      const message = `${item.value} does not fit in ${id}'s ${wordBits}-bit integers`;
      return [error({ code: "literal-too-large", span, message, help: `they run from ${~largest} to ${largest}` })];
    }
    if (item.kind !== "text" || consoleText(item.text, machine) === item.text) return [];
    const message = `${id}'s console shows only ASCII, so this prints as ${quote(consoleText(item.text, machine))}`;
    return [{ code: "unprintable-character", span, message, severity: "warning", phase: "target" }];
  });
}

function checkReals(program: PolishProgram, { id }: RegisterMachine): Diagnostic[] {
  const bodies = [...program.functions, program.main];
  const variables = [
    ...program.globals,
    ...bodies.flatMap(({ routine }) => [...routine.parameters, ...routine.locals]),
  ];
  const holder = variables.find(({ type }) =>
    typeof type === "string" ? type === "real" : type.fields.some((field) => field.type === "real"),
  );
  const span = (holder ?? bodies.flatMap(({ items }) => items).find(involvesReals))?.span;
  const help = "use integers, or choose another machine";
  return span === undefined ? [] : [error({ code: "no-reals", span, message: `${id} has no room for reals`, help })];
}

export function checkProgram(program: PolishProgram, machine: RegisterMachine): Diagnostic[] {
  const literals = [...program.functions, program.main].flatMap((body) => checkLiterals(body, machine));
  return machine.reals === "refused" ? [...checkReals(program, machine), ...literals] : literals;
}

function tooLarge(what: string, size: number, limit: number, machine: RegisterMachine): Omit<Problem, "span"> {
  const units = machine.unitBits === 8 ? "bytes" : "words";
  const message = `${what} ${grouped(size)} ${units}, and ${machine.id} has room for ${grouped(limit)}`;
  return { code: "array-too-large", message, help: "use smaller arrays, or choose another machine" };
}

function largestVariable(areas: readonly Area[]): Area["variable"] {
  return areas.toSorted((a, b) => b.size - a.size)[0]?.variable;
}

/** A parameter may be of a type that no array could have here, and whose indices would not even fit a word. */
function checkReferences({ functions }: PolishProgram, machine: RegisterMachine): Problem[] {
  const model = dataModel(machine);
  const limit = Math.max(machine.dataLimit, machine.frameLimit);
  return functions
    .flatMap(({ routine }) => routine.parameters.filter(isArray))
    .flatMap(({ type, span }) => {
      const size = type.length * layOutElement(type, model).size;
      return size > limit
        ? [{ ...tooLarge(`an array of type ${quote(type.name)} takes`, size, limit, machine), span }]
        : [];
    });
}

export function checkMemory(
  program: PolishProgram,
  globals: readonly Area[],
  frames: readonly FramePlan[],
  machine: RegisterMachine,
): Diagnostic[] {
  const { dataLimit, frameLimit } = machine;
  const problems = frames
    .filter(({ size }) => size > frameLimit)
    .map(({ routine, size, procedure }) => ({
      ...tooLarge(`the variables of ${quote(routine.name)} take`, size, frameLimit, machine),
      span: (largestVariable(procedure.areas) ?? routine).span,
    }));
  const size = globals.reduce((sum, area) => sum + area.size, 0);
  if (size > dataLimit) {
    const own = globals.filter(({ variable }) => variable?.span.source === program.source);
    const { span } = largestVariable(own) ?? program.main.routine;
    problems.push({ ...tooLarge("the global arrays take", size, dataLimit, machine), span });
  }
  return (problems.length > 0 ? problems : checkReferences(program, machine)).map(error);
}
