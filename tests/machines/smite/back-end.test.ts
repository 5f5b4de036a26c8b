import { expect, test } from "vitest";
import { createSource } from "../../../compiler/text/source.js";
import { compileSource } from "../../../machines/compile.js";
import { smite } from "../../../machines/smite/about.js";
import { smiteTarget } from "../../../machines/smite/target.js";
import { runBatch } from "../../../runtime/batch.js";
import { originAt } from "../../../runtime/debug-info.js";
import { runCd25 } from "../../support/run.js";

const withArray = (length: number, rest: string) =>
  `CD25 T types C is v : integer end A is array[${length}] of C end\n${rest} end CD25 T`;
const compile = (text: string, options = {}) => compileSource(createSource("t.cd", text), smite, { options });

test("local arrays are given back, and running out of room for them is a stack fault", async () => {
  const dive = "func f(n : integer) : integer a : A begin a[1].v += n; if (n > 0) n = f(n - 1); end return a[1].v; end";
  const result = await runCd25(
    withArray(20000, `${dive}\nmain i : integer begin Out << f(5), f(4); i = f(9);`),
    "smite",
  );
  expect(result).toMatchObject({ output: " 5 4", fault: { kind: "stack", line: 2 } });
});

test("arrays that cannot fit are refused at their declaration", async () => {
  const { error } = await runCd25(withArray(200000, "arrays a : A main i : integer begin i = 1;"), "smite");
  expect([error?.code, error?.phase]).toEqual(["array-too-large", "target"]);
});

test("the code is the same big-endian, and other word sizes are refused", async () => {
  const text = withArray(2, 'arrays a : A main x : real begin In >> a, x; Out << "=", a[1].v * x;');
  const { value } = await compile(text, { bigEndian: true });
  expect(runBatch(smiteTarget, value!.program, { input: "1 -3 0.5" }).output).toBe("= -1.5");
  expect((await compile(text, { wordSize: "4" })).diagnostics[0].code).toBe("word-size");
});

test("a bounds fault gives the index, and each frame's variables can be read", async () => {
  const f = "func f(a : A, n : integer) : integer x : real begin x = 1.5; return a[n].v; end";
  const { program } = (
    await compile(withArray(2, `arrays g : A ${f} main b : boolean begin b = true; g[1].v = 9; Out << f(g, 0 - 3);`))
  ).value!;
  const { fault, processor } = runBatch(smiteTarget, program);
  const frames = processor.frames();
  const shown = frames.map(({ position }, index) =>
    originAt(program, position)!
      .routine!.variables(processor, frames, index)
      .map(({ name, value }) => `${name}=${value}`),
  );
  expect(fault?.message).toContain("index -3");
  expect(shown).toEqual([["a=[0, 9]", "n=-3", "x=1.5"], ["b=true"]]);
});
