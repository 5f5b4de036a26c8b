import { expect, test } from "vitest";
import { createSource } from "../../../compiler/text/source.js";
import { compileSource } from "../../../machines/compile.js";
import { yard } from "../../../machines/yard/about.js";
import { yardTarget } from "../../../machines/yard/target.js";
import { advance } from "../../../runtime/advance.js";
import { Console } from "../../../runtime/console.js";
import { createEnvironment } from "../../../runtime/environment.js";
import { reportFault } from "../../../runtime/whereabouts.js";
import { runCd25 } from "../../support/run.js";

const range = (count: number) => Array.from({ length: count }, (_, index) => index);
const DOWN = "func down(n : integer) : integer begin if (n == 0) return 0; end return 1 + down(n - 1); end";

test("recursion goes far deeper than the return stack, and stops before the stack meets the data", async () => {
  const text = `CD25 A ${DOWN} main n : integer begin Out << down(500); Out << down(9000); end CD25 A`;
  const { program } = (await compileSource(createSource("a.cd", text), yard)).value!;
  const console = new Console(() => undefined);
  const processor = yardTarget.boot(program, createEnvironment(console));
  // Filling all of RAM would take millions of steps.
  processor.execute(1);
  processor.setRegister("r13", 0x4000n);
  const stop = advance(processor, 1_000_000);
  const report = stop.reason === "fault" ? reportFault(yardTarget, program, processor, stop.fault) : undefined;
  expect([console.written, report?.kind]).toEqual([" 500".length, "stack"]);
  expect(report?.calls.length).toBeGreaterThan(1000);
});

test("a routine longer than the reach of ldi gets pools in its middle, which no branch trips over", async () => {
  const statements = range(400).map((index) => `if (i < ${index % 3}) n += ${100_000 + index}; else n -= 70001; end`);
  const loop = `for (i = 0; i < 2)\n${statements.join("\n")}\ni += 1; end`;
  const text = `CD25 A main n : integer, i : integer begin ${loop} Out << n; end CD25 A`;
  const { value } = await compileSource(createSource("a.cd", text), yard);
  expect(value?.assembly.match(/\.imm_table/g)?.length).toBeGreaterThan(1);
  const terms = [0, 1].flatMap((i) => range(400).map((index) => (i < index % 3 ? 100_000 + index : -70_001)));
  expect((await runCd25(text, "yard")).output).toBe(` ${terms.reduce((sum, term) => sum + term)}`);
});

test("arguments and variables beyond the short stack offsets keep their values", async () => {
  const names = range(40).map((index) => `p${index}`);
  const sum = names.map((name, index) => `${index % 2 ? "-" : "+"} ${name}`).join(" ");
  const text = `CD25 A types R is x : integer end T is array[300] of R end
    func f(${names.map((name) => `${name} : integer`).join(", ")}) : integer t : T
    begin t[299].x = p39; p38 = p38 + p37; return t[299].x + t[0].x ${sum}; end
    main n : integer begin Out << f(${range(40).join(", ")}); end CD25 A`;
  expect((await runCd25(text, "yard")).output).toBe(` ${39 - 20 + 37}`);
});

test.each([
  [2147483647, "+", 1],
  [-2147483647, "+", -2],
  [-2147483647, "-", 2],
  [2147483647, "-", -1],
])("%i %s %i overflows, and one less does not", async (a, operator, b) => {
  const text = `CD25 A main a : integer, b : integer begin In >> a, b; a ${operator}= b; Out << a; end CD25 A`;
  expect((await runCd25(text, "yard", { input: `${a} ${b}` })).fault?.kind).toBe("overflow");
  const edge = await runCd25(text, "yard", { input: `${a} ${b - Math.sign(b)}` });
  expect(edge.output).toBe(a > 0 ? " 2147483647" : " -2147483648");
});
