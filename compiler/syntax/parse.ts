/** Text to tree. */
import type { Diagnostic, Problem } from "../text/diagnostic.js";
import { collect } from "../text/report.js";
import type { Source } from "../text/source.js";
import { scan, type Scanned, spanOf } from "./lexer.js";
import { ProgramGrammar } from "./program-grammar.js";
import type { ParserInput } from "./recovering-parser.js";
import { screen } from "./screen.js";
import { T } from "./tokens.js";
import type { Expression, ProgramTree } from "./tree.js";

export interface ParseSettings {
  /** For the support library, whose private names hold `_` so that no program's can clash with them. */
  readonly primitives?: boolean | undefined;
}

/** Unlike other stages' results, these are there even after errors, if enough could be made out. */
export interface Parsed<Tree> {
  readonly scanned: Scanned | undefined;
  readonly tree: Tree | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

let grammar: ProgramGrammar | undefined;

function isNestedDialect({ tokens, comments }: Scanned): boolean {
  const start = tokens[0]?.startOffset ?? 0;
  return comments.some(({ image, startOffset }) => startOffset < start && /^\/--\s*dialect\s+nested\s*$/i.test(image));
}

function parseWith<Tree>(
  source: Source,
  { primitives = false }: ParseSettings,
  entry: (grammar: ProgramGrammar, given: ParserInput) => Tree | undefined,
): Parsed<Tree> {
  let scanned: Scanned | undefined;
  let tree: Tree | undefined;
  const lexicalPlaces = new Set<Problem["span"]>();
  const { diagnostics } = collect("syntax", (report) => {
    scanned = scan(source);
    const syntax = (problem: Problem): void => report.error(problem);
    const lexical = (problem: Problem): void => {
      lexicalPlaces.add(problem.span);
      report.error(problem);
    };
    const screened = screen(scanned, primitives, { lexical, syntax });
    for (const token of screened.tokens) {
      if (token.tokenType !== T.String || !/[^\0-\x7f]/.test(token.image)) continue;
      const span = spanOf(source, token);
      lexicalPlaces.add(span);
      const message = "the course's simulator garbles characters beyond ASCII";
      report.warn({ code: "non-ascii-string", message, span, help: "markstack prints this string as UTF-8" });
    }
    grammar ??= new ProgramGrammar();
    tree = entry(grammar, { ...screened, source, nested: isNestedDialect(scanned), report: syntax });
  });
  const phased = diagnostics.map((each): Diagnostic =>
    lexicalPlaces.has(each.span) ? { ...each, phase: "lexical" } : each,
  );
  return { scanned, tree, diagnostics: phased };
}

export function parse(source: Source, settings: ParseSettings = {}): Parsed<ProgramTree> {
  return parseWith(source, settings, (parser, given) => parser.parseProgram(given));
}

export function parseExpression(source: Source): Parsed<Expression> {
  return parseWith(source, {}, (parser, given) => parser.parseExpression(given));
}
