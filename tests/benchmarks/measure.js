// Timing whole processes.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, parse } from "node:path";

export const MARKSTACK = [process.execPath, "dist/markstack.js"];

/** Node's arguments for a markstack that reports its CPU time and peak memory on descriptor 3. */
export const METERED = ["--import", new URL("meter.js", import.meta.url).href, "dist/markstack.js"];

// Node reads that file at every start, which would flatter the ratios against a bare Node.
export const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

export const scratch = mkdtempSync(join(tmpdir(), "markstack-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export function scratchFile(name, contents) {
  writeFileSync(join(scratch, name), contents);
  return join(scratch, name);
}

/** Runs a command once. It must succeed, and print `output` if that is given. */
export function once([program, ...words], output) {
  const started = process.hrtime.bigint();
  const { status, stdout, stderr, error } = spawnSync(program, words, {
    env,
    input: "",
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  const seconds = Number(process.hrtime.bigint() - started) / 1e9;
  if (status !== 0 || (output !== undefined && stdout.trim() !== output.trim())) {
    console.error(`${program} ${words.join(" ")} went wrong:\n${error?.message ?? (stdout + stderr).slice(0, 1000)}`);
    process.exit(1);
  }
  return { seconds, stdout, stderr };
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The median seconds of each command. They take turns, so that a busy moment costs them all alike. */
export function race(commands, rounds, output) {
  const times = Array.from({ length: rounds }, () => commands.map((command) => once(command, output).seconds));
  return commands.map((_, index) => median(times.map((round) => round[index])));
}

/** The instructions of one run, and the seconds that they took, by `--stats`. */
export function statistics(words, output) {
  const [, steps, seconds] = /([\d,]+) instructions? in ([\d.]+) s/.exec(
    once([...MARKSTACK, "run", ...words, "--stats"], output).stderr,
  );
  return { steps: Number(steps.replaceAll(",", "")), seconds: Number(seconds) };
}

/** Each benchmark of one folder, with its input in a file and the output that it must give. */
export function programsOf(folder) {
  const root = `tests/benchmarks/programs/${folder}`;
  return readdirSync(root)
    .filter((name) => !name.endsWith(".json"))
    .map((name) => {
      const stem = parse(name).name;
      const { input = "", output } = JSON.parse(readFileSync(`${root}/${stem}.json`, "utf8"));
      return { name: stem, path: `${root}/${name}`, input: scratchFile(`${folder}-${stem}.in`, input), output };
    });
}

export function printTable(title, rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => String(row[column] ?? "").length)));
  const pad = (cell, column) => (column === 0 ? String(cell).padEnd(widths[0]) : String(cell).padStart(widths[column]));
  console.log(`\n${title}\n${rows.map((row) => `  ${row.map(pad).join("  ")}`).join("\n")}`);
}
