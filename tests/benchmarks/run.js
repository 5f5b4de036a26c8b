// `npm run bench -- [--sm25 SM25.jar] [--mars Mars.jar] [--sictools sictools.jar] [SECTION...]`
import { cpus } from "node:os";
import { existsSync, readdirSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import "../../scripts/install.js";
import { MARKSTACK, median, once, printTable, programsOf, race, scratch, scratchFile, statistics } from "./measure.js";
import { stepBack } from "./step-back.js";

const options = { sm25: { type: "string" }, mars: { type: "string" }, sictools: { type: "string" } };
const { values: given, positionals: wanted } = parseArgs({ options, allowPositionals: true });
const peerPath = (name) => given[name] && resolve(process.env.INIT_CWD ?? ".", given[name]);
const ROUNDS = 5;
const ratio = (value) => `${value.toFixed(value < 10 ? 2 : 1)}x`;
const seconds = (value) => `${value.toFixed(3)} s`;
const millions = (run) => (run.steps / run.seconds / 1e6).toFixed(0);

function driver(name, library) {
  once(["javac", "-cp", library, "-d", scratch, `tests/benchmarks/peers/${name}.java`]);
  return ["java", "-cp", scratch + delimiter + library, name];
}

function moduleOf(path, name) {
  once([...MARKSTACK, "compile", path, "-o", join(scratch, `${name}.mod`)]);
  return join(scratch, `${name}.mod`);
}

/** `commandsFor` gives our command and then the peer's, if there is a peer. */
function wholeProcess(title, folder, peer, commandsFor) {
  const results = programsOf(folder).map((each) => [
    each.name,
    ...race(commandsFor(each).filter(Boolean), ROUNDS, each.output),
  ]);
  const rows = results.map(([name, ours, theirs]) => [
    name,
    seconds(ours),
    ...(theirs ? [seconds(theirs), ratio(theirs / ours)] : ["-", "-"]),
  ]);
  const mean = Math.exp(results.reduce((sum, [, ours, theirs]) => sum + Math.log(theirs / ours), 0) / results.length);
  printTable(title, [
    ["", "markstack", peer, "ratio"],
    ...rows,
    ...(mean > 0 ? [["geometric mean", "", "", ratio(mean)]] : []),
  ]);
}

function fastest(words, output) {
  return Array.from({ length: ROUNDS }, () => statistics(words, output)).sort((a, b) => a.seconds - b.seconds)[0];
}

const SECTIONS = {
  sm25() {
    const theirs = given.sm25 && driver("Sm25Headless", peerPath("sm25"));
    wholeProcess("SM25, whole process", "cd25", "SM25.jar", ({ name, path, input }) => {
      const module = moduleOf(path, name);
      return [[...MARKSTACK, "run", module, "--input", input], theirs && [...theirs, module, input]];
    });
  },

  mips() {
    const theirs = given.mars && ["java", "-jar", peerPath("mars"), "nc"];
    wholeProcess("MIPS, whole process", "mips", "MARS", ({ path }) => [
      [...MARKSTACK, "run", path, "-t", "mips"],
      theirs && [...theirs, path],
    ]);
  },

  sicxe() {
    const rows = programsOf("sicxe").map(({ name, path, output }) => {
      const ours = fastest([path, "-t", "sicxe"], output);
      const theirs = given.sictools && Number(once([...driver("SicToolsRate", peerPath("sictools")), path]).stderr);
      return [
        name,
        millions(ours),
        ...(theirs ? [millions({ ...ours, seconds: theirs }), ratio(theirs / ours.seconds)] : ["-", "-"]),
      ];
    });
    printTable("SIC/XE, million instructions a second", [["", "markstack", "SicTools, warm", "ratio"], ...rows]);
  },

  start() {
    const hello = "samples/cd25/hello.cd";
    const commands = {
      "node -e 0": [process.execPath, "-e", "0"],
      "run hello.mod": [...MARKSTACK, "run", moduleOf(hello, "hello")],
      "run hello.cd": [...MARKSTACK, "run", hello],
    };
    const times = race(Object.values(commands), 21);
    printTable(
      "Start-up",
      Object.keys(commands).map((name, index) => [name, seconds(times[index]), ratio(times[index] / times[0])]),
    );
  },

  machines() {
    const loop = scratchFile(
      "loop.cd",
      `CD25 Loop types Cell is v : integer end Row is array[16] of Cell end arrays a : Row
      main round : integer, i : integer, j : integer begin for (; round < 300) for (i = 0; i < 1000) for (j = 0; j < 16)
      a[j].v = i - j; j += 1; end i += 1; end round += 1; end Out << a[15].v; end CD25 Loop`,
    );
    // Code that may change itself is never translated, so that option times the MIPS interpreter.
    const targets = [
      "mips --self-modifying",
      "mips",
      "sm25",
      "b6900",
      "sicxe",
      "yard",
      "stol",
      "kgp",
      "cdm8e",
      "smite",
    ];
    const runs = targets.map((target) => [target, fastest([loop, "-t", ...target.split(" ")], "984")]);
    // CD25 is compiled only for the larger word.
    const narrow = ["tests/benchmarks/programs/smite-loop.s", "-t", "smite", "--word-size", "4"];
    runs.push(["smite --word-size 4", fastest(narrow)]);
    const rate = ({ steps, seconds }) => steps / seconds;
    printTable("One loop", [
      ["", "million a second", "to the MIPS interpreter"],
      ...runs.map(([target, run]) => [target, millions(run), ratio(rate(run) / rate(runs[0][1]))]),
    ]);
    const b6900 = programsOf("cd25").map(({ name, path, input }) => [
      name,
      millions(fastest([path, "-t", "b6900", "--input", input])),
    ]);
    printTable("B6900, million operators a second", b6900);
  },

  async debugger() {
    const rows = [];
    for (const target of ["sm25", "b6900", "mips", "sicxe", "yard", "stol", "kgp", "cdm8e", "smite"]) {
      const { milliseconds, megabytes } = await stepBack(target);
      rows.push([target, milliseconds.toFixed(0), megabytes.toFixed(0)]);
    }
    printTable("One step back, after 100 million", [["", "ms", "peak MB"], ...rows]);
  },

  optimiser() {
    const rows = readdirSync("samples/cd25")
      .filter((name) => name.endsWith(".cd"))
      .map((name) => {
        const input = `samples/cd25/${name.replace(/cd$/, "in")}`;
        const words = [`samples/cd25/${name}`, ...(existsSync(input) ? ["--input", input] : [])];
        const [plain, optimised] = [words, [...words, "-O"]].map((each) => statistics(each).steps);
        return [name, plain, optimised, 100 * (1 - optimised / plain)];
      });
    const shown = [...rows, ["median", "", "", median(rows.map((row) => row[3]))]].map((row) => [
      ...row.slice(0, 3),
      `${row[3].toFixed(1)}%`,
    ]);
    printTable("SM25 instructions executed", [["", "plain", "with -O", "saved"], ...shown]);
  },
};

await import("../../scripts/build.js");
console.log(`Node ${process.version} on ${cpus().length} x ${cpus()[0]?.model}`);
for (const name of wanted.length > 0 ? wanted : Object.keys(SECTIONS)) {
  if (Object.hasOwn(SECTIONS, name)) await SECTIONS[name]();
  else console.error(`there is no section ${name}; choose from ${Object.keys(SECTIONS).join(", ")}`);
}
