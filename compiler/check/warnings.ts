/** What is legal but probably not meant. */
import { isArray, type Variable } from "../polish/items.js";
import type { Report } from "../text/report.js";
import { quote, series } from "../text/wording.js";
import type { Action, CheckedBlock, CheckedRoutine, Printable } from "./checked.js";
import { evaluate } from "./constants.js";
import type { Scope } from "./scope.js";

type Loop = Extract<Action, { kind: "for" | "repeat" }>;

/** What some code reads, writes and does. */
interface Effects {
  readonly variables: Set<Variable>;
  readonly written: Set<Variable>;
  calls: boolean;
  returns: boolean;
}

export function warnOfUnused({ checking, routine, names }: Scope): void {
  // The grammar makes `main` declare one, needed or not.
  if (routine?.name === "main" && routine.locals.length === 1) return;
  for (const [name, meaning] of names) {
    if (meaning.kind !== "variable" || meaning.used || meaning.variable.role === "parameter") continue;
    checking.report.warn({
      code: "unused-variable",
      message: `${quote(name)} is never used`,
      span: meaning.span,
      help: "remove it",
    });
  }
}

function noEffects(): Effects {
  return { variables: new Set(), written: new Set(), calls: false, returns: false };
}

function noteOperand(effects: Effects, operand: Printable | undefined): void {
  if (operand === undefined) return;
  if ("variable" in operand) effects.variables.add(operand.variable);
  if ("index" in operand) noteOperand(effects, operand.index);
  if ("operand" in operand) noteOperand(effects, operand.operand);
  if (operand.kind === "chain")
    for (const each of [operand.first, ...operand.steps.map((step) => step.operand)]) noteOperand(effects, each);
  if (operand.kind === "call") effects.calls = true;
}

function operandsOf(action: Action): readonly (Printable | undefined)[] {
  if (action.kind === "input") return action.targets;
  if (action.kind === "output") return action.items;
  if (action.kind === "copy") return [action.target, action.from];
  if (action.kind === "assign") return [action.target, action.value];
  return "condition" in action ? [action.condition] : "value" in action ? [action.value] : [];
}

function* actionsIn(block: CheckedBlock | undefined): Generator<Action> {
  const pending = [block];
  while (pending.length > 0) {
    for (const action of pending.pop()?.actions ?? []) {
      yield action;
      if ("body" in action) pending.push(action.body, action.kind === "if" ? action.otherwise : undefined);
    }
  }
}

function effectsOf(block: CheckedBlock): Effects {
  const effects = noEffects();
  for (const action of actionsIn(block)) {
    for (const operand of operandsOf(action)) noteOperand(effects, operand);
    const targets = action.kind === "input" ? action.targets : "target" in action ? [action.target] : [];
    for (const { variable } of targets) effects.written.add(variable);
    effects.calls ||= action.kind === "call";
    effects.returns ||= action.kind === "return";
  }
  return effects;
}

/** Whether the condition is a constant that always, or never, lets the loop go round again. */
function alwaysRepeats({ kind, condition }: Loop): boolean | undefined {
  const constant = evaluate(condition);
  return constant.kind === "unknown" ? undefined : constant.value === (kind === "for");
}

function warnOfLoop(report: Report, loop: Loop): void {
  const condition = noEffects();
  noteOperand(condition, loop.condition);
  if (condition.calls || alwaysRepeats(loop) === false) return;
  const body = effectsOf(loop.body);
  // An array parameter may be another name for any array of its type.
  const mayChange = (variable: Variable): boolean =>
    isArray(variable)
      ? body.calls ||
        [...body.written].some(
          (other) =>
            other === variable ||
            (other.type === variable.type && [other, variable].some(({ role }) => role === "parameter")),
        )
      : body.written.has(variable) || (body.calls && variable.captured);
  const variables = [...condition.variables];
  if (body.returns || variables.some(mayChange)) return;
  const names = series(
    variables.slice(0, 4).map(({ name }) => quote(name)),
    "or",
  );
  const help = variables.length === 0 ? "leave it with a 'return'" : `change ${names} in its body`;
  report.warn({
    code: "endless-loop",
    message: "nothing in this loop can change its condition",
    span: loop.condition.span,
    help,
  });
}

function canReachEnd({ actions }: CheckedBlock): boolean {
  return actions.every((action) => {
    if (action.kind === "if")
      return action.otherwise === undefined || canReachEnd(action.body) || canReachEnd(action.otherwise);
    if (action.kind === "repeat" && !canReachEnd(action.body)) return false;
    return action.kind === "for" || action.kind === "repeat"
      ? alwaysRepeats(action) !== true
      : action.kind !== "return";
  });
}

export function warnOfRoutine(report: Report, { routine, body }: CheckedRoutine): void {
  for (const action of actionsIn(body))
    if (action.kind === "for" || action.kind === "repeat") warnOfLoop(report, action);
  if (routine.result === "void" || !canReachEnd(body)) return;
  report.warn({
    code: "missing-result",
    message: `${quote(routine.name)} can reach its end without returning a result`,
    span: routine.span,
    notes: [{ span: body.closer, message: "a call that gets here is a fault" }],
    help: "add a 'return' before the last 'end'",
  });
}
