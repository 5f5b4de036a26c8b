/** Builds the program around a formula, so that the real checker and the real back ends can be given it. */
import type { ScalarType } from "../polish/items.js";
import type * as Tree from "../syntax/tree.js";
import type { Span } from "../text/source.js";
import type { TypeOf } from "./infer.js";
import { type Formula, nodesOf } from "./read.js";

/** Arrays are longer only if a literal index asks for it. */
const USUAL_LENGTH = 10n;
const LONGEST = 2n ** 31n - 1n;
/** The field of an element, where the formula names none. */
const ONLY_FIELD = "value";

function declaration(text: string, type: Tree.Declaration["type"], span: Span): Tree.Declaration {
  return { name: { text, span }, type, constant: false, span };
}

function zeroOf(type: ScalarType, span: Span): Tree.Expression {
  if (type === "boolean") return { kind: type, value: false, span };
  return type === "real" ? { kind: type, value: 0, span } : { kind: type, value: 0n, span };
}

function routine(name: Tree.Name, statement: Tree.Statement): Tree.FunctionDefinition {
  const { span } = name;
  const body = { statements: [statement], closer: span };
  return {
    name,
    parameters: [],
    result: "void",
    locals: [],
    functions: [],
    body,
    header: span,
    damage: undefined,
    span,
  };
}

/** The first of those with each name. */
function firstOfEach<Named extends { readonly name: Tree.Name }>(things: readonly Named[]): Named[] {
  const seen = new Set<string>();
  return things.filter(({ name }) => !seen.has(name.text) && seen.add(name.text));
}

/** All arrays are of one type, so that any may be copied to another or passed in its place. */
function arrayTypes(type: Tree.Name, elements: readonly Tree.VariableUse[], typeOf: TypeOf): Tree.TypeDefinition[] {
  const { span } = type;
  const named = firstOfEach(
    elements.flatMap((use) => (use.field ? declaration(use.field.text, typeOf(use), span) : [])),
  );
  const fields =
    named.length > 0 ? named : elements.slice(0, 1).map((use) => declaration(ONLY_FIELD, typeOf(use), span));
  const length = elements.reduce(
    (most, { index }) =>
      index?.kind === "integer" && index.value >= most && index.value < LONGEST ? index.value + 1n : most,
    USUAL_LENGTH,
  );
  const element = { text: `${type.text}_element`, span };
  return [
    { kind: "structure", name: element, fields, span },
    { kind: "array", name: type, size: { kind: "integer", value: length, span }, element, span },
  ];
}

/** Its one statement is the formula. An expression is assigned to a variable of its own, the last of `main`'s. */
export function programAround(formula: Formula, typeOf: TypeOf): Tree.ProgramTree {
  const { span } = formula;
  const uses = nodesOf(formula).filter((node) => node.kind === "variable" || node.kind === "call");
  // No name of the user's holds a `_`.
  const fresh = (text: string): Tree.Name => ({
    text: uses.some(({ name }) => name.text === text) ? `${text}_` : text,
    span,
  });
  const arrayType = fresh("Row");

  const calls = uses.filter((use) => use.kind === "call");
  const variables = uses.filter((use) => use.kind === "variable");
  const elements = variables.filter(({ index }) => index !== undefined);
  const names = firstOfEach<Tree.VariableUse | Tree.Call>([...elements, ...calls, ...variables]);
  const arrays = new Set(elements.map(({ name }) => name.text));

  function parameterType(given: readonly Tree.Expression[]): Tree.Declaration["type"] {
    let [first] = given;
    while (first?.kind === "group") first = first.inner;
    if (first?.kind === "variable" && first.index === undefined && arrays.has(first.name.text)) return arrayType;
    return given.map(typeOf).reduce((type, next) => (type === "integer" && next === "real" ? next : type));
  }

  function functionFor(call: Tree.Call): Tree.FunctionDefinition {
    const alike = calls.filter(({ name }) => name.text === call.name.text);
    const parameters = call.arguments.map((_, at) =>
      declaration(`p${at + 1}`, parameterType(alike.flatMap((each) => each.arguments[at] ?? [])), span),
    );
    const result = typeOf(call);
    return { ...routine(call.name, { kind: "return", value: zeroOf(result, span), span }), parameters, result };
  }

  const scalars = names.filter((use) => use.kind === "variable" && use.index === undefined);
  const locals = scalars.map((use) => declaration(use.name.text, typeOf(use), use.span));
  const result: Tree.VariableUse = {
    kind: "variable",
    name: fresh("result"),
    index: undefined,
    field: undefined,
    span,
  };
  if (formula.kind !== "assign") locals.push(declaration(result.name.text, typeOf(formula), span));
  const statement: Tree.Assignment =
    formula.kind === "assign" ? formula : { kind: "assign", target: result, operator: "=", value: formula, span };

  const name = { text: "Expression", span };
  return {
    name,
    constants: [],
    types: elements.length === 0 ? [] : arrayTypes(arrayType, elements, typeOf),
    arrays: [...arrays].map((text) => declaration(text, arrayType, span)),
    functions: names.filter((use) => use.kind === "call").map(functionFor),
    main: { ...routine({ text: "main", span }, statement), locals },
    closingName: name,
    skippedNames: new Set(),
    span,
  };
}
