import { expect, test } from "vitest";
import { ALL_FEATURES } from "../../compiler/generate/features.js";
import { examine, generate } from "../../compiler/generate/generate.js";
import { shrink } from "../../compiler/generate/shrink.js";
import { programNode } from "../../compiler/views/course-nodes.js";
import { showCourseTree } from "../../compiler/views/tree.js";

const NODES = `NPROG NFUNCS NGLOB NILIST NTYPEL NALIST NINIT NRTYPE NFLIST NATYPE NSDECL NARRD NFUND NPLIST NDLIST NSIMP
NARRP NARRC NMAIN NSDLST NSTATS NFORL NASGNS NIFTH NIFTE NREPT NINPUT NVLIST NOUTP NPRLST NOUTL NCALL NEXPL NRETN NASGN
NPLEQ NMNEQ NSTEA NDVEQ NSTRG NSIMV NAELT NARRV NBOOL NAND NOR NXOR NNOT NEQL NNEQ NGRT NLSS NLEQ NGEQ NADD NSUB NMUL
NDIV NMOD NPOW NILIT NFLIT NTRUE NFALS NFCALL`.split(/\s/);

const nodesOf = (count, features) =>
  new Set(
    Array.from({ length: count }, (_, seed) =>
      showCourseTree(programNode(generate(seed, features).tree)).split(/\s+/),
    ).flat(),
  );

test("reaches every node of the course's grammar", () => {
  const reached = nodesOf(20, ALL_FEATURES);
  expect(NODES.filter((node) => !reached.has(node))).toEqual([]);
});

test("leaves out what it is not allowed", () => {
  const reached = nodesOf(10, ["if"]);
  expect(
    ["NFUND", "NFORL", "NREPT", "NFLIT", "NARRD", "NINPUT", "NBOOL", "NPOW", "NIFTH"].filter((node) =>
      reached.has(node),
    ),
  ).toEqual(["NIFTH"]);
});

test("gives the same program for the same seed", () => {
  expect(generate(7).text).toBe(generate(7).text);
  expect(generate(7).text).not.toBe(generate(8).text);
});

test("the evaluator reports output, faults and endless runs", () => {
  const meaning = (body) => examine(`CD25 A main n : integer begin\n${body} end CD25 A`, "7")?.expected;
  expect(meaning("In >> n; Out << n / 2, n / 2.0; Out << n % 0;")).toMatchObject({
    output: " 3 3.5",
    fault: { kind: "divide", line: 2 },
  });
  expect(meaning("for (; true) n = 1; end")).toBeUndefined();
});

test("shrinks a program to a few lines that still have what is wanted", async () => {
  const wanted = ({ text }) => Promise.resolve(text.includes("repeat"));
  const specimen = [1, 2, 3, 4].map((seed) => generate(seed)).find(({ text }) => text.includes("repeat"));
  const { text } = await shrink(specimen, wanted);
  expect(text).toContain("repeat");
  expect(text.split("\n").length).toBeLessThan(18);
});
