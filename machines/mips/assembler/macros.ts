/** Collects `.macro` definitions and expands their calls, handing every other line on. */
import type { Note, Problem } from "../../../compiler/text/diagnostic.js";
import { reject, type Report } from "../../../compiler/text/report.js";
import { lineOf } from "../../../compiler/text/source.js";
import { count, quote, series } from "../../../compiler/text/wording.js";
import { checkNesting } from "../../kit/assembler/limits.js";
import { floatNumber, registerNumber } from "../registers.js";
import { labelsLength } from "./directive-names.js";
import { isMnemonic } from "./forms.js";
import type { FileReading } from "./substitution.js";
import { expected, isDirective, isSigned, joinSigns, type Line, type Token } from "./tokens.js";

interface Macro {
  readonly name: Token;
  readonly parameters: readonly string[];
  readonly body: Line[];
  /** Each expansion has its own. */
  readonly labels: Set<string>;
}

/** Does some work for a line. A mistake in a macro's body is reported with the calls that led to it. */
export function attemptLine(report: Report, line: Line, work: () => void): void {
  report.attempt(work, (problem: Problem) => {
    const notes: Note[] = [...(problem.notes ?? [])];
    // A faulty argument is marked where it was written, which does not show what the macro does with it.
    const from = line.call?.from;
    const { span } = problem;
    if (from !== undefined && span !== undefined && (span.source !== from.source || lineOf(span) !== lineOf(from))) {
      notes.push({ span: from, message: "it is used on this line" });
    }
    for (let { call } = line; call !== undefined; call = call.line.call) {
      notes.push({ span: call.name.span, message: `in this call of ${quote(call.name.text)}` });
    }
    return notes.length > 0 ? { ...problem, notes } : problem;
  });
}

function isParameter({ kind, text }: Token): boolean {
  return kind === "name" && /^[%$]/.test(text) && (registerNumber(text) ?? floatNumber(text)) === undefined;
}

function checkHeading(directive: Token, name: Token | undefined, parameters: readonly Token[]): void {
  if (name?.kind !== "name") expected("the macro's name", name, directive);
  if (isMnemonic(name.text)) {
    reject({
      code: "macro",
      message: `${quote(name.text)} is an instruction, so no macro can have that name`,
      span: name.span,
    });
  }
  const stray = parameters.find((parameter) => !isParameter(parameter));
  if (stray !== undefined) expected("a parameter such as %value", stray, name);
}

function argumentsOf(tokens: readonly Token[]): readonly Token[] {
  return tokens[0]?.text === "(" && tokens.at(-1)?.text === ")" ? tokens.slice(1, -1) : tokens;
}

/** To MARS a sign after a label is a token of its own, so `array+4` can fill three parameters. */
function splitSigns(given: readonly Token[]): Token[] {
  return given.flatMap((token, index): Token[] => {
    const before = given[index - 1];
    const afterLabel = before?.kind === "name" && !before.text.startsWith("$");
    if (!afterLabel || token.kind !== "number" || !isSigned(token)) return [token];
    return [
      { ...token, kind: "mark", text: token.text.charAt(0) },
      { ...token, text: token.text.slice(1), lead: "" },
    ];
  });
}

export interface Consumer {
  label(name: Token): void;
  /** `macros` names those defined so far, for suggestions. */
  statement(head: Token, operands: readonly Token[], line: Line, macros: Iterable<string>): void;
}

export function expandMacros(lines: readonly Line[], reading: FileReading, consumer: Consumer): void {
  const { report, equivalents, charge } = reading;
  /** By name, then by the number of parameters. */
  const macros = new Map<string, Map<number, Macro>>();
  const active = new Set<Macro>();
  let open: Macro | undefined;
  let expansions = 0;

  function begin(directive: Token, [name, ...rest]: readonly Token[]): void {
    const parameters = rest.filter(({ text }) => text !== "(" && text !== ")");
    // Opened first, so that the body of a faulty macro is not taken for statements.
    open = { name: name ?? directive, parameters: parameters.map(({ text }) => text), body: [], labels: new Set() };
    checkHeading(directive, name, parameters);
  }

  function extend(macro: Macro, line: Line): void {
    const start = labelsLength(line.tokens);
    const head = line.tokens[start];
    const ends = isDirective(head, ".end_macro");
    if (head !== undefined && isDirective(head, ".macro")) {
      const notes = [{ span: macro.name.span, message: "this macro has no .end_macro yet" }];
      reject({ code: "macro", message: "a macro cannot be defined inside another", span: head.span, notes });
    }
    for (const { kind, text } of line.tokens.slice(0, start)) if (kind === "name") macro.labels.add(text);
    macro.body.push(ends ? { ...line, tokens: line.tokens.slice(0, start) } : line);
    if (!ends) return;
    const overloads = macros.get(macro.name.text) ?? new Map<number, Macro>();
    macros.set(macro.name.text, overloads.set(macro.parameters.length, macro));
    open = undefined;
    const extra = line.tokens[start + 1];
    if (extra !== undefined) expected("nothing after .end_macro", extra, extra);
  }

  function expand(macro: Macro, name: Token, given: readonly Token[], line: Line): void {
    if (active.has(macro))
      reject({ code: "macro", message: `macro ${quote(name.text)} calls itself`, span: name.span });
    checkNesting(active.size, "macro calls", name.span);
    const suffix = `_M${expansions++}`;
    const substitute = (token: Token): Token => {
      const argument = isParameter(token) ? given[macro.parameters.indexOf(token.text)] : undefined;
      if (argument !== undefined) return { ...argument, lead: token.lead };
      if (token.kind === "name" && token.text.startsWith("%")) {
        reject({
          code: "macro",
          message: `${quote(name.text)} has no parameter ${quote(token.text)}`,
          span: token.span,
        });
      }
      return macro.labels.has(token.text) ? { ...token, text: token.text + suffix } : token;
    };
    active.add(macro);
    for (const { tokens, tail } of macro.body) {
      const call = { name, line, from: tokens[0]?.span };
      attemptLine(report, { tokens, tail, call }, () => {
        const made = equivalents.apply(tokens.map(substitute));
        const characters = made.reduce((total, { text }) => total + text.length + 1, 0);
        charge(characters, name.span);
        handle({ tokens: made, tail, call });
      });
    }
    active.delete(macro);
  }

  function invoke(name: Token, overloads: ReadonlyMap<number, Macro>, given: readonly Token[], line: Line): void {
    for (const tokens of [splitSigns(given), given]) {
      const macro = overloads.get(tokens.length);
      if (macro !== undefined) return expand(macro, name, tokens, line);
    }
    const wanted = series([...overloads.keys()].sort((a, b) => a - b).map(String), "or");
    reject({
      code: "macro",
      message: `macro ${quote(name.text)} is given ${count(given.length, "argument")}, but takes ${wanted}`,
      span: name.span,
      help: given.some(({ kind }) => kind === "mark") ? "an argument is one token, so 4($sp) cannot be one" : undefined,
    });
  }

  function handle(line: Line): void {
    const start = labelsLength(line.tokens);
    for (const token of line.tokens.slice(0, start)) {
      if (token.kind === "name") attemptLine(report, line, () => consumer.label(token));
    }
    const [head, ...operands] = joinSigns(line.tokens.slice(start));
    if (head === undefined) return;
    const overloads = macros.get(head.text);
    if (isDirective(head, ".macro") && line.call === undefined) begin(head, operands);
    else if (overloads === undefined) consumer.statement(head, operands, line, macros.keys());
    else invoke(head, overloads, argumentsOf(operands), line);
  }

  for (const line of lines) report.attempt(() => (open === undefined ? handle(line) : extend(open, line)));
  if (open !== undefined)
    report.error({ code: "macro", message: "this macro has no .end_macro", span: open.name.span });
}
