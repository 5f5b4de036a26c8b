/** Track 4. */
import { MACHINES } from "../../../machines/registry.js";
import { type Exercise, prints, takesAtMost } from "../trials.js";

const targets = MACHINES.filter((about) => about.loadBackEnd !== undefined && about.modelOf === undefined).map(
  ({ id }) => id,
);

// prettier-ignore
export const MACHINES_EXERCISES: readonly Exercise[] = [
  {
    file: "digits.cd",
    targets,
    trials: [[7, 7], [1234, 10], [0, 0], [30909, 21]].map(([n = 0, sum = 0]) => prints([n], sum)),
  },
  {
    file: "lcm.cd",
    targets,
    trials: [[4, 6, 12], [13, 7, 91], [600, 450, 1800], [10000, 15000, 30000]].map(([a = 0, b = 0, multiple = 0]) =>
      prints([a, b], multiple),
    ),
  },
  {
    file: "root.cd",
    targets: ["kgp"],
    trials: [
      ...[0, 1, 15, 16, 1_000_000].map((n) => prints([n], Math.floor(Math.sqrt(n)))),
      takesAtMost(30_000, [1_000_000]),
    ],
  },
];
