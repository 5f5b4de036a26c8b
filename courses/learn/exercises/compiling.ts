/** Track 1. Expected results are worked out here, apart from the solutions. */
import { type Exercise, nests, prints } from "../trials.js";

const targets = ["sm25"];

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

// prettier-ignore
export const COMPILING_EXERCISES: readonly Exercise[] = [
  {
    file: "pay.cd",
    targets,
    trials: [[40, 25], [7, 31], [0, 99]].map(([hours = 0, rate = 0]) => prints([hours, rate], `pay ${hours * rate}`)),
  },
  {
    file: "grouping.cd",
    targets,
    trials: [[20, 8, 3, 2], [100, 10, 1, 3], [5, 9, 4, 2]].map(([a = 0, b = 0, c = 0, d = 0]) =>
      prints([a, b, c, d], `${a - (b - c)}\n${Math.trunc((a + b) / (c * d))}\n${d ** (c ** 2)}`),
    ),
  },
  {
    file: "formula.sm25",
    targets,
    trials: [[7, 2, 3], [10, 4, 1], [-5, 6, 2], [0, 0, 9]].map(([a = 0, b = 0, c = 0]) =>
      prints([a, b, c], (a - b) * (a + c) - 4),
    ),
  },
  {
    file: "countdown.sm25",
    targets,
    trials: [3, 1, 0, -2, 12].map((n) => prints([n], [...Array.from({ length: n }, (_, i) => n - i), "go"].join(" "))),
  },
  {
    file: "lookup.sm25",
    targets,
    trials: [0, 1, 2].flatMap((index) => [
      prints([10, 11, 20, 21, 30, 31, index], 11 + 10 * index),
      prints([5, -4, 3, -8, 1, -12, index], -4 - 4 * index),
    ]),
  },
  {
    file: "gcd.sm25",
    targets,
    trials: [
      ...[[12, 18], [35, 14], [17, 5], [9, 0], [1071, 462]].map(([a = 0, b = 0]) =>
        prints([a, b], greatestCommonDivisor(a, b)),
      ),
      nests("gcd calls itself", () => ({ input: "1071 462" }), (depth) => depth > 1),
    ],
  },
];
