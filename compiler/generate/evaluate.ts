/**
 * Runs a syntax tree directly. It shares nothing with the checker, the Polish string or any machine, so it is an
 * independent statement of what a program means. It takes the program to be valid.
 */
import type * as Tree from "../syntax/tree.js";
import { lineOf, type Span } from "../text/source.js";
import { apply, type Datum, isExactEverywhere, showDatum } from "./data.js";

export interface Evaluation {
  /** `limit` means that it ran too long or too deep. */
  readonly status: "halted" | "fault" | "limit";
  readonly output: string;
  readonly fault: { readonly kind: string; readonly line: number } | undefined;
  /** How many numbers it read. */
  readonly read: number;
  /** The greatest magnitude of any integer that it met, before any wrapping. */
  readonly largest: bigint;
  /** Whether every real was one that all machines hold exactly. */
  readonly exact: boolean;
  /** Whether it did something that the specification leaves open. The order of evaluation is not looked for. */
  readonly restsOnRuling: boolean;
}

interface Cell {
  value: Datum;
  /** Whether it holds a first value that the specification does not promise. */
  unset?: boolean;
}
type Element = ReadonlyMap<string, Cell>;
interface Closure {
  readonly definition: Tree.FunctionDefinition;
  readonly frame: Frame;
}
interface Frame {
  readonly names: Map<string, Cell | readonly Element[] | Closure | Tree.TypeDefinition>;
  readonly outer?: Frame;
}
type Returned = { readonly value: Datum | undefined } | undefined;

class Stopped extends Error {
  constructor(readonly fault?: { readonly kind: string; readonly line: number }) {
    super();
  }
}

const MAX_DEPTH = 100;
const ZEROS = { integer: 0n, real: 0, boolean: false };

function lookUp(frame: Frame | undefined, name: Tree.Name): unknown {
  return frame && (frame.names.get(name.text) ?? lookUp(frame.outer, name));
}

export function evaluateProgram(tree: Tree.ProgramTree, input: readonly string[], maxSteps: number): Evaluation {
  const state = { output: "", read: 0, largest: 0n, exact: true, restsOnRuling: false, steps: 0, depth: 0 };
  const global: Frame = { names: new Map() };

  function fault(kind: string, span: Span): never {
    throw new Stopped({ kind, line: lineOf(span) });
  }

  function tick(): void {
    if (++state.steps > maxSteps || state.depth > MAX_DEPTH) throw new Stopped();
  }

  function seen(datum: Datum): Datum {
    tick();
    if (typeof datum === "number") state.exact &&= isExactEverywhere(datum);
    if (typeof datum !== "bigint") return datum;
    const magnitude = datum < 0n ? -datum : datum;
    if (magnitude > state.largest) state.largest = magnitude;
    return BigInt.asIntN(64, datum);
  }

  function operate(left: Datum, operator: string, right: Datum, span: Span): Datum {
    // An integer beside a real is promoted, and must be exact as a real too.
    if (typeof left !== typeof right && operator !== "^") [left, right].forEach((each) => seen(Number(each)));
    state.restsOnRuling ||= typeof left === "boolean" && operator.endsWith("=");
    const result = apply(left, operator, right, tick);
    return typeof result === "string" ? fault(result, span) : seen(result);
  }

  function store(cell: Cell, value: Datum): void {
    state.restsOnRuling ||= typeof cell.value !== typeof value;
    cell.value = typeof cell.value === "number" ? seen(Number(value)) : value;
    cell.unset = false;
  }

  function fetch({ value, unset = false }: Cell): Datum {
    state.restsOnRuling ||= unset;
    return value;
  }

  function shown(datum: Datum): string {
    state.restsOnRuling ||= typeof datum === "boolean";
    return showDatum(datum);
  }

  function allocate({ type }: Tree.Declaration): Cell | Element[] {
    tick();
    if (typeof type === "string") return { value: ZEROS[type], unset: type === "boolean" };
    const { size, element } = lookUp(global, type) as Tree.TypeDefinition & { kind: "array" };
    const { fields } = lookUp(global, element) as Tree.TypeDefinition & { kind: "structure" };
    const length = Number(valueOf(global, size));
    if (length > maxSteps) throw new Stopped();
    return Array.from(
      { length },
      () => new Map(fields.map((field) => [field.name.text, { ...(allocate(field) as Cell), unset: true }])),
    );
  }

  /** Every cell that a variable stands for: one, or those of an element, or those of a whole array. */
  function cellsOf(frame: Frame, { name, index, field, span }: Tree.VariableUse): Cell[] {
    const found = lookUp(frame, name) as Cell | Element[];
    if (!Array.isArray(found)) return [found];
    if (index === undefined) return found.flatMap((element) => [...element.values()]);
    const element = found[Number(valueOf(frame, index))] ?? fault("bounds", span);
    return [...element].filter(([key]) => field === undefined || key === field.text).map(([, cell]) => cell);
  }

  function valuesOf(frame: Frame, expression: Tree.Expression): Datum[] {
    if (expression.kind === "group") return valuesOf(frame, expression.inner);
    return expression.kind === "variable" ? cellsOf(frame, expression).map(fetch) : [valueOf(frame, expression)];
  }

  function valueOf(frame: Frame, expression: Tree.Expression): Datum {
    switch (expression.kind) {
      case "chain":
        return expression.links.reduce(
          (left, { operator, operand }) => operate(left, operator, valueOf(frame, operand), expression.span),
          valueOf(frame, expression.first),
        );
      case "relation": {
        const { left, operator, right, negated, span } = expression;
        return operate(valueOf(frame, left), operator, valueOf(frame, right), span) !== negated;
      }
      case "call":
        return call(frame, expression) ?? false;
      case "group":
      case "variable":
        return valuesOf(frame, expression)[0] ?? false;
      default:
        return "value" in expression && seen(expression.value);
    }
  }

  function arrayArgument(frame: Frame, argument: Tree.Expression): Element[] {
    if (argument.kind === "group") return arrayArgument(frame, argument.inner);
    return lookUp(frame, (argument as Tree.VariableUse).name) as Element[];
  }

  function call(caller: Frame, { name, arguments: given }: Tree.Call): Datum | undefined {
    const { definition, frame: outer } = lookUp(caller, name) as Closure;
    const frame: Frame = { names: new Map(), outer };
    for (const [position, parameter] of definition.parameters.entries()) {
      const argument = given[position] as Tree.Expression;
      const bound = typeof parameter.type === "string" ? allocate(parameter) : arrayArgument(caller, argument);
      if (!Array.isArray(bound)) store(bound, valueOf(caller, argument));
      frame.names.set(parameter.name.text, bound);
    }
    const returned = enter(frame, definition);
    const value = returned?.value;
    state.restsOnRuling ||= returned === undefined || (definition.result === "real" && typeof value === "bigint");
    if (definition.result === "void") return undefined;
    if (value === undefined) fault("undefined", definition.body.closer);
    return definition.result === "real" ? seen(Number(value)) : value;
  }

  function define(
    frame: Frame,
    variables: readonly Tree.Declaration[],
    functions: readonly Tree.FunctionDefinition[],
  ): void {
    for (const variable of variables) frame.names.set(variable.name.text, allocate(variable));
    for (const definition of functions) frame.names.set(definition.name.text, { definition, frame });
  }

  function enter(frame: Frame, { locals, functions, body }: Tree.FunctionDefinition): Returned {
    define(frame, locals, functions);
    state.depth++;
    const returned = perform(frame, body.statements);
    state.depth--;
    return returned;
  }

  function assign(frame: Frame, { target, operator, value, span }: Tree.Assignment): void {
    const cells = cellsOf(frame, target);
    const before = operator !== "=" && cells[0] !== undefined && fetch(cells[0]);
    const values =
      operator === "=" ? valuesOf(frame, value) : [operate(before, operator.charAt(0), valueOf(frame, value), span)];
    cells.forEach((cell, position) => store(cell, values[position] ?? false));
  }

  function read(cell: Cell, span: Span): void {
    const text = input[state.read++] ?? fault("input", span);
    const value = seen(typeof cell.value === "number" ? Number(text) : BigInt(text.replace(/\..*/, "")));
    state.restsOnRuling ||= typeof cell.value === "boolean";
    store(cell, typeof cell.value === "boolean" ? value !== 0n : value);
  }

  function repeat(frame: Frame, { kind, initialisers, condition, body }: Tree.Loop): Returned {
    perform(frame, initialisers);
    while (kind === "repeat" || valueOf(frame, condition) === true) {
      const returned = perform(frame, body.statements);
      if (returned !== undefined || (kind === "repeat" && valueOf(frame, condition) === true)) return returned;
    }
    return undefined;
  }

  function perform(frame: Frame, statements: readonly Tree.Statement[]): Returned {
    for (const statement of statements) {
      let returned: Returned;
      tick();
      if (statement.kind === "assign") assign(frame, statement);
      else if (statement.kind === "call") call(frame, statement);
      else if (statement.kind === "return") returned = { value: statement.value && valueOf(frame, statement.value) };
      else if (statement.kind === "for" || statement.kind === "repeat") returned = repeat(frame, statement);
      else if (statement.kind === "if") {
        const branch = valueOf(frame, statement.condition) === true ? statement.body : statement.otherwise;
        returned = perform(frame, branch?.statements ?? []);
      } else if (statement.kind === "input") {
        for (const target of statement.targets) for (const cell of cellsOf(frame, target)) read(cell, target.span);
      } else if (statement.kind === "output") {
        for (const item of statement.items) {
          const text = item.kind === "string" ? item.text : valuesOf(frame, item).map(shown).join("");
          state.output += text;
        }
        if (statement.line !== undefined) state.output += "\n";
      }
      if (returned !== undefined) return returned;
    }
    return undefined;
  }

  try {
    for (const { name, value } of tree.constants) global.names.set(name.text, { value: valueOf(global, value) });
    for (const type of tree.types) global.names.set(type.name.text, type);
    define(global, tree.arrays, tree.functions);
    if (enter({ names: new Map(), outer: global }, tree.main) !== undefined) state.restsOnRuling = true;
    return { ...state, status: "halted", fault: undefined };
  } catch (thrown) {
    if (!(thrown instanceof Stopped)) throw thrown;
    return { ...state, status: thrown.fault === undefined ? "limit" : "fault", fault: thrown.fault };
  }
}
