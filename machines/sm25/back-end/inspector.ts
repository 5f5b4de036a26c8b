/** Finds CD25's variables in a running SM25, for the debugger. */
import { isArray, type PolishProgram, type Routine, type Variable } from "../../../compiler/polish/items.js";
import type { Variable as Reading } from "../../../runtime/debug-info.js";
import type { Processor } from "../../../runtime/processor.js";
import type { Inspector } from "../../kit/back-end/contract.js";
import { describeArray } from "../../kit/back-end/variables.js";
import { WORD } from "../module.js";
import type { Frames } from "./frames.js";

function read(processor: Processor, variable: Variable, address: number): Reading {
  const at = (place: number): { value: string; address: number; size: number } => {
    return { value: processor.word(place)?.text ?? "undefined", address: place, size: WORD };
  };
  const { name, type } = variable;
  const word = processor.word(address);
  const start = word?.tag === "DESC" ? word.fields?.find((field) => field.name === "start") : undefined;
  if (!isArray(variable) || start === undefined) {
    return { name, type: typeof type === "string" ? type : type.name, ...at(address) };
  }
  return describeArray(variable, { address, size: WORD }, (index, field) =>
    at(Number(start.value) + WORD * (index * variable.type.fields.length + field.index)),
  );
}

export function createInspector(program: PolishProgram, layouts: Frames): Inspector {
  const readAll = (processor: Processor, variables: readonly Variable[], routine: Routine, base: number): Reading[] =>
    variables
      .filter(({ role }) => role !== "temporary")
      .map((variable) => read(processor, variable, base + layouts.homeOf(variable, routine).offset));
  return {
    globals(processor) {
      const b1 = processor.registers().find(({ name }) => name === "b1")!;
      return readAll(processor, program.globals, program.main.routine, Number(b1.value));
    },
    variables: (routine, processor, frames, index) =>
      readAll(processor, [...routine.parameters, ...routine.locals], routine, frames[index]?.base ?? 0),
    liftsFunctions: true,
    linkage: (routine, _, frames, index) =>
      layouts.of(routine).borrowed.map((variable) => ({
        name: `${isArray(variable) ? "descriptor" : "address"} of ${variable.name}`,
        address: (frames[index]?.base ?? 0) + layouts.homeOf(variable, routine).offset,
      })),
  };
}
