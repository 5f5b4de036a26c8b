import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { drillQuestions } from "../../courses/learn/drills/index.js";
import { solutionOf, starterOf } from "../../courses/learn/lessons.js";
import manifest from "../../package.json" with { type: "json" };
import { inProcess } from "../courses/learn-support.js";
import { markstack, scratchFolder } from "../support/command.js";
import { hasTmux, inTerminal } from "../support/terminal.js";

test("lists the lessons on one screen, from the files that the package ships", () => {
  const installed = scratchFolder();
  for (const path of manifest.files.filter((path) => /^(dist|courses.lessons)$/.test(path)))
    cpSync(path, join(installed, path), { recursive: true });
  cpSync("package.json", join(installed, "package.json"));
  const words = [join(installed, "dist/markstack.js"), "learn"];
  const lines = execFileSync(process.execPath, words, { cwd: scratchFolder(), encoding: "utf8" }).split("\n");
  expect(lines).toContainEqual(expect.stringMatching(/2\.4 display +Nested procedures/));
  expect(lines.length).toBeLessThanOrEqual(24);
  expect(lines.filter((line) => line.length > 80)).toEqual([]);
});

test("with no terminal prints a whole lesson, without its answers, and writes nothing", () => {
  const cwd = scratchFolder();
  const { status, stdout } = markstack(["learn", "3.1"], { cwd });
  expect(status).toBe(0);
  expect(stdout).toContain("$ markstack debug sum.s -t mips");
  expect(stdout).toContain("markstack learn check difference.s");
  expect(stdout).not.toMatch(/0x01095020|<details>|```/);
  expect(readdirSync(cwd)).toEqual([]);
});

test("hands out files, but never over one that is there, nor through a link", async () => {
  const cwd = scratchFolder({ "exchange.s": "my work" });
  symlinkSync("elsewhere", join(cwd, "slip.s"));
  const { status, output } = await inProcess(["learn", "start", "tags"], cwd);
  expect(status).toBe(0);
  expect(output).toMatch(/wrote +assign\.s.*\nkept +slip\.s.*\nkept +exchange\.s/);
  expect(readFileSync(join(cwd, "exchange.s"), "utf8")).toBe("my work");
  expect(readdirSync(cwd).toSorted()).toEqual(["assign.s", "exchange.s", "slip.s"]);
});

test("checks several files, in any encoding, and says how to watch a failure", async () => {
  const utf16 = Buffer.from(`\uFEFF${solutionOf("vectormax.s").replaceAll("\n", "\r\n")}`, "utf16le");
  const cwd = scratchFolder({ "vectormax.s": utf16, "my work/minimum.s": starterOf("minimum.s") });
  const { status, output } = await inProcess(["learn", "check", "vectormax.s", "my work/minimum.s"], cwd);
  expect(output).toContain("vectormax.s passes all 6 trials.");
  expect(output).toMatch(/FAIL +data1 = 2, data2 = 5\n +expected 2 in min, but found 5/);
  expect(output).toContain("markstack debug 'my work/minimum.s' -t mips --do 'set data1=2; set data2=5'");
  expect(status).toBe(1);
});

test("a drill takes an answer from each line, and works those that are missing", () => {
  const [first, , third] = drillQuestions("polish", 7, 3);
  const words = ["learn", "drill", "polish", "--seed", "7", "--count", "3"];
  const { status, stdout } = markstack(words, { input: `${first?.answer}\r\nz\r\n` });
  expect(stdout).toMatch(/Right\.[^]*No\. It does not start with 'z'/);
  expect(stdout).toContain(`The answer is ${third?.answer}`);
  expect(stdout).toContain("1 of 3 right.");
  expect(status).toBe(1);
});

test("a quiz exits with 0 when every answer is right", () => {
  const { status, stdout } = markstack(["learn", "quiz", "words"], {
    input: "400000\n0x10010008\n0x10010000\n01095020\n",
  });
  expect(stdout).toContain("4 of 4 right.");
  expect(status).toBe(0);
});

test.for([
  [["thunk"], "did you mean 'thunks'"],
  [["check", "mine.s"], "say which it is with --exercise"],
])("explains learn %j", async ([words, advice]) => {
  await expect(inProcess(["learn", ...words!], scratchFolder({ "mine.s": "" }))).rejects.toThrow(advice as string);
});

test.runIf(hasTmux)("at a terminal, pages, asks, opens the explorer and the debugger, and hands out", async () => {
  const terminal = inTerminal(["learn", "polish"]);
  /** Takes each page and gives up on each question, until that prompt. */
  const readOn = async (prompt: string) => {
    for (;;) {
      await terminal.shows(/(leave\)?|skips \w+):\s*$/);
      const before = terminal.screen();
      if (before.includes(prompt)) return;
      await terminal.press(["Enter"], "");
      await expect.poll(terminal.screen, { timeout: 40_000 }).not.toBe(before);
    }
  };
  await readOn("Enter to be told");
  await terminal.press(["a b - c", "Enter"], /'a b' is right, but '-' does not come next.\nTry again:/);
  await terminal.press(["abc-d*-", "Enter"], "Right.");
  await readOn("Enter opens the explorer");
  await terminal.press(["Enter"], /Polish +z y 2 w v \+ \* \+ :=/);
  await terminal.press(["Escape"], "One symbol, one instruction");
  await readOn("Enter opens the debugger");
  await terminal.press(["Enter"], /Stack[^]*INTG 7[^]*Press i for each/);
  await terminal.press(["q"], "Be the compiler");
  await readOn("into the current folder");
  await terminal.press(["Enter"], "restored, status 0");
  expect(readFileSync(join(terminal.folder, "formula.sm25"), "utf8")).toBe(starterOf("formula.sm25"));
});
