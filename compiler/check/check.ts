/** Checks a whole program against CD25's rules for names and types. */
import { isArray, type Routine } from "../polish/items.js";
import type { Block, FunctionDefinition, Name, ProgramTree } from "../syntax/tree.js";
import type { Note, Outcome } from "../text/diagnostic.js";
import { collect } from "../text/report.js";
import { quote } from "../text/wording.js";
import type { CheckedProgram, CheckedRoutine } from "./checked.js";
import { declareConstant, declareType, declareVariables } from "./declarations.js";
import { complain, declare, openScope, type Scope } from "./scope.js";
import { checkBlock } from "./statements.js";
import { symbolRows } from "./symbols.js";
import { warnOfRoutine, warnOfUnused } from "./warnings.js";

interface Declared {
  readonly definition: FunctionDefinition;
  readonly routine: Routine;
  readonly scope: Scope;
}

function namesElsewhere({ constants, types, arrays, functions, main }: ProgramTree): Map<string, Note> {
  const notes = new Map<string, Note>();
  const note = (things: readonly { readonly name: Name }[], message: string): void => {
    for (const { name } of things) notes.set(name.text, { span: name.span, message });
  };
  note(main.locals, "only 'main' can see this; pass it as an argument");
  note([...constants, ...types, ...arrays], "a name can be used only after its declaration");
  note(functions, "a function cannot be used in a constant or a type");
  return notes;
}

function containsReturn({ statements }: Block): boolean {
  return statements.some(
    (statement) =>
      statement.kind === "return" ||
      ("body" in statement && containsReturn(statement.body)) ||
      (statement.kind === "if" && statement.otherwise !== undefined && containsReturn(statement.otherwise)),
  );
}

function openRoutine(outer: Scope, definition: FunctionDefinition): Declared {
  const { name, result, header } = definition;
  const id = outer.checking.scopes.length - 1;
  const routine: Routine = {
    name: name.text,
    id,
    parent: outer.routine,
    parameters: [],
    locals: [],
    result,
    span: header,
  };
  const scope = openScope(outer.checking, outer, routine);
  for (const parameter of declareVariables(scope, definition.parameters, "parameter"))
    routine.parameters.push(parameter);
  return { definition, routine, scope };
}

/** All the headers come first, since a function may be called before its declaration. */
function checkFunctions(outer: Scope, definitions: readonly FunctionDefinition[]): CheckedRoutine[] {
  const declared = definitions.map((definition) => openRoutine(outer, definition));
  for (const { definition, routine, scope } of declared) {
    const { name, damage, parameters, body, header } = definition;
    const sound = damage !== "header" && routine.parameters.length === parameters.length;
    declare(
      outer,
      name,
      sound ? { kind: "function", routine, scope, span: name.span } : { kind: "unknown", span: name.span },
    );
    if (damage !== undefined || containsReturn(body)) continue;
    const help =
      routine.result === "void"
        ? "even a void function needs one: end it with 'return void;'"
        : "end it with 'return' and its result";
    complain(outer, { code: "missing-return", message: `${quote(name.text)} has no 'return'`, span: header, help });
  }
  return declared.flatMap((each) => {
    const { inner, ...own } = checkBody(each);
    return [own, ...inner];
  });
}

function checkBody({ definition, routine, scope }: Declared): CheckedRoutine & { inner: CheckedRoutine[] } {
  for (const local of declareVariables(scope, definition.locals, "local")) routine.locals.push(local);
  const inner = checkFunctions(scope, definition.functions);
  return {
    routine,
    body: checkBlock(scope, definition.damage === "header" ? undefined : routine, definition.body),
    inner,
  };
}

/** `warn` is false for a tree with syntax errors, where what is missing would cause false warnings. */
export function check(tree: ProgramTree, warn = true): Outcome<CheckedProgram> {
  return collect("semantic", (report) => {
    const scopes: Scope[] = [];
    const { skippedNames } = tree;
    const global = openScope({ report, skippedNames, elsewhere: namesElsewhere(tree), scopes, spelledFields: 0 });
    for (const constant of tree.constants) declareConstant(global, constant);
    for (const type of tree.types) declareType(global, type);
    const globals = declareVariables(global, tree.arrays, "global").filter(isArray);
    const functions = checkFunctions(global, tree.functions);
    const main = checkBody(openRoutine(global, tree.main));

    const { name, closingName } = tree;
    if (closingName.text !== name.text) {
      const message = `the program is called ${quote(name.text)}, but it ends as ${quote(closingName.text)}`;
      const notes = [{ span: name.span, message: "named here" }];
      complain(global, {
        code: "program-name",
        message,
        span: closingName.span,
        notes,
        help: "make the two the same, in letter case too",
      });
    }
    if (warn && !report.failed()) {
      for (const scope of scopes) warnOfUnused(scope);
      for (const routine of [...functions, main]) warnOfRoutine(report, routine);
    }
    return { name: name.text, source: tree.span.source, globals, functions, main, symbols: () => symbolRows(scopes) };
  });
}
