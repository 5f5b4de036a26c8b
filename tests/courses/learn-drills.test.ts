import { expect, test } from "vitest";
import { explore } from "../../compiler/explore/explore.js";
import { createSource } from "../../compiler/text/source.js";
import { drillQuestions } from "../../courses/learn/drills/index.js";
import { findMistake } from "../../courses/learn/questions.js";
import { openFiles } from "../../machines/open.js";
import { runBatch } from "../../runtime/batch.js";

test("the Polish drill agrees with the delimiter list", () => {
  for (const { prompt, answer } of drillQuestions("polish", 1, 60)) {
    const [, infix = ""] = /`(.+)`/.exec(JSON.stringify(prompt)) ?? [];
    const symbols = explore(createSource("drill", infix)).value!.conversion.flatMap(({ written }) => written);
    expect(symbols.join(" "), infix).toBe(answer);
  }
});

/** A program with that outline, which makes those calls and then stops at a fault. */
function programOf(outline: readonly string[], calls: readonly string[]) {
  const body = (name) => [
    ...calls.flatMap((caller, index) =>
      caller === name ? `if (k == ${index}) ${calls[index + 1] ? `${calls[index + 1]}(k + 1);` : "k /= 0;"} end` : [],
    ),
    "return void;",
  ];
  const rest = outline.slice(1);
  const declare = (indent: number) => {
    const lines: string[] = [];
    while (rest[0]?.search(/\w/) === indent) {
      const name = rest.shift()!.trim();
      lines.push(`func ${name}(k : integer) : void`, ...declare(indent + 2), "begin", ...body(name), "end");
    }
    return lines;
  };
  return ["/-- dialect nested", "CD25 D", ...declare(2), "main k : integer begin", ...body("main"), "end CD25 D"];
}

test("the display drill agrees with the B6900", async () => {
  for (const { prompt, answer } of drillQuestions("display", 2, 12)) {
    const [outline = [], [chain = ""] = []] = prompt
      .filter((block) => block.kind === "listing")
      .map(({ lines }) => lines);
    const bytes = new TextEncoder().encode(programOf(outline, chain.match(/[a-z]+/g) ?? []).join("\n"));
    const { value } = await openFiles([{ name: "drill.cd", bytes }], { target: "b6900" });
    const { processor, fault } = runBatch(value!.target, value!.program);
    expect(fault?.kind).toBe("divide");
    const bases = processor
      .frames()
      .map(({ base }) => base)
      .toReversed();
    const register = (wanted) => Number(processor.registers().find(({ name }) => name.toUpperCase() === wanted)?.value);
    expect(["D2", "D3", "D4"].map((name) => bases.indexOf(register(name)) + 1).join(" "), chain).toBe(answer);
  }
});

test("a seed fixes the questions", () => {
  expect(drillQuestions("display", 5, 3)).toEqual(drillQuestions("display", 5, 9).slice(0, 3));
  expect(drillQuestions("polish", 5, 5)).not.toEqual(drillQuestions("polish", 6, 5));
});

test.for([
  ["a b + c *", "ab+c*", undefined],
  ["a b + c *", " A, B, +, C, * ", undefined],
  ["a b + c *", "a b c + *", "'a b' is right, but 'c' does not come next."],
  ["a b + c *", "a b +", "That is right so far, but it stops too soon."],
  ["a b +", "a b + c", "That was complete before 'c'."],
  ["0x00400008", "400008", undefined],
  ["0x1007", "4103", undefined],
  ["(3,2)", "3, 2", undefined],
  ["(3,2)", "( 3, 2 )", undefined],
  ["$8", "$t0", undefined],
  ["$t0", "t0", undefined],
  ["$8", "$9", "It is not '$9'."],
  ["-24", "−24", undefined],
  ["-24", "24", "It is not '24'."],
  ["3.5", "3.50", undefined],
  ["3.5", "3", "It is not '3'."],
])("marks the reply to %s that is %j", ([answer = "", reply = "", mistake]) => {
  const alternatives = { $8: ["$t0"] }[answer];
  expect(findMistake({ prompt: [], working: [], answer, ...(alternatives && { alternatives }) }, reply)).toBe(mistake);
});
