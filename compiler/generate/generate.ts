/** Random CD25 programs, each with its input and what it must do. */
import { check } from "../check/check.js";
import type { PolishProgram } from "../polish/items.js";
import { lower } from "../polish/lower.js";
import { parse } from "../syntax/parse.js";
import type { ProgramTree } from "../syntax/tree.js";
import { hasErrors } from "../text/diagnostic.js";
import { createSource } from "../text/source.js";
import { type Evaluation, evaluateProgram } from "./evaluate.js";
import { ALL_FEATURES, type Feature } from "./features.js";
import { writeProgram } from "./program.js";
import { createRandom } from "./random.js";

export interface Specimen {
  readonly text: string;
  readonly input: string;
  readonly tree: ProgramTree;
  readonly expected: Evaluation;
}

const MAX_STEPS = 5000;
const INPUT_NUMBERS = 40;
/** Beyond this, the difference that a comparison takes could overflow, which is unspecified. */
const LARGEST_WIDE = 2n ** 62n - 1n;
const LARGEST_NARROW = 32767n;
/** How often a program has a feature. Leaving some out lets the others meet more often. */
const ODDS: Partial<Record<Feature, number>> = { reals: 0.5, wide: 0.15, faults: 0.2, nested: 0.4, input: 0.4 };

/** A compiler that does not follow our ruling refuses such a program, even if that statement never runs. */
function storesPromoted({ functions, main }: PolishProgram): boolean {
  return [...functions, main].some(({ items }) =>
    items.some(({ kind }, index) => (kind === "store" || kind === "return") && items[index - 1]?.kind === "float"),
  );
}

/** Nothing unless the program is valid, ends soon, and means the same on every machine that can hold its integers. */
export function examine(text: string, input: string): Specimen | undefined {
  const { tree, diagnostics } = parse(createSource("generated.cd", text));
  const checked = tree === undefined || hasErrors(diagnostics) ? undefined : check(tree);
  if (tree === undefined || checked?.value === undefined) return undefined;
  const numbers = input.match(/\S+/g) ?? [];
  const evaluation = evaluateProgram(tree, numbers, MAX_STEPS);
  const promotes =
    checked.diagnostics.some(({ code }) => code === "promoted-argument") || storesPromoted(lower(checked.value));
  const expected = { ...evaluation, restsOnRuling: evaluation.restsOnRuling || promotes };
  if (expected.status === "limit" || !expected.exact || expected.largest > LARGEST_WIDE) return undefined;
  return {
    text,
    input: numbers
      .slice(0, expected.read)
      .map((number) => `${number}\n`)
      .join(""),
    tree,
    expected,
  };
}

/** The same seed and features always give the same program. */
export function generate(seed: number, allowed: readonly Feature[] = ALL_FEATURES): Specimen {
  const random = createRandom(seed);
  const features = new Set(allowed.filter((feature) => random.chance(ODDS[feature] ?? 0.8)));
  const uses = (feature: Feature): boolean => features.has(feature);
  for (;;) {
    const count = uses("faults") && random.chance(0.2) ? 2 : INPUT_NUMBERS;
    const fraction = (): string => (uses("reals") && uses("rulings") ? random.pick(["", "", ".5", ".25"]) : "");
    const input = Array.from({ length: count }, () => `${random.between(-9, 30)}${fraction()}`).join(" ");
    const specimen = examine(writeProgram(random, uses), input);
    if (specimen === undefined || (specimen.expected.status === "fault" && !uses("faults"))) continue;
    if (specimen.expected.restsOnRuling && !uses("rulings")) continue;
    if (uses("wide") || specimen.expected.largest <= LARGEST_NARROW) return specimen;
  }
}
