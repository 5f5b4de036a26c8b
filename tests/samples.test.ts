import { existsSync, readdirSync, readFileSync } from "node:fs";
import { parse } from "node:path";
import { expect, test } from "vitest";
import { includeFile, readInputFile } from "../cli/host/files.js";
import { openFiles } from "../machines/open.js";
import { runBatch } from "../runtime/batch.js";

const samples = readdirSync("samples").flatMap((folder) =>
  readdirSync(`samples/${folder}`)
    .map((name) => ({ path: `samples/${folder}/${name}`, stem: `samples/${folder}/${parse(name).name}`, folder }))
    .filter(({ path, stem }) => !/\.(in|out)$/.test(path) && existsSync(`${stem}.out`)),
);

test.each(samples)("$path prints what its .out file holds", async ({ path, stem, folder }) => {
  const settings = { target: folder === "cd25" ? "sm25" : folder, include: includeFile };
  const { value, diagnostics } = await openFiles([readInputFile(path)], settings);
  expect(diagnostics.map(({ message }) => message)).toEqual([]);
  const input = existsSync(`${stem}.in`) ? readFileSync(`${stem}.in`) : "";
  const { status, output } = runBatch(value.target, value.program, { input, maxSteps: 100_000_000 });
  expect({ status, output }).toEqual({ status: "halted", output: readFileSync(`${stem}.out`, "utf8") });
});
