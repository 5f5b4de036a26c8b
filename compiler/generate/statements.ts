/** Random statements, as lines. Every loop counts a variable that nothing else may change. */
import type { ArrayType, ScalarType } from "../polish/items.js";
import { assignable, at, call, divisor, expression, index, literal, place } from "./expressions.js";
import { arraysOf, choose, type Named, pickIfAny, scalarTypes, type Setting } from "./setting.js";

const TEXTS = [" ok", " a, b", " x =", " it's", " 50% # ;", " /-- no", " a\\n", " (end)"];

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

/** The specification does not say how a boolean is printed or read. */
function isPrintable({ uses }: Setting, type: ScalarType | ArrayType): boolean {
  return (
    uses("rulings") ||
    (typeof type === "string" ? type !== "boolean" : type.fields.every((field) => field.type !== "boolean"))
  );
}

function assignment(setting: Setting): string | undefined {
  const { random, uses } = setting;
  const type = random.pick(scalarTypes(setting));
  const target = place(setting, type, 2, true);
  if (target === undefined) return undefined;
  const operator =
    type !== "boolean" && uses("compound") && random.chance(0.4) ? random.pick(["+=", "-=", "*=", "/="]) : "=";
  const value =
    operator === "/="
      ? divisor(setting, type, 1)
      : assignable(setting, type, operator === "*=" ? 0 : random.between(1, 3));
  return `${target} ${operator} ${value.text}`;
}

function whole(setting: Setting, array: Named<ArrayType>, element: boolean): string {
  return element ? `${array.name}[${index(setting, array.type, 2)}]` : array.name;
}

function copy(setting: Setting): string | undefined {
  const { random } = setting;
  const target = pickIfAny(
    random,
    arraysOf(setting).filter(({ writable }) => writable),
  );
  if (target === undefined) return undefined;
  const from = random.pick(arraysOf(setting).filter(({ type }) => type === target.type));
  const element = random.chance(0.6);
  return `${whole(setting, target, element)} = ${whole(setting, from, element)}`;
}

function transfer(setting: Setting, reading: boolean): string | undefined {
  const { random, uses } = setting;
  const arrays = arraysOf(setting).filter(({ type, writable }) => isPrintable(setting, type) && (writable || !reading));
  const array = uses("whole-io") && random.chance(0.2) ? pickIfAny(random, arrays) : undefined;
  if (array !== undefined) return whole(setting, array, random.chance(0.6));
  const type = random.pick(scalarTypes(setting).filter((each) => isPrintable(setting, each)));
  if (reading) return place(setting, type, 1, true);
  return random.chance(0.15) ? `"${random.pick(TEXTS)}"` : at("expr", expression(setting, type, random.between(0, 3)));
}

function inputOrOutput(setting: Setting, reading: boolean): string | undefined {
  const { random } = setting;
  const items = Array.from({ length: random.between(1, 3) }, () => transfer(setting, reading) ?? [])
    .flat()
    .join(", ");
  if (reading) return items === "" ? undefined : `In >> ${items}`;
  return random.pick([`Out << ${items} << Line`, `Out << ${items} << Line`, `Out << ${items}`, "Out << Line"]);
}

export function returnStatement(setting: Setting): string {
  const { result } = setting;
  return `return ${result === "void" || result === "main" ? "void" : at("expr", assignable(setting, result, 2))};`;
}

function conditional(setting: Setting, depth: number): string[] {
  const { random, result, uses } = setting;
  const mayReturn = result !== "main" || (uses("rulings") && random.chance(0.1));
  const branch = (): string[] =>
    indented([
      ...statements(setting, random.between(1, 2), depth - 1),
      ...(mayReturn && random.chance(0.2) ? [returnStatement(setting)] : []),
    ]);
  return [
    `if (${expression(setting, "boolean", 2).text})`,
    ...branch(),
    ...(random.chance(0.5) ? ["else", ...branch()] : []),
    "end",
  ];
}

function loop(setting: Setting, kind: "for" | "repeat", depth: number): string[] {
  const { random, uses, names, counters } = setting;
  const idle = counters.find((counter) => !names.some(({ name }) => name === counter));
  const name = idle ?? setting.fresh("i");
  if (idle === undefined) counters.push(name);
  const below = random.between(kind === "for" ? 0 : 1, 4);
  const inner = { ...setting, names: [...names, { name, type: "integer" as const, writable: false, below }] };
  const body = indented([
    ...statements(inner, random.between(1, 3), depth - 1),
    uses("compound") ? `${name} += 1;` : `${name} = ${name} + 1;`,
  ]);
  const outside = random.chance(0.15);
  const initialisers = outside
    ? ""
    : [`${name} = 0`, (random.chance(0.2) ? assignment(setting) : undefined) ?? []].flat().join(", ");
  const also = uses("booleans") && random.chance(0.25) ? at("rel", expression(setting, "boolean", 1)) : undefined;
  const lines =
    kind === "for"
      ? [`for (${initialisers}; ${name} < ${below}${also === undefined ? "" : ` and ${also}`})`, ...body, "end"]
      : [`repeat (${initialisers})`, ...body, `until ${name} >= ${below}${also === undefined ? "" : ` or ${also}`};`];
  return outside ? [`${name} = 0;`, ...lines] : lines;
}

export function statements(setting: Setting, count: number, depth: number): string[] {
  const { random, uses, pure } = setting;
  const simple = (text: string | undefined): string[] | undefined => (text === undefined ? undefined : [`${text};`]);
  const one = (): string[] =>
    choose(
      random,
      [depth > 0 && uses("if") ? 3 : 0, () => conditional(setting, depth)],
      [depth > 0 && uses("for") ? 2 : 0, () => loop(setting, "for", depth)],
      [depth > 0 && uses("repeat") ? 2 : 0, () => loop(setting, "repeat", depth)],
      [uses("copy") ? 2 : 0, () => simple(copy(setting))],
      [uses("input") && !pure, () => simple(inputOrOutput(setting, true))],
      [pure ? 0 : 4, () => simple(inputOrOutput(setting, false))],
      [pure ? 0 : 4, () => simple(call(setting, "void", 2))],
      [7, () => simple(assignment(setting))],
    );
  return Array.from({ length: count }, one).flat();
}

function fieldsOf({ name, type }: Named): { text: string; type: ScalarType }[] {
  if (typeof type === "string") return [{ text: name, type }];
  return Array.from({ length: type.length }, (_, element) =>
    type.fields.map((field) => ({ text: `${name}[${element}].${field.name}`, type: field.type })),
  ).flat();
}

/** The specification promises only that number variables start at zero, so without our rulings all else is set. */
export function initialise(setting: Setting, variables: readonly Named[]): string[] {
  const needed = ({ type }: Named): boolean => type !== "integer" && type !== "real" && !setting.uses("rulings");
  return variables
    .filter((variable) => needed(variable) || setting.random.chance(0.6))
    .flatMap(fieldsOf)
    .map(({ text, type }) => `${text} = ${literal(setting, type).text};`);
}

/** Prints variables, so that a wrong value anywhere shows. */
export function report(setting: Setting, variables: readonly Named[]): string[] {
  return variables.flatMap((variable) => {
    const items = fieldsOf(variable).filter(({ type }) => isPrintable(setting, type));
    return items.length === 0 ? [] : [`Out << ${items.map(({ text }) => text).join(", ")} << Line;`];
  });
}
