// A golden program carries its input and its expected output in comments, and runs on every machine.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { runCd25 } from "./support/run.js";
import { COMPILED_FOR } from "./support/targets.js";

function comments(text, key) {
  return [...text.matchAll(new RegExp(`/-- ${key}:(.*)`, "g"))].map(([, line]) => line.trim());
}

const runs = readdirSync("tests/golden").flatMap((name) => {
  const text = readFileSync(`tests/golden/${name}`, "utf8");
  const only = comments(text, "targets")[0]?.split(" ");
  const suited = ({ id, reals }) => only?.includes(id) ?? (reals !== "refused" || !/\breal\b|\d\.\d/.test(text));
  return COMPILED_FOR.filter(suited).map(({ id }) => ({ name, text, id }));
});

test.each(runs)("$name on $id", async ({ text, id }) => {
  const expected = comments(text, "expect");
  expect(expected).not.toHaveLength(0);
  for (const optimise of id === "sm25" || id === "stol" ? [false, true] : [false]) {
    const { status, output, fault, message } = await runCd25(text, id, {
      input: comments(text, "input").join("\n"),
      optimise,
    });
    const lines = output === "" ? [] : output.replace(/\n$/, "").split("\n");
    const ending = fault
      ? [`fault ${fault.kind} at line ${fault.line}`]
      : status === "halted"
        ? []
        : [message ?? status];
    expect([...lines.map((line) => line.trim()), ...ending]).toEqual(expected);
  }
});

test.each(COMPILED_FOR)("a loop that comes to no code does not halt $id", async ({ id }) => {
  for (const loop of ["for (; true) n = n; end", 'for (; n == 0) Out << ""; end', "repeat () p = p; until p;"]) {
    for (const optimise of [false, true]) {
      const text = `CD25 Idle main n : integer, p : boolean begin ${loop} end CD25 Idle`;
      expect((await runCd25(text, id, { optimise, maxSteps: 2000 })).status, loop).toBe("limit");
    }
  }
});
