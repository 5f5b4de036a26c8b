import type { PolishProgram, Routine } from "../../../compiler/polish/items.js";
import { showItem } from "../../../compiler/polish/show.js";
import { lineOf } from "../../../compiler/text/source.js";
import type { Origin, RoutineInfo, SourceMap } from "../../../runtime/debug-info.js";
import type { Placement, Program } from "../../../runtime/program.js";
import type { Generated } from "./contract.js";

/** Joins what the back end knows (assembly line to CD25) with what the assembler knows (address to assembly line). */
export function buildSourceMap(polish: PolishProgram, generated: Generated, program: Program): SourceMap {
  const { inspector } = generated;
  const routines = new Map<Routine, RoutineInfo>();
  for (const { routine, items } of [...polish.functions, polish.main]) {
    let symbols: RoutineInfo["polish"] | undefined;
    routines.set(routine, {
      name: routine.name,
      parent: routine.parent && routines.get(routine.parent),
      get polish() {
        return (symbols ??= items.map((item) => ({
          text: showItem(item),
          span: item.span,
          statement: item.statement,
        })));
      },
      variables: (processor, frames, index) => inspector.variables(routine, processor, frames, index, program),
      hasStaticLink: routine.parent !== undefined && inspector.liftsFunctions !== true,
      linkage: (processor, frames, index) => inspector.linkage?.(routine, processor, frames, index, program) ?? [],
    });
  }

  function findOrigins(): Map<Placement, Origin> {
    const origins = new Map<Placement, Origin>();
    for (const placement of program.placements) {
      const origin = generated.origins[lineOf(placement.span) - 1];
      if (placement.kind !== "instruction" || origin === undefined) continue;
      const routine = origin.routine && routines.get(origin.routine);
      origins.set(placement, { ...origin, routine, line: origin.span && lineOf(origin.span) });
    }
    return origins;
  }

  // Only a fault or the debugger asks, so an ordinary run does not pay for them.
  let origins: SourceMap["origins"] | undefined;
  return {
    source: polish.source,
    get origins() {
      return (origins ??= findOrigins());
    },
    routines: [...routines.values()],
    globals: (processor) => inspector.globals(processor, program),
  };
}
