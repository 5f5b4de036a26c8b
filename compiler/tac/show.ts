import type { PolishProgram } from "../polish/items.js";
import { lineOf } from "../text/source.js";
import { printable } from "../text/wording.js";
import type { Instruction, Location, Operand, Procedure, Virtual } from "./code.js";
import type { DataModel } from "./layout.js";
import { translate } from "./translate.js";

/** A machine that lacks nothing, and on which every scalar takes one unit of memory. */
const IDEAL: DataModel = {
  wordBits: 64,
  wordSize: 1,
  realSize: 1,
  realAlignment: 1,
  bigEndian: true,
  softwareReals: false,
};

interface Names {
  readonly operand: (operand: Operand) => string;
  readonly block: (label: number) => string;
}

function showAddress({ area, pointer, offset }: Location, { operand }: Names): string {
  const base = area === undefined ? operand(pointer) : `&${pointer ? `${operand(pointer)}->` : ""}${area.name}`;
  return offset === 0 ? base : `${base} + ${offset}`;
}

function showInstruction(instruction: Instruction, names: Names): string {
  const { operand, block } = names;
  const relation = (symbol: string, { left, right }: { left: Operand; right: Operand }): string =>
    `${operand(left)} ${symbol} ${operand(right)}`;
  switch (instruction.kind) {
    case "copy":
      return operand(instruction.from);
    case "binary":
      return relation(instruction.operator, instruction);
    case "compare":
      return relation(instruction.relation, instruction);
    case "addressOf":
      return showAddress(instruction.location, names);
    case "load":
      return `[${showAddress(instruction.location, names)}]`;
    case "store":
      return `[${showAddress(instruction.location, names)}] = ${operand(instruction.from)}`;
    case "checkBounds":
      return `check 0 <= ${operand(instruction.from)} < ${instruction.array.length}`;
    case "call": {
      const link = instruction.link === undefined ? "" : ` with link ${operand(instruction.link)}`;
      return `call ${instruction.routine.name}(${instruction.arguments.map(operand).join(", ")})${link}`;
    }
    case "text":
      return instruction.text === "\n" ? "newline" : `print "${printable(instruction.text)}"`;
    case "jump":
      return `goto ${block(instruction.label)}`;
    case "branch": {
      const condition = relation(instruction.relation, instruction);
      return `${instruction.when ? "if" : "unless"} ${condition} goto ${block(instruction.label)}`;
    }
    case "fail":
      return `fail ${instruction.reason}`;
    default:
      return "from" in instruction && instruction.from
        ? `${instruction.kind} ${operand(instruction.from)}`
        : instruction.kind;
  }
}

function showProcedure({ body: { routine, items }, blocks }: Procedure): string {
  const labelled = new Map<number, number>();
  blocks.forEach(({ instructions: [first] }, index) => first?.kind === "label" && labelled.set(first.label, index));
  const temporaries = new Map<Virtual, string>();
  function operand(value: Operand): string {
    if (value.kind === "constant") {
      const digits = value.digits ?? String(value.value);
      return value.type === "real" ? digits.replace(/^-?\d+$/, "$&.0") : digits;
    }
    if (value.name === undefined && !temporaries.has(value)) temporaries.set(value, `%${temporaries.size + 1}`);
    return value.name ?? temporaries.get(value) ?? "";
  }
  const names: Names = { operand, block: (label) => `B${labelled.get(label) ?? "?"}` };

  const parameters = routine.parameters.map(({ name }) => name).join(", ");
  const lines = [routine.name === "main" ? "main" : `func ${routine.name}(${parameters})`];
  let lastLine = 0;
  blocks.forEach(({ instructions, successors }, index) => {
    const next = successors.map((successor) => `B${successor}`).join(", ");
    lines.push(`B${index}:${next === "" ? "" : `  -> ${next}`}`);
    for (const instruction of instructions.filter(({ kind }) => kind !== "label")) {
      const line = lineOf(items[instruction.item ?? -1]?.statement ?? routine.span);
      const text = showInstruction(instruction, names);
      const result = "to" in instruction && instruction.to ? `${operand(instruction.to)} = ` : "";
      lines.push(`${(line === lastLine ? "" : String(line)).padStart(6)}  ${result}${text}`);
      lastLine = line;
    }
  });
  return `${lines.join("\n")}\n`;
}

/** Each block with its successors, and its instructions with their CD25 lines. `[p]` is the memory at `p`. */
export function showTac({ functions, main, globals }: PolishProgram): string {
  const library = { standIn: () => undefined, owns: () => false };
  return translate([...functions, main], globals, IDEAL, library)
    .procedures.map(showProcedure)
    .join("\n");
}
