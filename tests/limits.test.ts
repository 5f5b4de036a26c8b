import { format } from "prettier/standalone";
import { describe, expect, test } from "vitest";
import plugin from "../compiler/format/plugin.js";
import { frontEnd } from "../compiler/front-end.js";
import { optimise } from "../compiler/optimise/optimise.js";
import { createSource } from "../compiler/text/source.js";
import { compilePolish } from "../machines/compile.js";
import { openFiles } from "../machines/open.js";
import { DEFAULT_MACHINE, findMachine } from "../machines/registry.js";
import { showStage } from "../machines/stages.js";
import { runBatch } from "../runtime/batch.js";
import { cd25, repeat } from "./benchmarks/large-sources.js";
import { runCd25 } from "./support/run.js";

// The figures are those of docs/limits.md.
const DEPTH = 200;

const nest = (depth, open, inner, close) => open.repeat(depth) + inner + close.repeat(depth);
const DECLARATIONS = `types R is v : integer end A is array [2] of R end arrays a : A
func next(n : integer) : integer begin return n + 1; end`;

/** Statements that nest `depth` deep, counting main's own block, and what they print when x is 1. */
const NESTINGS = {
  brackets: (depth) => [`Out << ${nest(depth - 1, "(x +\n", "x", ")")};`, depth],
  "every operator": (depth) => [`Out << ${nest(depth - 1, "(x * x ^ ", "x", " - y)")};`, 1],
  negations: (depth) => [`Out << ${nest(depth - 1, "(true and not ", "true", " == false)")};`, true],
  subscripts: (depth) => [`a[0].v = 1; Out << ${nest(depth - 1, "a[", "0", "].v")};`, (depth - 1) % 2],
  calls: (depth) => [`Out << ${nest(depth - 1, "next(", "x", ")")};`, depth],
  ifs: (depth) => [nest(depth - 1, "if (x == 0) y = 1; else\n", "Out << 7;", " end"), 7],
  loops: (depth) => [nest(depth - 1, "for (; y == 0)\n", "y = 8; Out << y;", " end"), 8],
};

function programOf(parts) {
  const text = cd25(`In >> x;\n${parts.map(([statements]) => statements).join("\n")}`, DECLARATIONS);
  return { text, output: parts.map(([, printed]) => ` ${printed}`).join("") };
}

function nestedFunctions(depth) {
  const heads = repeat(depth, (n) => `func f${n}(p${n} : integer) : integer`);
  const bodies = repeat(depth, (n) => `begin return ${n === 0 ? "p0" : `f${depth - n}(1)`} + 1; end`);
  return { text: `/-- dialect nested\n${cd25("Out << f0(5);", `${heads}\n${bodies}`)}`, output: ` ${5 + depth}` };
}

const deep = programOf(Object.values(NESTINGS).map((nesting) => nesting(DEPTH)));
const long = programOf([[`Out << ${repeat(10_000, () => "x", " + ")};`, 10_000]]);

describe.each([
  { name: "the deepest nesting", ...deep, machines: ["b6900", "yard"] },
  { name: "the deepest functions", ...nestedFunctions(DEPTH), machines: ["sm25", "stol"] },
  { name: "10,000 terms", ...long, machines: ["b6900", "kgp"] },
])("$name", ({ text, output, machines }) => {
  const source = createSource("a.cd", text);

  test("compiles and runs", async () => {
    const polish = frontEnd(source).value;
    for (const about of machines.map(findMachine)) {
      const { value } = await compilePolish(about.id === "b6900" ? optimise(polish) : polish, about);
      expect(runBatch(await about.load(), value.program, { input: "1" }).output, about.id).toBe(output);
    }
  });

  test("is shown and formatted", async () => {
    for (const stage of ["tree", "tac"]) {
      expect((await showStage(stage, source, DEFAULT_MACHINE)).text).toMatch(/main/i);
    }
    const formatted = await format(text, { parser: "cd25", plugins: [plugin] });
    expect(formatted.replace(/\s/g, "")).toBe(text.replace(/\s/g, ""));
  });
});

const fileOf = (name, text) => ({ name, bytes: new TextEncoder().encode(text) });

/** Each included file includes its own name twice more, under longer paths. */
function include(name, from) {
  return fileOf(from.name + name, from.name.length > 20 ? "" : '.include "a/"\n.include "b/"');
}

async function open(target, text) {
  const file = fileOf(target === "cd25" ? "a.cd" : "a.s", text);
  return openFiles([file], { target: target === "cd25" ? undefined : target, include });
}

test.each([
  ["sicxe", ` WORD ${repeat(10_000, () => "1", "+")}`, [0, 0x27, 0x10]],
  ["yard", ` dc.w ${repeat(10_000, () => "1*1", "+")}`, [0x27, 0x10]],
  ["kgp", ` .word ${repeat(10_000, () => "1", " + ")}`, [10_000]],
  ["sm25", ` LH ${repeat(10_000, () => "1 * 1", " + ")}`, [42, 0x27, 0x10]],
  ["cdm8e", `asect 0\n dc high(${repeat(10_000, () => "1", "+")})\nend`, [0x27]],
])("%s assembles 10,000 terms", async (target, text, units) => {
  const { image } = (await open(target, text)).value.program;
  expect(Array.from(image[0].units).slice(0, units.length)).toEqual(units);
});

const doubling = (levels, define) => repeat(levels, (n) => define(`m${n + 1}`, `m${n}`));
const MANY_FIELDS = `types R is ${repeat(1000, (n) => `f${n} : integer`, ",")} end A is array [2] of R end arrays a : A`;

// prettier-ignore
const EXCESSES = [
  ["cd25", "16 MB", () => " ".repeat(2 ** 24 + 1)],
  ["cd25", "500,000 lines", () => cd25("\r".repeat(500_000))],
  ["cd25", "250,000 characters", () => cd25(`Out << "${"a".repeat(250_000)}";`)],
  ["cd25", "2,000,000 tokens", () => cd25(`${"x=1;".repeat(1000)}\n`.repeat(500))],
  ["cd25", "250,000 fields", () => cd25("a[0] = a[1];\n".repeat(251), MANY_FIELDS)],
  ["cd25", "200 deep", () => nestedFunctions(DEPTH + 1).text],
  ...Object.values(NESTINGS).map((nesting) => ["cd25", "200 deep", () => programOf([nesting(DEPTH + 1)]).text]),
  ["kgp", "500,000 lines", () => "\n".repeat(500_001)],
  ["yard", "250,000 characters", () => ` dc.b ${"1,".repeat(125_000)}1`],
  ["mips", "2,000,000 tokens", () => `.byte ${"1,".repeat(1000)}1\n`.repeat(1000)],
  ["mips", "calls itself", () => ".macro m\nm\n.end_macro\nm"],
  ["mips", "100 deep", () => `.macro m0\n.end_macro\n${doubling(101, (a, b) => `.macro ${a}\n${b}\n.end_macro`)}\nm101`],
  ["mips", "expand to more than", () => `.eqv m0 1\n${doubling(40, (a, b) => `.eqv ${a} ${b} ${b}`)}\n.data\n.word m40`],
  ["mips", "in terms of itself", () => ".eqv p q\n.eqv q p\nli $t0, p"],
  ["mips", "1,000 files", () => '.include "a/"'],
  ["mips", "past the end of memory", () => ".data\n.word 1:2000000000"],
  ["mips", "16,777,216 addresses", () => ".data 0x10010000\n.space 4000000\n".repeat(5)],
  ["cdm8e", "100 deep", () => "macro m/0\nm\nmend\nasect 0\nm\nend"],
  ["cdm8e", "100 deep", () => `asect 0\n${nest(101, "do\n", "", "until z\n")}end`],
  ["cdm8e", "expand to more than", () => "macro m/1\nm $1$1\nmend\nasect 0\nm a\nend"],
  ["cdm8e", "65536", () => "asect 0\nds 2000000000\nend"],
  ["sicxe", "250 definitions", () => repeat(300, (n) => `E${n} EQU E${n + 1}`)],
  ["sicxe", "1048576", () => " RESB 2000000000"],
  ["stol", "0xffff", () => " res 2000000000"],
  ["kgp", "1048576", () => ".data\n.space 2000000000"],
  ["smite", "1048576", () => ".space 2000000000"],
];

test.each(EXCESSES)("%s refuses, saying %j", async (target, words, text) => {
  const { diagnostics } = await open(target, text());
  expect(diagnostics.map(({ severity, message }) => `${severity} ${message}`).join("\n")).toMatch(
    new RegExp(`error .*${words}`),
  );
});

test.each(["sm25", "b6900", "mips", "smite"])("%s stops soon after its kept output is full", async (id) => {
  const endless = fileOf("a.cd", cd25(`for (; true) Out << "${"a".repeat(100)}"; end`));
  const { target, program } = (await openFiles([endless], { target: id })).value;
  const { status, output } = runBatch(target, program, { maxOutputBytes: 20_000 });
  expect([status, output.length < 40_000]).toEqual(["limit", true]);
});

test("a back end gives up on code that cannot fit, before any is assembled", async () => {
  const { error } = await runCd25(cd25(`x = ${repeat(30_000, () => "x", "+")};`), "sm25");
  expect(error).toMatchObject({ phase: "target", message: expect.stringMatching(/passes [\d,]+ instructions/) });
});

test("a read gives up on a megabyte that holds no number", async () => {
  const result = await runCd25(cd25("In >> x;"), "sm25", { input: `${" ".repeat(2 ** 20 + 1)}5` });
  expect(result).toMatchObject({ fault: { kind: "input" }, message: expect.stringContaining("1 MB") });
});
