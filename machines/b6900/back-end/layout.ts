/**
 * Gives everything that a program declares an address couple. The main program is the outer block, at level 2: it
 * declares the global arrays, the functions and its own variables. A function runs one level above its declaration.
 */
import { nestingDepth, type PolishProgram, type Routine, type Variable } from "../../../compiler/polish/items.js";
import { FIRST_DELTA, INTRINSIC_NAMES, OUTER_LEVEL } from "../mcp/layout.js";
import type { Couple } from "../words.js";
import { type Helper, helpersUsed } from "./helpers.js";

export type Declared = Variable | Routine | Helper;

export interface Slot extends Couple {
  /** Its name in the assembly, where all names share one scope. */
  readonly name: string;
}

export interface Layout {
  readonly slots: ReadonlyMap<Declared, Slot>;
  /** What each routine's entry code pushes, after its parameters. */
  readonly declarations: ReadonlyMap<Routine, readonly Declared[]>;
  readonly helpers: readonly Helper[];
  levelOf(routine: Routine): number;
}

export const isVariable = (declared: Declared): declared is Variable => "role" in declared;

export function layOut(program: PolishProgram): Layout {
  const main = program.main.routine;
  const functions = program.functions.map(({ routine }) => routine);
  const helpers = helpersUsed(program);
  const declarations = new Map<Routine, Declared[]>([[main, [...program.globals, ...helpers]]]);
  for (const routine of functions) {
    declarations.set(routine, [...routine.locals]);
    declarations.get(routine.parent ?? main)?.push(routine);
  }
  // Last, because no function uses them, and the deeper code is the fewer bits it has for a delta.
  for (const local of main.locals) declarations.get(main)?.push(local);

  // CD25 names have no underscore, so a name made with one is free.
  const uses = new Map<string, number>(Array.from(INTRINSIC_NAMES.values(), (name) => [name, 1]));
  function uniqueName({ name }: Declared): string {
    const stem = name.replace("$", "_");
    const use = (uses.get(stem) ?? 0) + 1;
    uses.set(stem, use);
    return use === 1 ? stem : `${stem}_${use}`;
  }

  const levelOf = (routine: Routine): number => OUTER_LEVEL + (routine === main ? 0 : 1 + nestingDepth(routine));
  const slots = new Map<Declared, Slot>();
  for (const [routine, own] of declarations) {
    const level = levelOf(routine);
    [...routine.parameters, ...own].forEach((declared, index) => {
      slots.set(declared, { name: uniqueName(declared), level, delta: FIRST_DELTA + index });
    });
  }
  return { slots, declarations, helpers, levelOf };
}
