import { expect, test } from "vitest";
import { Console, InputPending } from "../../runtime/console.js";
import { integerOf, readNumber, realOf } from "../../runtime/number-stream.js";

const bytes = (text: string) => new TextEncoder().encode(text);

function numbersIn(text: string, asCourse = false): string[] {
  const console = new Console(() => undefined);
  console.supply(bytes(text));
  console.closeInput();
  const numbers: string[] = [];
  for (let next; (next = readNumber(console, asCourse)) !== undefined;) numbers.push(next);
  return numbers;
}

test.each([
  ["count = 12, -3.5", ["12", "-3.5"]],
  ["x1 y-2 z.3 4th", ["4"]],
  ["1.2.3 1-2 --5 - 6 . 7.", ["1.2", ".3", "1", "-2", "-5", "6", "7."]],
  ["\ufeff1\u00a02\r\n3/4 '5'", ["1", "2", "3", "4", "5"]],
])("finds the numbers in %j", (text, numbers) => {
  expect(numbersIn(text)).toEqual(numbers);
});

test("the course simulator has comments, quotations and a lone point", () => {
  expect(numbersIn("3/4 5\n'6' \"7\n8 .", true)).toEqual(["3", "8", "."]);
});

test("a number that may have more digits to come is not consumed", () => {
  const console = new Console(() => undefined);
  console.supply(bytes(" 12"));
  expect(() => readNumber(console)).toThrow(InputPending);
  console.supply(bytes("3\n"));
  expect(readNumber(console)).toBe("123");
});

test("integers are exact, cut toward zero, and saturate", () => {
  const texts = ["9007199254740993", "-7.9", "-.5", `${"0".repeat(30)}1`, "9".repeat(30), `-${"9".repeat(19)}`];
  expect(texts.map(integerOf)).toEqual([9007199254740993n, -7n, 0n, 1n, 2n ** 63n - 1n, -(2n ** 63n)]);
  expect(["7.", "-.25", "."].map(realOf)).toEqual([7, -0.25, 0]);
});
