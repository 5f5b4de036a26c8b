import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, rmSync, statSync, symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { COMMAND, scratchFolder } from "../support/command.js";

const HELLO = ["run", "samples/cd25/hello.cd"];
const node = (...words: string[]) => spawnSync(process.execPath, words, { encoding: "utf8" });

test("the engine accepts the saved bytecode of everything that a plain run loads", () => {
  const report = `const { chunks, start } = require(${JSON.stringify(COMMAND)});
    process.on("exit", () => console.error([...chunks.values()].map(({ script }) => script.cachedDataRejected).join()));
    start();`;
  const { stderr } = node(join(scratchFolder({ "report.cjs": report }), "report.cjs"), ...HELLO);
  expect(stderr).toMatch(/^false(,false)+\n$/);
});

test("the command runs through a link, with bytecode that is cut short, unsuitable or missing", () => {
  const folder = scratchFolder();
  const [link, bytecode] = [join(folder, "link"), join(folder, "dist/bytecode")];
  for (const part of ["markstack.js", "package.json", "quick", "bytecode"])
    cpSync(join("dist", part), join(folder, "dist", part), { recursive: true });
  symlinkSync(join(folder, "dist/markstack.js"), link);
  const greeted = { status: 0, stdout: "Hello, world\n", stderr: "" };

  expect(node("--no-opt", link, ...HELLO)).toMatchObject(greeted);
  for (const name of readdirSync(bytecode, { recursive: true, encoding: "utf8" })) {
    const path = join(bytecode, name);
    if (name.endsWith(".bin")) truncateSync(path, statSync(path).size >> 1);
  }
  expect(node(link, ...HELLO)).toMatchObject(greeted);
  rmSync(bytecode, { recursive: true });
  expect(node(link, ...HELLO)).toMatchObject(greeted);
});
