/** Links the support library: CD25 routines for whatever a machine lacks, of which a program gets only those it uses. */
import { frontEnd } from "../../../compiler/front-end.js";
import type { ArrayVariable, Body, Item, PolishProgram, Routine } from "../../../compiler/polish/items.js";
import { type FailureReason, primitiveOf } from "../../../compiler/tac/primitives.js";
import type { Library } from "../../../compiler/tac/translate.js";
import { createSource, lineOf } from "../../../compiler/text/source.js";
import type { Trap } from "../../../runtime/debug-info.js";
import { DIVIDE_TRAP, END_OF_INPUT_TRAP, NEGATIVE_EXPONENT_TRAP, overflowTrap } from "../back-end/traps.js";
import type { Abilities } from "./abilities.js";
import { libraryText } from "./text.js";

/**
 * A back end compiles `bodies` and `globals` along with the program's own. In any body it asks `standIn` about each
 * item first, and replaces each call for which `primitiveOf` has a name. No `mark` precedes a stand-in's operands.
 */
export interface Support extends Library {
  readonly bodies: readonly Body[];
  readonly globals: readonly ArrayVariable[];
}

const ARITHMETIC = { "+": "add", "-": "subtract", "*": "multiply", "/": "divide", "%": "remainder", "^": "power" };
const RELATIONS = { "==": "equal", "!=": "unequal", "<": "less", "<=": "at_most", ">": "greater", ">=": "at_least" };

/** The library has a routine of this name exactly when the machine needs one. */
function standInName(item: Item): string | undefined {
  switch (item.kind) {
    case "arithmetic":
      return `${item.type}_${ARITHMETIC[item.operator]}`;
    case "compare":
      return `${item.type}_${RELATIONS[item.operator]}`;
    case "float":
      return "real_from_integer";
    case "read":
    case "print":
      return `${item.kind}_${item.type}`;
    default:
      return undefined;
  }
}

export function involvesReals(item: Item): boolean {
  return item.kind === "real" || item.kind === "float" || ("type" in item && item.type === "real");
}

const compiled = new Map<string, PolishProgram>();

function compileLibrary(abilities: Abilities): PolishProgram {
  const key = JSON.stringify(abilities);
  let library = compiled.get(key);
  if (library === undefined) {
    const source = createSource("support library", libraryText(abilities));
    const { value, diagnostics } = frontEnd(source, { primitives: true });
    if (value === undefined) {
      const errors = diagnostics.map(({ span, message }) => `line ${span ? lineOf(span) : 0}: ${message}`);
      throw new Error(`the support library does not compile: ${errors.join("; ")}`);
    }
    compiled.set(key, (library = value));
  }
  return library;
}

export function linkSupport(program: PolishProgram, abilities: Abilities): Support {
  const own = [program.main, ...program.functions];
  const usesReals = own.some(({ items }) => items.some(involvesReals));
  const library = compileLibrary(usesReals ? abilities : { ...abilities, reals: "none" });
  const bodies = library.functions.filter(({ routine }) => primitiveOf(routine) === undefined);
  const byName = new Map(bodies.map((body) => [body.routine.name, body]));
  const standIn = (item: Item): Body | undefined => byName.get(standInName(item) ?? "");

  const reached = new Set(own);
  const arrays = new Set<ArrayVariable>();
  for (const { items } of reached) {
    items.forEach((item, index) => {
      if (item.kind === "array") arrays.add(item.variable);
      if (item.kind === "float" && items[index - 1]?.kind === "integer" && abilities.floatsLiterals === true) return;
      const callee = item.kind === "call" ? byName.get(item.routine.name) : standIn(item);
      if (callee !== undefined) reached.add(callee);
    });
  }
  return {
    bodies: bodies.filter((body) => reached.has(body)),
    globals: library.globals.filter((global) => arrays.has(global)),
    standIn: (item) => standIn(item)?.routine,
    owns: (routine: Routine) => routine.span.source === library.source,
  };
}

/** The fault that one of the library's `fail_` primitives stands for. */
export function failureTrap(reason: FailureReason, wordBits: number): Trap {
  if (reason === "overflow") return overflowTrap(wordBits);
  return { divide: DIVIDE_TRAP, exponent: NEGATIVE_EXPONENT_TRAP, input: END_OF_INPUT_TRAP }[reason];
}
