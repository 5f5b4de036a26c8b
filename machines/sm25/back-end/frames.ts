/**
 * Where each variable lives. SM25 has no static link, so nested functions are lambda-lifted: after its own
 * parameters, a function is passed each enclosing variable that it needs, a scalar's address or an array's descriptor.
 */
import { isArray, type PolishProgram, type Routine, type Variable } from "../../../compiler/polish/items.js";
import { giveUp } from "../../../compiler/text/report.js";
import { tooMuchCode } from "../../kit/back-end/writer.js";
import { MEMORY_WORDS, WORD } from "../module.js";

/** The MSCW and the number of parameters come before a function's locals. */
const CONTROL_WORDS = 2;

export interface Home {
  readonly base: 1 | 2;
  readonly offset: number;
  /** Whether the word there holds the variable's address. */
  readonly indirect: boolean;
}

export interface FrameLayout {
  /** The enclosing variables that it is passed. */
  readonly borrowed: readonly Variable[];
  /** The variables that its entry code creates, in order. For `main` the global arrays come first. */
  readonly created: readonly Variable[];
  /** The word after them, which counts while arrays are cleared. */
  readonly counter: Home;
  readonly homes: ReadonlyMap<Variable, Home>;
}

/** A function borrows the enclosing variables that it uses, and those that it must pass on. */
function findBorrowed({ functions }: PolishProgram): Map<Routine, Set<Variable>> {
  const borrowed = new Map(functions.map(({ routine }) => [routine, new Set<Variable>()]));
  const callers = new Map(functions.map(({ routine }) => [routine, new Set<Routine>()]));
  const needs: [Routine, Variable][] = [];
  for (const { routine, items } of functions) {
    for (const item of items) {
      if (item.kind === "call") callers.get(item.routine)?.add(routine);
      if ("variable" in item && item.variable.owner !== undefined) needs.push([routine, item.variable]);
    }
  }
  let total = 0;
  for (const [routine, variable] of needs) {
    const variables = borrowed.get(routine)!;
    if (variable.owner === routine || variables.has(variable)) continue;
    variables.add(variable);
    // Each takes an instruction to pass, and a long chain of calls makes their number grow as its square.
    if (++total > MEMORY_WORDS * WORD) giveUp(tooMuchCode(MEMORY_WORDS * WORD, routine.span));
    for (const caller of callers.get(routine)!) needs.push([caller, variable]);
  }
  return borrowed;
}

function layOut(routine: Routine, base: 1 | 2, created: readonly Variable[], borrowed: Variable[]): FrameLayout {
  const passed = [...routine.parameters, ...borrowed];
  const first = base === 1 ? 0 : CONTROL_WORDS;
  const home = (word: number, indirect = false): Home => ({ base, offset: WORD * word, indirect });
  const homes = new Map(created.map((variable, index) => [variable, home(first + index)]));
  passed.forEach((variable, index) => {
    homes.set(variable, home(index - passed.length, variable.owner !== routine && !isArray(variable)));
  });
  return { borrowed, created, counter: home(first + created.length), homes };
}

export class Frames {
  private readonly layouts = new Map<Routine, FrameLayout>();
  private readonly main: Routine;

  constructor(program: PolishProgram) {
    this.main = program.main.routine;
    this.layouts.set(this.main, layOut(this.main, 1, [...program.globals, ...this.main.locals], []));
    for (const [routine, borrowed] of findBorrowed(program)) {
      this.layouts.set(routine, layOut(routine, 2, routine.locals, [...borrowed]));
    }
  }

  of(routine: Routine): FrameLayout {
    return this.layouts.get(routine)!;
  }

  /** As the code of `routine` finds it. */
  homeOf(variable: Variable, routine: Routine): Home {
    return this.of(variable.owner === undefined ? this.main : routine).homes.get(variable)!;
  }
}
