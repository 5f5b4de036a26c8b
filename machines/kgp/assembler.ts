/** Two passes: the first reads each line and gives it an address, the second fills in the labels. */
import type { Outcome } from "../../compiler/text/diagnostic.js";
import { collect, reject, type Report } from "../../compiler/text/report.js";
import { lineSpans, type Source, type Span } from "../../compiler/text/source.js";
import type { Program } from "../../runtime/program.js";
import { Cursor, type Token } from "../kit/assembler/cursor.js";
import { evaluate, type Expression, relativeTo, type Value } from "../kit/assembler/expressions.js";
import { ImageBuilder } from "../kit/assembler/image.js";
import { checkRange, rejectUnknown } from "../kit/assembler/mistakes.js";
import { takeQuoted } from "../kit/assembler/strings.js";
import { Symbols } from "../kit/assembler/symbols.js";
import { encode, immediateBits, MEMORY_WORDS, Opcode } from "./instructions.js";
import {
  findInstruction,
  NAME,
  type ParsedInstruction,
  parseInstruction,
  parseValue,
  REGISTER,
  usageOf,
} from "./parser.js";

type Memory = "text" | "data";

interface Statement {
  readonly memory: Memory;
  readonly address: number;
  readonly span: Span;
  readonly size: number;
  /** Reserved space has no words. */
  readonly content: ParsedInstruction | readonly Expression[];
}

interface Assembly {
  readonly report: Report;
  readonly symbols: Symbols<Value>;
  readonly statements: Statement[];
  readonly counters: Record<Memory, number>;
  memory: Memory;
}

const COMMENT = /;|\/\//y;
const LABEL = new RegExp(`${NAME.source}(?=\\s*:)`, "y");
const DIRECTIVES = [".text", ".data", ".word", ".space", ".asciz"];
const IMMEDIATE_SHIFTS = [Opcode.SLAI, Opcode.SRAI, Opcode.SRLI];

function valueOf({ symbols }: Assembly, expression: Expression): Value {
  return evaluate(expression, ({ name, span }) => symbols.valueOf(name, span));
}

function add(assembly: Assembly, content: Statement["content"], span: Span, reserved = 0): void {
  const { memory, counters } = assembly;
  const size = "row" in content ? 1 : content.length + reserved;
  assembly.statements.push({ memory, address: counters[memory], size, span, content });
  counters[memory] += size;
}

function requireMemory(assembly: Assembly, memory: Memory, { text, span }: Token): void {
  if (assembly.memory === memory) return;
  const message = `${text} belongs in ${memory === "text" ? "instruction" : "data"} memory`;
  reject({ code: "wrong-section", message, span, help: `put .${memory} before it` });
}

function readDirective(assembly: Assembly, cursor: Cursor, word: Token): void {
  const start = cursor.at - word.text.length;
  const readUpTo = (highest: number, what: string): number => {
    const expression = parseValue(cursor);
    return checkRange(valueOf(assembly, expression).offset, [0, highest], what, expression.span);
  };
  switch (word.text.toLowerCase()) {
    case ".text":
      assembly.memory = "text";
      break;
    case ".data":
      assembly.memory = "data";
      if (!cursor.atEnd()) assembly.counters.data = readUpTo(MEMORY_WORDS - 1, "a data address");
      break;
    case ".word": {
      const values = cursor.list(() => parseValue(cursor));
      add(assembly, values, cursor.spanFrom(start));
      break;
    }
    case ".space": {
      requireMemory(assembly, "data", word);
      const words = readUpTo(MEMORY_WORDS - assembly.counters.data, "the number of words");
      add(assembly, [], cursor.spanFrom(start), words);
      break;
    }
    case ".asciz": {
      requireMemory(assembly, "data", word);
      const { codes, span } = takeQuoted(cursor, '"', { letters: "nt0" }, "utf8") ?? cursor.expected("text in quotes");
      const values = [...codes, 0].map((value): Expression => ({ kind: "number", value, span }));
      add(assembly, values, cursor.spanFrom(start));
      break;
    }
    default:
      rejectUnknown("directive", word, DIRECTIVES);
  }
  cursor.expectEnd();
}

function defineLabel({ symbols, memory, counters }: Assembly, { text, span }: Token): void {
  if (new Cursor(span, undefined).sees(REGISTER)) {
    reject({ code: "reserved-name", message: `${text} is a register, so it cannot be a label`, span });
  }
  symbols.define(text, span, relativeTo(memory, counters[memory]));
}

function readLine(assembly: Assembly, cursor: Cursor): void {
  for (let label; (label = cursor.take(LABEL)) !== undefined; cursor.take(":")) defineLabel(assembly, label);
  if (cursor.atEnd()) return;
  const directive = cursor.take(/\.\w+/y);
  if (directive !== undefined) {
    readDirective(assembly, cursor, directive);
    return;
  }
  const word = cursor.expect(NAME, "an instruction", "a comment starts with ; or //");
  const start = cursor.at - word.text.length;
  const row = findInstruction(word);
  requireMemory(assembly, "text", word);
  const instruction = assembly.report.attempt(
    () => parseInstruction(cursor, row),
    (problem) => ({ ...problem, help: problem.help ?? usageOf(row) }),
  );
  add(assembly, instruction ?? { row }, cursor.spanFrom(start));
}

function immediateOf(assembly: Assembly, { row, k }: ParsedInstruction, address: number): number {
  if (k === undefined) return 0;
  const { offset, bases } = valueOf(assembly, k);
  const branches = row.form === "branch" || row.form === "jump";
  if (branches && bases.has("data")) {
    reject({ code: "wrong-section", message: `${row.mnemonic} cannot go to a label in data memory`, span: k.span });
  }
  const value = branches && bases.has("text") ? offset - address : offset;
  const reach = 2 ** (immediateBits(row) - 1);
  const help = branches ? undefined : "keep a larger value in data memory with .word, and load it";
  checkRange(value, [-reach, reach - 1], `the ${branches ? "offset" : "immediate"} of ${row.mnemonic}`, k.span, help);
  if (IMMEDIATE_SHIFTS.includes(row.opcode) && value !== 0 && value !== 1) {
    const message = `only the lowest bit of ${value} counts, so this shifts by ${value & 1}`;
    assembly.report.warn({ code: "shift-count", message, span: k.span, help: "repeat the shift to move further" });
  }
  return value;
}

function wordsOf(assembly: Assembly, { content, address }: Statement): number[] {
  if ("row" in content)
    return [encode({ rs: 0, rt: 0, rd: 0, ...content, k: immediateOf(assembly, content, address) })];
  const range = [-(2 ** 31), 2 ** 32 - 1] as const;
  return content.map((value) => checkRange(valueOf(assembly, value).offset, range, "a word", value.span) >>> 0);
}

export function assemble(sources: readonly Source[]): Outcome<Program> {
  return collect("assembly", (report) => {
    const counters = { text: 0, data: 0 };
    const assembly: Assembly = { report, symbols: new Symbols(), statements: [], counters, memory: "text" };
    for (const source of sources) {
      assembly.memory = "text";
      for (const line of lineSpans(source)) report.attempt(() => readLine(assembly, new Cursor(line, COMMENT)));
    }

    const images = { text: new ImageBuilder(MEMORY_WORDS), data: new ImageBuilder(MEMORY_WORDS) };
    const placements = assembly.statements.map((statement) => {
      const { memory, address, size, span } = statement;
      const words = report.attempt(() => wordsOf(assembly, statement)) ?? [];
      images[memory].write(address, words, span);
      // Whatever lies in instruction memory can be executed, a .word too.
      return { kind: memory === "text" ? "instruction" : "data", address, size, span } as const;
    });

    if (counters.text === 0 && !report.failed()) {
      report.warn({ code: "empty-program", message: "this program has no instructions" });
    }

    const symbols = [...assembly.symbols.toMap()];
    const addresses = (entries: typeof symbols): Map<string, number> =>
      new Map(entries.map(([name, { offset }]) => [name, offset]));
    return {
      image: images.text.segments("reject"),
      data: images.data.segments("reject"),
      entry: 0,
      symbols: addresses(symbols),
      labels: addresses(symbols.filter(([, { bases }]) => bases.has("text"))),
      placements,
    };
  });
}
