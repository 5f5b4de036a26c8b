import { createRandom } from "../../../compiler/generate/random.js";
import type { Question } from "../questions.js";
import { displayQuestion } from "./display.js";
import { polishQuestion } from "./polish.js";

export const DRILLS = {
  polish: { summary: "Convert an expression to a Polish string", generate: polishQuestion },
  display: { summary: "Give D2 to D4 after a chain of calls", generate: displayQuestion },
};

export type DrillName = keyof typeof DRILLS;

/** The same seed always gives the same questions, and a longer drill starts as a shorter one does. */
export function drillQuestions(name: DrillName, seed: number, length: number): Question[] {
  const random = createRandom(seed);
  return Array.from({ length }, (_, round) => DRILLS[name].generate(random, round));
}
