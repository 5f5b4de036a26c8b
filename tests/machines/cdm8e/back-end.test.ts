import { expect, test } from "vitest";
import { createSource } from "../../../compiler/text/source.js";
import { cdm8e } from "../../../machines/cdm8e/about.js";
import { cdm8eTarget } from "../../../machines/cdm8e/target.js";
import { compileSource } from "../../../machines/compile.js";
import { runBatch } from "../../../runtime/batch.js";
import { runCd25 } from "../../support/run.js";

const withArray = (length: number, rest: string) =>
  `CD25 T types C is v : integer end A is array[${length}] of C end\n${rest} end CD25 T`;
const FILL = withArray(
  100,
  "arrays g : A main i : integer begin for (; i < 100) g[i].v = i * 300; i += 1; end Out << g[63].v, g[99].v;",
);

test.each([undefined, "0", "0xfe"])(
  "an array may run round the end of memory, with the console at %s",
  async (consolePort) => {
    const options = { consolePort };
    const { program } = (await compileSource(createSource("t.cd", FILL), cdm8e, { options })).value!;
    const { output, processor } = runBatch(cdm8eTarget, program, { options });
    const values = program.sourceMap!.globals(processor)[0].members!().map(({ value }) => Number(value));
    expect([output, values]).toEqual([" 18900 29700", Array.from({ length: 100 }, (_, index) => 300 * index)]);
  },
);

test("the stack takes all the room there is, and never touches the globals or the console", async () => {
  const f = "func f(n : integer) : integer begin if (n == 0) return 0; end return f(n - 1) + n; end";
  const main = "main i : integer begin for (g[4].v = 7; true) Out << f(i) + g[4].v; i += 1; end";
  const { output, fault } = await runCd25(withArray(5, `arrays g : A ${f} ${main}`), "cdm8e");
  const sums = output.trim().split(" ").map(Number);
  expect([fault?.kind, sums.length > 50]).toEqual(["stack", true]);
  expect(sums).toEqual(sums.map((_, n) => (n * (n + 1)) / 2 + 7));
});

test("comparisons and differences are right at the ends of the range", async () => {
  const edges = [-32768, -32767, -256, -1, 0, 1, 255, 256, 32767];
  const pairs = edges.flatMap((a) => edges.map((b) => [a, b]));
  const body = "for (; true) In >> a, b; Out << (a < b), (a <= b), (a == b), (a > 255), (a <= 32767); end";
  const { output } = await runCd25(`CD25 T main a : integer, b : integer begin ${body} end CD25 T`, "cdm8e", {
    input: pairs.flat().join(" "),
  });
  expect(output).toBe(pairs.map(([a, b]) => ` ${a < b} ${a <= b} ${a === b} ${a > 255} true`).join(""));
  const subtract = (input: string) =>
    runCd25("CD25 T main a : integer, b : integer begin In >> a, b; Out << a - b; end CD25 T", "cdm8e", { input });
  expect([(await subtract("-1 -32768")).output, (await subtract("0 -32768")).fault?.kind]).toEqual([
    " 32767",
    "overflow",
  ]);
});

test("a function may have the name of a register or a keyword of the assembler", async () => {
  const functions = ["r0", "fi", "mend"].map((name) => `func ${name}() : integer begin return 1; end`).join(" ");
  const text = `CD25 T ${functions} main i : integer begin Out << r0() + fi() + mend(); end CD25 T`;
  expect((await runCd25(text, "cdm8e")).output).toBe(" 3");
});
