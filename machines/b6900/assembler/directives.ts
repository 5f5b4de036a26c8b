import { reject, type Report } from "../../../compiler/text/report.js";
import type { Span } from "../../../compiler/text/source.js";
import { quote } from "../../../compiler/text/wording.js";
import type { Cursor, Token } from "../../kit/assembler/cursor.js";
import { takeQuoted } from "../../kit/assembler/strings.js";
import { alignUp } from "../../kit/bits.js";
import type { AreaKind } from "../areas.js";
import { inEbcdic, toEbcdic } from "../ebcdic.js";
import { NOOP } from "../operators.js";
import { MAX_LEVEL } from "../words.js";
import { type Assembly, currentArea, type Draft, emit, type Piece, startArea } from "./drafts.js";
import { valuePiece } from "./instructions.js";
import { define, meaningOf, NAME } from "./names.js";
import { ESCAPES, parseTagged, parseValue, realItem, takeCouple, wholeNumber } from "./values.js";

interface Statement {
  readonly assembly: Assembly;
  readonly cursor: Cursor;
  readonly report: Report;
  /** From the directive up to what has been read. */
  readonly span: () => Span;
}

export function defineLabel(assembly: Assembly, name: Token): void {
  const segment = currentArea(assembly, ["code"], "a label", name.span);
  define(assembly.names, name, { kind: "label", segment, offset: segment.units.length, level: assembly.level });
}

/** An area's name is the couple of its descriptor. */
function namedArea({ assembly, cursor, span }: Statement, kindOf: () => AreaKind, closed = false): Draft {
  const name = cursor.expect(NAME, "a name for the area");
  const draft = startArea(assembly, kindOf(), span(), closed);
  define(assembly.names, name, { kind: "couple", couple: { level: 1, delta: draft.slot }, isArea: true });
  return draft;
}

function emitList(
  { assembly, cursor, span }: Statement,
  kinds: readonly AreaKind[],
  what: string,
  piece: () => Piece,
): void {
  const draft = currentArea(assembly, kinds, what, span());
  emit(assembly, draft, cursor.list(piece), span());
}

function equate({ assembly: { names }, cursor }: Statement): void {
  const name = cursor.expect(NAME, "a name");
  cursor.expect(",", "',' and a value or a couple");
  const couple = takeCouple(cursor, names);
  const other = couple === undefined ? cursor.take(/[A-Za-z_]\w*\b(?!\s*\()/y) : undefined;
  if (couple !== undefined) define(names, name, { kind: "couple", couple });
  else if (other !== undefined) define(names, name, meaningOf(names, other, "define it before this line"));
  else define(names, name, { kind: "value", value: parseValue(cursor, names) });
}

function string(statement: Statement): void {
  const { assembly, cursor, report, span } = statement;
  const draft = namedArea(statement, () => "text", true);
  cursor.expect(",", "',' and the text");
  const text = takeQuoted(cursor, '"', ESCAPES, "characters") ?? cursor.expected("text in double quotes");
  const characters = text.codes.map((code) => String.fromCodePoint(code));
  const missing = characters.find((each) => !inEbcdic(each));
  if (missing !== undefined) {
    report.warn({
      code: "not-ebcdic",
      message: `EBCDIC has no ${quote(missing)}, so it is stored as '?'`,
      span: text.span,
    });
  }
  emit(assembly, draft, [characters.map(toEbcdic)], span());
}

function double({ assembly, cursor }: Statement): Piece {
  const { decimal, span } = parseValue(cursor, assembly.names);
  if (decimal === undefined) reject({ code: "expected", message: "expected a decimal number, such as 0.1", span });
  const { word, second } = realItem({ text: decimal, span }, 26);
  return [word, second];
}

const DATA: readonly AreaKind[] = ["single", "double"];

export const DIRECTIVES: ReadonlyMap<string, (statement: Statement) => void> = new Map(
  Object.entries<(statement: Statement) => void>({
    ".equ": equate,
    ".segment": (statement) => void namedArea(statement, () => "code"),
    ".edit": (statement) => void namedArea(statement, () => "text"),
    ".string": string,
    ".data"(statement) {
      const { cursor } = statement;
      const size = (): string => (cursor.take(",") ? cursor.expect(/(single|double)\b/iy, "'double'").text : "single");
      namedArea(statement, () => size().toLowerCase() as AreaKind);
    },
    ".proc"({ assembly, cursor, span }) {
      const name = cursor.expect(NAME, "the procedure's name");
      currentArea(assembly, ["code"], "a procedure", span());
      cursor.expect(",", "',' and its level", "a procedure of the outer block has level 3");
      assembly.level = wholeNumber(parseValue(cursor, assembly.names), MAX_LEVEL, "a level");
      defineLabel(assembly, name);
    },
    ".word"(statement) {
      emitList(statement, DATA, ".word", () => {
        const word = parseTagged(statement.cursor, statement.assembly.names);
        return { count: 1, find: () => [word()] };
      });
    },
    ".double": (statement) => emitList(statement, DATA, ".double", () => double(statement)),
    ".syl"(statement) {
      const { cursor, assembly } = statement;
      emitList(statement, ["code", "text"], ".syl", () =>
        valuePiece(parseValue(cursor, assembly.names), 1, "a syllable"),
      );
    },
    ".align"({ assembly, span }) {
      const draft = currentArea(assembly, ["code", "text"], ".align", span());
      const { length } = draft.units;
      emit(assembly, draft, [new Array<number>(alignUp(length, 6) - length).fill(NOOP)], span());
    },
  }),
);
