/** Marks as text, JSON, JUnit XML, CSV and Gradescope's results.json. Students' words stay words in each. */
import { alignColumns, printable } from "../../compiler/text/wording.js";
import type { CaseResult, Marks } from "./grade.js";

type Format = (marks: readonly Marks[]) => string;

function cleanLines(text: string): string[] {
  return text.split("\n").map((line) => printable(line.replaceAll("\t", " ")));
}

function explanation({ message, program, debug }: CaseResult): string {
  const lines = [
    message ?? [],
    program === undefined ? [] : `program: ${program}`,
    debug === undefined ? [] : `debug:   ${debug}`,
  ];
  return cleanLines(lines.flat().join("\n")).join("\n");
}

function featureRows({ cases }: Marks): string[][] {
  return [...new Set(cases.map(({ feature }) => feature))].map((feature) => {
    const own = cases.filter((each) => each.feature === feature);
    const passed = own.filter((each) => each.passed).length;
    return [
      printable(feature),
      `${passed}/${own.length}`.padStart(5),
      own.map((each) => (each.passed ? "." : "F")).join(""),
    ];
  });
}

/** A compiler that will not start fails every case in the same words, which need be read only once. */
function failuresAlike({ cases }: Marks): [CaseResult, ...CaseResult[]][] {
  const groups = new Map<string, [CaseResult, ...CaseResult[]]>();
  for (const each of cases.filter(({ passed }) => !passed)) {
    const key = each.debug ?? each.message ?? "";
    const group = groups.get(key);
    if (group === undefined) groups.set(key, [each]);
    else group.push(each);
  }
  return [...groups.values()];
}

function studentText(marks: Marks): string {
  const heading = ({ name, feature, ruling }: CaseResult): string =>
    printable(`FAIL ${name} (${feature}${ruling ? ", a ruling" : ""})`);
  const failures = failuresAlike(marks).map(([first, ...others]) => {
    const likewise = others.map((each) => `${heading(each)}: the same\n`).join("");
    return `${heading(first)}\n${explanation(first).replace(/^/gm, "  ")}\n${likewise}\n`;
  });
  return `${failures.join("")}${alignColumns(featureRows(marks)).join("\n")}\n\n${marks.passed} of ${marks.total} passed\n`;
}

const text: Format = (marks) => {
  const [only] = marks;
  if (only?.student === "") return studentText(only);
  const summary = alignColumns(marks.map(({ student, passed, total }) => [printable(student), `${passed}/${total}`]));
  return [
    ...marks.map((each) => `== ${printable(each.student)}\n\n${studentText(each)}`),
    `== Summary\n\n${summary.join("\n")}\n`,
  ].join("\n");
};

const json: Format = (marks) => {
  const [only] = marks;
  const whole =
    only?.student === "" ? { passed: only.passed, total: only.total, cases: only.cases } : { students: marks };
  return `${JSON.stringify(whole, undefined, 2)}\n`;
};

function xml(words: string): string {
  const allowed = cleanLines(words)
    .join("\n")
    .replace(/[\p{Cs}\ufffe\uffff]/gu, "\ufffd");
  return allowed.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

const junit: Format = (marks) => {
  const testCase = (each: CaseResult): string => {
    const opening = `    <testcase classname="${xml(each.feature)}" name="${xml(each.name)}"`;
    if (each.passed) return `${opening}/>`;
    const attributes = `type="${each.kind ?? ""}" message="${xml(each.message?.split("\n")[0] ?? "")}"`;
    return `${opening}>\n      <failure ${attributes}>${xml(explanation(each))}</failure>\n    </testcase>`;
  };
  const suites = marks.flatMap(({ student, passed, cases }) => [
    `  <testsuite name="${xml(student || "compiler")}" tests="${cases.length}" failures="${cases.length - passed}">`,
    ...cases.map(testCase),
    "  </testsuite>",
  ]);
  return ['<?xml version="1.0" encoding="UTF-8"?>', "<testsuites>", ...suites, "</testsuites>", ""].join("\n");
};

/** A spreadsheet takes a cell that starts with one of `= + - @` for a formula, unless an apostrophe comes first. */
function cell(words: string): string {
  const safe = printable(words.replace(/\s*\n\s*/g, " ")).replace(/^(?=\s*[=+\-@])/, "'");
  return /[",;]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

const csv: Format = (marks) => {
  const rows = marks.flatMap(({ student, cases }) =>
    cases.map(({ feature, name, passed, kind = "", message = "" }) => [
      student,
      feature,
      name,
      passed ? "1" : "0",
      kind,
      message,
    ]),
  );
  return [["student", "feature", "case", "passed", "kind", "message"], ...rows]
    .map((row) => `${row.map(cell).join(",")}\r\n`)
    .join("");
};

export const gradescope: Format = (marks) => {
  const tests = marks.flatMap(({ student, cases }) =>
    cases.map((each) => ({
      name: student === "" ? each.name : `${student}: ${each.name}`,
      name_format: "text",
      score: each.passed ? 1 : 0,
      max_score: 1,
      status: each.passed ? "passed" : "failed",
      output: each.passed ? "" : explanation(each),
      output_format: "text",
      tags: [each.feature],
    })),
  );
  return `${JSON.stringify({ score: marks.reduce((sum, { passed }) => sum + passed, 0), tests }, undefined, 2)}\n`;
};

export const FORMATS = { text, json, junit, csv, gradescope };
