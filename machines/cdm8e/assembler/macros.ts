/** Macros are text: they are expanded line by line, before the parser sees anything. */
import type { Problem } from "../../../compiler/text/diagnostic.js";
import { giveUp, MAX_ERRORS, reject, type Report } from "../../../compiler/text/report.js";
import { lineSpans, type Source, type Span, textOf } from "../../../compiler/text/source.js";
import { didYouMean } from "../../../compiler/text/suggest.js";
import { count, quote, series } from "../../../compiler/text/wording.js";
import { Cursor, type Token } from "../../kit/assembler/cursor.js";
import { checkNesting, MAX_EXPANDED_CHARACTERS } from "../../kit/assembler/limits.js";
import type { Parser } from "./parser.js";
import { COMMENT, NAME, REGISTERS, takeLabels } from "./syntax.js";

interface Macro {
  readonly name: Token;
  readonly arity: number;
  readonly body: Span[];
}

/** By `name/arity`. */
export type Macros = Map<string, Macro>;

const MOST_ARGUMENTS = 9;
const keyOf = (name: string, arity: number): string => `${name}/${arity}`;

/** Quoted text and comments, which stay as they are; or a word, in which `$1`, `?t` and `'` are replaced. */
const PIECE = /"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?|#.*|(\??)((?:[\w.]|\$\d)(?:[\w.']|\$\d)*)/g;
const ARGUMENT = /(?:"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?|[^,#])*/y;

function readHeader(cursor: Cursor): Macro {
  const name = cursor.expect(NAME, "the macro's name");
  cursor.expect("/", "'/' and the number of its arguments", `write ${name.text}/0 for a macro with none`);
  const arity = Number(cursor.expect(/\d\b/y, `a number of arguments from 0 to ${MOST_ARGUMENTS}`).text);
  cursor.expectEnd();
  return { name, arity, body: [] };
}

/** A library's macros each start with a line `*name/N`, and have no `mend`. A later one replaces an earlier. */
export function readLibrary(source: Source, macros: Macros, report: Report): void {
  let body: Span[] | undefined;
  for (const line of lineSpans(source)) {
    const cursor = new Cursor(line, COMMENT);
    if (cursor.take("*") !== undefined) {
      const macro = report.attempt(() => readHeader(cursor));
      if (macro !== undefined) macros.set(keyOf(macro.name.text, macro.arity), macro);
      body = macro?.body ?? [];
    } else if (!cursor.atEnd()) report.attempt(() => (body ?? cursor.expected("a line such as *name/1")).push(line));
  }
}

function readArguments(cursor: Cursor): string[] {
  return cursor.atEnd() ? [] : cursor.list(() => cursor.take(ARGUMENT)?.text.trim() ?? "");
}

/** Binds each argument that is not a register to the lowest register that is still free. */
function bindUnique(names: readonly string[], variables: Map<string, string>, span: Span): void {
  const listed = names.filter((name) => REGISTERS.includes(name));
  const twice = listed.find((name, index) => listed.indexOf(name) !== index);
  if (twice !== undefined)
    reject({ code: "unique", message: `this macro needs different registers, but has ${twice} twice`, span });
  const free = REGISTERS.filter((name) => !listed.includes(name));
  for (const name of names.filter((each) => !REGISTERS.includes(each))) {
    variables.set(
      name,
      free.shift() ?? reject({ code: "unique", message: `no register is left for ${quote(name)}`, span }),
    );
  }
}

export class MacroExpander {
  private readonly own: Macros = new Map();
  private expansions = 0;
  private mistakes = 0;

  constructor(
    private readonly libraries: Macros,
    private readonly parser: Parser,
    private readonly meter: (characters: number, span: Span) => void,
    private readonly report: Report,
  ) {}

  readFile(source: Source): void {
    let open: { readonly header: Span; readonly macro: Macro | undefined } | undefined;
    for (const line of lineSpans(source)) {
      if (this.parser.ended) break;
      const cursor = new Cursor(line, COMMENT);
      if (open !== undefined) {
        const { macro } = open;
        if (cursor.take(/mend\s*(?:#|$)/y) !== undefined) {
          open = undefined;
          if (macro !== undefined) this.report.attempt(() => this.define(macro));
        } else if (!cursor.atEnd()) macro?.body.push(line);
      } else if (cursor.take(/macro(?![\w.]|\s*[:>,])/y) !== undefined) {
        open = { header: line, macro: this.report.attempt(() => readHeader(cursor)) };
      } else this.report.attempt(() => this.readLine(cursor, new Map(), 0));
    }
    if (open !== undefined)
      this.report.error({ code: "open-macro", message: "this macro has no 'mend'", span: open.header });
  }

  /** A file may define a macro again only as it was. It may replace a library's. */
  private define(macro: Macro): void {
    const key = keyOf(macro.name.text, macro.arity);
    const first = this.own.get(key);
    const gist = ({ body }: Macro): string => body.map((line) => textOf(line).replace(/\s|#[^"']*$/g, "")).join("\n");
    if (first !== undefined && gist(first) !== gist(macro)) {
      const notes = [{ span: first.name.span, message: "it is first defined here" }];
      reject({ code: "duplicate-macro", message: `macro ${key} is defined twice`, span: macro.name.span, notes });
    }
    this.own.set(key, macro);
  }

  private find(name: string, arity: number): Macro | undefined {
    return this.own.get(keyOf(name, arity)) ?? this.libraries.get(keyOf(name, arity));
  }

  private readLine(cursor: Cursor, variables: Map<string, string>, depth: number): void {
    for (let labels; (labels = takeLabels(cursor)) !== undefined;) this.parser.labels(labels, cursor);
    if (cursor.atEnd()) return;
    cursor.skipBlanks();
    const start = cursor.at;
    const word = cursor.expect(NAME, "an instruction or a label");
    const afterWord = cursor.at;
    const given = readArguments(cursor);
    const span = cursor.spanFrom(start);
    cursor.at = afterWord;
    const macro = this.find(word.text, given.length);
    if (macro !== undefined) this.expand(macro, given, span, depth + 1);
    else if (word.text === "unique" && depth > 0) bindUnique(given, variables, span);
    else if (!this.parser.statement(word, cursor, span)) reject(this.unknown(word, given.length));
  }

  private expand(macro: Macro, given: readonly string[], call: Span, depth: number): void {
    checkNesting(depth, "macros", call);
    const suffix = `__${++this.expansions}`;
    const variables = new Map<string, string>();
    const problem = (message: string): never => reject({ code: "bad-macro", message, span: call });
    let pasted = 0;
    const argument = (piece: string): string => {
      const text = piece === "'" ? suffix : given[Number(piece[1]) - 1];
      if ((pasted += text?.length ?? 0) > MAX_EXPANDED_CHARACTERS) this.meter(pasted, call);
      return text ?? problem(`there is no ${piece}: ${quote(macro.name.text)} has ${count(macro.arity, "argument")}`);
    };
    const substitute = (piece: string, mark: string | undefined, word: string | undefined): string => {
      const text = word?.replace(/\$\d|'/g, argument) ?? piece;
      return mark === "?" ? (variables.get(text) ?? problem(`no 'unique' line has bound ?${text}`)) : text;
    };
    for (const line of macro.body) {
      const notes = this.own.has(keyOf(macro.name.text, macro.arity))
        ? [{ span: line, message: "in this line of the macro" }]
        : [];
      this.report.attempt(
        () => {
          const text = textOf(line).replace(PIECE, substitute);
          this.meter(text.length, call);
          this.readLine(new Cursor(call, COMMENT, text, true), variables, depth);
        },
        (found) => {
          const noted = { ...found, notes: [...(found.notes ?? []), ...notes] };
          // The mistakes of one call are reported once each, so the report's own limit would never be met.
          return ++this.mistakes > MAX_ERRORS ? giveUp(noted) : noted;
        },
      );
    }
  }

  private unknown({ text, span }: Token, given: number): Problem {
    const arities = Array.from({ length: MOST_ARGUMENTS + 1 }, (_, arity) => arity).filter((arity) =>
      this.find(text, arity),
    );
    if (arities.length > 0) {
      const wanted = `${series(arities.map(String), "or")} argument${arities.join() === "1" ? "" : "s"}`;
      return { code: "macro-arity", message: `macro ${quote(text)} takes ${wanted}, but has ${given} here`, span };
    }
    const names = [...this.libraries.values(), ...this.own.values()].map(({ name }) => name.text);
    const help = text === "mend" ? "no macro is open here" : didYouMean(text, [...this.parser.words(), ...names]);
    return { code: "unknown-instruction", message: `unknown instruction ${quote(text)}`, span, help };
  }
}
