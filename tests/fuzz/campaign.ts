import { mkdirSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Script, createContext } from "node:vm";
import { expect } from "vitest";
import { createRandom, type Random } from "../../compiler/generate/random.js";

/** `FUZZ=100 SEED=7 npx vitest run tests/fuzz` tries a hundred times as many inputs, and other ones. */
const EFFORT = Number(process.env.FUZZ ?? 1);
const SEED = Number(process.env.SEED ?? 0);
export const FUZZ_TIMEOUT = 60_000 * Math.ceil(EFFORT);

const HANG_MILLISECONDS = 10_000;
const context = createContext({});
const call = new Script("work()");

/** Only a script's timeout can stop a loop that never yields. */
function unlessItHangs<Result>(work: () => Result): Result {
  context.work = work;
  return call.runInContext(context, { timeout: HANG_MILLISECONDS });
}

function keep(name: string, input: string | Uint8Array) {
  const folder = join(tmpdir(), "markstack-fuzz");
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, name), input);
  return join(folder, name);
}

export interface Trial {
  readonly random: Random;
  /** Names what to save if the trial fails. */
  using<Input extends string | Uint8Array>(input: Input): Input;
}

/**
 * Runs trials, none of which may throw. Each different failure is reported once, with a file of its input. A trial
 * says whether its input was accepted, and some must be, or else the later stages would go untried.
 */
export async function campaign(name: string, trials: number, attempt: (trial: Trial) => boolean | Promise<boolean>) {
  const failures = new Map<string, string>();
  let accepted = 0;
  for (let round = 0; round < trials * EFFORT || (accepted === 0 && round < 20 * trials); round++) {
    let input: string | Uint8Array = "";
    const trial: Trial = { random: createRandom(SEED * 2 ** 32 + round), using: (given) => (input = given) };
    try {
      if (await unlessItHangs(() => attempt(trial))) accepted++;
    } catch (thrown) {
      const [message, ...frames] = String(thrown?.stack ?? thrown).split(/\n +at /);
      if (failures.has(frames[0])) continue;
      failures.set(
        frames[0],
        [keep(`${name}-${round}`, input), message.slice(0, 300), ...frames.slice(0, 4)].join("\n"),
      );
    }
  }
  if (failures.size > 0) expect.fail([...failures.values()].join("\n\n"));
  expect(accepted).toBeGreaterThan(0);
}
