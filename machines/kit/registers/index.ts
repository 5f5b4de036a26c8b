/** The back end that all register machines share: Polish string, three-address code, places, assembly. */
import type { PolishProgram } from "../../../compiler/polish/items.js";
import type { Procedure, Virtual } from "../../../compiler/tac/code.js";
import { translate, type Translation } from "../../../compiler/tac/translate.js";
import { hasErrors, type Outcome } from "../../../compiler/text/diagnostic.js";
import type { BackEnd, Generated } from "../back-end/contract.js";
import { linkSupport, type Support } from "../support/index.js";
import { dataModel } from "./convention.js";
import { planFrame } from "./frame.js";
import { createInspector } from "./inspector.js";
import { checkMemory, checkProgram } from "./limits.js";
import type { RegisterMachine } from "./machine.js";
import { RoutineWriter } from "./routine.js";
import { Unit } from "./unit.js";

function supportFor(program: PolishProgram, machine: RegisterMachine): Support {
  const { wordBits, multiplies, divides, reals, prints = false } = machine;
  const kind = reals === "refused" ? "none" : reals === "library" ? "software" : { bits: reals.bits };
  return linkSupport(program, { wordBits, multiplies, divides, prints, reals: kind, floatsLiterals: true });
}

/** The registers of the variables that the program declares. */
function declaredValues({ body: { routine } }: Procedure, { homes }: Translation): Virtual[] {
  return [...routine.parameters, ...routine.locals].flatMap((variable) => {
    const home = homes.get(variable);
    return variable.role !== "temporary" && home !== undefined && "parts" in home ? home.parts : [];
  });
}

function generate(program: PolishProgram, machine: RegisterMachine): Outcome<Generated> {
  const diagnostics = checkProgram(program, machine);
  if (hasErrors(diagnostics)) return { diagnostics };

  const model = dataModel(machine);
  const support = supportFor(program, machine);
  const bodies = [program.main, ...program.functions, ...support.bodies];
  const translation = translate(bodies, [...program.globals, ...support.globals], model, support);
  const frames = translation.procedures.map((procedure) => {
    const { body } = procedure;
    const pinned = new Set(support.owns(body.routine) ? [] : declaredValues(procedure, translation));
    return planFrame(procedure, pinned, machine, model, body === program.main);
  });
  const tooLarge = checkMemory(program, translation.globals, frames, machine);
  if (tooLarge.length > 0) return { diagnostics: [...diagnostics, ...tooLarge] };

  const unit = new Unit(machine, model, new Map(frames.map((frame) => [frame.routine, frame])));
  const globals = translation.globals.map((area) => ({ label: unit.labels.of(area), size: area.size }));
  const selector = machine.createSelector(unit);
  unit.writer.comment(`${program.name}, compiled from CD25 for ${machine.id}`);
  selector.start();
  const routines = frames.map((frame) => new RoutineWriter(unit, selector, frame, support.owns(frame.routine)).write());
  unit.at({});
  selector.finish({ globals, ...unit.pooledData() });

  const ownGlobals = translation.globals.slice(0, program.globals.length);
  return { value: unit.writer.finish(createInspector(unit, routines, translation.homes, ownGlobals)), diagnostics };
}

export function registerBackEnd(machine: RegisterMachine): BackEnd {
  return { generate: (program) => generate(program, machine) };
}
