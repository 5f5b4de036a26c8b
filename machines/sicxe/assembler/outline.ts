/** Sorts a file's statements into control sections and program blocks, and gives each literal a place in a pool. */
import { reject, type Report } from "../../../compiler/text/report.js";
import type { Span } from "../../../compiler/text/source.js";
import type { Expression } from "../../kit/assembler/expressions.js";
import type { Statement } from "./parser.js";

export interface Entry extends Statement {
  readonly block: string;
  /** The BASE in force. */
  readonly base?: Entry | undefined;
  /** Where its literal is. */
  readonly pooled?: Entry | undefined;
}

export interface Outline {
  /** Its START or CSECT. */
  heading: Entry | undefined;
  /** In source order. */
  readonly entries: Entry[];
  /** The operand of END, in the first section. */
  end?: { readonly entry: Entry; readonly value: Expression };
}

interface Position {
  section: Outline;
  block: string;
  base: Entry | undefined;
  /** Literals that wait for a pool, by their bytes. The block is settled when they are placed. */
  readonly pending: Map<string, Statement & { block: string }>;
}

const TAKES_NO_ROOM = ["EQU", "EXTDEF", "EXTREF", "nothing"];

function placeLiterals({ section, block, pending }: Position): void {
  for (const literal of pending.values()) section.entries.push(Object.assign(literal, { block }));
  pending.clear();
}

function poolLiteral({ pending }: Position, bytes: readonly number[], span: Span): Entry {
  const key = bytes.join();
  const literal = pending.get(key) ?? { labels: [], body: { kind: "bytes", bytes }, span, block: "" };
  pending.set(key, literal);
  return literal;
}

function checkStart({ section }: Position, span: Span): void {
  const earlier = section.heading ?? section.entries.find(({ body }) => !TAKES_NO_ROOM.includes(body.kind));
  if (earlier === undefined) return;
  const notes = [{ span: earlier.span, message: "the program has already begun here" }];
  reject({ code: "misplaced-start", message: "START must come first, and only once", span, notes });
}

export function outline(statements: readonly Statement[], report: Report): Outline[] {
  const first: Outline = { heading: undefined, entries: [] };
  const sections = [first];
  const at: Position = { section: first, block: "", base: undefined, pending: new Map() };

  function enter(section: Outline): void {
    placeLiterals(at);
    Object.assign(at, { section, block: "", base: section === at.section ? at.base : undefined });
  }

  function add(statement: Statement): void {
    const { body, labels, span } = statement;
    if (body.kind === "START") checkStart(at, span);
    if ((body.kind === "CSECT" || body.kind === "EQU") && labels.length === 0) {
      reject({ code: "missing-label", message: `${body.kind} needs a name`, span, help: "put it in column 1" });
    }
    if (body.kind === "CSECT") {
      enter({ heading: undefined, entries: [] });
      sections.push(at.section);
    }
    if (body.kind === "USE") at.block = body.name;

    const operand = body.kind === "instruction" ? body.memory : undefined;
    const pooled = operand?.literal && poolLiteral(at, operand.literal, operand.address.span);
    const entry: Entry = { labels, body, span, block: at.block, base: at.base, pooled };
    at.section.entries.push(entry);

    if (body.kind === "START" || body.kind === "CSECT") at.section.heading = entry;
    else if (body.kind === "BASE") at.base = entry;
    else if (body.kind === "NOBASE") at.base = undefined;
    else if (body.kind === "LTORG") placeLiterals(at);
    else if (body.kind === "END") {
      enter(first);
      if (body.value === undefined || first.end !== undefined) return;
      first.end = { entry: { labels: [], body, span, block: "" }, value: body.value };
      first.entries.push(first.end.entry);
    }
  }

  for (const statement of statements) report.attempt(() => add(statement));
  placeLiterals(at);
  return sections;
}
