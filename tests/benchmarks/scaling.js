// Whether ten times the source takes at most ten times the time and memory: node tests/benchmarks/scaling.js [WORD]
// A word, such as "mips", picks the rows that hold it. ROUNDS is how many runs each median is taken from.
import { spawnSync } from "node:child_process";
import { ASSEMBLERS, assembly, CD25_SHAPES } from "./large-sources.js";
import { env, median, METERED, printTable, scratchFile } from "./measure.js";

const SIZES = [10_000, 100_000];
const ROUNDS = Number(process.env.ROUNDS ?? 3);
const BACK_ENDS = ["sm25", "b6900", "smite", "mips", "sicxe", "yard", "kgp", "stol", "cdm8e"];

/** One whole process. A program that outgrows its machine is measured up to its refusal. */
function measure(words) {
  const started = process.hrtime.bigint();
  const { output } = spawnSync(process.execPath, [...METERED, ...words], {
    env,
    stdio: ["ignore", "pipe", "inherit", "pipe"],
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  const seconds = Number(process.hrtime.bigint() - started) / 1e9;
  const errors = JSON.parse(output[1]).diagnostics.filter(({ severity }) => severity === "error");
  const refused = errors.length > 0;
  if (errors.some(({ phase }) => phase !== "target")) throw new Error(`${words.join(" ")}: ${errors[0].message}`);
  return { seconds, ...JSON.parse(output[3]), refused };
}

function row({ name, extension, source, command, options }) {
  const [small, large] = SIZES.map((lines) => {
    const path = scratchFile(`large${extension}`, source(lines));
    const runs = Array.from({ length: ROUNDS }, () =>
      measure([command, path, ...options, "--json", "-o", scratchFile("out", "")]),
    );
    return { lines, runs };
  });
  const cells = (key, digits) => {
    const [first, second] = [small, large].map(({ runs }) => median(runs.map((run) => run[key])));
    return [first.toFixed(digits), second.toFixed(digits), (second / first).toFixed(1)];
  };
  const tooLarge = [small, large].find(({ runs }) => runs[0].refused);
  const remark = tooLarge === undefined ? "" : `full at ${tooLarge.lines.toLocaleString("en")}`;
  return [name, ...cells("seconds", 2), ...cells("cpu", 2), ...cells("megabytes", 0), remark];
}

const compilations = Object.entries(CD25_SHAPES).flatMap(([shape, source]) =>
  [["--emit", "polish"], ["--emit", "polish", "-O"], ...BACK_ENDS.map((id) => ["-t", id])].map((options) => {
    return { name: `${shape}, ${options.join(" ")}`, extension: ".cd", source, command: "compile", options };
  }),
);
const assemblies = ASSEMBLERS.map((id) => {
  const source = (lines) => assembly(id, lines);
  return { name: `${id} assembly`, extension: ".s", source, command: "asm", options: ["-t", id] };
});

const chosen = [...compilations, ...assemblies].filter(({ name }) => name.includes(process.argv[2] ?? ""));
const heading = ["s", "CPU s", "MB"].flatMap((unit) => [`10k ${unit}`, `100k ${unit}`, "ratio"]);
printTable("Scaling from 10,000 lines to 100,000", [["", ...heading, "machine"], ...chosen.map(row)]);
