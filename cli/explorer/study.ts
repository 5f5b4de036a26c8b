/** What the explorer knows of one expression on one machine, for the screen and for plain text alike. */
import { type Exploration, explore, inText } from "../../compiler/explore/explore.js";
import type { Values } from "../../compiler/explore/values.js";
import { showItems } from "../../compiler/polish/show.js";
import type { Outcome } from "../../compiler/text/diagnostic.js";
import type { Source } from "../../compiler/text/source.js";
import type { About } from "../../machines/kit/target.js";
import type { MachineOptions } from "../../runtime/machine.js";

export interface CodeLine {
  readonly text: string;
  /** Which symbol of the Polish string it was compiled from, if from one. */
  readonly symbol: number | undefined;
}

/**
 * A number that could be of either type is real, as in the manual's ALGOL. Where reals are only imitated it is an
 * integer, so that the code shows the machine's own arithmetic.
 */
export function exploreFor(machine: About, source: Source, values: Values): Outcome<Exploration> {
  return explore(source, values, machine.reals === "hardware" ? "real" : "integer");
}

/** The comment in which a back end quotes the source. */
const QUOTATION = /^\S+ \d+: /;

/** Draws a remark close to its instruction, or drops one that only repeats the Polish symbol. */
function withRemark(text: string, symbol: string): string {
  return text.replace(/ {2,}([^\w\s]+) (.*)/, (_, mark: string, remark: string) =>
    remark === symbol ? "" : `  ${mark} ${remark}`,
  );
}

/** The statement's own instructions and the comments that place its variables, out of all that the machine's back end writes for the program around it. */
export async function codeFor(
  { program, items, formula }: Exploration,
  machine: About,
  options: MachineOptions = {},
): Promise<Outcome<CodeLine[]>> {
  const backEnd = await machine.loadBackEnd?.();
  const { value: generated, diagnostics = [] } = backEnd?.generate(program, options) ?? {};
  const { routine, items: all } = program.main;
  const symbols = new Map(items.map((item, index) => [item, index]));
  // What follows the halt is out of the way: the traps that checks jump to.
  const halt = generated?.origins.findIndex((at) => at.routine === routine && at.item === all.length - 1) ?? 0;
  const lines = generated?.text.split("\n").flatMap((text, index): CodeLine[] => {
    const origin = generated.origins[index];
    if (origin?.routine !== routine || text.trim() === "" || QUOTATION.test(text)) return [];
    if (origin.span === undefined) return [{ text: text.trim().replace(/ +/, " "), symbol: undefined }];
    const item = all[origin.item ?? -1];
    if (item === undefined || item.kind === "halt") return [];
    const symbol = halt >= 0 && index > halt ? undefined : symbols.get(item);
    return [{ text: withRemark(text.trim(), showItems([item])), symbol }];
  });
  return { value: lines, diagnostics: diagnostics.map((each) => inText(formula.span.source, each)) };
}

/** Each line, after the symbol whose code it starts. */
export function codeTable({ items }: Exploration, code: readonly CodeLine[]): [symbol: string, text: string][] {
  return code.map(({ text, symbol }, index) => {
    const starts = symbol !== undefined && symbol !== code[index - 1]?.symbol;
    return [starts ? showItems(items.slice(symbol, symbol + 1)) : "", text];
  });
}
