import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { describe, expect, test, vi } from "vitest";
import { readInputFile } from "../../cli/host/files.js";
import { evaluateProgram } from "../../compiler/generate/evaluate.js";
import { parse } from "../../compiler/syntax/parse.js";
import { decodeSource } from "../../compiler/text/decode.js";
import { commandLine, parseCommand } from "../../courses/grade/command.js";
import { FORMATS } from "../../courses/grade/formats.js";
import { BUILT_IN_SUITE, loadSuite } from "../../courses/grade/suite.js";
import { tryCompiler } from "../../courses/grade/student-compiler.js";
import { compile } from "../../library/index.js";
import { COMMAND, markstack, scratchFolder } from "../support/command.js";

const printing = (value) => `CD25 A main n : integer begin Out << ${value} << Line; end CD25 A`;
const moduleOf = async (text) => (await compile(text)).program.objectFile();
const isAlive = (pid) => existsSync(`/proc/${pid}`) && !/\) Z/.test(readFileSync(`/proc/${pid}/stat`, "utf8"));

test("the built-in suite expects what the evaluator finds, and marks its rulings", async () => {
  const cases = await loadSuite(BUILT_IN_SUITE, readInputFile, 1e7);
  expect(cases.filter(({ ruling }) => !ruling).length).toBeGreaterThanOrEqual(80);
  for (const { name, feature, ruling, program, input, expected } of cases) {
    expect(expected.status === "rejected", name).toBe(feature === "errors");
    if (feature === "errors") continue;
    const { status, output, restsOnRuling } = evaluateProgram(
      parse(decodeSource(program)).tree,
      input.split(/\s+/),
      1e7,
    );
    expect({ name, status, output }).toEqual({ name, status: expected.status, output: expected.output });
    expect(restsOnRuling && !ruling, name).toBe(false);
  }
});

test("a command's files are found from the user's folder, and the program stays one argument", () => {
  const home = scratchFolder({ "my CD.jar": "", "out/a": "", "lib/b.jar": "" });
  const line = (command) => commandLine(parseCommand(command), home, "/a b;$&.cd");
  expect(line(`java -cp out:lib/* -jar "my CD.jar" Main {}`)).toEqual([
    "java",
    "-cp",
    `${home}/out:${home}/lib/*`,
    "-jar",
    `${home}/my CD.jar`,
    "Main",
    "/a b;$&.cd",
  ]);
  expect(line("cat < {} > out")).toEqual(["sh", "-c", "cat < '/a b;$&.cd' > out"]);
  expect(line("python3 -m out {}")).toEqual(["python3", "-m", "out", "/a b;$&.cd"]);
  expect(() => parseCommand("make")).toThrow("needs {}");
});

test.each([
  "printf %s {} | cat",
  'printf %s "$UNSET"{}',
  'printf %s "$(printf %s {})"',
  `sh -c 'printf %s {}'`,
  `sh -c 'printf %s "{}"'`,
  `sh -c "printf %s '{}'"`,
  "{ touch x.made; rm *.made && printf %s {}; }",
])("%s gets the path unchanged", (command) => {
  const [cwd, path] = [scratchFolder(), `/it's  a "$HOME" $& *.cd`];
  const [program, ...words] = commandLine(parseCommand(command), cwd, path);
  expect(spawnSync(program, words, { cwd, encoding: "utf8" }).stdout).toBe(path);
});

test("a suite's input is read as the course's simulator reads it, and its cases have names of their own", async () => {
  const echo = "CD25 A main n : integer begin In >> n; Out << n; end CD25 A";
  const suite = scratchFolder({ "a.cd": echo, "a.txt": echo, "a.in": "9007199254740993" });
  const cases = await loadSuite(suite, readInputFile, 100);
  expect(cases.map(({ name, expected }) => name + expected.output)).toEqual([
    "a 9007199254740992",
    "a.txt 9007199254740992",
  ]);
});

describe("trying a compiler", () => {
  const attempt = (command, home = ".", seconds = 60) =>
    tryCompiler(
      { command: parseCommand(command), home, seconds, signal: new AbortController().signal },
      { name: "a.cd", bytes: new Uint8Array(1) },
    );

  test("says why it did not start", async () => {
    const home = scratchFolder({ "windows.sh": "#!/bin/sh\r\n" });
    chmodSync(join(home, "windows.sh"), 0o755);
    expect((await attempt("./windows.sh {}", home)).failure.message).toContain("line endings");
    expect((await attempt(`${home}/windows.sh/x {}`)).failure.message).toContain("it was not found");
  });

  test("notices a module of the wrong name", async () => {
    expect(await attempt("cp {} Program.mod")).toMatchObject({ module: undefined, misnamed: "Program.mod" });
  });

  test("does not charge it for the time that another case keeps the grader busy", async () => {
    await setImmediate();
    const pending = attempt("cp {} a.mod", ".", 1);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1100);
    expect((await pending).failure).toBeUndefined();
  });
});

test("each way of failing is one failed case, and no process is left", async () => {
  const names = ["right", "wrong", "faults", "spins", "junk", "none", "crash", "hang", "flood", "it's $(odd)"];
  const cwd = scratchFolder({
    ...Object.fromEntries(names.map((name) => [`suite/${name}.cd`, printing("1")])),
    "suite/bad.cd": printing("m"),
    "suite/refused.cd": printing("m"),
    "one.mod": await moduleOf(printing("1")),
    "wrong.mod": await moduleOf(printing("2")),
    "faults.mod": await moduleOf(printing("1 / n")),
    "spins.mod": await moduleOf("CD25 A main n : integer begin for (; true) n = 1; end end CD25 A"),
    "junk.mod": "3 words",
    "cd.sh": `name=$(basename "$1" .cd); home=$(dirname "$0")
      case $name in
        none | refused) echo "error: no"; exit 1 ;;
        crash) kill -SEGV $$ ;;
        hang) setsid sleep 100 & echo $! > "$home/pid"; sleep 100 ;;
        flood) yes ;;
        wrong | faults | spins | junk) cp "$home/$name.mod" . ;;
        *) cp "$home/one.mod" "$name.mod" ;;
      esac`,
  });
  const words = [
    "grade",
    "suite",
    "--compiler",
    "sh cd.sh {}",
    "--timeout",
    "3",
    "--max-steps",
    "100000",
    "--format",
    "json",
  ];
  const { status, stdout } = markstack(words, { cwd });
  const { cases, passed } = JSON.parse(stdout);
  expect([status, passed]).toEqual([1, 3]);
  expect(Object.fromEntries(cases.flatMap(({ name, kind }) => (kind ? [[name, kind]] : [])))).toEqual({
    ...{ bad: "accepted", crash: "crash", faults: "fault", flood: "flood", hang: "timeout" },
    ...{ junk: "bad-module", none: "no-module", spins: "limit", wrong: "output" },
  });
  const { message, debug } = cases.find(({ name }) => name === "wrong");
  expect(message).toMatch(/line 1 .*" 1\\n".*" 2\\n"/s);
  expect(markstack(debug.split(" ").slice(1), { cwd, input: "continue\n" }).stdout).toContain(" 2");
  expect(isAlive(readFileSync(join(cwd, "pid"), "utf8").trim())).toBe(false);
});

test("a class's finished results survive an interruption", async () => {
  const script =
    'cp "$(dirname "$0")/one.mod" a.mod; echo >> "$(dirname "$0")/../../$(basename "$(dirname "$0")").runs"';
  const one = await moduleOf(printing("1"));
  const cwd = scratchFolder({
    "suite/a.cd": printing("1"),
    ...{ "class/first/cd.sh": script, "class/first/one.mod": one, "class/second/one.mod": one },
    "class/second/cd.sh": `${script}; [ -f "$(dirname "$0")/../../go" ] || { touch "$(dirname "$0")/../../go"; sleep 100; }`,
  });
  const words = [
    "grade",
    "suite",
    "--compiler",
    "sh cd.sh {}",
    "--submissions",
    "class",
    "--jobs",
    "1",
    "--format",
    "csv",
  ];
  const child = spawn(process.execPath, [COMMAND, ...words], { cwd });
  await vi.waitUntil(() => existsSync(join(cwd, "go")), { timeout: 30_000 });
  child.kill("SIGINT");
  expect((await once(child, "close"))[0]).toBe(130);
  expect(markstack(words, { cwd })).toMatchObject({
    status: 0,
    stdout: "student,feature,case,passed,kind,message\r\nfirst,suite,a,1,,\r\nsecond,suite,a,1,,\r\n",
  });
  expect(["first", "second"].map((name) => readFileSync(join(cwd, `${name}.runs`)).length)).toEqual([1, 2]);
});

describe("a student's words stay words", () => {
  const failure = {
    name: "a",
    feature: "f",
    ruling: false,
    passed: false,
    kind: "crash",
    message: '<b>&"x",\x1b[2J\0',
  };
  const marks = [{ student: "=SUM(A1)", passed: 0, total: 1, cases: [failure] }];
  test.each([
    ["text", '<b>&"x",␛[2J␀'],
    ["junit", 'message="&#60;b&#62;&#38;&#34;x&#34;,␛[2J␀"'],
    ["csv", `'=SUM(A1),f,a,0,crash,"<b>&""x"",␛[2J␀"`],
    ["gradescope", '"output_format": "text"'],
  ])("in %s", (format, expected) => expect(FORMATS[format](marks)).toContain(expected));
});

test("hunt finds a planted bug, and saves a program of a few lines", () => {
  // This compiler crashes on any remainder. Otherwise it leaves no module, which is another kind of failure.
  const cwd = scratchFolder({ "cd.sh": 'grep -q % "$1" && kill -SEGV $$; exit 1' });
  expect(
    markstack(["hunt", "--compiler", "sh cd.sh {}", "--without", "functions,arrays", "--out", "finds"], { cwd }).status,
  ).toBe(1);
  expect(readdirSync(join(cwd, "finds"))).toEqual(
    expect.arrayContaining(["seed1.actual", "seed1.cd", "seed1.expected"]),
  );
  const text = readFileSync(join(cwd, "finds/seed1.cd"), "utf8");
  expect(text).toContain("%");
  expect(text.split("\n").length).toBeLessThan(12);
});

test("hunt finds nothing wrong with the reference compiler", () => {
  const compiler = `"${process.execPath}" "${COMMAND}" compile {}`;
  expect(
    markstack(["hunt", "--compiler", compiler, "--count", "3", "--with", "faults"], { cwd: scratchFolder() }),
  ).toMatchObject({
    status: 0,
    stdout: "The compiler agrees with the reference on 3 programs.\n",
  });
});
