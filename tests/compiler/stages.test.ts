import { expect, test } from "vitest";
import { createSource } from "../../compiler/text/source.js";
import { DEFAULT_MACHINE } from "../../machines/registry.js";
import { showStage } from "../../machines/stages.js";

const show = async (stage, text, settings = {}) =>
  (await showStage(stage, createSource("a.cd", text), DEFAULT_MACHINE, settings)).text;
const inMain = (statements) =>
  `CD25 A main Z : real, Y : real, W : real, V : real, n : integer begin ${statements} end CD25 A`;
const polish = async (statements, settings) =>
  (await show("polish", inMain(statements), settings))
    .replace(/^main|^ +\d+ /gm, "")
    .trim()
    .replace(/\s+/g, " ");

test("the longest token wins", async () => {
  const names = (await show("tokens", "123abc 1. /=== 1.5.2 cD25 ?@# !!= /-- x\n/** y")).match(/T[A-Z_\d]{4}/g);
  expect(names.join(" ")).toBe("TILIT TIDEN TILIT TDOTT TDVEQ TEQEQ TFLIT TDOTT TILIT TCD25 TUNDF TUNDF TNEQL T_EOF");
});

test("the course's token format", async () => {
  expect(await show("tokens", 'CD25 Sample main x : integer begin Out << "hi" ? 12', { course: true })).toBe(
    [
      "TCD25 TIDEN Sample      TMAIN TIDEN x     TCOLN TINTG TBEGN TOUTP ",
      'TLSLS TSTRG "hi"  ',
      "TUNDF ",
      "    lexical error ? (line 1, column 48)",
      "TILIT 12    T_EOF ",
      "",
    ].join("\n"),
  );
});

test.each(["tokens", "tree"])("the course's %s keep a tab in a string, as a student's would", async (stage) => {
  const text = 'CD25 A main x : integer begin Out << "a\tb"; end CD25 A';
  expect(await show(stage, text, { course: true })).toContain('"a\tb"');
});

test("the course's tree format", async () => {
  expect(
    await show("tree", "CD25 A main x : integer begin x = 1 - x - 2; Out << x; In >> x; end CD25 A", { course: true }),
  ).toBe(
    [
      "NPROG  A      NGLOB  NMAIN  NSDECL x      NSTATS NASGN  NSIMV  x      ",
      "NSUB   NSUB   NILIT  1      NSIMV  x      NILIT  2      NSTATS NOUTP  ",
      "NSIMV  x      NINPUT NSIMV  x      ",
      "",
    ].join("\n"),
  );
});

test("the course's listing puts an error under its line", async () => {
  expect(await show("listing", "CD25 A main x : integer begin\ny = 1;\nend CD25 A", { course: true })).toMatch(
    /2 {2}y = 1;\nSemantic Error: line 2 - 'y' is not declared\n.*3 {2}end CD25 A\n\nFound 1 errors\n$/,
  );
});

test("the Polish string of the B6900 manual's example", async () => {
  expect(await polish("Z = Y + 2.0 * (W + V);")).toBe("Z Y 2.0 W V + * + := halt");
});

test.each([
  ["Z = 2 * 3 + 0.5;", "Z 6.5 := halt"],
  ["n = 4; Out << n * n;", "n 4 := 16 print halt"],
  ["In >> n; Out << n * 1 + 0;", "n read := n print halt"],
  ["if (1 > 2) n = 1; else n = 2; end", "n 2 := halt"],
  ["In >> n; if (not n < 3) n = 1; end", "n read := n 3 >= ifFalse(L1) n 1 := L1: halt"],
  [
    "for (; n < 3) if (n == 1) n += 2; else n += 1; end end",
    "jump(L1) L2: n 1 == ifFalse(L3) n n 2 + := jump(L4) L3: n n 1 + := L4: L1: n 3 < ifTrue(L2) halt",
  ],
  ["Out << 1 / 0, 200 * 200;", "1 0 / print 200 200 * print halt"],
])("-O on %s", async (statements, expected) => {
  expect(await polish(statements, { optimise: true })).toBe(expected);
});
