import { describe, expect, test } from "vitest";
import { frontEnd } from "../../compiler/front-end.js";
import { createLexer } from "../../compiler/syntax/lexer.js";
import { ProgramGrammar } from "../../compiler/syntax/program-grammar.js";
import { looksLikeCd25 } from "../../compiler/syntax/sniff.js";
import { showDiagnostic } from "../../compiler/text/frame.js";
import { createSource, lineOf } from "../../compiler/text/source.js";

const diagnose = (text) => frontEnd(createSource("a.cd", text)).diagnostics;
const found = (text, severity = "error") =>
  diagnose(text)
    .filter((each) => each.severity === severity)
    .map(({ code, span }) => `${code}@${lineOf(span)}`);

const GLOBALS = `CD25 A constants k is 3 types Cell is v : integer end Row is array[3] of Cell end arrays a : Row, b : Row
func f(m : integer) : integer begin return m; end func g(p : Row) : void begin return void; end`;
/** Puts statements on line 4. */
const inMain = (statements) =>
  `${GLOBALS}\nmain x : integer, r : real, flag : boolean begin\n${statements}\nx = 1;\nend CD25 A`;
/** Puts declarations on line 2. */
const beforeMain = (declarations) => `CD25 A\n${declarations}\nmain x : integer begin x = 1; end CD25 A`;

test("Chevrotain finds nothing wrong with the lexer or the grammar", () => {
  expect(createLexer(true).lexerDefinitionErrors).toEqual([]);
  expect(() => new ProgramGrammar(true)).not.toThrow();
});

describe("one mistake gives one error, with its cure", () => {
  test.each([
    ["x = -4;", "unary-sign", "0 - 4"],
    ["x = 2 * -x;", "unary-sign", "(0 - x)"],
    ["flag = not flag;", "not-without-relation", "flag == false"],
    ["Out << x < 2 << Line;", "needs-parentheses", "(x < 2)"],
    ["repeat () x += 1; until x == 10", "missing-semicolon", "repeat"],
    ["if (flag) x = 2; end;", "semicolon-after-end", "remove"],
    ["for (x = 0; x < 3; x += 1) r = x; end", "for-step", "body"],
    ["Out >> x >> Line;", "arrow-direction", "Out << x"],
    ["In << x;", "arrow-direction", "In >> x"],
    ["Out << x << r << x << Line;", "arrows-between-items", "a, b"],
    ["Out << x << r << Line;", "arrows-between-items", "a, b"],
    ["Out << x, Line;", "line-position", "<< Line"],
    ["Out << endl;", "undeclared", "Line"],
    ["print x;", "foreign-word", "Out <<"],
    ['print("x");', "string-as-value", "Out <<"],
    ["print(x);", "undeclared", "Out <<"],
    ["while (x < 3) x += 1; end", "foreign-word", "for (; condition)"],
    ["while x < 3 do\nx += 1; end", "foreign-word", "for (; condition)"],
    ["fro (x = 0; x < 3) x += 1; end", "foreign-word", "'for'"],
    ["iff (flag) x = 2; else x = 3; end", "foreign-word", "'if'"],
    ["if (flag) then x = 2; end", "foreign-word", "remove"],
    ["// it's a comment?", "foreign-comment", "/--"],
    ["/* a\n comment */", "foreign-comment", "/**"],
    ["int y;", "foreign-word", "integer"],
    ["y : integer; y = 2;", "late-declaration", "before 'begin'"],
    ["x := 2;", "foreign-operator", "'='"],
    ["flag = x => 2;", "foreign-operator", "'>='"],
    ["flag = x !== 2;", "foreign-operator", "'!='"],
    ["x %= 2;", "foreign-operator", "x % y"],
    ["for (x < 3) x += 1; end", "unexpected-token", "for (; i < n)"],
    ['Out << "x" x;', "unexpected-token", "commas"],
    ["x++;", "foreign-operator", "x += 1"],
    ["x = x ** 2;", "foreign-operator", "^"],
    ["if (x <> 2) x = 3; end", "foreign-operator", "!="],
    ["if (x = 2) x = 3; end", "assignment-as-comparison", "=="],
    ["if (0 < x < 2) x = 3; end", "chained-comparison", "and"],
    ["if (flag && flag) x = 3; end", "stray-character", "and"],
    ["if (flag) end", "empty-block", "statement"],
    ["r = 1.;", "real-form", "1.0"],
    ["r = 1e3;", "real-form", "2500.0"],
    ["x = a[1][2];", "one-dimension", "width"],
    ["Out << “hello there” << Line;", "curly-quote", '"'],
    ["Out << 'hello there' << Line;", "stray-character", "double quotes"],
    ['Out << "hello << Line;', "unclosed-string", "add"],
    ["retrun void;", "unexpected-token", "'return'"],
    ["x = flga;", "undeclared", "'flag'"],
    ["x = a[0].V;", "no-such-field", "'v'"],
    ["x = r;", "type-mismatch", "never becomes"],
    ["if (x) x = 2; end", "type-mismatch", "!= 0"],
    ["x = a[0];", "aggregate-as-value", "a[...].v"],
    ["g(a[0]);", "type-mismatch", "element"],
    ["x = a(0);", "wrong-kind", "square"],
    ["f(1);", "unused-result", "x = f"],
    ["x = g(a);", "void-as-value", "statement"],
    ["return 1;", "return-mismatch", "return void"],
  ])("%s", (statement, code, cure) => {
    const text = inMain(statement);
    expect(found(text)).toEqual([`${code}@4`]);
    expect(diagnose(text).find(({ severity }) => severity === "error").help).toContain(cure);
  });

  test.each([
    ["constants e is 2.7;", "declaration-separator", "remove"],
    ["constants e is 2.7; f is e", "declaration-separator", "','"],
    ["constants e is 2.7 f is e", "missing-comma", "add"],
    ["constants e = 2.7, f is e", "missing-is", "e is"],
    ["constants my_e is 2.7, f is my_e", "stray-character", "letters and digits"],
    ["types Row is array[3] of integer end arrays a : Row", "scalar-elements", "structure"],
    ["types Cell is u, v : integer end", "shared-type", "a : integer"],
    ["types Cell is v : integer end constants e is 1", "section-order", "order"],
    ["types Cell is v : integer end arrays c : Cell", "wrong-kind", "array[1]"],
    ["arrays n : integer", "array-expected", "main"],
    ["arrays a : array[3] of Cell", "unnamed-array-type", "types"],
    ["func f(n : int) : integer begin return n; end", "undeclared", "integer"],
    ["func f() : int begin return 1; end", "foreign-word", "integer"],
    ["func f(integer n) : integer begin return n; end", "type-first", "n : integer"],
    ["func f(const n : integer) : integer begin return n; end", "array-expected", "const"],
    ["func f() : integer n : integer; begin return n; end", "declaration-separator", "remove"],
    ["func f() : integer n : integer = 2 begin return n; end", "initial-value", "zero"],
    ["func f(line : integer) : integer begin line = line + 1; return line; end", "keyword-as-name", "another name"],
    ["func f(n : integer) : boolean begin return n < 2; end", "needs-parentheses", "(n < 2)"],
    ["func f() : void begin return; end", "bare-return", "return void"],
    [
      "func f() : void func g() : void begin return void; end begin return void; end",
      "nested-function",
      "dialect nested",
    ],
  ])("%s", (declarations, code, cure) => {
    expect(found(beforeMain(declarations))).toEqual([`${code}@2`]);
    expect(diagnose(beforeMain(declarations))[0].help).toContain(cure);
  });

  test.each([
    ["CD25 A\nmain begin Out << Line; end CD25 A", "main-without-variables@2"],
    ["CD24 A\nmain x : integer begin x = 1; end CD24 A", "other-year@1"],
    ["CD25 A\nmain x : int begin x = 1; end CD25 A", "foreign-word@2"],
    ["CD25 A\nmain x : integer\nx = 1;\nend CD25 A", "unexpected-token@3"],
    ["CD25 A\nmain x : integer begin\nx = 1;\nend", "unexpected-token@4"],
    ["CD25 A\nmain x : integer begin\nx = 1;\nend CD25 A\nx", "unexpected-token@5"],
    [
      "CD25 A constants n is 0 types C is v : real end\nR is array[n] of C end main x : real begin x = 1; end CD25 A",
      "array-size@2",
    ],
    ["CD25 A constants n is 1 /\n0 main x : real begin x = n; end CD25 A", "not-constant@2"],
    ["", "unexpected-token@1"],
  ])("%j", (text, error) => expect(found(text)).toEqual([error]));
});

describe("a slip in the outline hides no other mistake", () => {
  const PROGRAM = `CD25 A
constants
  k is 3
types
  Cell is v : integer end Row is array[k] of Cell end
arrays
  a : Row
func f() : integer
begin
  return missing;
end
main
  x : integer
begin
  if (x < 1)
    x = 1;
  else
    x = 2;
  end
  repeat () x += 1;
  until x > 2;
  x = true;
end CD25 A`.split("\n");

  test.each([
    [2, "const", "constants"],
    [2, "constants:", "remove"],
    [4, "type", "types"],
    [6, "array", "arrays"],
    [6, "arraydef", "arrays"],
    [8, "function f() : integer", "func"],
    [11, "end f", "remove"],
    [11, "end func", "remove"],
    [12, "main()", "remove"],
    [15, "if (x < 1) and (x > 0)", "(("],
    [15, "if (x < 1) begin", "remove"],
    [15, "if (x < 1):", "remove"],
    [17, "esle", "else"],
    [17, "elif (x > (1))", "else if"],
    [19, "end if;", "remove"],
    [19, "endif", "end"],
    [21, "untill x > 2;", "until"],
    [23, "end A", undefined],
  ])("line %i: %s", (line, text, cure) => {
    const errors = diagnose(PROGRAM.with(line - 1, text).join("\n"));
    expect(errors.map(({ span }) => lineOf(span))).toEqual([10, 22, line].sort((a, b) => a - b));
    expect(errors.find(({ phase }) => phase === "syntax").help).toEqual(cure && expect.stringContaining(cure));
  });

  test("a name that looks like one of those words is still a name", () => {
    const text =
      "CD25 A main done : boolean, type : real begin\ndone = true;\nfor (;\ndone) type = 1; end type\n= 2; end CD25 A";
    expect(found(text)).toEqual([]);
  });
});

test.each([
  ["/** one star */", "two stars"],
  ["if (flag) x = 1; else if (flag) x = 2; end", "each 'else if'"],
])("says why %s leaves the program unfinished", (statement, cure) => {
  expect(diagnose(inMain(statement)).map(({ help }) => help)).toEqual([expect.stringContaining(cure)]);
});

test("a program that starts with C's comments is still taken for CD25", () => {
  expect(["// mine\n/* 2025 */ CD25 A", "// CD25\nadd r1, r2"].map(looksLikeCd25)).toEqual([true, false]);
});

test("a missing 'end' is traced by indentation to the block that lacks it", () => {
  const [only, ...rest] = diagnose(`CD25 A
main x : integer
begin
  for (; x < 3)
    if (x == 1)
      x = 2;
    x += 1;
  end
end CD25 A`);
  expect([only.code, lineOf(only.notes[0].span), rest]).toEqual(["unclosed-block", 5, []]);
});

test("five independent mistakes, of all three phases, give five errors", () => {
  const text = inMain("x = (1 + ;\nr = 2 ? 3;\nif (x >) y = 1; end\nx = true;");
  expect(found(text)).toEqual([
    "unexpected-token@4",
    "stray-character@5",
    "unexpected-token@6",
    "undeclared@6",
    "type-mismatch@7",
  ]);
});

test.each([
  ["func f() : void n : integer begin return void; end", ["unused-variable@2"]],
  ["func f(n : integer) : integer begin if (n > 0) return 1; end end", ["missing-result@2"]],
  ["func f(n : integer) : integer begin if (n > 0) return 1; else return 2; end end", []],
  ["func f(n : integer) : integer begin for (; true) if (n > 0) return 1; end end end", []],
  ["func f(n : integer) : void begin for (; n < 3) Out << n; end return void; end", ["endless-loop@2"]],
  ["func f(n : integer) : void begin for (; n < 3) In >> n; end return void; end", []],
  ["func f(r : real) : void begin f(1); return void; end", ["promoted-argument@2"]],
  ['func f() : void begin Out << "é"; return void; end', ["non-ascii-string@2"]],
])("warns of %s", (declarations, warnings) => {
  expect(found(beforeMain(declarations), "warning")).toEqual(warnings);
});

test("a diagnostic shows its place, and no control character", () => {
  expect(showDiagnostic(diagnose(inMain("\tx = flga; /-- \x1b[2J"))[0])).toBe(`error[undeclared]: 'flga' is not declared
    --> a.cd:4:6
   4 |     x = flga; /-- ␛[2J
     |         ^^^^
help: did you mean 'flag'?
`);
});
