/** The real machines had no assembler: everything, the operating system included, was compiled. This one is our own. */
import type { Outcome } from "../../../compiler/text/diagnostic.js";
import { collect, reject, type Report } from "../../../compiler/text/report.js";
import { lineSpans, type Source } from "../../../compiler/text/source.js";
import { Cursor } from "../../kit/assembler/cursor.js";
import { rejectUnknown } from "../../kit/assembler/mistakes.js";
import { Symbols } from "../../kit/assembler/symbols.js";
import { areasOf, entryOf, imageOf } from "../areas.js";
import { showLiteral } from "../decode.js";
import { showPlace } from "../explain/word-text.js";
import type { ListedProgram } from "../listing.js";
import { OUTER_LEVEL } from "../mcp/layout.js";
import type { Model } from "../model.js";
import { encodeCouple, showCouple } from "../words.js";
import { defineLabel, DIRECTIVES } from "./directives.js";
import { type Assembly, finishArea } from "./drafts.js";
import { assembleInstruction } from "./instructions.js";
import { type Meaning, NAME } from "./names.js";

const LABEL = /[A-Za-z_]\w*(?=\s*:)/y;

function assembleLine(assembly: Assembly, cursor: Cursor, report: Report): void {
  for (let label; (label = cursor.take(LABEL)) !== undefined; cursor.take(":")) {
    const name = label;
    report.attempt(() => defineLabel(assembly, name));
  }
  if (cursor.atEnd()) return;
  const directive = cursor.take(/\.\w+/y);
  if (directive === undefined) {
    assembleInstruction(assembly, cursor, cursor.expect(NAME, "an operator, a directive or a label"));
    return;
  }
  const start = cursor.at - directive.text.length;
  const act = DIRECTIVES.get(directive.text.toLowerCase()) ?? rejectUnknown("directive", directive, DIRECTIVES.keys());
  act({ assembly, cursor, report, span: () => cursor.spanFrom(start) });
  cursor.expectEnd();
}

/** A label's value is its code position, and a couple's is its 14 bits. */
function valueOf(meaning: Meaning): number {
  if (meaning.kind === "label") return 6 * meaning.segment.address + meaning.offset;
  if (meaning.kind === "couple") return encodeCouple(meaning.couple);
  // Only a double may be able to hold it, and whatever else uses it has been checked.
  return collect("assembly", () => meaning.value.bits()).value ?? 0;
}

function textOf(meaning: Meaning): string {
  if (meaning.kind === "couple") return showCouple(meaning.couple);
  if (meaning.kind === "label") return showPlace(valueOf(meaning));
  return meaning.value.decimal ?? showLiteral(valueOf(meaning));
}

export function assemble(model: Model, sources: readonly Source[]): Outcome<ListedProgram> {
  return collect("assembly", (report) => {
    const names = new Symbols<Meaning>();
    const assembly: Assembly = {
      model,
      names,
      drafts: [],
      placements: [],
      fixes: [],
      level: OUTER_LEVEL,
      editFollows: false,
    };
    for (const source of sources) {
      for (const line of lineSpans(source)) {
        report.attempt(() => assembleLine(assembly, new Cursor(line, /;/y), report));
        const draft = assembly.drafts.at(-1);
        if (draft !== undefined && report.failed()) draft.incomplete = true;
      }
    }
    for (const fix of assembly.fixes) report.attempt(fix);
    const areas = assembly.drafts.flatMap((draft) => report.attempt(() => finishArea(draft)) ?? []);
    if (report.failed()) return undefined;
    if (areas.length === 0) {
      const span = sources[0] && { source: sources[0], start: 0, end: 0 };
      reject({ code: "empty", message: "there is nothing to assemble", span });
    }

    const image = imageOf(areas);
    const meanings = [...names.toMap()];
    const valuesOf = (some: typeof meanings): Map<string, number> =>
      new Map(some.map(([name, each]) => [name, valueOf(each)]));
    return {
      image,
      entry: entryOf(areasOf(image)),
      symbols: valuesOf(meanings),
      labels: valuesOf(meanings.filter(([, { kind }]) => kind === "label")),
      placements: assembly.placements,
      symbolTexts: new Map(meanings.map(([name, each]) => [name, textOf(each)])),
    };
  });
}
