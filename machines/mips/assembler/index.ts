/** Two passes: the first reads each file and gives every statement its address, the second fills in the labels. */
import type { Outcome } from "../../../compiler/text/diagnostic.js";
import { collect, type Report } from "../../../compiler/text/report.js";
import type { Source } from "../../../compiler/text/source.js";
import type { MachineOptions } from "../../../runtime/machine.js";
import { codeLabels, ImageBuilder } from "../../kit/assembler/image.js";
import { createExpansionMeter } from "../../kit/assembler/limits.js";
import { Symbols } from "../../kit/assembler/symbols.js";
import type { AssemblyContext } from "../../kit/target.js";
import { isText } from "../layouts.js";
import { type MipsProgram, settingsFrom } from "../program.js";
import { type Assembly, type FileState, here } from "./assembly.js";
import { Labels } from "./labels.js";
import { attemptLine, expandMacros } from "./macros.js";
import { assembleStatement } from "./statements.js";
import { Equivalents, type FileReading, readLines } from "./substitution.js";

function createAssembly(report: Report, options: MachineOptions): Assembly {
  const settings = settingsFrom(options);
  const { text, kernelText, dataBase, kernelData, externBase } = settings.layout;
  return {
    report,
    settings,
    basicOnly: options.basicOnly === true,
    counters: {
      ".text": text.first,
      ".ktext": kernelText.first,
      ".data": dataBase,
      ".kdata": kernelData.first,
      ".extern": externBase,
    },
    textSection: ".text",
    globals: new Symbols(),
    deferred: [],
    text: new ImageBuilder(2 ** 32),
    data: new ImageBuilder(2 ** 32),
    placements: [],
    statements: [],
    farBranches: new Map(),
    filledPages: new Set(),
  };
}

function readFile(source: Source, assembly: Assembly, labels: Labels, reading: FileReading): void {
  const state: FileState = { assembly, labels, section: assembly.textSection, aligning: true, continued: ".word" };
  expandMacros(readLines(source, reading), reading, {
    label: (name) => labels.define(name, here(state)),
    statement: (head, operands, line, macros) => assembleStatement(state, { head, operands, line }, macros),
  });
  labels.publish((work) => assembly.report.attempt(work));
}

/** Where files use one name for different things, a global wins, and then the first file. */
function allSymbols(globals: Symbols, files: readonly Labels[]): Map<string, number> {
  const symbols = new Map<string, number>();
  for (const { own } of files)
    for (const [name, value] of own.toMap()) if (!symbols.has(name)) symbols.set(name, value);
  for (const [name, value] of globals.toMap()) symbols.set(name, value);
  return symbols;
}

export function assemble(sources: readonly Source[], context: AssemblyContext): Outcome<MipsProgram> {
  const { options } = context;
  const include: FileReading["include"] = (name, from) => context.include(name, from);
  return collect("assembly", (report) => {
    const assembly = createAssembly(report, options);
    const { settings, globals, placements, statements, farBranches, filledPages } = assembly;
    const charge = createExpansionMeter();
    const files: Labels[] = [];
    for (const source of sources) {
      const labels = new Labels(globals, files);
      files.push(labels);
      readFile(source, assembly, labels, { report, include, charge, equivalents: new Equivalents(charge) });
    }
    for (const { line, work } of assembly.deferred) attemptLine(report, line, work);

    const image = [...assembly.text.segments("reject"), ...assembly.data.segments("overwrite")];
    image.sort((a, b) => a.address - b.address);
    const symbols = allSymbols(globals, files);
    const main = options.startAtMain === true ? globals.toMap().get("main") : undefined;
    const entry = main !== undefined && isText(settings.layout, main) ? main : settings.layout.text.first;
    const labels = codeLabels(symbols, placements);
    return { image, entry, symbols, labels, placements, settings, statements, farBranches, filledPages };
  });
}
