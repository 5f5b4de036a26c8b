/** Feeds a compiler generated programs until it gets one wrong, and then cuts that one down. */
import type { Feature } from "../../compiler/generate/features.js";
import { generate, type Specimen } from "../../compiler/generate/generate.js";
import { shrink } from "../../compiler/generate/shrink.js";
import type { InputFile } from "../../compiler/text/decode.js";
import { UsageError } from "../../runtime/fault.js";
import { judge } from "./judge.js";
import { type Failure, type StudentCompiler, tryCompiler } from "./student-compiler.js";

export interface Find {
  readonly seed: number;
  readonly specimen: Specimen;
  readonly failure: Failure;
  readonly output: string;
  readonly module: InputFile | undefined;
}

export interface HuntPlan {
  readonly seed: number;
  readonly count: number;
  readonly features: readonly Feature[];
  readonly onProgress: (tried: number, shrinking: Find | undefined) => void;
}

/** A generated program takes some thousands of instructions. */
const MAX_STEPS = 5_000_000;
const MAX_TRIALS = 1500;
/** Each trial that hangs costs the whole time limit. */
const MAX_TRIALS_OF_A_HANG = 40;

async function trial(compiler: StudentCompiler, seed: number, specimen: Specimen): Promise<Find | undefined> {
  const { text, input, expected } = specimen;
  const attempt = await tryCompiler(compiler, { name: "generated.cd", bytes: new TextEncoder().encode(text) });
  const status = expected.fault === undefined ? "halted" : "fault";
  const { failure, output } = await judge(
    attempt,
    input,
    { status, output: expected.output, cause: expected.fault?.kind },
    MAX_STEPS,
  );
  if (failure?.kind === "unstarted") throw new UsageError(failure.message);
  return failure && { seed, specimen, failure, output, module: attempt.module };
}

/** If the compiler's signal aborts, it returns the smallest find so far. */
export async function hunt(
  compiler: StudentCompiler,
  { seed, count, features, onProgress }: HuntPlan,
): Promise<Find | undefined> {
  let best: Find | undefined;
  try {
    let tried = 0;
    while (best === undefined && tried < count) {
      best = await trial(compiler, seed + tried, generate(seed + tried, features));
      onProgress(++tried, best);
    }
    if (best === undefined) return undefined;
    const first = best;
    const stillFails = async (candidate: Specimen): Promise<boolean> => {
      // Cutting out an initialisation could make the program depend on what the specification leaves open.
      if (candidate.expected.restsOnRuling && !features.includes("rulings")) return false;
      const found = await trial(compiler, first.seed, candidate);
      if (found?.failure.kind !== first.failure.kind) return false;
      onProgress(tried, (best = found));
      return true;
    };
    await shrink(first.specimen, stillFails, first.failure.kind === "timeout" ? MAX_TRIALS_OF_A_HANG : MAX_TRIALS);
  } catch (thrown) {
    if (!compiler.signal.aborted) throw thrown;
  }
  return best;
}
