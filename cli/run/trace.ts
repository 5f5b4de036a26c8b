import { lineOf, lineSpan, textOf } from "../../compiler/text/source.js";
import { printable } from "../../compiler/text/wording.js";
import { originAt } from "../../runtime/debug-info.js";
import { type Machine, showPosition } from "../../runtime/machine.js";
import type { Instruction } from "../../runtime/processor.js";
import type { Program } from "../../runtime/program.js";

const POSITION_COLUMNS = 11;
const INSTRUCTION_COLUMNS = 26;

/** Makes the text of each step: the instruction and what it did, under its CD25 line whenever that changes. */
export function createTracer(
  machine: Machine,
  program: Program,
): (instruction: Instruction | undefined, account: readonly string[]) => string {
  let lastLine = 0;
  return (instruction, [first = "", ...details]) => {
    const lines: string[] = [];
    const statement = instruction && originAt(program, instruction.position)?.statement;
    if (statement !== undefined && lineOf(statement) !== lastLine) {
      lastLine = lineOf(statement);
      lines.push(`line ${lastLine}: ${textOf(lineSpan(statement.source, lastLine)).trim().slice(0, 120)}`);
    }
    const position = instruction === undefined ? "" : showPosition(machine, instruction.position);
    const step = `${position.padStart(POSITION_COLUMNS)}  ${(instruction?.text ?? "").padEnd(INSTRUCTION_COLUMNS)}`;
    lines.push(`${step} ${first}`, ...details.map((detail) => " ".repeat(POSITION_COLUMNS + 4) + detail));
    return lines.map((line) => `${printable(line.replaceAll("\t", " ")).trimEnd()}\n`).join("");
  };
}
