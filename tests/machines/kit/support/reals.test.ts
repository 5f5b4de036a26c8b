import { expect, test } from "vitest";
import { realText } from "../../../../runtime/real-text.js";
import { build, seeded } from "../registers/harness.js";

const CALCULATOR = `CD25 Calculator
main n : integer, x : real, y : real
begin
  In >> n;
  for (; n > 0)
    In >> x, y;
    Out << x, x + y, x - y, x * y, x / y, (x < y), (x >= y) << Line;
    n -= 1;
  end
end CD25 Calculator`;

const ECHO = "CD25 Echo main x : real begin for (; true) In >> x; Out << x; end end CD25 Echo";

/** The input has no exponents. */
function plain(value: number) {
  const [digits, exponent] = Math.abs(value).toExponential().replace(".", "").split("e");
  const point = Number(exponent) + 1;
  const text =
    point <= 0
      ? `0.${"0".repeat(-point)}${digits}`
      : `${digits.padEnd(point, "0").slice(0, point)}.${digits.slice(point)}`;
  return value < 0 || Object.is(value, -0) ? `-${text}` : text;
}

const random = seeded(7);
const anyReal = () => (random(2 ** 26) * 2 ** 27 + random(2 ** 27)) * 2 ** (random(40) - 73) * (random(2) ? 1 : -1);
const PAIRS = [
  [0.1, 0.2],
  [1, 3],
  [1.5, -1.5],
  [0, -0],
  [-2.5, 0],
  [9999999, 1],
  [0.001, 0.0001],
  [2 ** 53, 1],
  [2 ** 53 + 2, 1],
  [1, 2 ** -54 * 1.5],
  [1e23, 7],
  ...Array.from({ length: 3 }, () => [anyReal(), anyReal()]),
];

test.each(["kgp", "stol", "smite", "mips"])(
  "reals on %s are read, combined and printed as IEEE doubles",
  async (id) => {
    const { run } = await build(id, CALCULATOR);
    const expected = PAIRS.map(
      ([x, y]) => ` ${[x, x + y, x - y, x * y, x / y].map(realText).join(" ")} ${x < y} ${x >= y}\n`,
    );
    expect(run(`${PAIRS.length} ${PAIRS.flat().map(plain).join(" ")}`).output).toBe(expected.join(""));
  },
);

test("a digit far down decides a tie", async () => {
  const { run } = await build("mips", ECHO);
  const inputs = ["9007199254740993", `9007199254740993.${"0".repeat(1200)}1`, "-.5", "7."];
  expect(run(inputs.join(" ")).output).toBe(" 9.007199254740992E15 9.007199254740994E15 -0.5 7.0");
});

test("software reals overflow to infinity, and underflow gradually", async () => {
  const constants = "constants Huge is 2.0 ^ 1023, Tiny is 0.5 ^ 1022, Least is 0.5 ^ 1074";
  const results = "x + x, x * (0 - 3), y / 3, y * 0.5 ^ 52, (Least / 2 > 0), (Least * 0.75 > 0)";
  const text = `CD25 T ${constants} main x : real, y : real begin x = Huge; y = Tiny; Out << ${results}; end CD25 T`;
  expect((await build("kgp", text)).run().output).toBe(
    ` Infinity -Infinity ${realText(2 ** -1022 / 3)} 4.9E-324 false true`,
  );
});

test("37-bit reals print short decimals as they were written", async () => {
  const { run } = await build("sicxe", ECHO);
  const values = [0.1, 0.3, 3.14159, 2 ** -20, 1234.5625, 68719476735, 1e7, -0, 1e-5, 99.99];
  expect(run(values.map(plain).join(" ")).output).toBe(values.map((value) => ` ${realText(value)}`).join(""));
});
