// For a long run: PROGRAMS=5000 SEED=1 npx vitest run tests/differential
import { describe, expect, test } from "vitest";
import { ALL_FEATURES } from "../compiler/generate/features.js";
import { generate } from "../compiler/generate/generate.js";
import { shrink } from "../compiler/generate/shrink.js";
import { runCd25 } from "./support/run.js";
import { COMPILED_FOR } from "./support/targets.js";

const PROGRAMS = Number(process.env.PROGRAMS ?? 30);
const SEED = Number(process.env.SEED ?? 1);
const BITS = { b6900: 40, b6500: 40, mips: 32, yard: 32, kgp: 32, sicxe: 24, stol: 16, cdm8e: 16 };

/** "same", the limit that excuses a difference, or "wrong". */
async function judge({ text, input, expected }, target, optimise) {
  const actual = await runCd25(text, target, { input, optimise });
  const bound = 2n ** BigInt((BITS[target] ?? 64) - 1);
  const tiny = target === "cdm8e";
  const verdict = () => {
    if (actual.status === "rejected") {
      const literals = text.match(/\b\d+\b/g).map(BigInt);
      const wide = expected.largest >= bound || literals.some((literal) => literal >= bound);
      return actual.error.phase === "target" && (tiny || wide) ? "refused" : "wrong";
    }
    const sameEnd =
      actual.status === expected.status && JSON.stringify(actual.fault) === JSON.stringify(expected.fault);
    if (sameEnd && actual.output === expected.output) return "same";
    if (!expected.output.startsWith(actual.output)) return "wrong";
    if (actual.fault?.kind === "overflow" && expected.largest >= bound) return "overflow";
    return actual.fault?.kind === "stack" && tiny ? "stack" : "wrong";
  };
  return { verdict: verdict(), actual };
}

const generateAll = (features) => Array.from({ length: PROGRAMS }, (_, index) => generate(SEED + index, features));
const withReals = generateAll(ALL_FEATURES);

describe.each(COMPILED_FOR)("$id", ({ id, reals }) => {
  test("does what the evaluator does, or names its limit", { timeout: PROGRAMS * 2000 }, async () => {
    // A machine without reals would refuse half of the others' programs.
    const specimens = reals === "refused" ? generateAll(ALL_FEATURES.filter((each) => each !== "reals")) : withReals;
    const tally = {};
    for (const [index, specimen] of specimens.entries()) {
      const optimise = index % 3 === 2;
      const { verdict } = await judge(specimen, id, optimise);
      tally[verdict] = (tally[verdict] ?? 0) + 1;
      if (verdict !== "wrong") continue;
      const small = await shrink(specimen, async (each) => (await judge(each, id, optimise)).verdict === "wrong", 400);
      const { actual } = await judge(small, id, optimise);
      const { status, output, fault } = small.expected;
      const results = JSON.stringify(
        { input: small.input, expected: { status, output, fault }, actual },
        (key, value) => (key === "error" ? undefined : key === "output" ? value.slice(0, 2000) : value),
      );
      expect.fail(`seed ${SEED + index}${optimise ? " with -O" : ""}:\n${small.text}${results}`);
    }
    if (process.env.PROGRAMS !== undefined) console.log(id, tally);
    expect(tally.same).toBeGreaterThan(PROGRAMS / 2);
  });
});
