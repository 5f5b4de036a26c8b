// Times the debugger from outside, through its plain mode.
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { json } from "node:stream/consumers";
import { METERED, scratchFile } from "./measure.js";

const STEPS = 100_000_000;
const LONG_RUN = `CD25 Long types Cell is v : integer end Row is array[16] of Cell end arrays a : Row
func next(n : integer) : integer begin if (n == 15) return 0; end return n + 1; end
main i : integer begin for (; true) a[i].v = i; i = next(i); end end CD25 Long`;

/** The milliseconds of the first step back after a long run, and the process's peak megabytes. */
export async function stepBack(target) {
  const words = [...METERED, "debug", scratchFile("long.cd", LONG_RUN), "-t", target];
  const child = spawn(process.execPath, words, { stdio: ["pipe", "pipe", "ignore", "pipe"] });
  const usage = json(child.stdio[3]);
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();

  async function ask(text, answer) {
    child.stdin.write(`${text}\n`);
    for (let line; !(line = await lines.next()).done;) if (line.value.startsWith(answer)) return line.value;
    throw new Error(`the debugger never said "${answer}" on ${target}`);
  }

  await ask(`${STEPS}i`, `step ${STEPS.toLocaleString("en")}`);
  const started = process.hrtime.bigint();
  await ask("I", `step ${(STEPS - 1).toLocaleString("en")}`);
  const milliseconds = Number(process.hrtime.bigint() - started) / 1e6;
  child.stdin.end("q\n");
  return { milliseconds, megabytes: (await usage).megabytes };
}
