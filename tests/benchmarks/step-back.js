// Times the debugger from outside, through its plain mode.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { MARKSTACK, scratchFile } from "./measure.js";

const STEPS = 100_000_000;
const LONG_RUN = `CD25 Long types Cell is v : integer end Row is array[16] of Cell end arrays a : Row
func next(n : integer) : integer begin if (n == 15) return 0; end return n + 1; end
main i : integer begin for (; true) a[i].v = i; i = next(i); end end CD25 Long`;

/** The milliseconds of the first step back after a long run, and the process's peak megabytes. */
export async function stepBack(target) {
  const meter = scratchFile(
    "peak.cjs",
    `process.on("exit", () => console.log("peak", process.resourceUsage().maxRSS));`,
  );
  const [node, command] = MARKSTACK;
  const words = ["--require", meter, command, "debug", scratchFile("long.cd", LONG_RUN), "-t", target];
  const child = spawn(node, words, { stdio: ["pipe", "pipe", "ignore"] });
  const closed = once(child, "close");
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
  const kilobytes = Number((await ask("q", "peak")).split(" ")[1]);
  await closed;
  return { milliseconds, megabytes: kilobytes / 1024 };
}
