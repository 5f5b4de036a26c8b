import { lineOf } from "../text/source.js";
import { alignColumns, printable } from "../text/wording.js";
import type { Body, Item, Operation, PolishProgram } from "./items.js";

/** One item as a symbol of the Polish string. */
export function showItem(item: Operation): string {
  switch (item.kind) {
    case "integer":
    case "boolean":
      return item.name ?? String(item.value);
    case "real":
      return item.name ?? String(item.value).replace(/^-?\d+$/, "$&.0");
    case "value":
    case "address":
    case "array":
      return item.variable.name;
    case "element":
      return `[].${item.field.name}`;
    case "store":
      return ":=";
    case "arithmetic":
    case "compare":
    case "logic":
      return item.operator;
    case "label":
      return `L${item.label}:`;
    case "jump":
      return `jump(L${item.label})`;
    case "branch":
      return `${item.when ? "ifTrue" : "ifFalse"}(L${item.label})`;
    case "call":
      return `call(${item.routine.name})`;
    case "text":
      return `print("${printable(item.text)}")`;
    default:
      return item.kind;
  }
}

export function showItems(items: readonly Operation[]): string {
  return items.map(showItem).join(" ");
}

/** One row for each statement, and a new one at each label. */
function showBody({ routine, items }: Body): string {
  const rows: Item[][] = [];
  for (const item of items) {
    const row = rows.at(-1);
    const last = row?.at(-1);
    const continues = item.kind !== "label" && (last?.statement === item.statement || last?.kind === "label");
    if (row !== undefined && continues) row.push(item);
    else rows.push([item]);
  }
  const cells = rows.map((row) => {
    const labels = row.filter((item) => item.kind === "label");
    const rest = row.slice(labels.length);
    return [`  ${rest[0] === undefined ? "" : lineOf(rest[0].statement)}`, showItems(labels), showItems(rest)];
  });
  const parameters = routine.parameters.map(({ name }) => name).join(", ");
  return [routine.name === "main" ? "main" : `func ${routine.name}(${parameters})`, ...alignColumns(cells), ""].join(
    "\n",
  );
}

export function showPolish(program: PolishProgram): string {
  return [...program.functions, program.main].map(showBody).join("\n");
}
