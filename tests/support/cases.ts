import { Command } from "commander";
import { readdirSync, readFileSync } from "node:fs";
import { join, parse } from "node:path";
import { includeFile } from "../../cli/host/files.js";
import { addTargetOptions, machineOptions } from "../../cli/options.js";
import { openFiles } from "../../machines/open.js";
import { TESTED } from "./targets.js";

/** Each file under tests/cases that has a `.json` beside it, once for every machine that it names. */
export const CASES = readdirSync("tests/cases", { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .flatMap(({ name: suite }) => {
    const folder = join("tests/cases", suite);
    const names = readdirSync(folder);
    return names
      .filter((name) => !/\.(json|inc)$/.test(name) && names.includes(`${parse(name).name}.json`))
      .flatMap((name) => {
        const expected = JSON.parse(readFileSync(join(folder, `${parse(name).name}.json`), "utf8"));
        const given = addTargetOptions(new Command())
          .option("--max-steps <n>", "", Number)
          .parse(expected.args ?? [], { from: "user" })
          .opts();
        const file = { name: join(folder, name), bytes: new Uint8Array(readFileSync(join(folder, name))) };
        const common = { suite, name, file, expected, options: machineOptions(given), maxSteps: given.maxSteps };
        return [expected.target ?? suite, ...(expected.also ?? [])].map((target: string) => ({ ...common, target }));
      });
  })
  .filter(({ target }) => TESTED.some(({ id }) => id === target));

export function openCase({ file, target, options }) {
  return openFiles([file], { target, options, include: includeFile });
}
