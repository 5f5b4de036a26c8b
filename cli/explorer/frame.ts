/** Lays out the live explorer's screen. */
import type { Diagnostic, Outcome } from "../../compiler/text/diagnostic.js";
import type { Span } from "../../compiler/text/source.js";
import { restyle, type Style } from "../screen/colours.js";
import { drawDraft, textOfDraft } from "../screen/line-editor.js";
import { type Column, keyHints, titleRule } from "../screen/panes.js";
import type { Size } from "../screen/terminal.js";
import { fit, type Line, run, slice, spread, widthOf, wrap } from "../screen/text.js";
import { codePane, conversionPane, evaluationPane, treePane } from "./panes.js";
import type { State } from "./state.js";
import type { CodeLine } from "./study.js";

export interface Frame {
  readonly above: readonly Line[];
  readonly columns: readonly Column[];
  readonly below: readonly Line[];
}

/** What the line under the panes says, and the part of the expression that it is about. */
interface Remark {
  readonly text: string;
  readonly style?: Style | undefined;
  readonly span?: Span | undefined;
}

const LABEL = 12;
const SMALLEST: Size = { columns: 40, rows: 14 };
/** A narrower terminal has no room for the tree and the code. */
const THREE_COLUMNS = 72;
const WELCOME = "Type an expression or an assignment, such as Z := Y + 2 * (W + V), or press Enter to watch that one.";

function remarkOnProblem({ severity, message, help, span }: Diagnostic, text: string): Remark {
  // What is only missing from the end is no mistake yet.
  const unfinished = span !== undefined && span.start >= text.trimEnd().length;
  if (unfinished) return { text: `Go on: ${message.replace(/, but found .*/, "")}.` };
  return {
    text: help === undefined ? message : `${message}; ${help}`,
    style: severity === "error" ? "error" : undefined,
    span,
  };
}

function remarkOf({ scene, step, greeting, expression, focus }: State): Remark {
  const { exploration, conversion, diagnostics } = scene();
  const text = textOfDraft(expression);
  if (greeting !== undefined || text.trim() === "") return { text: greeting ?? WELCOME };
  const { steps = [], fault, value } = exploration?.evaluation ?? {};
  const converting = conversion[step ?? -1];
  if (converting !== undefined) return { text: converting.reason, span: converting.span };
  const evaluating = steps[(step ?? -1) - conversion.length];
  if (evaluating !== undefined && (fault === undefined || evaluating !== steps.at(-1))) {
    return { text: `'${evaluating.symbol}': ${evaluating.action}.`, span: evaluating.span };
  }
  if (step === undefined && diagnostics[0] !== undefined) return remarkOnProblem(diagnostics[0], text);
  if (fault !== undefined) return { text: `fault[${fault.kind}]: ${fault.message}`, style: "error", span: fault.span };
  const wanting =
    focus === "values" ? "Give each name a value, as in W=1 V=2.5." : "Press Tab to give the names values.";
  const outcome = value === undefined ? wanting : `The value is ${value}.`;
  return { text: `${outcome} ↓ goes through the steps one at a time, and Enter plays them.` };
}

/** Three pieces of a line, scrolled so that the middle one is in sight. */
function inSight(before: Line, middle: Line, after: Line, width: number): Line {
  const start = Math.min(widthOf(before), widthOf([...before, ...middle]) + 4 - width);
  return slice([...before, ...middle, ...after], Math.max(0, start));
}

function expressionLine({ expression, focus, step }: State, { span, style }: Remark, width: number): Line {
  const text = textOfDraft(expression);
  const [start, end] = [span?.start ?? 0, span?.end ?? 0];
  const [before, after] = [[run(text.slice(0, start))], [run(text.slice(end))]];
  const marked = [run(text.slice(start, end), style === "error" ? "alarm" : "lit")];
  if (focus !== "expression" || step !== undefined) return inSight(before, marked, after, width);
  if (widthOf([run(text)]) + 2 > width) return drawDraft(expression, width);
  const whole = [...before, ...marked, ...after, run(" ")];
  const caret = widthOf([run(expression.before)]);
  const next = caret + widthOf([run(/^./su.exec(expression.after)?.[0] ?? " ")]);
  return [...slice(whole, 0, caret), ...restyle(slice(whole, caret, next), "cursor"), ...slice(whole, next)];
}

function valuesLine({ values, focus }: State, width: number): Line {
  if (focus === "values") return drawDraft(values, width);
  return [
    textOfDraft(values) === "" ? run("none; Tab, then for example W=1 V=2.5", "faint") : run(textOfDraft(values)),
  ];
}

/** It grows during the conversion, and has a cursor during the evaluation. */
function polishLine({ scene, step = -1 }: State, width: number): Line {
  const { conversion } = scene();
  const symbols = conversion.flatMap(({ written }) => written);
  const writing = conversion[step];
  const words = (from: number, to?: number): string => symbols.slice(from, to).join(" ");
  if (step < 0) return inSight([run(words(0), "strong")], [], [], width);
  const start = writing ? conversion.slice(0, step).flatMap(({ written }) => written).length : step - conversion.length;
  const before = [run(start === 0 ? "" : `${words(0, start)} `, "strong")];
  if (writing) return inSight(before, [run(writing.written.join(" "), "changed")], [], width);
  return inSight(before, [run(words(start, start + 1), "cursor")], [run(` ${words(start + 1)}`)], width);
}

function columnsOf(
  state: State,
  code: Outcome<readonly CodeLine[]> | undefined,
  width: number,
  height: number,
): Column[] {
  const scene = state.scene();
  const symbol = state.step === undefined ? undefined : state.step - scene.conversion.length;
  const [tree, listing] = [Math.floor(width * 0.18), Math.floor(width * 0.265)];
  const left = width < THREE_COLUMNS ? width : width - tree - listing - 2;
  const tables = [
    conversionPane(scene, state.step, { width: left, height: Math.ceil(height / 2) }),
    evaluationPane(scene, symbol, { width: left, height: Math.floor(height / 2) }),
  ];
  if (left === width) return [{ width, panes: tables }];
  return [
    { width: left, panes: tables },
    { width: tree, panes: [treePane(scene, height)] },
    { width: listing, panes: [codePane(scene, state.machine.id, code, symbol, { width: listing, height })] },
  ];
}

export function drawFrame(state: State, code: Outcome<readonly CodeLine[]> | undefined, size: Size): Frame {
  const { columns: width, rows } = size;
  if (width < SMALLEST.columns || rows < SMALLEST.rows) {
    const plea = `The explorer needs ${SMALLEST.columns} columns and ${SMALLEST.rows} rows. Esc quits.`;
    return { above: wrap(plea, width), columns: [], below: [] };
  }
  const remark = remarkOf(state);
  const labelled = (label: string, line: Line): Line => [
    ...fit([run(` ${label}`, label.toLowerCase() === state.focus ? "heading" : "faint")], LABEL),
    ...line,
  ];
  const above = [
    restyle(spread([run(" Polish explorer")], [run(state.playing ? "playing " : "")], width), "selected"),
    labelled("Expression", expressionLine(state, remark, width - LABEL)),
    labelled("Values", valuesLine(state, width - LABEL)),
    labelled("Polish", polishLine(state, width - LABEL)),
  ];
  const [first = [], ...rest] = wrap(remark.text, width - 2, remark.style);
  const hints = [
    ["Esc", "quit"],
    ["↓↑", "step"],
    ["Enter", state.playing ? "pause" : "play"],
    ["Tab", state.focus === "values" ? "expression" : "values"],
    ["^T", "machine"],
    ["^N", "example"],
    ["^U", "clear"],
  ] as const;
  const remarks = [first, rest.flatMap((line) => [...line, run(" ")]), keyHints(hints, width - 1)];
  const below = [titleRule({ title: "" }, width), ...remarks.map((line) => [run(" "), ...line])];
  return { above, columns: columnsOf(state, code, width, rows - above.length - below.length), below };
}
