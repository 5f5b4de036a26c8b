/** Track 3. */
import { calling, hasLabels, returns, RUNS_TO_ITS_END, stores } from "../mips-trials.js";
import { type Exercise, nests, type Trial } from "../trials.js";

const targets = ["mips"];

// prettier-ignore
const PAIRS = [[2, 5], [9, 4], [-3, 7], [6, -8], [-20, -11], [13, 13]] as const;

/** Each has the elements that count, and then those that lie beyond `size` and must be left out. */
// prettier-ignore
const VECTORS = [
  [[2, 4, 6, 8, -2, -4, -6, -7], []],
  [[50, 3, 1, 4, 1, 5, 9, 2], []],
  [[1, 2, 3, 4, 5, 6, 7, 80], []],
  [[-9, -3, -12, -5], [99]],
  [[7], [99]],
] as const;

function pairTrials(result: string, model: (a: number, b: number) => number): Trial[] {
  const trials = PAIRS.map(([a, b]) => stores({ data1: [a], data2: [b] }, result, model(a, b)));
  return [hasLabels({ data1: 1, data2: 1, [result]: 1 }), ...trials];
}

function vectorTrials(
  vectors: readonly (readonly [readonly number[], readonly number[]])[],
  model: (elements: readonly number[]) => number,
): Trial[] {
  const trials = vectors.map(([elements, beyond]) =>
    stores({ size: [elements.length], vector: [...elements, ...beyond] }, "res", model(elements)),
  );
  return [hasLabels({ size: 1, vector: 8, res: 1 }), ...trials];
}

function fibonacci(n: number): number {
  return Math.round(((1 + Math.sqrt(5)) / 2) ** n / Math.sqrt(5));
}

// prettier-ignore
export const MIPS_EXERCISES: readonly Exercise[] = [
  { file: "difference.s", targets, trials: pairTrials("result", (a, b) => a - b) },
  { file: "minimum.s", targets, trials: pairTrials("min", Math.min) },
  {
    file: "vectorsum.s",
    targets,
    trials: vectorTrials([...VECTORS, [[], [99]]], (elements) => elements.reduce((sum, each) => sum + each, 0)),
  },
  { file: "vectormax.s", targets, trials: vectorTrials(VECTORS, (elements) => Math.max(...elements)) },
  {
    file: "fibonacci.s",
    targets,
    trials: [
      hasLabels({ fib: 0 }),
      ...[0, 1, 2, 7, 19, 40].map((n) => returns("fib", n, fibonacci(n))),
      nests("fib is a leaf", (opened) => calling(opened, "fib", 6), (depth) => depth === 0),
      RUNS_TO_ITS_END,
    ],
  },
  {
    file: "cuadrados.s",
    targets,
    trials: [
      hasLabels({ cuad: 0 }),
      ...[1, 2, 5, 24, 300].map((n) => returns("cuad", n, (n * (n + 1) * (2 * n + 1)) / 6)),
      nests("cuad(10) calls itself down to cuad(1)", (opened) => calling(opened, "cuad", 10), (depth) => depth >= 9),
      RUNS_TO_ITS_END,
    ],
  },
];
