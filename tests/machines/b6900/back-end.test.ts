import { describe, expect, test } from "vitest";
import { createSource } from "../../../compiler/text/source.js";
import { b6500, b6900 } from "../../../machines/b6900/about.js";
import { compileSource } from "../../../machines/compile.js";
import { runBatch } from "../../../runtime/batch.js";
import { boot, TARGETS } from "./harness.js";

const program = (body, { before = "", variables = "i : integer, x : real" } = {}) =>
  `/-- dialect nested\nCD25 T ${before} main ${variables} begin ${body} end CD25 T`;
const compile = (text, about = b6900) => compileSource(createSource("t.cd", text), about);
const series = (count, item, separator = ", ") =>
  Array.from({ length: count }, (_, index) => item(index)).join(separator);
const TYPES = "types P is a : integer, b : real end Few is array[3] of P end Many is array[50000] of P end";

test("an assignment compiles to the sequence of the manual's Table 3-2", async () => {
  const { value } = await compile(
    program("z = y + 2 * (w + v);", { variables: "z : real, y : real, w : real, v : real" }),
  );
  const code = value.assembly.split("\n").flatMap((line) => /^\s+([^;]+)/.exec(line)?.[1].trim() ?? []);
  expect(code.slice(code.indexOf("PUSH") + 1, -1).join("; ")).toBe(
    "NAMC z; VALC y; LT8 2; VALC w; VALC v; ADD; MULT; ADD; STOD",
  );
});

describe.each([b6900, b6500])("on the $id", (about) => {
  async function run(text) {
    const { value, diagnostics } = await compile(text, about);
    expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
    return runBatch(TARGETS[about.id], value.program);
  }

  test.each([
    ["Out << 2 ^ 38, (0 - 3) ^ 3, 0 ^ 0, 2 ^ (2 ^ 2) ^ 2, (0 - 1) ^ 99999999999;", " 274877906944 -27 1 256 -1"],
    ["Out << 1.5 ^ 2 + 2.0 ^ 0, 6.0 / 3, 1000000000000000 + 0.0;", " 3.25 2.0 1.0E15"],
    ["Out << (0.1 * 3 == 0.3), (1.0 != 1.00001), (not 1 < 2 xor true);", " true true true"],
  ])("%s prints %j", async (body, output) => {
    expect((await run(program(body))).output).toBe(output);
  });

  test.each([
    ["i = 549755813887; i += 1;", "overflow", "39-bit"],
    ["i = 2 ^ 39;", "overflow", "39-bit"],
    ["i = 2 ^ (0 - 1);", "trap", "negative"],
    ["i = 1 % i;", "divide", "division by zero"],
    ["x = g[0 - 1].b;", "bounds", "index -1 is outside 0 to 2"],
    ["g[549755813887].b = x;", "bounds", "the index is outside"],
    ["i = deep();", "stack", "the stack is full"],
    ["i = wide();", "stack", "the stack is full"],
  ])("%s is a fault of kind %s", async (body, kind, words) => {
    const before = `${TYPES} arrays g : Few
      func deep() : integer begin return deep(); end
      func wide() : integer m : Many begin m[0].a = 1; return wide(); end`;
    expect((await run(program(body, { before }))).fault).toMatchObject({
      kind,
      message: expect.stringContaining(words),
    });
  });

  test("local arrays are freed, and start as zero at every call", async () => {
    const before = `${TYPES} func f() : integer m : Many begin m[7].a += 1; return m[7].a; end`;
    expect((await run(program("for (; i < 50) i += f(); end Out << i;", { before }))).output).toBe(" 50");
  });

  test("functions nest 29 deep, and the innermost can print any of 600 strings", async () => {
    const prints = series(600, (index) => `Out << "${index},";`, " ");
    expect((await run(nested(29, `${prints} Out << v0;`))).output).toBe(`${series(600, String, ",")}, 7`);
  });
});

function nested(depth, innermost, locals = "v0 : integer") {
  let text = "";
  for (let level = depth - 1; level >= 0; level--) {
    const body = level === depth - 1 ? innermost : `${level === 0 ? "v0 = 7;" : ""} f${level + 1}();`;
    text = `func f${level}() : void ${level === 0 ? locals : ""} ${text} begin ${body} return void; end`;
  }
  return program("f0();", { before: text });
}

test.each([
  ["too-many-levels", nested(30, "")],
  [
    "frame-too-wide",
    nested(
      2,
      "v2046 = 1;",
      series(2047, (index) => `v${index} : integer`),
    ),
  ],
  ["literal-too-large", program("i = 549755813888;")],
  ["literal-too-large", program(`x = 1${"0".repeat(69)}.0;`)],
  ["array-too-large", program("i = 1;", { before: `${TYPES} arrays ${series(8, (index) => `g${index} : Many`)}` })],
  ["unprintable-character", program('Out << "é";')],
])("%s is reported", async (code, text) => {
  const { diagnostics } = await compile(text);
  expect(diagnostics.filter(({ phase }) => phase === "target")).toMatchObject([{ code, span: expect.anything() }]);
});

test("the debugger can read variables, arrays that are still absent among them", async () => {
  const { value } = await compile(program("x = 2; g[1].b = 0.5;", { before: `${TYPES} arrays g : Few, h : Few` }));
  const processor = boot(value.program);
  processor.execute(1000);
  const { sourceMap } = value.program;
  const variables = [
    ...sourceMap.globals(processor),
    ...sourceMap.routines[0].variables(processor, processor.frames(), 0),
  ];
  expect(variables.map(({ name, value }) => `${name} ${value}`)).toEqual([
    "g [(0 0.0), (0 0.5), (0 0.0)]",
    "h [(0 0.0), (0 0.0), (0 0.0)]",
    "i 0",
    "x 2.0",
  ]);
});
