/** Enters constants, types and variables into their scopes. */
import type { ArrayType, Field, ScalarType, Variable } from "../polish/items.js";
import type { ConstantDefinition, Declaration, TypeDefinition } from "../syntax/tree.js";
import { grouped, quote } from "../text/wording.js";
import { checkConstant } from "./constants.js";
import { article, complain, declare, type Meaning, misused, resolve, type Scope } from "./scope.js";

const MAX_ARRAY_LENGTH = 2 ** 31 - 1;

export function declareConstant(scope: Scope, { name, value }: ConstantDefinition): void {
  const { span, text } = name;
  const literal = checkConstant(scope, value);
  declare(
    scope,
    name,
    literal ? { kind: "constant", literal: { ...literal, name: text }, span } : { kind: "unknown", span },
  );
}

function structureOf(scope: Scope, declarations: readonly Declaration[]): Field[] {
  const fieldScope = { ...scope, names: new Map<string, Meaning>() };
  for (const { name } of declarations) declare(fieldScope, name, { kind: "unknown", span: name.span });
  return declarations.map(({ name, type }, index) => ({ name: name.text, type: type as ScalarType, index }));
}

function arrayTypeOf(scope: Scope, { name, size, element }: TypeDefinition & { kind: "array" }): ArrayType | undefined {
  const length = checkConstant(scope, size);
  const sound = length?.kind === "integer" && length.value >= 1n && length.value <= MAX_ARRAY_LENGTH;
  if (length !== undefined && !sound) {
    const found = length.kind === "integer" ? String(length.value) : article(length.kind);
    const message = `an array's size is an integer from 1 to ${grouped(MAX_ARRAY_LENGTH)}, but this is ${found}`;
    complain(scope, { code: "array-size", message, span: size.span });
  }
  const structure = resolve(scope, element);
  if (structure === undefined) return undefined;
  if (structure.kind !== "structure") return misused(scope, element, structure, "a structure type");
  return sound ? { name: name.text, length: Number(length.value), fields: structure.fields } : undefined;
}

export function declareType(scope: Scope, definition: TypeDefinition): void {
  const { name } = definition;
  const { span } = name;
  if (definition.kind === "structure") {
    return declare(scope, name, { kind: "structure", fields: structureOf(scope, definition.fields), span });
  }
  const type = arrayTypeOf(scope, definition);
  declare(scope, name, type === undefined ? { kind: "unknown", span } : { kind: "arrayType", type, span });
}

function typeOf(scope: Scope, { type }: Declaration): ScalarType | ArrayType | undefined {
  if (typeof type === "string") return type;
  const meaning = resolve(scope, type);
  if (meaning === undefined || meaning.kind === "arrayType") return meaning?.type;
  const help = `structures exist only in arrays: define ${quote(`One is array[1] of ${type.text} end`)}`;
  return misused(scope, type, meaning, "an array type", meaning.kind === "structure" ? help : undefined);
}

/** Returns those whose types are sound. */
export function declareVariables(
  scope: Scope,
  declarations: readonly Declaration[],
  role: Variable["role"],
): Variable[] {
  return declarations.flatMap((declaration) => {
    const { name, constant, span } = declaration;
    const type = typeOf(scope, declaration);
    const variable = type && { name: name.text, type, role, owner: scope.routine, captured: false, span };
    declare(
      scope,
      name,
      variable ? { kind: "variable", variable, constant, used: false, span } : { kind: "unknown", span },
    );
    return variable ?? [];
  });
}
