import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { frontEnd } from "../../compiler/front-end.js";
import { createSource } from "../../compiler/text/source.js";
import { agreementOf, codeOfLine, compareMachines } from "../../courses/compare/compare.js";
import { compilePolish } from "../../machines/compile.js";
import { findMachine } from "../../machines/registry.js";
import { runBatch } from "../../runtime/batch.js";
import { COMPILED_FOR } from "../support/targets.js";

const polishOf = (text) => frontEnd(createSource("a.cd", text)).value;

test("says which machines agree, come close, or meet a limit", async () => {
  const polish = polishOf("CD25 A main n : integer begin n = 300; Out << 1 / 3.0, n * n; end CD25 A");
  const rows = await compareMachines(polish, ["mips", "sicxe", "stol", "cdm8e"].map(findMachine), {});
  expect(rows.map(({ agreement }) => agreement)).toEqual(["same", "same", "close", "limit", "limit"]);
  expect(rows.slice(-2).map(({ note }) => note)).toEqual([
    expect.stringMatching(/^overflow/),
    expect.stringMatching(/^refused/),
  ]);
});

test("a character that a console lacks is a limit", async () => {
  const polish = polishOf('CD25 A main n : integer begin Out << "5 €", n; end CD25 A');
  const rows = await compareMachines(polish, ["b6900", "stol"].map(findMachine), {});
  expect(rows.map(({ agreement }) => agreement)).toEqual(["same", "limit", "limit"]);
});

test("meeting a limit does not excuse a wrong number before it", () => {
  const reference = { status: "halted", output: " 1 22 3" };
  const agreements = [" 1 2", " 7 2"].map((output) => agreementOf({ status: "limit", output }, reference));
  expect(agreements).toEqual(["limit", "differs"]);
});

test.each(COMPILED_FOR)("the stack depth on $id is what measuring at every step gives", async (about) => {
  const polish = polishOf(readFileSync("samples/cd25/hanoi.cd", "utf8"));
  let deepest = 0;
  const afterStep = (processor) => (deepest = Math.max(deepest, processor.stack(Infinity).length));
  runBatch(await about.load(), (await compilePolish(polish, about)).value.program, { afterStep });
  expect((await compareMachines(polish, [about], {})).at(-1).stackWords).toBe(deepest);
});

test("picks out the code of one line", async () => {
  const polish = polishOf("CD25 A main n : integer begin\nn = n + 2;\nend CD25 A");
  expect(await codeOfLine(polish, findMachine("sm25"), 2)).toEqual(["LA1 0", "LV1 0", "LB 2", "ADD", "ST"]);
});
