import { expect, test } from "vitest";
import { frontEnd } from "../../../compiler/front-end.js";
import { showTac } from "../../../compiler/tac/show.js";
import { createSource } from "../../../compiler/text/source.js";

const tac = (text: string) => showTac(frontEnd(createSource("test.cd", text)).value!);

test("a loop is four blocks, with its test in the branch and its sum computed in place", () => {
  expect(
    tac(`CD25 Sum
types Cell is v : integer, w : integer end Row is array[8] of Cell end
arrays a : Row
main i : integer, sum : integer
begin
  for (; i < 8)
    sum += a[i].w; i += 1;
  end
  Out << sum * 9223372036854775807;
end CD25 Sum`),
  ).toBe(`main
B0:  -> B1
     4  i = 0
        sum = 0
B1:  -> B2, B3
     6  if i >= 8 goto B3
B2:  -> B1
     7  check 0 <= i < 8
        %1 = i << 1
        %2 = &a
        %3 = %2 + %1
        %4 = [%3 + 1]
        sum = sum + %4
        i = i + 1
     8  goto B1
B3:
     9  %5 = sum * 9223372036854775807
        print %5
    10  halt
`);
});

test("a variable two functions out is reached through two static links", () => {
  const text = tac(`/-- dialect nested
CD25 Deep
func a(n : integer) : integer
  func b() : integer
    func c() : integer begin return n; end
  begin return c(); end
begin return b(); end
main r : integer begin r = a(1); end CD25 Deep`);
  expect(text).toMatch(/func c\(\)\nB0:\n +5 {2}%1 = \[&\$link->\$link\]\n +%2 = \[&%1->n\]\n +return %2/);
});
