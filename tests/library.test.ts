import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import * as library from "../library/index.js";

const { assemble, compile, run } = library;
const DOUBLE = "CD25 A main n : integer begin\nIn >> n; Out << 2 * n;\nOut << 1 / (n - 4); end CD25 A";

test("exports three functions and no more", () => {
  expect(Object.keys(library).sort()).toEqual(["assemble", "compile", "run"]);
});

test("compiles once and runs many times", async () => {
  const { program, assembly } = await compile(DOUBLE, { target: "mips" });
  expect(assembly).toContain("syscall");
  expect(await run(program, { input: "5" })).toMatchObject({ status: "halted", output: " 10 1" });
  expect(await run(program, { input: "4" })).toMatchObject({ output: " 8", fault: { kind: "divide", line: 3 } });
  expect(await run(program, { input: "5", maxSteps: 3 })).toMatchObject({ status: "limit", steps: 3 });
});

test("loads the object file that it wrote", async () => {
  const { program } = await assemble((await compile(DOUBLE)).program.objectFile());
  expect(program.target).toBe("sm25");
  expect((await run(program, { input: "3" })).output).toBe(" 6 -1");
});

test("returns mistakes as data, and throws only for wrong usage", async () => {
  expect(await compile(DOUBLE.replace("2 * n", "2 * m"), { name: "a.cd" })).toEqual({
    diagnostics: [expect.objectContaining({ code: "undeclared", file: "a.cd", line: 2, column: 21 })],
  });
  await expect(compile(DOUBLE, { target: "mpis" })).rejects.toThrow("did you mean 'mips'?");
});

test.each([
  ["markstack", "assemble,compile,run"],
  ["markstack/prettier", "default"],
])("the built %s exports only what is promised", (name, promised) => {
  const script = `import("${name}").then((exported) => console.log(Object.keys(exported).join()))`;
  expect(execFileSync(process.execPath, ["-e", script], { encoding: "utf8" }).trim()).toBe(promised);
});
