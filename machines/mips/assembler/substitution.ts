/** `.include` and `.eqv`, which MARS applies to a whole file before it looks at any statement. */
import { MAX_FILE_BYTES } from "../../../compiler/text/decode.js";
import { giveUp, reject, type Report } from "../../../compiler/text/report.js";
import { lineSpans, type Source, type Span } from "../../../compiler/text/source.js";
import { grouped, quote } from "../../../compiler/text/wording.js";
import { checkNesting, decodeAssembly, MAX_INCLUDES } from "../../kit/assembler/limits.js";
import type { AssemblyContext } from "../../kit/target.js";
import { floatNumber, registerNumber } from "../registers.js";
import { labelsLength } from "./directive-names.js";
import { expected, isDirective, type Line, showTokens, type Token, tokenize } from "./tokens.js";

export type Meter = (characters: number, span: Span) => void;

/** The names that `.eqv` has defined in one file and those that it includes. */
export class Equivalents {
  private readonly definitions = new Map<string, { readonly name: Token; readonly body: readonly Token[] }>();

  constructor(private readonly charge: Meter) {}

  define(directive: Token, [name, ...body]: readonly Token[]): void {
    if (name?.kind !== "name" || (registerNumber(name.text) ?? floatNumber(name.text)) !== undefined) {
      expected("a name", name, directive, "write .eqv NAME text");
    }
    const first = this.definitions.get(name.text);
    if (
      first !== undefined &&
      showTokens(first.body).replace(/^[\s,]+/, "") !== showTokens(body).replace(/^[\s,]+/, "")
    ) {
      const notes = [{ span: first.name.span, message: "it is first defined here" }];
      reject({ code: "duplicate-symbol", message: `${quote(name.text)} is defined twice`, span: name.span, notes });
    }
    this.definitions.set(name.text, { name, body });
  }

  /** What is put in keeps the place of the name, which is where the user must look. */
  apply(tokens: readonly Token[]): readonly Token[] {
    if (!tokens.some(({ text }) => this.definitions.has(text))) return tokens;
    const result: Token[] = [];
    const add = (token: Token, within: readonly string[]): void => {
      const { text, lead, span } = token;
      const body = this.definitions.get(text)?.body;
      if (body === undefined) return void result.push(token);
      if (within.includes(text)) {
        reject({ code: "circular-symbol", message: `${quote(text)} is defined in terms of itself`, span });
      }
      checkNesting(within.length, ".eqv names", span);
      const inner = [...within, text];
      body.forEach((each, index) => {
        // One name for one token adds nothing, and a long program may do that on every line.
        if (index > 0) this.charge(each.text.length, span);
        add({ ...each, lead: index === 0 ? lead : each.lead, span }, inner);
      });
    };
    for (const token of tokens) add(token, []);
    return result;
  }
}

export interface FileReading {
  readonly report: Report;
  readonly include: AssemblyContext["include"];
  readonly equivalents: Equivalents;
  readonly charge: Meter;
}

/** The lines of a file that hold anything, with includes put in and `.eqv` names replaced. */
export function readLines(main: Source, { report, include, equivalents }: FileReading): Line[] {
  const lines: Line[] = [];
  const included = new Map<string, Span>();
  let includedBytes = 0;

  /** MARS tells files apart by the spelling of their paths. `folder` is that of the including file. */
  function readInclude(name: Token, folder: string, chain: readonly string[]): void {
    const { span } = name;
    const path = name.text.slice(1, -1);
    const file = include(path, span.source);
    if ("error" in file) reject({ code: "include", message: `cannot include ${quote(path)}: ${file.error}`, span });
    const first = included.get(folder + path);
    if (first !== undefined || chain.includes(file.name)) {
      const message = `${quote(path)} ${first === undefined ? "includes itself" : "is included twice"}`;
      reject({
        code: "include",
        message,
        span,
        notes: first && [{ span: first, message: "it is first included here" }],
      });
    }
    checkNesting(chain.length, "includes", span);
    included.set(folder + path, span);
    includedBytes += file.bytes.length;
    if (included.size > MAX_INCLUDES || includedBytes > MAX_FILE_BYTES) {
      const limit = `${grouped(MAX_INCLUDES)} files or ${MAX_FILE_BYTES >> 20} MB`;
      giveUp({ code: "limit", message: `includes come to more than ${limit}`, span });
    }
    read(decodeAssembly(file, "latin1"), (folder + path).replace(/[^/]*$/, ""), [...chain, file.name]);
  }

  function readLine(line: Line, folder: string, chain: readonly string[]): void {
    const { tokens } = line;
    const start = labelsLength(tokens);
    const includeAt = tokens.findIndex((token) => isDirective(token, ".include"));
    const directive = tokens[includeAt < 0 ? start : includeAt];
    if (directive === undefined || (includeAt < 0 && !isDirective(directive, ".eqv"))) {
      lines.push({ ...line, tokens: equivalents.apply(tokens) });
      return;
    }
    if (start > 0) lines.push({ ...line, tokens: tokens.slice(0, start) });
    const name = tokens[includeAt + 1];
    const message = "this .eqv is ignored, because it needs a name and then the text that the name stands for";
    if (includeAt < 0 && tokens.length < start + 3)
      report.warn({ code: "ignored-text", message, span: directive.span });
    else if (includeAt < 0) equivalents.define(directive, tokens.slice(start + 1));
    else if (name?.kind === "string") readInclude(name, folder, chain);
    else expected("a file's name in double quotes", name, directive);
  }

  function read(source: Source, folder: string, chain: readonly string[]): void {
    for (const span of lineSpans(source)) {
      const line = tokenize(span);
      if (line.tokens.length > 0) report.attempt(() => readLine(line, folder, chain));
    }
  }

  read(main, "", [main.name]);
  return lines;
}
