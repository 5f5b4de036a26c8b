// `npm start`: sets up what is missing, then shows a sample. `npm start -- ARGS` runs any other command.
import { spawnSync } from "node:child_process";
import "./install.js";

await import("./build.js");
const interactive = process.stdin.isTTY && process.stdout.isTTY;
const sample = interactive ? ["debug", "samples/b6900/nested.cd", "-t", "b6900"] : ["run", "samples/cd25/sieve.cd"];
const words = process.argv.length > 2 ? process.argv.slice(2) : sample;
console.error(`markstack ${words.join(" ")}`);
process.exitCode = spawnSync(process.execPath, ["dist/markstack.js", ...words], { stdio: "inherit" }).status ?? 1;
