import { spawn } from "node:child_process";
import { once } from "node:events";
import { linkSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { COMMANDS } from "../../cli/commands.js";
import { programFiles } from "../../cli/host/program-files.js";
import { COMMAND, markstack, scratchFolder } from "../support/command.js";

const program = (statements) => `CD25 A\nmain n : integer begin\n${statements}\nend CD25 A\n`;
const FILES = {
  "half.cd": program("In >> n; Out << n; Out << 10 / n << Line;"),
  "wrong.cd": program("m = 1;"),
  "endless.cd": program('for (; true) Out << "again" << Line; end'),
};

test.each([
  [["run", "half.cd"], "5", 0, " 5 2\n", ""],
  [["run", "half.cd"], "0", 2, " 0", "fault[divide]"],
  [["run", "wrong.cd"], "", 1, "", "wrong.cd:3:1"],
  [["run", "half.cd", "--max-steps", "2"], "5", 3, "", "step limit"],
  [["run", "half.cd", "-t", "mpis"], "", 64, "", "did you mean 'mips'?"],
  [["run", "half.cd", "-t", "mips", "--quirks"], "", 64, "", "an option of sm25"],
  [["run", "absent.cd"], "", 64, "", "no such file"],
  [["run", "."], "", 64, "", "it is a folder"],
  [["rnu"], "", 64, "", "Did you mean run?"],
  [["compile", "half.cd", "-o", "no/such/a.mod"], "", 64, "", "cannot write"],
])("%j on input %j", (words, input, status, stdout, message) => {
  const result = markstack(words, { cwd: scratchFolder(FILES), input });
  expect(result).toEqual({ status, stdout, stderr: expect.stringContaining(message) });
});

test("--json prints one object, and input may be UTF-16", () => {
  const input = Buffer.from("\ufeff0\r\n", "utf16le");
  const { stdout, stderr } = markstack(["run", "half.cd", "--json", "--peek", "10000:1"], {
    cwd: scratchFolder(FILES),
    input,
  });
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toMatchObject({
    status: "fault",
    output: " 0",
    registers: { b0: 10000 },
    memory: [{ address: 10000 }],
    fault: { kind: "divide", line: 3 },
    diagnostics: [],
  });
});

test("compile writes NAME.mod, which runs, and never writes over its input", () => {
  const cwd = scratchFolder(FILES);
  expect(markstack(["compile", "half.cd", "--course"], { cwd }).stdout).toBe("half compiled successfully\n");
  expect(markstack(["run", "half.mod"], { cwd, input: "2" }).stdout).toBe(" 2 5\n");
  linkSync(join(cwd, "half.cd"), join(cwd, "same"));
  expect(markstack(["compile", "half.cd", "-o", "same"], { cwd }).status).toBe(64);
  expect(markstack(["compile", "wrong.cd"], { cwd }).status).toBe(1);
  expect(readFileSync(join(cwd, "half.cd"), "utf8")).toBe(FILES["half.cd"]);
  expect(
    readdirSync(cwd)
      .filter((name) => !(name in FILES))
      .sort(),
  ).toEqual(["half.lst", "half.mod", "same"]);
});

test.each([
  ["Ctrl-C", (child) => child.kill("SIGINT"), 130, /interrupted, after .*endless.cd:3/s],
  ["a closed pipe", (child) => child.stdout.destroy(), 141, /^(?!.*Error)/s],
])("%s ends a run cleanly", async (_, disturb, status, message) => {
  const child = spawn(process.execPath, [COMMAND, "run", "endless.cd"], { cwd: scratchFolder(FILES) });
  let said = "";
  child.stderr.on("data", (text) => (said += text));
  child.stdout.once("data", () => disturb(child)).resume();
  expect((await once(child, "close"))[0]).toBe(status);
  expect(said).toMatch(message);
});

test("a program's own files stay inside the allowed folders", () => {
  const folder = scratchFolder({ "inside/a": "a", "outside/b": "b" });
  symlinkSync(join(folder, "outside"), join(folder, "inside/link"));
  const { files } = programFiles([join(folder, "inside")]);
  expect(files.read(join(folder, "inside/a"))).toEqual(Uint8Array.of(97));
  const refused = { error: expect.stringContaining("--allow-files") };
  expect(files.read(join(folder, "inside/../outside/b"))).toEqual(refused);
  expect(files.write(join(folder, "inside/link/c"), Uint8Array.of(1), "replace")).toEqual(refused);
});

test.each(COMMANDS)("$name --help shows an example", ({ name }) => {
  expect(markstack([name, "--help"])).toMatchObject({ status: 0, stdout: expect.stringMatching(/Examples?:\n +\S/) });
});
