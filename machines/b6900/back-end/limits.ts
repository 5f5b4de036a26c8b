/** What a CD25 program may ask for and this machine may not have. */
import {
  type ArrayVariable,
  type Body,
  isArray,
  type Item,
  type PolishProgram,
} from "../../../compiler/polish/items.js";
import type { Report } from "../../../compiler/text/report.js";
import type { Span } from "../../../compiler/text/source.js";
import { grouped, quote } from "../../../compiler/text/wording.js";
import { inEbcdic } from "../ebcdic.js";
import { OUTER_LEVEL, POOL } from "../mcp/layout.js";
import type { Model } from "../model.js";
import { fromDecimal } from "../numbers/decimal.js";
import { magnitude } from "../numbers/exact.js";
import { MAX_INTEGER, MAX_LEVEL, maxDelta } from "../words.js";
import { helperFor } from "./helpers.js";
import { type Declared, isVariable, type Layout } from "./layout.js";

interface Check {
  readonly model: Model;
  readonly layout: Layout;
  readonly report: Report;
}

export const arrayWords = ({ type }: ArrayVariable): number => type.length * type.fields.length;

function checkLiteral({ model, report }: Check, item: Item, next: Item | undefined): void {
  const { span } = item;
  if (item.kind === "integer" && magnitude(item.value) > MAX_INTEGER && next?.kind !== "float") {
    const message = `${item.value} does not fit in the ${model.name}'s 39-bit integers`;
    report.error({ code: "literal-too-large", message, span, help: `they run from -${MAX_INTEGER} to ${MAX_INTEGER}` });
  }
  if (
    item.kind === "real" &&
    (!Number.isFinite(item.value) || typeof fromDecimal(String(item.value), 13) === "string")
  ) {
    const message = `${item.value} is outside the range of the ${model.name}'s reals`;
    report.error({ code: "literal-too-large", message, span, help: "their sizes run from about 8.8e-47 to 4.3e68" });
  }
  const missing = item.kind === "text" ? Array.from(item.text).find((each) => !inEbcdic(each)) : undefined;
  if (missing !== undefined) {
    report.warn({
      code: "unprintable-character",
      message: `EBCDIC has no ${quote(missing)}, so it prints as '?'`,
      span,
    });
  }
}

/** Says whether the couple fits. */
function checkReach({ layout, report }: Check, used: Declared, level: number, span: Span): boolean {
  const delta = layout.slots.get(used)?.delta ?? 0;
  if (delta <= maxDelta(level)) return true;
  report.error({
    code: "frame-too-wide",
    message:
      `the frame that holds ${quote(used.name)} is too wide: this is its word ${grouped(delta)}, ` +
      `and an address couple at level ${level} reaches only word ${grouped(maxDelta(level))}`,
    span,
    help: "declare fewer variables and functions there, or gather the variables into an array",
  });
  return false;
}

function checkBody(check: Check, { routine, items }: Body): void {
  const level = check.layout.levelOf(routine);
  if (level === MAX_LEVEL + 1) {
    const message = `${quote(routine.name)} is nested too deeply: it would run at level ${level}, and the display ends at D${MAX_LEVEL}`;
    const help = `nest functions at most ${MAX_LEVEL - OUTER_LEVEL} deep`;
    check.report.error({ code: "too-many-levels", message, span: routine.span, help });
  }
  if (level > MAX_LEVEL) return;
  let fits = [...routine.parameters, ...(check.layout.declarations.get(routine) ?? [])].every((declared) =>
    checkReach(check, declared, level, "span" in declared ? declared.span : routine.span),
  );
  items.forEach((item, index) => {
    checkLiteral(check, item, items[index + 1]);
    const used = "variable" in item ? item.variable : item.kind === "mark" ? item.routine : helperFor(item);
    if (used !== undefined) fits &&= checkReach(check, used, level, item.span);
  });
}

/** The global arrays and those of any one function must fit together. A recursion can still run out. */
function checkArrays({ model, layout, report }: Check, program: PolishProgram): void {
  const room = model.memoryWords - POOL;
  const total = (arrays: readonly ArrayVariable[]): number =>
    arrays.reduce((sum, each) => sum + arrayWords(each) + 1, 0);
  const globalWords = total(program.globals);
  for (const [routine, declared] of layout.declarations) {
    const arrays = declared.filter(isVariable).filter(isArray);
    const outer = routine === program.main.routine;
    const words = total(arrays) + (outer ? 0 : globalWords);
    if (words <= room || (!outer && globalWords > room)) continue;
    const subject = outer ? "the global arrays" : `the global arrays and those of ${quote(routine.name)}`;
    report.error({
      code: "array-too-large",
      message: `${subject} take ${grouped(words)} words, and the ${model.name} has room for ${grouped(room)}`,
      span: arrays.toSorted((a, b) => arrayWords(b) - arrayWords(a))[0]?.span,
      help: "use smaller arrays, or choose another machine",
    });
  }
}

export function checkLimits(check: Check, program: PolishProgram): void {
  for (const body of [program.main, ...program.functions]) checkBody(check, body);
  checkArrays(check, program);
}
