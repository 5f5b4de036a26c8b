/** Random expressions of a wanted type, with only the parentheses that the grammar needs and a few more. */
import type { ArrayType, ScalarType } from "../polish/items.js";
import { arraysOf, type Callee, choose, type Named, pickIfAny, scalarsOf, type Setting } from "./setting.js";

/** The grammar's levels, loosest first. */
const LEVELS = ["bool", "rel", "expr", "term", "fact", "atom"] as const;
type Level = (typeof LEVELS)[number];

export interface Phrase {
  readonly text: string;
  readonly level: Level;
}

const WIDE_LITERALS = [32767, 32768, 65536, 1000003, 8388607, 8388608, 2147483647, 2147483648, 549755813887];

export function at(level: Level, { text, level: own }: Phrase): string {
  return LEVELS.indexOf(own) >= LEVELS.indexOf(level) ? text : `(${text})`;
}

function atom(text: string | number | boolean): Phrase {
  return { text: String(text), level: "atom" };
}

export function binary(level: Level, left: Phrase, operator: string, right: Phrase): Phrase {
  const tighter = LEVELS[LEVELS.indexOf(level) + 1] ?? "atom";
  return { text: `${at(level === "rel" ? tighter : level, left)} ${operator} ${at(tighter, right)}`, level };
}

export function literal({ random, uses }: Setting, type: ScalarType): Phrase {
  if (type === "boolean") return atom(random.chance(0.5));
  if (type === "real") return atom(`${random.between(0, 9)}.${random.pick(["0", "5", "25", "75", "0"])}`);
  if (uses("wide") && random.chance(0.1)) return atom(random.pick(WIDE_LITERALS));
  return atom(random.between(0, random.pick([3, 9, 9, 20, 300])));
}

export function index(setting: Setting, { length }: ArrayType, depth: number): string {
  const { random, uses } = setting;
  const computed = (): string => at("term", expression(setting, "integer", depth - 1));
  return choose(
    random,
    [depth > 0 ? 6 : 0, () => `(${computed()} % ${length} + ${length}) % ${length}`],
    [depth > 0 && uses("faults"), computed],
    [
      20,
      () =>
        pickIfAny(
          random,
          setting.names.filter(({ below = Infinity }) => below <= length),
        )?.name,
    ],
    [10, () => String(random.between(0, length - 1))],
  );
}

/** A scalar variable or a field, if there is one of that type. */
export function place(setting: Setting, type: ScalarType, depth: number, forWriting = false): string | undefined {
  const usable = ({ writable }: Named): boolean => writable || !forWriting;
  const fields = arraysOf(setting)
    .filter(usable)
    .flatMap((array) => array.type.fields.filter((field) => field.type === type).map((field) => ({ array, field })));
  const scalars = scalarsOf(setting, type).filter(usable);
  const chosen = scalars.length === 0 || setting.random.chance(0.35) ? pickIfAny(setting.random, fields) : undefined;
  if (chosen === undefined) return pickIfAny(setting.random, scalars)?.name;
  return `${chosen.array.name}[${index(setting, chosen.array.type, depth)}].${chosen.field.name}`;
}

/** A value that may be given to something of this type. */
export function assignable(setting: Setting, type: ScalarType, depth: number): Phrase {
  const { random, uses } = setting;
  if (type === "real" && uses("rulings") && random.chance(0.2)) return assignable(setting, "integer", depth);
  const value = expression(setting, type, depth);
  const tame = type === "integer" && value.level !== "atom" && random.chance(0.6);
  return tame ? binary("term", value, "%", atom(random.between(7, 40))) : value;
}

export function call(setting: Setting, result: Callee["result"], depth: number): string | undefined {
  const { random } = setting;
  const callee = pickIfAny(
    random,
    setting.callees.filter((each) => each.result === result),
  );
  if (callee === undefined) return undefined;
  const values = callee.parameters.map(({ type, writable }, position) => {
    if (callee.recursive && position === 0) return callee.countdown ?? String(random.between(1, 3));
    if (typeof type === "string") return assignable(setting, type, depth - 1).text;
    return pickIfAny(
      random,
      arraysOf(setting).filter((each) => each.type === type && (each.writable || !writable)),
    )?.name;
  });
  return values.includes(undefined) ? undefined : `${callee.name}(${values.join(", ")})`;
}

export function divisor(setting: Setting, type: ScalarType, depth: number): Phrase {
  const { random, uses } = setting;
  // Dividing by a power of two keeps a real exact.
  if (type === "real") return atom(random.pick(["2.0", "4.0", "0.5", "2"]));
  return choose(
    random,
    [uses("faults"), () => expression(setting, "integer", depth)],
    [
      3,
      () =>
        binary(
          "expr",
          binary("term", expression(setting, "integer", depth), "%", atom(4)),
          random.pick(["+", "-"]),
          atom(5),
        ),
    ],
    [8, () => atom(random.between(1, 12))],
  );
}

function arithmetic(setting: Setting, type: "integer" | "real", depth: number): Phrase {
  const { random, uses } = setting;
  const operand = (): Phrase => expression(setting, type, depth - 1);
  const pair = (level: Level, operator: string): Phrase => {
    const [own, other] = [operand(), expression(setting, random.chance(0.7) ? type : "integer", depth - 1)];
    return random.chance(0.5) ? binary(level, own, operator, other) : binary(level, other, operator, own);
  };
  const exponent = (): Phrase =>
    uses("faults") && random.chance(0.2)
      ? binary("term", expression(setting, "integer", depth - 1), "%", atom(3))
      : atom(random.between(0, 3));
  return choose(
    random,
    [3, () => pair("term", "*")],
    [2, () => binary("term", operand(), "/", divisor(setting, type, depth - 1))],
    [type === "integer" ? 2 : 0, () => binary("term", operand(), "%", divisor(setting, type, depth - 1))],
    [uses("power"), () => binary("fact", expression(setting, type, depth - 2), "^", exponent())],
    [7, () => pair("expr", random.pick(["+", "-"]))],
  );
}

function relation(setting: Setting, depth: number): Phrase {
  const { random, uses } = setting;
  const number = (): Phrase => expression(setting, uses("reals") && random.chance(0.3) ? "real" : "integer", depth - 1);
  const ofBooleans = uses("booleans") && uses("rulings") && depth > 1 && random.chance(0.15);
  const operand = ofBooleans ? () => expression(setting, "boolean", depth - 1) : number;
  const { text } = binary(
    "rel",
    operand(),
    random.pick(ofBooleans ? ["==", "!="] : ["==", "!=", "<", "<=", ">", ">="]),
    operand(),
  );
  return { text: uses("booleans") && random.chance(0.2) ? `not ${text}` : text, level: "rel" };
}

export function expression(setting: Setting, type: ScalarType, depth: number): Phrase {
  const { random, uses } = setting;
  if (type === "boolean" && !uses("booleans")) return relation(setting, depth);
  const asAtom = (text: string | undefined): Phrase | undefined => (text === undefined ? undefined : atom(text));
  const operand = (): Phrase => expression(setting, type, depth - 1);
  const compound = (): Phrase => {
    if (type !== "boolean") return arithmetic(setting, type, depth);
    return random.chance(0.6)
      ? relation(setting, depth)
      : binary("bool", operand(), random.pick(["and", "or", "xor"]), operand());
  };
  return choose(
    random,
    [depth > 0 ? 14 : 0, compound],
    [depth > 0 ? 5 : 0, () => asAtom(call(setting, type, depth))],
    [depth > 0, () => atom(`(${operand().text})`)],
    [6, () => asAtom(place(setting, type, depth))],
    [3, () => literal(setting, type)],
  );
}
