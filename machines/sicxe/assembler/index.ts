import type { Outcome } from "../../../compiler/text/diagnostic.js";
import { collect } from "../../../compiler/text/report.js";
import type { Source } from "../../../compiler/text/source.js";
import type { Model } from "../instructions.js";
import { link } from "../linker.js";
import type { Section, SicProgram } from "../sections.js";
import { emitSection } from "./emit.js";
import { outline } from "./outline.js";
import { parse } from "./parser.js";

function instructionsOf({ placements }: Section): number[] {
  return placements.filter(({ kind }) => kind === "instruction").map(({ address }) => address);
}

/** Plain SIC programs often put their data first and name the program in END, which then means its code. */
function skipData(section: Section): Section {
  const { entry } = section;
  if (entry === undefined) return section;
  const following = instructionsOf(section).filter((address) => address >= entry);
  return { ...section, entry: following.sort((a, b) => a - b)[0] ?? entry };
}

/** Where no END names the entry point, it is the first instruction. */
function withEntry(sections: readonly Section[]): readonly Section[] {
  if (sections.some(({ entry }) => entry !== undefined)) return sections;
  const first = sections.find((section) => instructionsOf(section).length > 0);
  return sections.map((section) => (section === first ? { ...section, entry: instructionsOf(section)[0] } : section));
}

export function assemble(model: Model, sources: readonly Source[], unlinked: boolean): Outcome<SicProgram> {
  return collect("assembly", (report) => {
    const outlines = sources.flatMap((source) => outline(parse(source, model, report), report));
    const sections = outlines.map((each, index) => emitSection(each, model, index > 0, report));
    if (report.failed()) return undefined;
    return link(model, withEntry(model.xe ? sections : sections.map(skipData)), unlinked, report);
  });
}
