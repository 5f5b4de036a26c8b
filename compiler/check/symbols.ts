/** The scopes of a checked program, as the rows of a symbol table. */
import type { Routine, Variable } from "../polish/items.js";
import { showItem } from "../polish/show.js";
import type { SymbolRow } from "./checked.js";
import type { Meaning, Scope } from "./scope.js";

function typeName({ type }: Variable): string {
  return typeof type === "string" ? type : type.name;
}

function pathOf({ name, parent }: Routine): string {
  return parent === undefined ? name : `${pathOf(parent)}.${name}`;
}

function describe(meaning: Meaning): [kind: string, type: string] {
  const listed = (fields: readonly { name: string; type: string }[]): string =>
    `(${fields.map(({ name, type }) => `${name} : ${type}`).join(", ")})`;
  switch (meaning.kind) {
    case "constant": {
      const { kind, value } = meaning.literal;
      return ["constant", `${kind} = ${showItem({ kind, value } as typeof meaning.literal)}`];
    }
    case "structure":
      return ["type", listed(meaning.fields)];
    case "arrayType":
      return ["type", `array[${meaning.type.length}] of ${listed(meaning.type.fields)}`];
    case "variable":
      return [meaning.variable.role, `${meaning.constant ? "const " : ""}${typeName(meaning.variable)}`];
    case "function":
      return ["function", `(${meaning.routine.parameters.map(typeName).join(", ")}) : ${meaning.routine.result}`];
    case "unknown":
      return ["unknown", ""];
  }
}

export function symbolRows(scopes: readonly Scope[]): SymbolRow[] {
  return scopes.flatMap(({ routine, names }) =>
    Array.from(names, ([name, meaning]) => {
      const [kind, type] = describe(meaning);
      return { scope: routine === undefined ? "global" : pathOf(routine), name, kind, type, span: meaning.span };
    }),
  );
}
