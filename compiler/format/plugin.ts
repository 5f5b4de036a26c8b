/** The Prettier plugin for CD25. */
import type { Doc, Plugin } from "prettier";
import { check } from "../check/check.js";
import { parse } from "../syntax/parse.js";
import { type Diagnostic, hasErrors } from "../text/diagnostic.js";
import { createSource, positionAt } from "../text/source.js";
import { layOut } from "./layout.js";
import { createTokenPrinter } from "./token-printer.js";

/** Prettier sees a tree of one node. Comments are placed by token, so it need not walk ours. */
interface Root {
  readonly length: number;
  readonly print: () => Doc;
}

/** Editors look for `loc`. */
function asSyntaxError(diagnostics: readonly Diagnostic[]): SyntaxError {
  const { message, span } = diagnostics.find(({ severity }) => severity === "error") ?? {};
  return Object.assign(new SyntaxError(message), span && { loc: { start: positionAt(span.source, span.start) } });
}

function parseRoot(text: string): Root {
  const { tree, scanned, diagnostics } = parse(createSource("", text));
  if (tree === undefined || scanned === undefined || hasErrors(diagnostics)) throw asSyntaxError(diagnostics);
  const checked = check(tree, false);
  if (checked.value === undefined) throw asSyntaxError(checked.diagnostics);
  return { length: text.length, print: () => layOut(createTokenPrinter(scanned), tree) };
}

const plugin: Plugin<Root> = {
  languages: [{ name: "CD25", parsers: ["cd25"], extensions: [".cd"] }],
  parsers: { cd25: { parse: parseRoot, astFormat: "cd25", locStart: () => 0, locEnd: ({ length }) => length } },
  printers: { cd25: { print: (path) => path.node.print() } },
  defaultOptions: { printWidth: 100, endOfLine: "auto" },
};

export default plugin;
