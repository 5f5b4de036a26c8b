import { describe, expect, test } from "vitest";
import { findNumber, integerOf } from "../../../../runtime/number-stream.js";
import { build, seeded } from "../registers/harness.js";

const OPERATIONS: Record<string, (a: bigint, b: bigint) => bigint | string> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => (b === 0n ? "divide" : a / b),
  "%": (a, b) => (b === 0n ? "divide" : a % b),
  "^": (a, b) => (b < 0n ? "trap" : a ** (b > 64n ? 64n + (b % 2n) : b)),
};

describe.each([
  ["kgp", 32],
  ["mips", 32],
] as const)("integers on %s", (id, bits) => {
  const largest = 2n ** BigInt(bits - 1) - 1n;
  const half = 2n ** BigInt(bits / 2);
  const edges = [0n, -2n, BigInt(bits - 1), half, -half / 2n, largest, 1n, -1n, ~largest];

  test.each(Object.keys(OPERATIONS))("a %s b is exact, or names its fault", async (operator) => {
    const loop = `for (; true) In >> a, b; Out << a ${operator} b; end`;
    const { run } = await build(id, `CD25 T main a : integer, b : integer begin ${loop} end CD25 T`);
    const cases = edges.flatMap((a) => edges.map((b) => ({ input: `${a} ${b} `, exact: OPERATIONS[operator](a, b) })));
    const fitting = cases.filter(({ exact }) => typeof exact === "bigint" && BigInt.asIntN(bits, exact) === exact);
    expect(run(fitting.map(({ input }) => input).join("")).output).toBe(
      fitting.map(({ exact }) => ` ${exact}`).join(""),
    );

    // A fault ends the run, so each takes a fresh machine: try the first and the last two.
    const faulting = cases.filter((each) => !fitting.includes(each));
    for (const { input, exact } of [faulting[0], ...faulting.slice(-2)]) {
      expect(run(input).fault?.kind, input).toBe(typeof exact === "string" ? exact : "overflow");
    }
  });

  test("the input is the same stream of numbers as on SM25", async () => {
    const { run } = await build(id, "CD25 T main n : integer begin for (; true) In >> n; Out << n; end end CD25 T");
    const random = seeded(bits);
    const input = Array.from({ length: 1500 }, () => "17--.. ,xZ\n"[random(11)])
      .join("")
      .replace(/\d{4}/g, "$& ");
    const codeAt = (offset: number) => input.codePointAt(offset) ?? -1;
    let expected = "";
    for (let found = findNumber(codeAt, 0); found; found = findNumber(codeAt, found.end))
      expected += ` ${integerOf(found.text)}`;
    expect(run(input)).toMatchObject({ output: expected, fault: { kind: "input" } });
    expect(run(String(largest + 1n)).fault?.kind).toBe("overflow");
  });
});

test("a program gets only the routines that it uses", async () => {
  const { assembly } = await build("kgp", "CD25 T main n : integer begin n = n * n; end CD25 T");
  expect(assembly.match(/^; \w+(?=\(.*support library)/gm)).toEqual(["; integer_multiply"]);
});
