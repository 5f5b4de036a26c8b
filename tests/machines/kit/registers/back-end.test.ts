import { describe, expect, test } from "vitest";
import { lineOf } from "../../../../compiler/text/source.js";
import { originAt } from "../../../../runtime/debug-info.js";
import { attempt, build } from "./harness.js";

const program = (globals: string, variables: string, statements: string) =>
  `CD25 T\n${globals}\nmain ${variables} begin\n${statements}\nend CD25 T`;
const list = (count: number, each: (index: number) => string, separator = ", ") =>
  Array.from({ length: count }, (_, index) => each(index)).join(separator);
const ROW = (length: number) => `types Cell is v : integer, r : real end Row is array[${length}] of Cell end`;

describe.each(["mips", "kgp"])("the shared back end, on %s", (id) => {
  /** On MIPS, enough statements to be beyond a branch's 32,767 instructions. */
  const REPEATS = id === "mips" ? 2800 : 3;

  test("spills what does not fit, across calls too", async () => {
    const { run } = await build(
      id,
      program(
        "func same(n : integer) : integer begin return n; end",
        list(40, (i) => `v${i} : integer`),
        `${list(40, (i) => `v${i} = same(${i});`, " ")} Out << ${list(40, (i) => `same(v${i})`, " + (")}${")".repeat(39)};`,
      ),
    );
    expect(run().output).toBe(" 780");
  });

  test("passes more arguments than it has registers for", async () => {
    const parameters = list(14, (i) => `p${i} : ${i % 2 ? "real" : "integer"}`);
    const show = `func show(${parameters}) : void begin Out << ${list(14, (i) => `p${i}`)}; return void; end`;
    const { run } = await build(
      id,
      program(show, "n : integer", `show(${list(14, (i) => (i % 2 ? `n + ${i}.5` : `n + ${i}`))});`),
    );
    expect(run().output).toBe(list(14, (i) => (i % 2 ? ` ${i}.5` : ` ${i}`), ""));
  });

  test("branches over more code than a branch can span, and reaches far into a frame", async () => {
    const fill = `func fill(n : integer) : integer a : Row begin
      for (; n < 2) ${list(REPEATS, () => "a[n + 11990].v += 1;", " ")} n += 1; end return a[11991].v; end`;
    expect((await build(id, program(`${ROW(12000)} ${fill}`, "n : integer", "Out << fill(0);"))).run().output).toBe(
      ` ${REPEATS}`,
    );
  }, 20_000);

  test("takes names that mean something to the assembler", async () => {
    const names = ["add", "b", "sp", "R1", "L1", "text1", "overflow", "Add", "move", "e"];
    const functions = names.map((name) => `func ${name}() : integer begin return table[1].v + 1; end`).join("\n");
    const text = program(
      `${ROW(2)} arrays table : Row ${functions}`,
      "n : integer",
      `Out << "a\\ #é;", ${names.join("() + ")}();`,
    );
    expect((await build(id, text)).run().output).toBe("a\\ #é; 10");
  });

  test("names the index and the line of a bounds fault", async () => {
    const { fault } = (
      await build(id, program(`${ROW(3)} arrays a : Row`, "n : integer", "n = 0 - 2;\na[n].v = 1;"))
    ).run();
    expect(fault?.message).toBe("index -2 is outside 0 to 2, the range of 'Row'");
    expect(fault?.span && lineOf(fault.span)).toBe(5);
  });

  test("stops a runaway recursion", async () => {
    const text = program(`${ROW(50)} func f() : void a : Row begin f(); return void; end`, "n : integer", "f();");
    expect((await build(id, text)).run().fault?.kind).toBe("stack");
  });

  test.each([
    ["literal-too-large", program("", "n : integer", "n = 2147483648;")],
    ["array-too-large", program(`${ROW(2_000_000)} arrays a : Row`, "n : integer", "n = 1;")],
    [
      "array-too-large",
      program(`${ROW(2_000_000)} func f() : void a : Row begin return void; end`, "n : integer", "f();"),
    ],
    [
      "array-too-large",
      program(`${ROW(2_000_000)} func f(a : Row) : void begin return void; end`, "n : integer", "n = 1;"),
    ],
  ])("refuses with %s", async (code, text) => {
    const { diagnostics } = await attempt(id, text);
    expect(diagnostics.filter(({ severity }) => severity === "error")).toMatchObject([{ code, phase: "target" }]);
  });

  test("shows the variables of every activation, wherever they have been saved", async () => {
    const dive = `func dive(depth : integer, a : Row) : integer half : real, mine : Row begin
      half = depth / 2.0; mine[1].v = depth; a[0].v += 1;
      if (depth < 2) return dive(depth + 1, a); end
      return depth / a[1].v; end`;
    const built = await build(
      id,
      program(`${ROW(2)} arrays shared : Row ${dive}`, "n : integer", "n = 41; n = dive(1, shared);"),
    );
    const { processor } = built.run();
    const frames = processor.frames();
    const shown = frames.flatMap((frame, index) => {
      const variables = originAt(built.program, frame.position)?.routine?.variables(processor, frames, index);
      return variables ? [variables.map(({ name, value }) => `${name}=${value}`).join(" ")] : [];
    });
    expect(shown).toEqual([
      "depth=2 a=[(2 0.0), (0 0.0)] half=1.0 mine=[(0 0.0), (2 0.0)]",
      "depth=1 a=[(2 0.0), (0 0.0)] half=0.5 mine=[(0 0.0), (1 0.0)]",
      "n=41",
    ]);
    expect(built.program.sourceMap?.globals(processor)).toMatchObject([
      { name: "shared", value: "[(2 0.0), (0 0.0)]" },
    ]);
  });

  test("compares integers whose difference overflows", async () => {
    const relations = ["<", "<=", ">", ">=", "==", "!="];
    const values = [-(2 ** 31), -1, 0, 5, 2 ** 31 - 1];
    const sides = ["b", "5", "(0 - 1)", "0", "2147483647"];
    const tests = sides.flatMap((side) =>
      relations.map((r) => `Out << (a ${r} ${side}); if (a ${r} ${side}) Out << "!"; end`),
    );
    const loop = `for (; true) In >> a, b; ${tests.join("\n")} end`;
    const { run } = await build(id, program("", "a : integer, b : integer", loop));
    const pairs = values.flatMap((a) => values.map((b) => [a, b]));
    const truths = pairs.flatMap(([a, b]) =>
      [b, 5, -1, 0, 2 ** 31 - 1].flatMap((c) => [a < c, a <= c, a > c, a >= c, a === c, a !== c]),
    );
    expect(run(pairs.flat().join(" ")).output).toBe(truths.map((truth) => (truth ? " true!" : " false")).join(""));
  });
});

test("MIPS code is for MARS's default settings", async () => {
  const { diagnostics } = await attempt("mips", program("", "n : integer", "n = 1;"), { delayedBranching: true });
  expect(diagnostics).toMatchObject([{ code: "unsupported-option" }]);
});
