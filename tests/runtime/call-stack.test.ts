import { expect, test } from "vitest";
import { createSource } from "../../compiler/text/source.js";
import { compileSource } from "../../machines/compile.js";
import { showFault } from "../../machines/fault-text.js";
import { findMachine } from "../../machines/registry.js";
import { runBatch } from "../../runtime/batch.js";
import { CallStack } from "../../runtime/call-stack.js";

test("the depth follows a plain list through recursions too deep to record", () => {
  const stack = new CallStack();
  const sites = [];
  for (const depth of [200_000, 50_000, 90_000, 2]) {
    while (sites.length < depth) {
      sites.push(1000 * Math.floor(sites.length / 20_000) + 4 * (sites.length % 3));
      stack.enter(sites.at(-1), 0, sites.at(-1) + 4, sites.length);
    }
    while (sites.length > depth) {
      stack.leave(999_999);
      stack.leave(sites.pop() + 4);
    }
    expect(stack.depth).toBe(depth);
    const frames = stack.frames(7, { entry: 0, base: 0 });
    expect(frames.reduce((sum, { unrecordedCallers = 0 }) => sum + 1 + unrecordedCallers, 0)).toBe(depth + 1);
    expect(frames.slice(-2).map(({ position }) => position)).toEqual([sites[1], sites[0]]);
  }
});

const DEEP = `CD25 Deep
func down(n : integer, last : integer) : integer
begin
  if (n == 0) return 1 / last; end
  return down(n - 1, last) + 1;
end
main last : integer
begin
  In >> last;
  Out << down(100000, last);
  Out << down(0, 0);
end CD25 Deep
`;

test("a fault during or after a deep recursion is traced to the right line of main", async () => {
  const about = findMachine("mips");
  const { program } = (await compileSource(createSource("deep.cd", DEEP), about)).value;
  const target = await about.load();
  const chain = (input) => showFault(target, runBatch(target, program, { input }).fault).match(/^ {2}(in|call|\.).*/gm);
  expect(chain("1")).toEqual([expect.stringMatching(/in down at deep.cd:4/), "  called from main at deep.cd:11:10"]);
  const during = chain("0");
  expect(during.at(-1)).toBe("  called from main at deep.cd:10:10");
  const counts = during.map((line) => Number(/([\d,]+) (times|more)/.exec(line)?.[1].replace(",", "") ?? 1));
  expect(counts.reduce((sum, each) => sum + each)).toBe(100_002);
});
