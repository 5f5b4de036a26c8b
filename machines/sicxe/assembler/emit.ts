/** The last pass: turns a section that has been laid out into bytes and modification records. */
import { reject, type Report } from "../../../compiler/text/report.js";
import { quote } from "../../../compiler/text/wording.js";
import type { Token } from "../../kit/assembler/cursor.js";
import type { Expression } from "../../kit/assembler/expressions.js";
import { ImageBuilder } from "../../kit/assembler/image.js";
import { checkRange } from "../../kit/assembler/mistakes.js";
import { toBigEndian } from "../../kit/bits.js";
import { encode, type Operand, Reach, Use } from "../encoding.js";
import type { Model } from "../instructions.js";
import { type Export, type Modification, NAME_LENGTH, type Section } from "../sections.js";
import { chooseAddressing } from "./addressing.js";
import { Layout, type Resolved } from "./layout.js";
import { RANGES } from "./operands.js";
import type { Entry, Outline } from "./outline.js";
import type { InstructionBody } from "./parser.js";

interface Emitter {
  readonly model: Model;
  readonly report: Report;
  readonly layout: Layout;
  readonly moves: boolean;
  readonly modifications: Modification[];
}

/** A loader adds or subtracts one address for each record. */
const MAX_MODIFICATIONS_OF_A_FIELD = 100;

function modify(emitter: Emitter, address: number, halfBytes: number, value: Resolved, { span }: Expression): void {
  for (const [name, times] of [[undefined, value.relative] as const, ...value.imports]) {
    checkRange(Math.abs(times), [0, MAX_MODIFICATIONS_OF_A_FIELD], "the number of times an address is added", span);
    for (let made = 0; made < Math.abs(times); made++) {
      emitter.modifications.push({ address, halfBytes, sign: Math.sign(times), name, span });
    }
  }
}

function operandOf(emitter: Emitter, entry: Entry, { memory, extended }: InstructionBody): Operand {
  const { model, layout, moves } = emitter;
  const reach = extended ? Reach.Extended : Reach.Direct;
  if (memory === undefined) return { use: model.xe ? Use.Simple : Use.Sic, indexed: false, reach, field: 0 };

  const { use, indexed, address: expression } = memory;
  const address = layout.addressOf(entry);
  const pooled = entry.pooled && { value: layout.addressOf(entry.pooled), relative: 1, imports: [] };
  const target = pooled ?? (extended ? layout.resolve(expression, entry) : layout.local(expression, entry));
  if (extended || !model.xe) {
    const highest = model.memoryBytes - 1;
    const what = extended ? "a format 4 operand" : "a SIC address";
    checkRange(target.value, [target.imports.length > 0 ? -highest : 0, highest], what, expression.span);
    modify(emitter, address + 1, extended ? 5 : 4, target, expression);
    return { use: extended ? use : Use.Sic, indexed, reach, field: target.value };
  }

  const base = entry.base?.body.kind === "BASE" ? layout.resolve(entry.base.body.value, entry.base) : undefined;
  const operand = chooseAddressing(memory, target, {
    next: address + 3,
    base: base?.imports.length === 0 ? base : undefined,
    moves,
  });
  if (operand.reach === Reach.Direct) modify(emitter, address + 1, operand.use === Use.Sic ? 4 : 3, target, expression);
  if (operand.reach === Reach.Direct && operand.field < 0) {
    const message = `an immediate is never sign-extended, so this operand is ${operand.field + 4096}, not ${operand.field}`;
    emitter.report.warn({
      code: "negative-immediate",
      message,
      span: expression.span,
      help: `use the literal =${operand.field}`,
    });
  }
  return operand;
}

function encodeInstruction(emitter: Emitter, entry: Entry, body: InstructionBody): number[] {
  const { row, n } = body;
  if (row.format === 3) return encode({ row, operand: operandOf(emitter, entry, body) });
  if (n === undefined) return encode(body);
  const { value } = emitter.layout.local(n, entry);
  if (row.operands === "n") return encode({ row, r1: checkRange(value, [0, 15], "an SVC number", n.span) });
  return encode({ ...body, r2: checkRange(value, [1, 16], "a shift count", n.span) - 1 });
}

function bytesOf(emitter: Emitter, entry: Entry): readonly number[] {
  const { body } = entry;
  const { layout } = emitter;
  if (body.kind === "instruction") return encodeInstruction(emitter, entry, body);
  if (body.kind === "bytes") return body.bytes;
  if (body.kind === "BASE") layout.resolve(body.value, entry);
  if (body.kind === "BYTE") {
    return toBigEndian(checkRange(layout.local(body.value, entry).value, RANGES.BYTE, "a byte", body.value.span), 1);
  }
  if (body.kind !== "WORD") return [];
  const word = layout.resolve(body.value, entry);
  modify(emitter, layout.addressOf(entry), 6, word, body.value);
  return toBigEndian(checkRange(word.value, RANGES.WORD, "a word", body.value.span), 3);
}

function externalNames(
  { report }: Emitter,
  { entries }: Outline,
  kind: "EXTDEF" | "EXTREF",
): (readonly [Token, Entry])[] {
  const names = entries.flatMap((entry) =>
    entry.body.kind === kind ? entry.body.names.map((name) => [name, entry] as const) : [],
  );
  for (const [{ text, span }] of names) {
    const message = `${quote(text)} is too long: an object file has ${NAME_LENGTH} characters for a name`;
    if (text.length > NAME_LENGTH) report.error({ code: "long-name", message, span });
  }
  return names;
}

function exportOf({ layout }: Emitter, { text, span }: Token, entry: Entry): Export {
  const { value, relative } = layout.local({ kind: "symbol", name: text, span }, entry);
  if (value < 0 || value > RANGES.WORD[1])
    reject({ code: "out-of-range", message: `${value} cannot be exported`, span });
  return { name: text, address: value, absolute: relative === 0, span };
}

export function emitSection(outline: Outline, model: Model, moves: boolean, report: Report): Section {
  const layout = new Layout(outline, model, report);
  const emitter: Emitter = { model, report, layout, moves, modifications: [] };
  const image = new ImageBuilder(model.memoryBytes);
  const symbols = new Map<string, Resolved>();
  for (const entry of outline.entries) {
    const bytes = report.attempt(() => bytesOf(emitter, entry)) ?? [];
    const kind = entry.body.kind === "instruction" ? "instruction" : "data";
    const [address, size] = [layout.addressOf(entry), layout.sizeOf(entry)];
    image.write(address, bytes, entry.span);
    if (size > 0) image.placements.push({ kind, address, size, span: entry.span });
    for (const { text, span } of entry.labels) {
      report.attempt(() => symbols.set(text, layout.flatten(layout.symbols.valueOf(text, span), span)));
    }
  }
  const { heading, end } = outline;
  return {
    name: heading?.labels.at(-1)?.text ?? "",
    span: heading?.span,
    start: layout.start,
    length: layout.end - layout.start,
    exports: externalNames(emitter, outline, "EXTDEF").flatMap(
      ([name, entry]) => report.attempt(() => exportOf(emitter, name, entry)) ?? [],
    ),
    imports: externalNames(emitter, outline, "EXTREF").map(([{ text }]) => text),
    text: image.segments("overwrite"),
    modifications: emitter.modifications,
    entry:
      end &&
      report.attempt(() =>
        checkRange(
          layout.local(end.value, end.entry).value,
          [0, model.memoryBytes - 1],
          "the entry point",
          end.value.span,
        ),
      ),
    symbols: [...symbols].flatMap(([name, { value, relative, imports }]) =>
      imports.length > 0 ? [] : { name, address: value, absolute: relative === 0 },
    ),
    placements: image.placements,
  };
}
