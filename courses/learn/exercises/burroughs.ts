/** Track 2. */
import { type Exercise, prints } from "../trials.js";

const targets = ["b6900"];

// prettier-ignore
export const BURROUGHS_EXERCISES: readonly Exercise[] = [
  {
    file: "exchange.s",
    targets,
    trials: [[1, 2], [40, -7], [0, 123456]].map(([x = 0, y = 0]) => prints([x, y], `${y} ${x}`)),
  },
  {
    file: "backwards.s",
    targets,
    trials: [[1, 2, 3, 4, 5], [9, -8, 7, -6, 0], [4, 4, 100, 4, 2]].map((numbers) =>
      prints(numbers, numbers.toReversed().join(" ")),
    ),
  },
  {
    file: "squares.s",
    targets,
    trials: [[3, 4], [5, -12], [0, 9]].map(([x = 0, y = 0]) => prints([x, y], x * x + y * y)),
  },
  {
    file: "couples.s",
    targets,
    trials: [[1, 2, 3], [7, 0, 4], [2, 9, 5]].map(([g = 0, p = 0, q = 0]) => prints([g, p, q], 100 * g + 10 * p + q)),
  },
  {
    file: "cubes.s",
    targets,
    trials: [1, 3, 10, 25].map((n) => prints([n], ((n * (n + 1)) / 2) ** 2)),
  },
];
