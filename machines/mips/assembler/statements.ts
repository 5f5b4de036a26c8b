/** Decides what each line is, and carries out the directives that place nothing. */
import { reject } from "../../../compiler/text/report.js";
import { didYouMean } from "../../../compiler/text/suggest.js";
import { quote } from "../../../compiler/text/wording.js";
import { floatNumber, registerNumber } from "../registers.js";
import { type FileState, inData, type Parsed, type Section } from "./assembly.js";
import { assembleInstruction, assembleWords } from "./code.js";
import { align, lastCount, space, storeValues } from "./data.js";
import { DIRECTIVES } from "./directive-names.js";
import { isMnemonic, MNEMONICS } from "./forms.js";
import { adviseOnStatement } from "./hints.js";
import { integerValue } from "./literals.js";
import { expected } from "./tokens.js";

function enterSection(state: FileState, section: Section, { head, operands }: Parsed): void {
  const { counters, report } = state.assembly;
  state.section = section;
  if (section === ".text" || section === ".ktext") state.assembly.textSection = section;
  else state.aligning = true;
  const [first] = operands;
  if (first?.kind === "number") counters[section] = integerValue(first) >>> 0;
  const ignored = operands.slice(first?.kind === "number" ? 1 : 0).find(({ text }) => text !== ":");
  if (ignored !== undefined) {
    const message = `the rest of a line is ignored after ${head.text}`;
    report.warn({ code: "ignored-text", message, span: ignored.span, help: "put it on a line of its own" });
  }
}

function declareExtern({ assembly: { globals, counters } }: FileState, { head, operands }: Parsed): void {
  const [name, ...rest] = operands;
  if (name?.kind !== "name") expected("a label", name, head, "write .extern NAME SIZE");
  const size = lastCount(name, rest, "a size in bytes");
  if (globals.has(name.text)) return;
  globals.define(name.text, name.span, counters[".extern"]);
  counters[".extern"] = (counters[".extern"] + size) >>> 0;
}

function exportLabels({ labels }: FileState, { head, operands }: Parsed): void {
  if (operands.length === 0) expected("a label", undefined, head);
  for (const name of operands) {
    if (name.kind !== "name") expected("a label", name, head);
    labels.export(name);
  }
}

function runDirective(state: FileState, directive: string, parsed: Parsed): void {
  const { span } = parsed.head;
  switch (directive) {
    case ".text":
    case ".ktext":
    case ".data":
    case ".kdata":
      return enterSection(state, directive, parsed);
    case ".globl":
      return exportLabels(state, parsed);
    case ".extern":
      return declareExtern(state, parsed);
    case ".set":
      return state.assembly.report.warn({ code: "ignored-directive", message: ".set is ignored", span });
    case ".end_macro":
      return reject({ code: "macro", message: "there is no .macro for this to end", span });
    case ".macro":
    case ".include":
    case ".eqv":
      return reject({ code: "macro", message: `${directive} cannot come from a substitution`, span });
  }
  const needed = directive === ".inst" ? ".text" : ".data";
  if (inData(state) !== (needed === ".data")) {
    const message = `${directive} cannot be used in ${state.section}`;
    reject({ code: "wrong-section", message, span, help: `put ${needed} on a line before it` });
  }
  if (directive === ".inst") assembleWords(state, parsed);
  else if (directive === ".align") align(state, parsed);
  else if (directive === ".space") space(state, parsed);
  else storeValues(state, parsed, directive, parsed.operands);
}

/** In a data section, a line without a directive holds more values for the last one. */
function continueData(state: FileState, parsed: Parsed): void {
  const { head, operands } = parsed;
  const [next, colon] = operands;
  const register = registerNumber(head.text) ?? floatNumber(head.text);
  if (isMnemonic(head.text) || register !== undefined || /^[:()%]/.test(head.text)) {
    const message = `this line is dropped, because it is no data and is in ${state.section}`;
    const help = "put .text on a line before it";
    state.assembly.report.warn({ code: "dropped-instruction", message, span: head.span, help });
  } else if (next !== undefined && head.kind === "name" && (DIRECTIVES.has(next.text) || next.text === "=")) {
    expected("':'", next, head, adviseOnStatement(head, next, []));
  } else if (operands.length === 3 && colon?.text === ":") {
    // MARS never looks at what stands before `value : count`, so it lets `word 0 : 10` pass.
    const message = `${quote(head.text)} is ignored, and the line is taken for ${state.continued}`;
    const help = didYouMean(`.${head.text}`, DIRECTIVES);
    state.assembly.report.warn({ code: "ignored-text", message, span: head.span, help });
    storeValues(state, parsed, state.continued, operands);
  } else {
    storeValues(state, parsed, state.continued, [head, ...operands]);
  }
}

export function assembleStatement(state: FileState, parsed: Parsed, macros: Iterable<string>): void {
  const { head, operands } = parsed;
  const { text, span } = head;
  const word = text.toLowerCase();
  if (DIRECTIVES.has(word)) return runDirective(state, word, parsed);
  if (head.kind === "name" && text.startsWith(".")) {
    const message = `unknown directive ${quote(text)}; the line is ignored`;
    return state.assembly.report.warn({ code: "ignored-directive", message, span, help: didYouMean(text, DIRECTIVES) });
  }
  if (inData(state)) return continueData(state, parsed);
  if (isMnemonic(word)) return assembleInstruction(state, parsed);
  if (head.kind !== "name")
    expected("an instruction", head, head, text === "/" ? "a comment starts with #" : undefined);
  const help = adviseOnStatement(head, operands[0], [...MNEMONICS, ...macros]);
  reject({ code: "unknown-instruction", message: `unknown instruction ${quote(text)}`, span, help });
}
