import { expect, test } from "vitest";
import { createSource } from "../../../compiler/text/source.js";
import { compileSource } from "../../../machines/compile.js";
import { sicxe } from "../../../machines/sicxe/about.js";
import { sicxeTarget } from "../../../machines/sicxe/target.js";
import { runBatch } from "../../../runtime/batch.js";

async function compiled(text: string) {
  const { value, diagnostics } = await compileSource(
    createSource("t.cd", `/-- dialect nested\nCD25 T\n${text}\nend CD25 T`),
    sicxe,
  );
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return value!;
}

function outcome(program, input = "") {
  const { output, fault } = runBatch(sicxeTarget, program, { input, maxSteps: 1e7 });
  return fault?.kind ?? output.trim();
}

function expected(a: number, operator: string, b: number) {
  if (b === 0 && "/%".includes(operator)) return "divide";
  const result = { "+": a + b, "-": a - b, "*": a * b, "/": Math.trunc(a / b), "%": a % b }[operator]!;
  return result < -(2 ** 23) || result >= 2 ** 23 ? "overflow" : String(result);
}

const EDGES = [-8388608, -2897, -1, 0, 1, 2896, 8388607];

test.each(["+", "-", "*", "/", "%"])("%s gives the true result or a fault", async (operator) => {
  const program = (right) => compiled(`main a : integer, b : integer begin In >> a, b; Out << a ${operator} ${right};`);
  const [general, constant] = [await program("b"), await program("2896")];
  for (const a of EDGES) {
    for (const b of EDGES) expect(outcome(general.program, `${a} ${b}`), `${a} ${b}`).toBe(expected(a, operator, b));
    expect(outcome(constant.program, `${a} 0`), `${a}`).toBe(expected(a, operator, 2896));
  }
});

test("a real literal is rounded to the nearest float", async () => {
  const { program } = await compiled("main x : real begin x = 0.1; Out << x, 2.7;");
  expect(outcome(program)).toBe("0.1 2.7");
});

test("the assembly keeps to what SicTools takes: one term an operand, and one label a statement", async () => {
  const { assembly } = await compiled(`main i : integer, x : real begin
    for (i = 0; i < 3) if (i > 1) x = x + 0.5; end i += 1; end Out << "it's", x << Line;`);
  const code = assembly.split("\n").filter((line) => !/^(\.|$)/.test(line));
  expect(code.filter((line, index) => /^\w+$/.test(line) && /^\w/.test(code[index + 1]!))).toEqual([]);
  expect(code.filter((line) => /^ +\+?[A-Z]+ +[#@]?(\*|\w+[-+])/.test(line))).toEqual([]);
});

test("a frame may be larger than base-relative addressing reaches", async () => {
  const { program } = await compiled(`types Cell is v : integer end Cells is array [3000] of Cell end
    func outer(a : integer, b : integer, x : real) : integer
      big : Cells, total : integer
      func inner(p : integer, q : integer, y : real) : integer
        own : Cells
      begin
        own[2999].v = q; total = q; x = y; big[2999].v = own[2999].v + p + b; return 0;
      end
    begin
      a = inner(a, 20, x + 1);
      Out << x;
      return big[2999].v + total;
    end
    main n : integer begin Out << outer(1, 300, 1.5);`);
  expect(outcome(program)).toBe("2.5 341");
});
