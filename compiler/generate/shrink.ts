/** Cuts a program down for as long as it still shows some behaviour. */
import type * as Tree from "../syntax/tree.js";
import { type Span, textOf } from "../text/source.js";
import { examine, type Specimen } from "./generate.js";

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

function replace({ start, end }: Span, text = ""): Edit {
  return { start, end, text };
}

/** Removes each item of a list in turn, with one of its commas. */
function withoutEach(items: readonly { readonly span: Span }[]): Edit[] {
  return items.map(({ span }, index) => {
    const [before, after] = [items[index - 1]?.span, items[index + 1]?.span];
    return {
      start: after === undefined ? (before?.end ?? span.start) : span.start,
      end: after?.start ?? span.end,
      text: "",
    };
  });
}

function partsOf(expression: Tree.PrintItem): readonly Tree.Expression[] {
  if (expression.kind === "chain") return [expression.first, ...expression.links.map(({ operand }) => operand)];
  if (expression.kind === "relation") return [expression.left, expression.right];
  if (expression.kind === "variable") return expression.index === undefined ? [] : [expression.index];
  return expression.kind === "call" ? expression.arguments : expression.kind === "group" ? [expression.inner] : [];
}

/** A replacement of the wrong type makes the program invalid, and is dropped for that. */
function expressionEdits(expression: Tree.PrintItem): Edit[] {
  const parts = partsOf(expression);
  // The compiler under test may know nothing of a type that the program does not use.
  const { text: whole } = expression.span.source;
  const literals = [
    "0",
    "1",
    ...(/\d\.\d/.test(whole) ? ["1.0"] : []),
    ...(/true|false/.test(whole) ? ["true", "false"] : []),
  ];
  const texts = [...literals, ...parts.map(({ span }) => textOf(span))];
  return [...texts.map((text) => replace(expression.span, text)), ...parts.flatMap(expressionEdits)];
}

function blockEdits(block: Tree.Block | undefined): Edit[] {
  const statements = block?.statements ?? [];
  const runs = [statements.length >> 1, statements.length >> 2]
    .filter((length) => length > 1)
    .flatMap((length) =>
      statements.flatMap(({ span }, index) =>
        index % length === 0 ? [{ ...replace(span), end: (statements[index + length - 1]?.span ?? span).end }] : [],
      ),
    );
  return [...runs, ...statements.flatMap(statementEdits)];
}

function statementEdits(statement: Tree.Statement): Edit[] {
  const { span } = statement;
  const edits = [replace(span)];
  if ("body" in statement) {
    const otherwise = statement.kind === "if" ? statement.otherwise : undefined;
    for (const block of [statement.body, otherwise]) {
      const text = block?.statements.map((each) => textOf(each.span)).join("\n");
      edits.push(...(text === undefined ? [] : [replace(span, text)]), ...blockEdits(block));
    }
    if (otherwise !== undefined)
      edits.push({ start: statement.body.closer.start, end: otherwise.closer.start, text: "" });
    return [
      ...edits,
      ...("initialisers" in statement ? withoutEach(statement.initialisers) : []),
      ...expressionEdits(statement.condition),
    ];
  }
  if (statement.kind === "output")
    return [...edits, ...withoutEach(statement.items), ...statement.items.flatMap(expressionEdits)];
  if (statement.kind === "input") return [...edits, ...withoutEach(statement.targets)];
  const values =
    statement.kind === "call" ? statement.arguments : "value" in statement && statement.value ? [statement.value] : [];
  return [
    ...edits,
    ...[...(statement.kind === "assign" ? partsOf(statement.target) : []), ...values].flatMap(expressionEdits),
  ];
}

function functionEdits({ span, parameters, locals, functions, body }: Tree.FunctionDefinition): Edit[] {
  return [
    replace(span),
    ...functions.map((inner) => replace(span, textOf(inner.span))),
    ...withoutEach(parameters),
    ...withoutEach(locals),
    ...functions.flatMap(functionEdits),
    ...blockEdits(body),
  ];
}

function editsOf({ constants, types, arrays, functions, main }: Tree.ProgramTree): Edit[] {
  const fields = types.flatMap((type) => (type.kind === "structure" ? withoutEach(type.fields) : []));
  const globals = [
    ...withoutEach(constants),
    ...types.map(({ span }) => replace(span)),
    ...fields,
    ...withoutEach(arrays),
  ];
  const size = ({ start, end, text }: Edit): number => end - start - text.length;
  return [...globals, ...[...functions, main].flatMap(functionEdits)]
    .filter((edit) => size(edit) > 0)
    .sort((a, b) => size(b) - size(a));
}

/** Drops the blank lines and empty sections that cutting leaves. */
function tidy(text: string): string {
  return text
    .replace(/^(?:constants|types|arrays)\s+(?=^(?:types|arrays|func|main)\b)/gm, "")
    .replace(/^[ \t]*\n/gm, "");
}

/**
 * Tries the largest cuts first. `stillShows` sees only programs that `examine` accepts, and that fault only if the
 * first one did; it is asked at most `maxTrials` times.
 */
export async function shrink(
  specimen: Specimen,
  stillShows: (candidate: Specimen) => Promise<boolean>,
  maxTrials = Infinity,
): Promise<Specimen> {
  const tried = new Set<string>();
  let best = specimen;
  let trials = 0;
  for (let shrunk = true; shrunk;) {
    shrunk = false;
    // After a success the same place in the new list is tried, since the cuts before it have only just failed.
    for (let edits = editsOf(best.tree), next = 0; next < edits.length && trials < maxTrials;) {
      const { start, end, text: replacement } = edits[next++] as Edit;
      const text = tidy(best.text.slice(0, start) + replacement + best.text.slice(end));
      const candidate = tried.has(text) ? undefined : examine(text, best.input);
      tried.add(text);
      if (candidate === undefined || (candidate.expected.fault !== undefined && specimen.expected.fault === undefined))
        continue;
      trials++;
      if (await stillShows(candidate))
        [best, edits, next, shrunk] = [candidate, editsOf(candidate.tree), next - 1, true];
    }
  }
  return best;
}
