/** Text to image: macros, then statements, then each file's layout and bytes, then the linker. */
import type { Outcome, Phase } from "../../../compiler/text/diagnostic.js";
import { collect, type Report } from "../../../compiler/text/report.js";
import { createSource, type Source } from "../../../compiler/text/source.js";
import type { MachineOptions } from "../../../runtime/machine.js";
import { createExpansionMeter } from "../../kit/assembler/limits.js";
import { type Cdm8eProgram, link } from "../linker.js";
import { isObjectText, readObject } from "../object-file.js";
import { joinRsects, type Section } from "../sections.js";
import { encodeFile } from "./encode.js";
import { MacroExpander, type Macros, readLibrary } from "./macros.js";
import { Parser } from "./parser.js";
import { STANDARD_MACROS } from "./standard-macros.js";

const isLibrary = ({ name }: Source): boolean => /\.mlb$/i.test(name);

function warnIfNothingIsKept(program: Cdm8eProgram, sections: readonly Section[], report: Report): void {
  const dropped = sections.find(({ bytes }) => bytes.length > 0);
  if (program.image.length > 0 || dropped === undefined) return;
  report.warn({
    code: "nothing-linked",
    message: "the image is empty: an rsect is kept only if an asect uses one of its labels",
    span: dropped.span,
    help: "start the program with 'asect 0', or give the file that does",
  });
}

/** The files may be assembly, macro libraries and object files, in any mixture. */
export function assemble(sources: readonly Source[], options: MachineOptions, phase: Phase): Outcome<Cdm8eProgram> {
  return collect(phase, (report) => {
    const libraries: Macros = new Map();
    for (const source of [createSource("standard macros", STANDARD_MACROS), ...sources.filter(isLibrary)]) {
      readLibrary(source, libraries, report);
    }
    const meter = createExpansionMeter();
    const budget = { bytes: 0 };
    const sections = sources
      .filter((source) => !isLibrary(source))
      .flatMap((source) => {
        if (isObjectText(source.text)) return readObject(source, report);
        const parser = new Parser(report, budget);
        new MacroExpander(libraries, parser, meter, report).readFile(source);
        return encodeFile(parser.finish(source), report);
      });
    if (report.failed()) return undefined;
    if (options["unlinked"] === true) {
      const nothing = { image: [], entry: 0, symbols: new Map(), labels: new Map(), placements: [] };
      return { ...nothing, sections: joinRsects(sections), unlinked: true };
    }
    const program = link(sections, report);
    if (program !== undefined) warnIfNothingIsKept(program, sections, report);
    return program;
  });
}
