/** Writes a module as assembly, naming whatever its LA0 and LV0 instructions refer to. */
import { integerOf } from "../../runtime/number-stream.js";
import { decode, type Decoded, encode, Op, showInstruction } from "./instructions.js";
import { B0, layoutOf, type Module, type Sm25Program, WORD } from "./module.js";
import { quoteBytes } from "./words.js";

const LONGEST_REMARK = 40;

interface Statement {
  /** From b0. */
  readonly offset: number;
  /** The stem of a label for it. */
  readonly stem: string;
  readonly text: string;
  readonly decoded?: Decoded | undefined;
  readonly remark?: string | undefined;
}

function codeStatements(code: readonly number[]): Statement[] {
  const statements: Statement[] = [];
  for (let offset = 0; offset < code.length;) {
    const decoded = decode(code, offset);
    const bytes = code.slice(offset, offset + (decoded?.size ?? 1));
    const meaning = decoded && showInstruction(decoded);
    const regular = decoded !== undefined && encode(decoded.row, decoded.operand).join() === bytes.join();
    const form = regular ? { text: meaning!, decoded } : { text: `.byte ${bytes.join(", ")}`, remark: meaning };
    statements.push({ offset, stem: "label", ...form });
    offset += bytes.length;
  }
  return statements;
}

/** A string is cut wherever something points into it. `start` is the section's offset from b0. */
function stringStatements(strings: readonly number[], start: number, targets: ReadonlySet<number>): Statement[] {
  const statements: Statement[] = [];
  for (let from = 0, at = 0; at < strings.length; at++) {
    if (strings[at] !== 0 && at + 1 < strings.length && !targets.has(start + at + 1)) continue;
    const bytes = strings.slice(from, at + 1);
    const plain = bytes.every((byte) => byte >= 0 && byte <= 255);
    const whole = plain && bytes.at(-1) === 0;
    statements.push({
      offset: start + from,
      stem: "string",
      text: whole ? `.string ${quoteBytes(bytes.slice(0, -1))}` : `.byte ${bytes.join(", ")}`,
      remark: plain && !whole ? quoteBytes(bytes) : undefined,
    });
    from = at + 1;
  }
  return statements;
}

/** Drops the zeros that the assembler will put back, unless something points to them. */
function withoutPadding(statements: Statement[], filler: string, targets: ReadonlySet<number>): Statement[] {
  const isPadding = (last?: Statement): boolean =>
    last?.text === filler && last.offset % WORD !== 0 && !targets.has(last.offset);
  // A HALT that follows an ordinary instruction is the program's own.
  const reached = (): boolean => filler === "HALT" && !["HALT", "RETN", "BR"].includes(statements.at(-2)?.text ?? "");
  while (isPadding(statements.at(-1)) && !reached()) statements.pop();
  return statements;
}

function targetOf({ decoded }: Statement): number | undefined {
  return decoded?.row.opcode === Op.LA0 || decoded?.row.opcode === Op.LV0 ? decoded.operand : undefined;
}

function sectionsOf(module: Module, code: Statement[], targets: ReadonlySet<number>): [string, Statement[]][] {
  const layout = layoutOf(module);
  const constants = (stem: "integer" | "real", start: number, texts: readonly string[]): Statement[] =>
    texts.map((text, index) => ({ offset: start - B0 + WORD * index, stem, text: `.${stem} ${text}` }));
  const integers = module.integers.map((text) => String(integerOf(text)));
  const reals = module.reals.map((text) => text.replace(/^(-?)\.$/, "$10.0"));
  const strings = stringStatements(module.strings, layout.strings - B0, targets);
  return [
    [".code", withoutPadding(code, "HALT", targets)],
    [".integers", constants("integer", layout.integers, integers)],
    [".reals", constants("real", layout.reals, reals)],
    [".strings", withoutPadding(strings, '.string ""', targets)],
  ];
}

export function disassemble({ module }: Sm25Program): string {
  const code = codeStatements(module.code);
  const targets = new Set(code.flatMap((statement) => targetOf(statement) ?? []));
  const called = new Set(code.filter((_, index) => code[index + 1]?.decoded?.row.opcode === Op.JS2).map(targetOf));
  const sections = sectionsOf(module, code, targets).filter(([, statements]) => statements.length > 0);

  const labelled = new Map<number | undefined, Statement & { readonly label: string }>();
  const counts = new Map<string, number>();
  for (const statement of sections.flatMap(([, statements]) => statements)) {
    if (!targets.has(statement.offset)) continue;
    const stem = statement.stem === "label" && called.has(statement.offset) ? "function" : statement.stem;
    counts.set(stem, (counts.get(stem) ?? 0) + 1);
    labelled.set(statement.offset, { ...statement, stem, label: `${stem}${counts.get(stem)!}` });
  }

  function show(statement: Statement): string {
    const own = labelled.get(statement.offset);
    const target = labelled.get(targetOf(statement));
    const text = target === undefined ? statement.text : showInstruction(statement.decoded!, target.label);
    const constant = target?.stem === "label" || target?.stem === "function" ? undefined : target;
    const remark = statement.remark ?? constant?.remark ?? constant?.text.replace(/^\S+ /, "") ?? "";
    const short = remark.length > LONGEST_REMARK ? `${remark.slice(0, LONGEST_REMARK)}...` : remark;
    const line = `${(own === undefined ? "" : `${own.label}:`).padEnd(11)} ${text.padEnd(20)} ; ${B0 + statement.offset}  ${short}`;
    return `${own?.stem === "function" ? "\n" : ""}${line.trimEnd()}\n`;
  }
  return sections.map(([name, statements]) => `${name}\n${statements.map(show).join("")}`).join("\n");
}
