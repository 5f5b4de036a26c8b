/** Any stage of a compilation, as text. */
import { analyse, frontEnd } from "../compiler/front-end.js";
import { showPasses } from "../compiler/optimise/show.js";
import { showPolish } from "../compiler/polish/show.js";
import { parse } from "../compiler/syntax/parse.js";
import { type Diagnostic, hasErrors } from "../compiler/text/diagnostic.js";
import { lineOf, type Source } from "../compiler/text/source.js";
import { alignColumns } from "../compiler/text/wording.js";
import { showCourseListing } from "../compiler/views/course-listing.js";
import { programNode } from "../compiler/views/course-nodes.js";
import { showCourseTokens, showTokens } from "../compiler/views/tokens.js";
import { showCourseTree, showTree } from "../compiler/views/tree.js";
import { type CompileSettings, compileSource, polishOf } from "./compile.js";
import { listingOf } from "./kit/listing.js";
import type { About } from "./kit/target.js";

export const STAGES = ["tokens", "tree", "symbols", "polish", "passes", "tac", "asm", "listing"] as const;
export type Stage = (typeof STAGES)[number];

export interface Shown {
  /** Absent if an error kept the compiler from reaching the stage. */
  readonly text: string | undefined;
  /** Only those of this stage and the ones before it. */
  readonly diagnostics: readonly Diagnostic[];
}

export async function showStage(
  stage: Stage,
  source: Source,
  about: About,
  settings: CompileSettings & { readonly course?: boolean | undefined } = {},
): Promise<Shown> {
  const course = settings.course === true;
  switch (stage) {
    case "tokens": {
      const { scanned, diagnostics } = parse(source);
      const own = diagnostics.filter(({ phase }) => phase === "lexical" || scanned === undefined);
      return { text: scanned && (course ? showCourseTokens : showTokens)(scanned), diagnostics: own };
    }
    case "tree": {
      const { tree, diagnostics } = parse(source);
      const sound = tree !== undefined && !hasErrors(diagnostics);
      return { text: sound ? (course ? showCourseTree : showTree)(programNode(tree)) : undefined, diagnostics };
    }
    case "symbols": {
      const { value, diagnostics } = analyse(source);
      const rows = value
        ?.symbols()
        .map(({ scope, name, kind, span, type }) => [scope, name, kind, String(lineOf(span)), type]);
      return {
        text: rows && `${alignColumns([["scope", "name", "kind", "line", "type"], ...rows]).join("\n")}\n`,
        diagnostics,
      };
    }
    case "passes": {
      const { value, diagnostics } = frontEnd(source);
      return { text: value && showPasses(value), diagnostics };
    }
    case "polish":
    case "tac": {
      const { value, diagnostics } = await polishOf(source, settings);
      const show = stage === "polish" ? showPolish : (await import("../compiler/tac/show.js")).showTac;
      return { text: value && show(value), diagnostics };
    }
    case "asm":
    case "listing": {
      const { value, diagnostics } = await compileSource(source, about, settings);
      if (stage === "asm") return { text: value?.assembly, diagnostics };
      const text = course
        ? showCourseListing(source, diagnostics)
        : value && listingOf(await about.load(), value.program);
      return { text, diagnostics };
    }
  }
}
