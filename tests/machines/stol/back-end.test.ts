import { expect, test } from "vitest";
import { createSource } from "../../../compiler/text/source.js";
import { compileSource } from "../../../machines/compile.js";
import { stol } from "../../../machines/stol/about.js";
import { stolTarget } from "../../../machines/stol/target.js";
import { runBatch } from "../../../runtime/batch.js";
import { runCd25 } from "../../support/run.js";

const compile = async (text: string) => (await compileSource(createSource("a.cd", text), stol)).value!;

test("frames hold the links where the manual's 5.3.3 puts them", async () => {
  const { program } = await compile(`/-- dialect nested
    CD25 A func outer(n : integer) : integer
      func inner(m : integer) : integer begin if (m > 0) return inner(m - 1); end n = n + 1; end
    begin return inner(1); end
    main r : integer begin Out << outer(7); end CD25 A`);
  const { processor, fault } = runBatch(stolTarget, program);
  const [second, first, outer] = processor.frames();
  const above = (offset: number) => processor.peek(second!.base + offset);
  expect(fault?.kind).toBe("undefined");
  expect([above(1), above(2), above(3)]).toEqual([first!.base, outer!.base, 0]);
});

test("the stack stops short of the globals", async () => {
  const { program } = await compile(`CD25 A types R is x : integer end T is array[20000] of R end arrays t : T
    func down(n : integer) : integer begin Out << ""; return down(n) + 1; end
    main n : integer begin t[19999].x = 77; n = down(1); end CD25 A`);
  const { processor, fault } = runBatch(stolTarget, program);
  expect([fault?.kind, processor.peek(program.symbols.get("t")! + 19_999)]).toEqual(["stack", 77]);
});

test("names that stolas would misread are changed", async () => {
  const names = ["space", "fps", "r", "r12", "dw", "averylongfunctionname1", "averylongfunctionname2"];
  const functions = names.map((name, index) => `func ${name}() : integer begin return ${index}; end`);
  const text = `CD25 A ${functions.join(" ")} main n : integer begin Out << ${names.join("(), ")}(); end CD25 A`;
  const { program } = await compile(text);
  expect([...program.symbols.keys()].filter((name) => /^(sp|fp|r\d*$|dw$|.{16})/.test(name))).toEqual([]);
  expect(runBatch(stolTarget, program).output).toBe(" 0 1 2 3 4 5 6");
});

test("text keeps its backslashes and semicolons, at any length", async () => {
  const words = "a\\n;' ".repeat(40);
  const { output } = await runCd25(`CD25 A main n : integer begin Out << "${words}é"; end CD25 A`, "stol");
  expect(output).toBe(`${words}?`);
});
