import type { Command } from "commander";
import { decodeSource, refuseIfTooLarge } from "../../compiler/text/decode.js";
import type { PolishProgram } from "../../compiler/polish/items.js";
import { lineCount, lineSpan, textOf } from "../../compiler/text/source.js";
import { alignColumns, grouped, printable } from "../../compiler/text/wording.js";
import { codeOfLine, compareMachines, type Comparison } from "../../courses/compare/compare.js";
import { polishOf } from "../../machines/compile.js";
import type { About } from "../../machines/kit/target.js";
import { findMachine, MACHINES } from "../../machines/registry.js";
import { UsageError } from "../../runtime/fault.js";
import { conclude } from "../diagnostics.js";
import { readInputFile } from "../host/files.js";
import { readProgramInput } from "../host/input.js";
import { isTerminal, writeError, writeOutput } from "../host/streams.js";
import { addExamples, addOptimiseOption, commaList, wholeNumber } from "../options.js";

interface CompareOptions {
  readonly target?: readonly string[];
  readonly line?: number;
  readonly input?: string;
  readonly maxSteps?: number;
  readonly optimise?: boolean;
  readonly json?: boolean;
}

const AGREEMENTS = { same: "agrees", close: "agrees to 1e-7", limit: "met a limit", differs: "DIFFERS" };

function showTable(comparisons: readonly Comparison[]): string {
  const headings = ["code bytes", "instructions", "stack words"];
  const figures = comparisons.map(({ codeBytes, steps, stackWords }) =>
    [codeBytes, steps, stackWords].map((each) => (each === undefined ? "-" : grouped(each))),
  );
  const widths = headings.map((heading, column) =>
    Math.max(heading.length, ...figures.map((row) => row[column]?.length ?? 0)),
  );
  const rightAligned = (cells: readonly string[] = []): string[] =>
    cells.map((cell, column) => cell.padStart(widths[column] ?? 0));
  const rows = comparisons.map(({ target, agreement, note }, index) => {
    const verdict = index === 0 && agreement === "same" ? "the reference" : AGREEMENTS[agreement];
    return [target, ...rightAligned(figures[index]), note === undefined ? verdict : `${verdict} (${printable(note)})`];
  });
  return `${alignColumns([["machine", ...rightAligned(headings), "output"], ...rows]).join("\n")}\n`;
}

/** As many columns abreast as fit, and the rest below. */
function showColumns(columns: readonly (readonly string[])[], width: number): string {
  const bands: (readonly string[])[][] = [];
  let used = Infinity;
  for (const column of columns) {
    const needed = column.reduce((widest, text) => Math.max(widest, text.length), 0) + 2;
    if (used + needed > width) {
      bands.push([]);
      used = 0;
    }
    bands.at(-1)?.push(column);
    used += needed;
  }
  const rowsOf = (band: readonly (readonly string[])[]): string[][] =>
    Array.from({ length: Math.max(...band.map(({ length }) => length)) }, (_, row) =>
      band.map((column) => printable(column[row] ?? "")),
    );
  return bands.map((band) => `\n${alignColumns(rowsOf(band)).join("\n")}\n`).join("");
}

async function compareLine(
  polish: PolishProgram,
  machines: readonly About[],
  line: number,
  json: boolean,
): Promise<object> {
  const { source } = polish;
  if (line < 1 || line > lineCount(source)) throw new UsageError(`${source.name} has lines 1 to ${lineCount(source)}`);
  const found = await Promise.all(
    machines.map(async (about) => ({ target: about.id, code: await codeOfLine(polish, about, line) })),
  );
  if (!json) {
    const columns = found.map(({ target, code }) => [
      target,
      "-".repeat(target.length),
      ...(code.length > 0 ? code : ["(no code)"]),
    ]);
    writeOutput(`${line}: ${printable(textOf(lineSpan(source, line)).trim().replaceAll("\t", " "))}\n`);
    writeOutput(showColumns(columns, isTerminal("output") ? process.stdout.columns : 120));
  }
  return { machines: found };
}

/** Every machine needs the same input, so all of it is read first, if the program reads at all. */
function inputFor({ main, functions }: PolishProgram, path: string | undefined): Uint8Array | undefined {
  const reads = [main, ...functions].some(({ items }) => items.some(({ kind }) => kind === "read"));
  if (path === undefined && reads && isTerminal("input")) writeError("Type the program's input, and then Ctrl-D.\n");
  return path !== undefined || reads ? readProgramInput(path ?? "-") : undefined;
}

async function compare(path: string, given: CompareOptions): Promise<void> {
  const json = given.json === true;
  const all = MACHINES.filter((about) => about.loadBackEnd !== undefined && about.modelOf === undefined);
  const machines = given.target?.map(findMachine) ?? all;
  const file = readInputFile(path);
  const { value: polish, diagnostics } = refuseIfTooLarge(file) ?? (await polishOf(decodeSource(file), given));
  if (polish === undefined) return conclude(diagnostics, json, { machines: [] });
  if (given.line !== undefined)
    return conclude(diagnostics, json, await compareLine(polish, machines, given.line, json));

  const comparisons = await compareMachines(polish, machines, {
    input: inputFor(polish, given.input),
    maxSteps: given.maxSteps,
  });
  if (!json) writeOutput(showTable(comparisons));
  conclude(diagnostics, json, { machines: comparisons });
}

export function define(command: Command): void {
  command
    .argument("<file>", "a CD25 program")
    .option("-t, --target <ids>", "only these machines, separated by commas", commaList)
    .option("--line <n>", "show that line's code on each machine, side by side", wholeNumber)
    .option("--input <file>", "read the program's input from a file, not from standard input")
    .option("--max-steps <n>", "stop each run after this many instructions", wholeNumber)
    .option("--json", "print the result as one JSON object")
    .action(compare);
  addExamples(addOptimiseOption(command), "compare sieve.cd", "compare sieve.cd --line 21 -t sm25,mips,sicxe");
}
