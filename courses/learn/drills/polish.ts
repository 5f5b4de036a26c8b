/** "Convert this expression." */
import type { Random } from "../../../compiler/generate/random.js";
import { alignColumns } from "../../../compiler/text/wording.js";
import type { Question } from "../questions.js";

const PRECEDENCES = { "+": 1, "-": 1, "*": 2, "/": 2, "%": 2, "^": 3 } as const;
const OPERAND_PRECEDENCE = 4;
const OPERATORS = ["+", "+", "-", "-", "-", "*", "*", "/", "/", "%", "^"] as const;
const NAMES = "abcdefgh";

interface Expression {
  readonly infix: string;
  readonly polish: string;
  readonly precedence: number;
  /** Every operation in it, in the order in which they are done. */
  readonly steps: readonly (readonly [infix: string, polish: string])[];
}

function bracketed({ infix, precedence }: Expression, weakestAllowed: number): string {
  return precedence < weakestAllowed ? `(${infix})` : infix;
}

function generate(random: Random, names: string): Expression {
  if (names.length === 1) return { infix: names, polish: names, precedence: OPERAND_PRECEDENCE, steps: [] };
  const cut = random.between(1, names.length - 1);
  const left = generate(random, names.slice(0, cut));
  const right = generate(random, names.slice(cut));
  const operator = random.pick(OPERATORS);
  const precedence = PRECEDENCES[operator];
  // Every level of CD25 groups to the left, so only the right side needs brackets to keep an equal out.
  const infix = `${bracketed(left, precedence)} ${operator} ${bracketed(right, precedence + 1)}`;
  const polish = `${left.polish} ${right.polish} ${operator}`;
  return { infix, polish, precedence, steps: [...left.steps, ...right.steps, [infix, polish]] };
}

/** Later rounds have more operands. */
export function polishQuestion(random: Random, round: number): Question {
  const { infix, polish, steps } = generate(random, NAMES.slice(0, 3 + round));
  return {
    prompt: [{ kind: "paragraph", text: `Write the Polish string of \`${infix}\`.` }],
    answer: polish,
    working: [
      { kind: "paragraph", text: "Each operation becomes its left side, then its right side, then its operator:" },
      { kind: "listing", language: "text", lines: alignColumns(steps.map(([from, to]) => [from, "becomes", to])) },
    ],
  };
}
