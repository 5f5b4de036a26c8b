import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { lstatSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cd25 } from "../benchmarks/large-sources.js";
import { COMMAND, markstack, scratchFolder } from "../support/command.js";

const ESCAPE = "\x1b[2J";
const FILES = {
  "a.s": `nop # ${ESCAPE}\n${"nop\n".repeat(500)}`,
  "ask.s": "li $a0, '?'\nli $v0, 11\nsyscall\nli $v0, 5\nsyscall\n",
  "a.cd": cd25("In >> x; Out << x;"),
  "empty.obj": "",
  "old.txt": "old",
  [`${ESCAPE}.s`]: `bad${ESCAPE}`,
  "folder/file": "",
};

/** Runs a line of shell in which `markstack` is the built command. */
function shell(line, cwd) {
  const script = `markstack() { "$0" "$COMMAND" "$@"; }; ${line}`;
  return spawnSync("sh", ["-c", script, process.execPath], { cwd, env: { ...process.env, COMMAND }, encoding: "utf8" });
}

test.each([
  ["markstack asm - -t mips -o a.s < a.s", 64, "it is an input"],
  ["markstack asm a.s -t mips -o link", 64, "it is an input"],
  ["markstack asm a.s -t mips -o new/", 64, "not the name of a file"],
  ["markstack compile a.cd --course -o a.lst", 64, "must name another file"],
  ["ulimit -f 1; markstack asm a.s -t mips --format listing -o old.txt", 64, "larger than the system allows"],
  ["markstack run ask.s -t mips < folder", 64, "it is a folder"],
  ["markstack mars nc folder", 64, "it is a folder"],
  ["markstack run /dev/zero", 1, "16 MB"],
  ["markstack run empty.obj", 1, "there is nothing in empty.obj"],
])("%s is refused, and changes no file", (line, status, message) => {
  const cwd = scratchFolder(FILES);
  symlinkSync("a.s", join(cwd, "link"));
  const before = readdirSync(cwd);
  expect(shell(line, cwd)).toMatchObject({ status, stderr: expect.stringContaining(message) });
  expect(readdirSync(cwd)).toEqual(before);
  for (const [name, text] of Object.entries(FILES)) expect(readFileSync(join(cwd, name), "utf8")).toBe(text);
});

test("an output that is a link is written through, even to a new file", () => {
  const cwd = scratchFolder(FILES);
  symlinkSync("new.txt", join(cwd, "link"));
  markstack(["asm", "a.s", "-t", "mips", "--format", "hextext", "-o", "link"], { cwd });
  expect(lstatSync(join(cwd, "link")).isSymbolicLink()).toBe(true);
  expect(readFileSync(join(cwd, "new.txt"), "utf8")).toBe("00000000\n".repeat(501));
});

test.each([
  [["check", `${ESCAPE}.s`, "-t", "mips"]],
  [["run", `--${ESCAPE}`]],
  [["asm", "a.s", "-t", "mips", "--format", "listing"]],
])("%j shows a control character as its picture", (words) => {
  const { stdout, stderr } = markstack(words, { cwd: scratchFolder(FILES) });
  expect(stdout + stderr).toContain("␛[2J");
  expect(stdout + stderr).not.toContain("\x1b");
});

test.each([
  ["the usual stack", [], 0, ""],
  ["a small stack", ["--stack-size=700"], 1, "error[limit]"],
])("the costliest nesting, with %s and nothing optimised, ends cleanly", (_, flags, status, message) => {
  const nested = `${"f(1, true and not x < 0.5 + x * x ^ ".repeat(199)}y${")".repeat(199)}`;
  const input = cd25(`Out << ${nested};`, "func f(k : integer, b : boolean) : integer begin return k; end");
  const words = ["--no-opt", "--no-sparkplug", ...flags, COMMAND, "check", "-"];
  const result = spawnSync(process.execPath, words, { input, encoding: "utf8" });
  expect(result).toMatchObject({ status, stderr: expect.stringContaining(message) });
});

test("Ctrl-C ends a run that is waiting for input", async () => {
  const child = spawn(process.execPath, [COMMAND, "run", "ask.s", "-t", "mips"], { cwd: scratchFolder(FILES) });
  let said = "";
  child.stderr.on("data", (text) => (said += text));
  child.stdout.once("data", () => child.kill("SIGINT"));
  expect((await once(child, "close"))[0]).toBe(130);
  expect(said).toMatch(/interrupted, after 4 instructions.*ask.s:5/s);
});
