import fc from "fast-check";
import { expect, test } from "vitest";
import { explore } from "../../compiler/explore/explore.js";
import { showTypes, treeLines } from "../../compiler/explore/show.js";
import { readValues } from "../../compiler/explore/values.js";
import { frontEnd } from "../../compiler/front-end.js";
import { evaluateProgram } from "../../compiler/generate/evaluate.js";
import { showItems } from "../../compiler/polish/show.js";
import { parse } from "../../compiler/syntax/parse.js";
import { createSource, textOf } from "../../compiler/text/source.js";

const attempt = (text: string, values = "") => explore(createSource("expression", text), readValues([values]).value);
const explored = (text: string, values = "") => attempt(text, values).value!;
const converted = (text: string, values = "") =>
  explored(text, values)
    .conversion.flatMap(({ written }) => written)
    .join(" ");

/** Operators are strung together with no thought for priority, which is the thing under test. */
function formulas(callsAndElements: boolean) {
  const one = fc.constantFrom;
  const join = (...parts) =>
    fc.tuple(...parts.map((part) => (typeof part === "string" ? one(part) : part))).map((texts) => texts.join(" "));
  const tree = (leaves, ...branches) => fc.oneof({ maxDepth: 3, depthIdentifier: "formula" }, leaves, ...branches);
  const ifWanted = (...branches) => (callsAndElements ? branches : []);
  const { integer, real, boolean } = fc.letrec((tie) => {
    const [integer, real, boolean] = ["integer", "real", "boolean"].map(tie);
    const comparison = join(integer, one("<", "<=", ">", ">=", "==", "!="), integer);
    const bracketed = fc.oneof(one("p", "true"), join("(", boolean, ")"));
    return {
      integer: tree(
        one("i", "j", "3", "07"),
        { weight: 3, arbitrary: join(integer, one("+", "-", "*", "/", "%"), integer) },
        join("(", integer, ")", one("", "^ 2", "^ j ^ 2")),
        ...ifWanted(join("a[", integer, "].v"), join("f(", boolean, ",", integer, ")"), one("g()")),
      ),
      real: tree(one("x", "2.50"), join(real, one("+", "-", "*", "/"), fc.oneof(real, join("(", integer, ")")))),
      boolean: tree(
        one("p", "q", "FALSE"),
        join(one("", "not"), comparison),
        join(bracketed, one("==", "!="), bracketed),
        { weight: 2, arbitrary: join(boolean, one("and", "or", "xor"), boolean) },
      ),
    };
  });
  return fc.oneof(
    join(fc.oneof(one("i"), ...ifWanted(join("a[", integer, "].v"))), one("=", "+=", "-=", "*=", "/="), integer),
    join("x", one("=", "*="), fc.oneof(real, integer)),
    join("p =", boolean),
  );
}

const VALUES = "i=5 j=2 x=0.5 p=true q=false a[0].v=1 f()=1 g()=1";

/** The statement in a program that declares its names, as a student would write it. */
const programWith = (statement: string) => `CD25 Whole
  types cell is v : integer end  row is array [9] of cell end  arrays a : row
  func f(b : boolean, n : integer) : integer begin return n; end
  func g() : integer begin return 1; end
  main i : integer, j : integer, x : real, p : boolean, q : boolean
  begin i = 5; j = 2; x = 0.5; p = true; q = false;
    ${statement};
    Out << ${statement.charAt(0).replace("a", "i")};
  end CD25 Whole`;

test("the delimiter list gives the compiler's own Polish string", () => {
  const property = fc.property(formulas(true), (statement) => {
    const { items } = frontEnd(createSource("whole.cd", programWith(statement))).value!.main;
    const own = items.filter((item) => item.kind !== "float" && textOf(item.statement).startsWith(`${statement};`));
    expect(converted(statement, VALUES)).toBe(showItems(own));
    expect(showItems(explored(statement, VALUES).items)).toBe(showItems(own));
  });
  fc.assert(property, { seed: 6900, numRuns: 200 });
});

test("the evaluation stack ends as the tree-walking evaluator does", () => {
  const integral = formulas(false).filter((statement) => !statement.startsWith("x"));
  const property = fc.property(integral, (statement) => {
    const tree = parse(createSource("whole.cd", programWith(statement))).tree!;
    const { output, fault } = evaluateProgram(tree, [], 10_000);
    const { evaluation } = explored(statement, VALUES);
    expect(evaluation.fault?.kind ?? evaluation.value).toBe(fault?.kind ?? output.trim());
  });
  fc.assert(property, { seed: 6900, numRuns: 150 });
});

test.each([
  ["Z := Y + 2 * (W + V)", "Z Y 2 W V + * + :="],
  ["A = 7 × (B + C)", "A 7 B C + * :="],
  ["A ← B + C;", "A B C + :="],
])("%s is converted as in section 3 of the B6900 manual", (text, polish) => {
  expect([converted(text), showItems(explored(text).items)]).toEqual([polish, polish]);
});

test("each symbol has a row, in the conversion and in the evaluation", () => {
  const { conversion, evaluation, formula } = explored("A := 7 * (B + C)", "B=1");
  expect(conversion.map(({ symbol, list }) => `${symbol} → ${list.join("")}`).join(", ")).toBe(
    "A → , := → :=, 7 → :=, * → :=*, ( → :=*(, B → :=*(, + → :=*(+, C → :=*(+, ) → :=*,  → ",
  );
  expect(evaluation.steps.map(({ stack }) => stack.join()).slice(3)).toEqual([
    "@A,7,1,C",
    "@A,7,1 + C",
    "@A,7 * (1 + C)",
    "",
  ]);
  expect(treeLines(formula)).toEqual([":=", "├─ A", "└─ *", "   ├─ 7", "   └─ +", "      ├─ B", "      └─ C"]);
});

test.each([
  ["x := y ^ n", "", "real x, y; integer n"],
  ["p == q and q", "", "boolean p, q, result"],
  ["z := a[i].v + f(2)", "f(2)=1", "real z, a[].v; integer i, f()"],
])("types are found for %s", (text, values, types) => {
  expect(showTypes(explored(text, values).program)).toBe(types);
});

test.each([
  ["a +", "", "expected a value, but found the end of the expression"],
  ["z := a b", "b", "expected an operator"],
  ["a + true", "true", "'+' takes numbers"],
  ["a + 1 := 2", ":=", "only a variable or an element"],
  ["a := b := c", ":=", "do not chain"],
  ["a + 1 = 2", "=", "cannot stand inside an expression"],
])("%s is refused at '%s'", (text, place, message) => {
  const { value, diagnostics } = attempt(text);
  expect([value, textOf(diagnostics[0].span!)]).toEqual([undefined, place]);
  expect(diagnostics[0].message).toContain(message);
});

test("a long or deep expression is refused, and a misspelt value is pointed out", () => {
  expect(attempt("a+".repeat(2000) + "a").diagnostics[0].message).toContain("4,000 characters");
  expect(attempt(`${"(".repeat(1900)}a${")".repeat(1900)}`).diagnostics[0].severity).toBe("error");
  expect(attempt("width + 1", "widht=1").diagnostics[0].help).toContain("'width'");
  expect(readValues(["W=one"]).diagnostics[0].message).toContain("'one'");
});

test("any text ends in a result or a diagnostic", () => {
  const pieces = fc.constantFrom(...'a f 1 2.5 true + ^ % < == and not ( ) [ ] . , := += ; " é'.split(" "));
  const property = fc.property(fc.array(pieces, { maxLength: 7 }), (words) => {
    const { value, diagnostics } = attempt(words.join(" "));
    if (value === undefined) expect(diagnostics).not.toEqual([]);
    else expect(converted(words.join(" "))).toBe(showItems(value.items));
  });
  fc.assert(property, { seed: 6900, numRuns: 500 });
});
