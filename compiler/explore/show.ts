/** An exploration as text. */
import { isArray, type PolishProgram } from "../polish/items.js";
import { textOf } from "../text/source.js";
import { alignColumns } from "../text/wording.js";
import type { CourseNode } from "../views/course-nodes.js";
import { showTree } from "../views/tree.js";
import type { ConversionStep } from "./convert.js";
import type { EvaluationStep } from "./evaluate.js";
import { type Formula, partsOf } from "./read.js";

const WIDEST_CELL = 48;

/** Keeps the end, which is where a list, a string or a stack changes. */
export function keepEnd(text: string, width = WIDEST_CELL): string {
  return text.length <= width ? text : `…${text.slice(text.length - width + 1)}`;
}

/** Each row has a symbol, the list, the string so far and the action. The first row is the headings. */
export function conversionTable(steps: readonly ConversionStep[]): string[][] {
  let string = "";
  const rows = steps.map(({ symbol, list, written, action }) => {
    string = [string, ...written].join(" ").trimStart();
    return [symbol || "(end)", list.join(" "), string, action];
  });
  return [["Symbol", "Delimiter list", "Polish string", "Action"], ...rows];
}

export function evaluationTable(steps: readonly EvaluationStep[]): string[][] {
  const rows = steps.map(({ symbol, stack, action }) => [symbol, stack.join(" | "), action]);
  return [["Symbol", "Stack (top at right)", "Action"], ...rows];
}

export function showTable(rows: readonly (readonly string[])[]): string[] {
  return alignColumns(rows.map((row) => row.map((cell, column) => (column < row.length - 1 ? keepEnd(cell) : cell))));
}

/** The tree with its operators as they are written, so that reading it children first gives the Polish string. */
function operatorNode(formula: Formula): CourseNode {
  const children = partsOf(formula).map(operatorNode);
  const [first = { name: "", children }, ...rest] = children;
  switch (formula.kind) {
    case "assign":
      return { name: formula.operator === "=" ? ":=" : formula.operator, children };
    case "group":
      return first;
    case "chain":
      return rest.reduce(
        (left, right, at) => ({ name: formula.links[at]?.operator ?? "", children: [left, right] }),
        first,
      );
    case "relation": {
      const relation = { name: formula.operator, children };
      return formula.negated ? { name: "not", children: [relation] } : relation;
    }
    case "variable": {
      const { name, index, field } = formula;
      return { name: `${name.text}${index ? "[]" : ""}${field ? `.${field.text}` : ""}`, children };
    }
    case "call":
      return { name: `${formula.name.text}()`, children };
    default:
      return { name: textOf(formula.span), children };
  }
}

export function treeLines(formula: Formula): string[] {
  return showTree(operatorNode(formula)).trimEnd().split("\n");
}

/** Each variable `x`, field `a[].x` and function `f()`, with the type that it was taken to have. */
export function typesOf({ globals, functions, main }: PolishProgram): [name: string, type: string][] {
  const variables = [...main.routine.locals, ...globals].flatMap((variable): [string, string][] =>
    isArray(variable)
      ? variable.type.fields.map(({ name, type }) => [`${variable.name}[].${name}`, type])
      : [[variable.name, variable.type as string]],
  );
  return [...variables, ...functions.map(({ routine }): [string, string] => [`${routine.name}()`, routine.result])];
}

/** Such as "real Z, Y; integer i". */
export function showTypes(program: PolishProgram): string {
  const types = typesOf(program);
  return [...new Set(types.map(([, type]) => type))]
    .map((type) => `${type} ${types.flatMap(([name, its]) => (its === type ? name : [])).join(", ")}`)
    .join("; ");
}
