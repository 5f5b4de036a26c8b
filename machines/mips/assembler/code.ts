/** Lays instructions out in the first pass, and encodes them in the second. */
import { reject } from "../../../compiler/text/report.js";
import { lineOf, type Span } from "../../../compiler/text/source.js";
import { quote } from "../../../compiler/text/wording.js";
import { type Basic, branchOffset, destinationOf, encode } from "../encoding.js";
import type { Field } from "../instructions.js";
import { hexWord, isText } from "../layouts.js";
import { advance, type Assembly, type FileState, here, type Parsed, writtenSpan } from "./assembly.js";
import { fitsImmediate } from "./expansion.js";
import { chooseForm, expandForm } from "./forms.js";
import { integerValue } from "./literals.js";
import { type Operand, OperandReader } from "./operands.js";
import { type Line, showTokens } from "./tokens.js";

/** Takes room here for some words, which the second pass gives. */
function place(state: FileState, parsed: Parsed, count: number, words: (span: Span) => number[]): void {
  const { assembly } = state;
  const { layout } = assembly.settings;
  const address = here(state);
  const span = writtenSpan(parsed);
  const last = address + 4 * (count - 1);
  advance(state, 4 * count);
  if (address % 4 !== 0 || !isText(layout, address) || !isText(layout, last)) {
    const message = `an instruction cannot go at ${hexWord(last)}`;
    const help = `text is the multiples of 4 from ${hexWord(layout.text.first)} to ${hexWord(layout.text.last & ~3)}`;
    reject({ code: "memory-full", message, span, help });
  }
  assembly.placements.push({ kind: "instruction", address, size: 4 * count, span });
  const work = (): void => {
    const bytes: number[] = [];
    for (const word of words(span)) bytes.push(word & 0xff, (word >> 8) & 0xff, (word >> 16) & 0xff, word >>> 24);
    assembly.text.write(address, bytes, span);
  };
  assembly.deferred.push({ line: parsed.line, work });
}

function checkReach(assembly: Assembly, basic: Basic, address: number, span: Span): void {
  const target = destinationOf(basic);
  if (target === undefined) return;
  const help = isText(assembly.settings.layout, target >>> 0)
    ? "put its address in a register with la, and jump with jr"
    : "it is in a data section; is a .text missing?";
  if (basic.instruction.operands[0] === "target") {
    const message = `a jump cannot reach this label, which is at ${hexWord(target)}`;
    if ((target ^ address) >>> 28 !== 0) reject({ code: "out-of-range", message, span, help });
  } else if (!fitsImmediate(branchOffset(address, target))) {
    assembly.farBranches.set(address, target & ~3);
    const message = `a real branch cannot reach this label, which is at ${hexWord(target)}`;
    assembly.report.warn({ code: "far-branch", message, span, help });
  }
}

function checkFlag({ report }: Assembly, fields: readonly Field[], operands: readonly Operand[]): void {
  const flag = operands[fields.findIndex((field) => field === "cc" || field === "flag")];
  if (flag === undefined || flag.value < 8) return;
  const message = `the condition flags are 0 to 7, so ${flag.value} is taken for ${flag.value % 8}`;
  report.warn({ code: "out-of-range", message, span: flag.span });
}

/** As MARS lists it: a line from a macro starts with its number in the definition. */
function sourceOf({ tokens, tail, call }: Line): string {
  const text = showTokens(tokens) + tail;
  return call?.from === undefined ? text : `<${lineOf(call.from)}> ${text.trim()}`;
}

export function assembleInstruction(state: FileState, parsed: Parsed): void {
  const { assembly, labels } = state;
  const { head, line } = parsed;
  const operands = new OperandReader(head, parsed.operands, "instruction").all();
  const form = chooseForm(head, operands);
  if (assembly.basicOnly && form.basic === undefined) {
    const message = `this form of ${quote(head.text)} is a pseudo-instruction, and they are turned off`;
    reject({ code: "pseudo-instruction", message, span: head.span });
  }
  checkFlag(assembly, form.basic?.operands ?? [], operands);
  const address = here(state);
  const draft = expandForm(form, operands, address, assembly.settings);
  place(state, parsed, draft.length, (span) => {
    const labelled = operands.find(({ label }) => label !== undefined);
    const resolved = operands.map((each) =>
      each.label === undefined ? each : { ...each, value: (each.value + labels.addressOf(each.label)) | 0 },
    );
    const expansion = labelled === undefined ? draft : expandForm(form, resolved, address, assembly.settings);
    assembly.statements.push({
      address,
      expansion,
      span,
      definition: line.call?.from,
      spelling: form.basic && head.text,
      source: () => sourceOf(line),
    });
    return expansion.map((basic, index) => {
      if (labelled !== undefined) checkReach(assembly, basic, address + 4 * index, labelled.span);
      return encode(basic, address + 4 * index);
    });
  });
}

/** `.inst`, which lets a disassembly hold words that are no instruction. */
export function assembleWords(state: FileState, parsed: Parsed): void {
  const words = parsed.operands.map(integerValue);
  if (words.length > 0) place(state, parsed, words.length, () => words);
}
