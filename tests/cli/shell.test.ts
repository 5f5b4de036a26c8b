import { expect, test } from "vitest";
import { markstack, scratchFolder } from "../support/command.js";

test("a script can save a module that runs, and goes on after a command that is refused", () => {
  const cwd = scratchFolder();
  const input = "\ufeffnumber 5\r\nbogus\r\nohalt\r\nsave five.obj\r\nrun\r\ndata";
  const { status, stdout, stderr } = markstack(["shell", "--word-size", "2"], { cwd, input });
  expect([status, stdout]).toEqual([1, "HALT code 128 was returned\nData stack: 5 (0x5)\n"]);
  expect(stderr).toContain("line 2: unknown command");
  const { registers } = JSON.parse(markstack(["run", "five.obj", "--json"], { cwd }).stdout);
  expect(registers).toMatchObject({ WORD_SIZE: 2, STACK_DEPTH: 1 });
});

test("a program reads the lines that follow its RUN", () => {
  const { stdout } = markstack(["shell", "samples/smite/reverse.s"], { input: "run\nabc\n" });
  expect(stdout).toBe("\ncba\nHALT code 128 was returned\n");
});

test("--debug enters the shell only if the program fails", () => {
  const cwd = scratchFolder({ "good.s": "HALT", "bad.s": "LIT 1 ADD" });
  const debug = (file: string) => markstack(["shell", "--debug", file], { cwd, input: "data\n" });
  expect(debug("good.s")).toMatchObject({ status: 0, stdout: "" });
  expect(debug("bad.s")).toMatchObject({ status: 2, stdout: "HALT code 3 was returned\nData stack: 1 (0x1)\n" });
});
