/** The text of one random program: valid by construction, and with every loop and recursion counted. */
import type { ArrayType, ScalarType } from "../polish/items.js";
import { at, binary, literal } from "./expressions.js";
import type { Feature } from "./features.js";
import type { Random } from "./random.js";
import { type Callee, type Named, pickIfAny, scalarsOf, scalarTypes, type Setting, type Signature } from "./setting.js";
import { indented, initialise, report, returnStatement, statements } from "./statements.js";

function times<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

function declaration({ name, type, writable }: Named): string {
  return typeof type === "string" ? `${name} : ${type}` : `${writable ? "" : "const "}${name} : ${type.name}`;
}

function section(keyword: string, items: readonly string[], separator = ","): string[] {
  return items.length === 0 ? [] : [keyword, ...indented(items.join(`${separator}\n`).split("\n"))];
}

/** Now and then it takes the name of a scalar further out, and so hides it. */
function scalar(setting: Setting, type: ScalarType, taken: readonly Named[]): Named {
  const hidable = setting.names.filter(({ name }) => /^[xK]/.test(name) && !taken.some((each) => each.name === name));
  const name =
    (setting.random.chance(0.1) ? pickIfAny(setting.random, hidable)?.name : undefined) ?? setting.fresh("x");
  return { name, type, writable: true };
}

function signature(setting: Setting, arrayTypes: readonly ArrayType[], recursive: boolean): Signature {
  const { random, uses, fresh } = setting;
  const result = random.pick([...scalarTypes(setting), "void" as const]);
  const parameters: Named[] = recursive ? [{ name: fresh("depth"), type: "integer", writable: false }] : [];
  for (let count = random.pick([0, 1, 1, 2, 2, 3, 6]); count > 0; count--) {
    const type = random.chance(0.3) ? pickIfAny(random, arrayTypes) : undefined;
    const writable = (uses("rulings") || result === "void") && random.chance(0.6);
    parameters.push(
      type ? { name: fresh("a"), type, writable } : scalar(setting, random.pick(scalarTypes(setting)), parameters),
    );
  }
  return { name: fresh("f"), parameters, result, recursive };
}

function declarations(locals: readonly Named[], { counters }: Setting): string[] {
  return indented([[...locals.map(declaration), ...counters.map((name) => `${name} : integer`)].join(", ")]);
}

function definition(
  outer: Setting,
  own: Signature,
  family: readonly Signature[],
  arrayTypes: readonly ArrayType[],
  level: number,
): string[] {
  const { random, uses, fresh } = outer;
  const { name, parameters, result } = own;
  const locals: Named[] = [{ name: fresh("x"), type: "integer", writable: true }];
  for (let count = random.between(0, 2); count > 0; count--) {
    const type = uses("local-arrays") && random.chance(0.3) ? pickIfAny(random, arrayTypes) : undefined;
    locals.push(
      type
        ? { name: fresh("a"), type, writable: true }
        : scalar(outer, random.pick(scalarTypes(outer)), [...parameters, ...locals]),
    );
  }
  const pure = outer.pure || (result !== "void" && !uses("rulings"));
  const mine = [...parameters, ...locals];
  const visible = outer.names.filter((each) => !mine.some((inner) => inner.name === each.name));
  const names = [...visible.map((each) => ({ ...each, writable: each.writable && !pure })), ...mine];
  const base: Setting = { ...outer, names, result, pure, counters: [] };
  const depth = parameters[0]?.name ?? "";
  const cycle = own.recursive ? family.map((each): Callee => ({ ...each, countdown: `${depth} - 1` })) : [];
  const recursing = { ...base, callees: [...base.callees, ...cycle] };
  const inner = functions(recursing, arrayTypes, uses("nested") && level < 3 ? random.between(0, 2) : 0, level + 1);
  const setting = { ...recursing, callees: [...recursing.callees, ...inner.callees, ...inner.callees] };

  const last = returnStatement(setting);
  const body = [
    ...initialise(setting, locals),
    ...(own.recursive ? [`if (${depth} <= 0) ${returnStatement(base)} end`] : []),
    ...statements(setting, random.between(1, 3), 2),
    ...(uses("faults") && random.chance(0.15) ? [`if (${locals[0]?.name ?? ""} < 5) ${last} end`] : [last]),
  ];
  const header = `func ${name}(${parameters.map(declaration).join(", ")}) : ${result}`;
  return [header, ...declarations(locals, setting), ...indented(inner.lines), "begin", ...indented(body), "end"];
}

/** Plain functions call only earlier ones. The recursive ones come last, and may all call each other. */
function functions(
  outer: Setting,
  arrayTypes: readonly ArrayType[],
  count: number,
  level: number,
): { lines: string[]; callees: Signature[] } {
  const { random, uses } = outer;
  const plain = uses("recursion") && uses("if") ? random.between(0, count) : count;
  const callees = times(count, (index) => signature(outer, arrayTypes, index >= plain));
  const texts = callees.map((each, index) => {
    const setting = { ...outer, callees: [...outer.callees, ...callees.slice(0, Math.min(index, plain))] };
    return definition(setting, each, callees.slice(plain), arrayTypes, level);
  });
  return { lines: random.shuffled(texts).flat(), callees };
}

function constants(setting: Setting): { lines: string[]; names: Named[] } {
  const { random, uses, fresh } = setting;
  const names: Named[] = [];
  const definitions = times(uses("constants") ? random.between(1, 3) : 0, () => {
    const type = random.pick(scalarTypes(setting));
    const earlier = pickIfAny(random, scalarsOf({ ...setting, names }, type));
    const first = earlier === undefined ? literal(setting, type) : { text: earlier.name, level: "atom" as const };
    const value =
      type === "boolean" || random.chance(0.5)
        ? first
        : binary("expr", first, random.pick(["+", "-"]), literal(setting, type));
    const name = fresh("K");
    names.push({ name, type, writable: false });
    return `${name} is ${at("expr", value)}`;
  });
  return { lines: section("constants", definitions), names };
}

export function writeProgram(random: Random, uses: (feature: Feature) => boolean): string {
  let serial = 0;
  const fresh = (stem: string): string => `${stem}${++serial}`;
  const start: Setting = { random, uses, fresh, names: [], callees: [], result: "main", pure: false, counters: [] };
  const defined = constants(start);
  const arrayTypes = times(uses("arrays") ? random.between(1, 2) : 0, (): ArrayType => {
    const fields = times(random.between(1, 3), (index) => ({
      name: "uvw".charAt(index),
      type: random.pick(scalarTypes(start)),
      index,
    }));
    return { name: fresh("Row"), length: random.between(1, 4), fields };
  });
  const typeLines = arrayTypes.flatMap(({ name, length, fields }) => [
    `${name}Cell is ${fields.map((field) => `${field.name} : ${field.type}`).join(", ")} end`,
    `${name} is array[${random.chance(0.8) ? length : `${length + 2} - 2`}] of ${name}Cell end`,
  ]);
  const globals = arrayTypes.flatMap((type) =>
    times(random.between(1, 2), () => ({ name: fresh("g"), type, writable: true })),
  );
  const outer = { ...start, names: [...defined.names, ...globals] };
  const routines = functions(outer, arrayTypes, uses("functions") ? random.between(1, 3) : 0, 1);
  const locals = scalarTypes(start).map((type) => ({ name: fresh("x"), type, writable: true }));
  const setting = { ...outer, names: [...outer.names, ...locals], callees: routines.callees };
  const variables = [...locals, ...globals];
  const body = [
    ...initialise(setting, variables),
    ...statements(setting, random.between(3, 7), 3),
    ...report(setting, variables),
  ];
  return [
    ...(uses("nested") ? ["/-- dialect nested"] : []),
    "CD25 Generated",
    ...defined.lines,
    ...section("types", typeLines, ""),
    ...section("arrays", globals.map(declaration)),
    ...routines.lines,
    ...["main", ...declarations(locals, setting), "begin", ...indented(body), "end CD25 Generated", ""],
  ].join("\n");
}
