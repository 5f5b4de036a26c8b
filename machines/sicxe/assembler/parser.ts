/** Turns lines, `[label] [+]MNEMONIC [operand] [comment]`, into statements. */
import { reject, type Report } from "../../../compiler/text/report.js";
import { lineSpans, type Source, type Span } from "../../../compiler/text/source.js";
import { quote } from "../../../compiler/text/wording.js";
import { Cursor, type Token } from "../../kit/assembler/cursor.js";
import type { Expression } from "../../kit/assembler/expressions.js";
import { rejectUnknown } from "../../kit/assembler/mistakes.js";
import { Use } from "../encoding.js";
import { INSTRUCTIONS, type Model, type Row } from "../instructions.js";
import {
  type MemoryOperand,
  NAME,
  parseData,
  parseLoose,
  parseMemoryOperand,
  parseRegister,
  parseTight,
} from "./operands.js";

export interface InstructionBody {
  readonly kind: "instruction";
  readonly row: Row;
  readonly extended: boolean;
  readonly r1?: number;
  readonly r2?: number;
  readonly n?: Expression;
  readonly memory?: MemoryOperand;
}

export type Body =
  | InstructionBody
  | { readonly kind: "bytes"; readonly bytes: readonly number[] }
  | { readonly kind: "reserve"; readonly value: Expression; readonly unit: number }
  | { readonly kind: "BYTE" | "WORD" | "START" | "EQU" | "BASE"; readonly value: Expression }
  | { readonly kind: "END" | "ORG"; readonly value: Expression | undefined }
  | { readonly kind: "EXTDEF" | "EXTREF"; readonly names: readonly Token[] }
  | { readonly kind: "USE"; readonly name: string }
  /** `nothing` keeps the labels of a line that has a mistake, or of the end of the file. */
  | { readonly kind: "CSECT" | "LTORG" | "NOBASE" | "nothing" };

export interface Statement {
  readonly labels: readonly Token[];
  readonly body: Body;
  readonly span: Span;
}

const COMMENT = /[.#;]|\/\//y;
const BY_MNEMONIC = new Map(INSTRUCTIONS.map((row) => [row.mnemonic, row]));

function data(type: "BYTE" | "WORD" | "FLOT"): (cursor: Cursor) => Body {
  return (cursor) => {
    const value = parseData(cursor, type);
    return Array.isArray(value) ? { kind: "bytes", bytes: value } : { kind: type === "BYTE" ? type : "WORD", value };
  };
}

function parseStart(cursor: Cursor): Body {
  const bare = cursor.take(/[\da-f]+(?!\w)/iy);
  return {
    kind: "START",
    value:
      bare === undefined ? parseLoose(cursor) : { kind: "number", value: parseInt(bare.text, 16), span: bare.span },
  };
}

const optional = (cursor: Cursor): Expression | undefined => (cursor.atEnd() ? undefined : parseLoose(cursor));
const names = (cursor: Cursor): Token[] => cursor.list(() => cursor.expect(NAME, "a name"));

const DIRECTIVES = new Map<string, (cursor: Cursor) => Body>([
  ["START", parseStart],
  ["END", (cursor) => ({ kind: "END", value: optional(cursor) })],
  ["BYTE", data("BYTE")],
  ["WORD", data("WORD")],
  ["FLOT", data("FLOT")],
  ["RESB", (cursor) => ({ kind: "reserve", value: parseLoose(cursor), unit: 1 })],
  ["RESW", (cursor) => ({ kind: "reserve", value: parseLoose(cursor), unit: 3 })],
  ["RESF", (cursor) => ({ kind: "reserve", value: parseLoose(cursor), unit: 6 })],
  ["EQU", (cursor) => ({ kind: "EQU", value: parseLoose(cursor) })],
  ["ORG", (cursor) => ({ kind: "ORG", value: optional(cursor) })],
  ["BASE", (cursor) => ({ kind: "BASE", value: parseLoose(cursor) })],
  ["NOBASE", () => ({ kind: "NOBASE" })],
  ["LTORG", () => ({ kind: "LTORG" })],
  ["USE", (cursor) => ({ kind: "USE", name: cursor.atEnd() ? "" : cursor.expect(NAME, "the name of a block").text })],
  ["CSECT", () => ({ kind: "CSECT" })],
  ["EXTDEF", (cursor) => ({ kind: "EXTDEF", names: names(cursor) })],
  ["EXTREF", (cursor) => ({ kind: "EXTREF", names: names(cursor) })],
]);

function isOperation(word: string): boolean {
  return BY_MNEMONIC.has(word) || DIRECTIVES.has(word);
}

function rejectOnSic(what: string, span: Span): never {
  return reject({ code: "xe-only", message: `plain SIC does not have ${what}`, span, help: "use -t sicxe" });
}

function parseInstruction(cursor: Cursor, row: Row, extended: boolean): InstructionBody {
  const body = { kind: "instruction", row, extended } as const;
  if (row.operands === "") return body;
  if (row.operands === "m") return { ...body, memory: parseMemoryOperand(cursor) };
  if (row.operands === "n") return { ...body, n: parseTight(cursor) };
  const r1 = parseRegister(cursor);
  if (row.operands === "r1") return { ...body, r1 };
  cursor.expect(",", "a comma", `it is written ${row.mnemonic} ${row.operands}`);
  return row.operands === "r1,n" ? { ...body, r1, n: parseTight(cursor) } : { ...body, r1, r2: parseRegister(cursor) };
}

function rejectOperation(cursor: Cursor, word: Token, label: Token | undefined): never {
  const next = cursor.take(/\+?\w+/y)?.text.replace("+", "") ?? "";
  const [misplaced, help] =
    label === undefined
      ? [isOperation(next.toUpperCase()), "if it is a label, start it in column 1"]
      : [isOperation(label.text.toUpperCase()), `a word in column 1 is a label, so indent ${label.text}`];
  if (!misplaced) rejectUnknown("instruction", word, [...BY_MNEMONIC.keys(), ...DIRECTIVES.keys()]);
  return reject({
    code: "unknown-instruction",
    message: `unknown instruction ${quote(word.text)}`,
    span: word.span,
    help,
  });
}

function parseBody(cursor: Cursor, model: Model, label: Token | undefined): Body {
  const plus = cursor.take("+");
  const word = cursor.expect(
    /\w+/y,
    "an instruction or a directive",
    cursor.sees(":") ? "a label takes no colon" : undefined,
  );
  const row = BY_MNEMONIC.get(word.text.toUpperCase());
  const directive = DIRECTIVES.get(word.text.toUpperCase());
  if (row === undefined && directive === undefined) rejectOperation(cursor, word, label);
  if (plus !== undefined && row?.format !== 3) {
    reject({
      code: "bad-addressing",
      message: `${word.text} has no format 4`,
      span: plus.span,
      help: "remove the '+'",
    });
  }
  if (row === undefined) return directive!(cursor);
  if (!model.xe && row.xeOnly) rejectOnSic(row.mnemonic, word.span);
  if (!model.xe && plus !== undefined) rejectOnSic("format 4", plus.span);
  const body = parseInstruction(cursor, row, plus !== undefined);
  if (!model.xe && body.memory !== undefined && body.memory.use !== Use.Simple) {
    rejectOnSic("immediate or indirect addressing", body.memory.address.span);
  }
  return body;
}

const LOST_OPERAND_HELP: Readonly<Record<string, string>> = {
  ".": "write a fraction as a literal, such as =F'1.5'",
  ",": "give each value a line of its own",
  " ": "leave the blanks out of the expression",
};

/** Whatever follows an operand is a comment, even where its writer plainly meant more operand. */
function warnOfLostOperand(cursor: Cursor, report: Report): void {
  const lost =
    cursor.takeAdjacent(/\.0*[1-9]\d*|[^\s.#;/]\S*/y) ?? cursor.takeAdjacent(/ [-+*/] ?\w+(?=\s*(?:$|[,.]))/y);
  if (lost === undefined) return;
  const message = `the operand has ended, so ${quote(lost.text.trim())} is only a comment`;
  const help = LOST_OPERAND_HELP[lost.text.charAt(0)];
  report.warn({ code: "lost-operand", message, span: lost.span, help });
}

function takeLabel(cursor: Cursor, afterLoneLabel: boolean): Token | undefined {
  const numbered = cursor.take(/\d+(?!\S)/y) !== undefined;
  const start = cursor.at;
  const word = numbered ? cursor.take(NAME) : cursor.takeAdjacent(NAME);
  if (word === undefined) return undefined;
  if (numbered ? !isOperation(word.text.toUpperCase()) : !(afterLoneLabel && isOperation(word.text))) return word;
  cursor.at = start;
  return undefined;
}

export function parse(source: Source, model: Model, report: Report): Statement[] {
  const statements: Statement[] = [];
  let labels: Token[] = [];
  for (const line of lineSpans(source)) {
    const cursor = new Cursor(line, COMMENT);
    const label = takeLabel(cursor, labels.length > 0);
    if (label !== undefined) labels.push(label);
    if (cursor.atEnd()) {
      if (label === undefined || !isOperation(label.text)) continue;
      const message = `${label.text} starts in column 1, so it is a label`;
      report.warn({ code: "mnemonic-label", message, span: label.span, help: "indent it to make it a statement" });
      continue;
    }
    cursor.skipBlanks();
    const start = cursor.at;
    const body = report.attempt(() => parseBody(cursor, model, label));
    statements.push({ labels, body: body ?? { kind: "nothing" }, span: cursor.spanFrom(start) });
    if (body !== undefined && ("value" in body || "memory" in body || "bytes" in body))
      warnOfLostOperand(cursor, report);
    labels = [];
  }
  if (labels[0] !== undefined) statements.push({ labels, body: { kind: "nothing" }, span: labels[0].span });
  return statements;
}
