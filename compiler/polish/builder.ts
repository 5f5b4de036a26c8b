import type { Span } from "../text/source.js";
import type { Item, Operation, Routine, Scalar, ScalarType } from "./items.js";

/** The Polish string of one routine, while it is being written. */
export interface Builder {
  readonly routine: Routine;
  readonly items: Item[];
  /** The statement that new items belong to. */
  statement: Span;
  newLabel(): number;
}

export function emit(builder: Builder, operation: Operation, span = builder.statement): void {
  builder.items.push(Object.assign(operation, { span, statement: builder.statement }));
}

/** A variable of the compiler's own. None lives past its statement, so a routine needs one of each name. */
export function temporary({ routine }: Builder, name: string, type: ScalarType): Scalar {
  // Temporaries come last, and are few.
  const known = routine.locals.slice(-8).find((local) => local.name === name);
  if (known !== undefined) return known as Scalar;
  const variable: Scalar = { name, type, role: "temporary", owner: routine, captured: false, span: routine.span };
  routine.locals.push(variable);
  return variable;
}
