import { describe, expect, test } from "vitest";
import { perform, splitCommands } from "../../cli/debugger/interpreter.js";
import { Session } from "../../cli/debugger/session.js";
import { checkExercise, EXERCISES, findExercise } from "../../courses/learn/check.js";
import { solutionOf, starterOf } from "../../courses/learn/lessons.js";
import { openFiles } from "../../machines/open.js";

const fileOf = (name: string, text: string) => ({ name, bytes: new TextEncoder().encode(text) });
const check = (name: string, text: string) => checkExercise(findExercise(name, ""), fileOf(name, text));
const mistakesIn = async (name: string, text: string) =>
  (await check(name, text)).verdicts.flatMap(({ trial, mistake }) => (mistake ? `${trial.name}: ${mistake}` : []));

function altered(name: string, from: string | RegExp, to: string) {
  const text = solutionOf(name).replace(from, () => to);
  expect(text).not.toBe(solutionOf(name));
  return text;
}

describe.each(EXERCISES)("$file", ({ file }) => {
  test("the solution passes", async () => {
    const { passed, diagnostics, verdicts } = await check(file, solutionOf(file));
    expect([...diagnostics, ...verdicts.filter(({ mistake }) => mistake)]).toEqual([]);
    expect(verdicts.length).toBeGreaterThan(2);
    expect(passed).toBe(true);
  });

  test("the starter fails, and the debugger takes the commands that replay it", async () => {
    const { passed, diagnostics, verdicts } = await check(file, starterOf(file));
    expect(passed).toBe(false);
    // Only the exercise on tokens starts from a program that cannot be run.
    expect(diagnostics.length > 0).toBe(file === "pay.cd");
    const failure = verdicts.find(({ mistake }) => mistake);
    if (failure === undefined) return;
    const { value } = await openFiles([fileOf(file, starterOf(file))], { target: failure.target });
    const session = new Session({ name: file, machine: value!.target, program: value!.program });
    for (const command of splitCommands(failure.trial.replay ?? "")) Array.from(perform(session, command));
    expect(session.timeline.halted).toBe(false);
  });
});

test.for([
  [
    "a maximum that starts from 0",
    "vectormax.s",
    "lw   $11, 0($9)",
    "li $11, 0",
    /-9 -3.*expected -3 in res, but found 0/,
  ],
  ["a loop that stops too soon", "vectormax.s", "bne  $8, $0, loop", "bgt $8, 1, loop", /expected 80 in res/],
  ["a loop that goes too far", "vectormax.s", "bne  $8, $0, loop", "bgez $8, loop", /but found 99/],
  ["a comparison with no sign", "minimum.s", "slt ", "sltu", /data1 = -3, data2 = 7: expected -3/],
  ["a missing label", "difference.s", /result/g, "answer", /there is no label 'result'/],
  ["a vector that was shortened", "vectorsum.s", ", -6, -7", "", /'vector' must label a .word with 8/],
  ["a saved register that is lost", "fibonacci.s", /\$8/g, "$16", /\$s0 was not put back/],
  ["a procedure that does not return", "fibonacci.s", "jr   $31", "nop", /fib never returned/],
  ["a procedure with no code", "fibonacci.s", /fib: {4}[^]*/, "fib:", /'fib' must label an instruction/],
  ["a frame that is not given back", "cuadrados.s", /addi \$29, \$29, 8/, "nop", /still running|not put back|fault/],
  [
    "a flood of output",
    "fibonacci.s",
    "li   $2, 10",
    "again: syscall\nj again",
    /its end: it printed more than 65,536/,
  ],
])("catches %s", async ([, name, from, to, expected]) => {
  expect((await mistakesIn(name as string, altered(name as string, from!, to as string))).join("\n")).toMatch(
    expected!,
  );
});

test("a closed formula gives the right sums, but is not recursion", async () => {
  const formula = `cuad: addi $8, $4, 1\nadd $9, $8, $4\nmul $2, $4, $8\nmul $2, $2, $9\ndiv $2, $2, 6\njr $31\n`;
  expect(await mistakesIn("cuadrados.s", altered("cuadrados.s", /cuad: {3}[^]*/, formula))).toEqual([
    "cuad(10) calls itself down to cuad(1): it made no calls",
  ]);
});

test("a sum may be gathered in res, which starts at 0", async () => {
  const text = altered("vectorsum.s", "li   $11, 0", "lw $11, res");
  expect((await check("vectorsum.s", text)).passed).toBe(true);
});

test("CD25 does not pass for work that was to be compiled by hand", async () => {
  const source = `CD25 F main a : integer, b : integer, c : integer
    begin In >> a, b, c; Out << (a - b) * (a + c) - 4 << Line; end CD25 F`;
  expect((await check("formula.sm25", source)).passed).toBe(false);
});
