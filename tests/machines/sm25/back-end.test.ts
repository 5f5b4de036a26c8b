import { expect, test } from "vitest";
import { createSource } from "../../../compiler/text/source.js";
import { compileSource } from "../../../machines/compile.js";
import { sm25 } from "../../../machines/sm25/about.js";
import type { Sm25Program } from "../../../machines/sm25/module.js";
import { sm25Target } from "../../../machines/sm25/target.js";
import { verify } from "../../../machines/sm25/verifier/index.js";
import { runBatch } from "../../../runtime/batch.js";

const ARRAYS = `types One is v : integer end  Four is a : integer, b : real, c : boolean, d : integer end
  Ones is array[3] of One end  Fours is array[3] of Four end  arrays ones : Ones, fours : Fours`;

function compile(body: string, declarations = "") {
  const text = `/-- dialect nested\nCD25 T ${declarations} main n : integer, x : real begin ${body} end CD25 T`;
  return compileSource(createSource("t.cd", text), sm25);
}

/** Runs it, having checked that it verifies, and that the course simulator's defects make no difference to it. */
async function execute(body: string, declarations = "") {
  const { value, diagnostics } = await compile(body, declarations);
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  const program = value!.program as Sm25Program;
  expect(verify(program)).toEqual([]);
  const [exact, course] = [false, true].map((quirks) => runBatch(sm25Target, program, { options: { quirks } }));
  expect([exact!.output, exact!.fault?.kind, exact!.warnings]).toEqual([course!.output, course!.fault?.kind, []]);
  return { ...exact!, program };
}

test.each([
  ["9007199254740993, 9223372036854775807", " 9007199254740993 9223372036854775807"],
  ["0.30000000000000004, 3.141592653589793, 0.1", " 0.30000000000000004 3.141592653589793 0.1"],
  [`0.${"0".repeat(322)}5, 17976931348623157${"0".repeat(292)}.0`, " 4.9E-323 1.7976931348623157E308"],
  ["1.5 ^ 2 ^ 2, 0.0 ^ 0, 1 + 2 ^ (n + 3)", " 5.0625 1.0 9"],
  ["2 ^ 4294967296, (0 - 1) ^ 4294967297, 3 ^ 4611686018427387905", " 0 -1 3"],
  ["(1.0 != 1.0000001), (1.0 != 1.1)", " false true"],
])("prints %s alike on both simulators", async (items, output) => {
  expect((await execute(`Out << ${items};`)).output).toBe(output);
});

test("builds constants that have no digits", async () => {
  const constants =
    "constants I is 1.0 / 0, M is 0 - I, N is I - I, Z is 0.0 * (0 - 1), L is 0 - 9223372036854775807 - 1";
  const { output } = await execute("Out << I, M, N, Z, L;", constants);
  expect(output).toBe(" Infinity -Infinity NaN -0.0 -9223372036854775808");
});

test.each(["3", "0 - 1", "4294967296", "1073741824", "4611686018427387904", "0 - 9223372036854775807 - 1"])(
  "index %s is out of bounds, however it would wrap",
  async (index) => {
    for (const use of ["ones[n].v", "fours[n].d", `fours[${index}].a`]) {
      expect((await execute(`n = ${index}; Out << ${use};`, ARRAYS)).fault?.kind).toBe("bounds");
    }
  },
);

test.each([
  ["n = 0 - 2; x = fours[n].b;", "index -2 is outside 0 to 2, the range of 'Fours'"],
  ["x = x ^ (n - 1);", "the exponent is negative"],
  ["n = n ^ (n - 40000);", "the exponent is negative"],
  ["n = 1 % n;", "division by zero"],
])("the fault of %s speaks CD25", async (body, message) => {
  expect((await execute(body, ARRAYS)).fault?.message).toBe(message);
});

test("an inner function reaches variables that its caller only passes on", async () => {
  const functions = `func outer(p : integer) : integer  total : integer, own : Ones
    func relay() : void
      func deep() : void begin add(); return void; end
    begin deep(); return void; end
    func add() : void begin total += p; own[1].v += 1; p += 1; return void; end
  begin relay(); relay(); return total * 10 + own[1].v; end`;
  expect((await execute("Out << outer(3), outer(1);", `${ARRAYS} ${functions}`)).output).toBe(" 72 32");
});

test("the debugger sees variables, zeroed with their own types", async () => {
  const { program, processor } = await execute("n = 2; fours[n].b = 1.5;", ARRAYS);
  const { routines, globals } = program.sourceMap!;
  const show = ({ name, value }) => `${name} ${value}`;
  expect(routines.at(-1)!.variables(processor, processor.frames(), 0).map(show)).toEqual(["n 2", "x 0.0"]);
  expect(globals(processor).map(show)).toEqual([
    "ones [0, 0, 0]",
    "fours [(0 0.0 false 0), (0 0.0 false 0), (0 1.5 false 0)]",
  ]);
});

test("an array larger than memory is a compile error", async () => {
  const { diagnostics } = await compile("n = 1;", "types E is v : real end A is array[7000] of E end arrays a : A");
  expect(diagnostics.map(({ code }) => code)).toContain("array-too-large");
});
