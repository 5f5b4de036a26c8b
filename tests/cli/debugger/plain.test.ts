import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { debugPlainly } from "../../../cli/debugger/plain.js";
import { Session } from "../../../cli/debugger/session.js";
import { DEBUGGED, debuggeeOf, DOUBLER, FACTORIAL, sessionOf } from "./programs.js";

/** Runs commands, and gives what they printed, errors included. */
async function say(session: Session, commands: string, reopen?) {
  let text = "";
  async function* script() {
    text = "";
    yield commands;
  }
  const write = (more: string) => void (text += more);
  await debugPlainly(session, { script: script(), write, writeError: write, reopen });
  return text;
}

/** The function and line of each stop. */
async function stops(session: Session, commands: string) {
  const text = await say(session, commands);
  return [...text.matchAll(/^step [\d,]+, in (\w+) at line (\d+)/gm)]
    .map(([, name, line]) => `${name}:${line}`)
    .join(" ");
}

describe.each(DEBUGGED)("CD25 on $id", ({ id }) => {
  // A machine's memory is costly to set up, so one session is reset for each test.
  let shared: Session | undefined;
  async function open() {
    shared ??= await sessionOf(FACTORIAL.replace(", x : real", ""), id);
    await say(shared, "reset; delete");
    return shared;
  }

  test("steps over calls by line, both ways", async () => {
    const session = await open();
    expect(await stops(session, "break 13; c; delete; n; n; n; n")).toBe("main:13 main:14 main:15 main:16 main:13");
    expect(await stops(session, "N; N; 2N")).toBe("main:16 main:15 main:13");
  });

  test("names frames and their variables", async () => {
    const session = await open();
    await say(session, "break fact; 4c");
    const stack = await say(session, "stack");
    expect(
      [...stack.matchAll(/^#\d (\w+) at line (\d+)/gm)].map(([, name, line]) => `${name}:${line}`).slice(0, 3),
    ).toEqual(["fact:6", "fact:7", "main:13"]);
    expect(stack).toMatch(/#0[^#]*n = 2[^]*#1[^#]*n = 3[^]*#2[^#]*i = 1/);
    expect(await say(session, "print a[0].v")).toBe("a[0].v = 2\n");
    expect(await stops(session, "delete; F; F; e; f")).toMatch(/^fact:7 main:13 fact:[46] main:1[34]$/);
  });

  test("links a nested function to the one around it, past those that called it", async () => {
    const session = await sessionOf(readFileSync("samples/cd25/nested.cd", "utf8"), id);
    const frames = (await say(session, "break 11; 2c; stack")).split(/^#/m).slice(1);
    const [record, walk, , , collatz] = frames;
    expect(frames.map((frame) => frame.split(" ")[1]).join()).toBe("record,walk,walk,walk,collatz,main");
    expect([record, walk]).toEqual([expect.stringContaining("n = 10"), expect.stringContaining("n = 10")]);
    // SM25 has no static links, and passes addresses instead.
    const link = id === "sm25" ? "address of highest" : `static link ${/base (\w+)/.exec(collatz)![1]}`;
    expect([record, walk]).toEqual([expect.stringContaining(link), expect.stringContaining(link)]);
    expect(walk).toMatch(/return to line 25|MSCW/);
  });

  test("watches an element, and finds who wrote it", async () => {
    const session = await open();
    const text = await say(session, "break 13; c; delete; watch a[2].v; c; delete; c");
    expect(text).toMatch(/Watchpoint \d+: a\[2\].v is now 24\./);
    expect(text).toMatch(/at line 17\n[^]*fault\[divide\]/);
    expect(await stops(session, "who a[1].v")).toBe("main:13");
    expect(await say(session, "print i; output")).toBe("i = 1\n 2\n");
  });

  test("watches a local, wherever it is kept", async () => {
    const session = await open();
    expect(await say(session, "break 14; c; delete; watch i; c; delete")).toContain("i is now 1");
    expect(await stops(session, "break fact; c; delete; who i")).toBe("fact:6 main:15");
  });

  test("sets a variable, which changes what follows", async () => {
    const text = await say(await open(), "break 15; c; delete; set i = 2; c");
    expect(text).toContain("i is now 2.");
    expect(text).toMatch(/fault\[divide\]/);
    expect(text).not.toContain("output:  6");
  });

  test("asks for input once", async () => {
    const session = await sessionOf(DOUBLER, id);
    expect(await say(session, "c")).toMatch(/output: number\?\nThe program is waiting for input/);
    expect(await say(session, "input 21")).toMatch(/output: {2}42\n[^]*halted/);
    expect(await say(session, "C; c")).toMatch(/output withdrawn[^]*output: {2}42\n[^]*halted/);
  });
});

test("says what a step did, on a machine that gives no account of its own", async () => {
  const source = "jal f\nbnez $zero, f\nb end\nf: jr $ra\nend: li $v0, 1\nsyscall\nnop\n";
  const text = await say(await sessionOf(source, "mips", "test.s"), "i;".repeat(6));
  expect([...text.matchAll(/^last: [^:]*: (.*)/gm)].map(([, account]) => account)).toEqual([
    "$ra = 0x00400004, entered f",
    "returned to main",
    "changed nothing, and went straight on",
    "went to end",
    "$v0 = 0x00000001",
    'the console got "0"',
  ]);
});

test("counts every frame of a runaway recursion", async () => {
  const session = await sessionOf("down: jal down\n", "mips", "test.s");
  expect(await say(session, "goto 70000; frames")).toMatch(/\.\.\. 69,897 frames\n[^]*#70000 /);
});

test("steps into calls, and the same way back", async () => {
  const session = await sessionOf(FACTORIAL);
  const forward = (await stops(session, "s;".repeat(12))).split(" ");
  expect(forward.slice(0, 6)).toEqual(["main:12", "main:13", "fact:6", "fact:7", "fact:6", "main:14"]);
  expect((await stops(session, "back step;".repeat(11))).split(" ")).toEqual(forward.slice(0, -1).reverse());
});

test("counts instructions, and stops at either end", async () => {
  const session = await sessionOf(FACTORIAL);
  expect(await say(session, "10i; i 5; 3I")).toMatch(/step 10,[^]*step 15,[^]*step 12,/);
  expect(await say(session, "100I")).toMatch(/^This is the start of the run.\nstep 0,/);
  expect(await say(session, "goto 1,000,000")).toContain("fault[divide]");
});

test("a local is watched only in its own activation", async () => {
  const text = await say(await sessionOf(FACTORIAL), "break fact; c; delete; watch n; f; n; n; n");
  expect(text).not.toMatch(/Watchpoint 2:/);
});

test("sets a real, and opens a control word", async () => {
  const session = await sessionOf(FACTORIAL);
  expect(await say(session, "break fact; c; set x = 3")).toContain("x is now 3.0.");
  expect(await say(session, "word *b2")).toMatch(/MSCW[^]*bits +field/);
});

test.each([
  ["contnue", "there is no command 'contnue'; did you mean 'continue'?"],
  ["re", "'re' could be reset, registers or reload"],
  ["break 99", "there is no line 99: test.cd has 18 lines"],
  ["break fcat", "there is no function or label 'fcat'; did you mean 'fact'?"],
  ["break *5", "there is no code at 5"],
  ["print", "write it as: print WHAT"],
  ["print a[7].v", "there is no a[7].v; the array runs from a[0].v to a[2].v"],
  ["print *5", "there is no word of data memory at 5"],
  ["set i = 1.5", "i is of type integer, which '1.5' is not"],
  ["0i", "'0' is not a whole number, 1 or more"],
  ["3 stack", "'stack' takes no count and has no backward form"],
  ["delete 4", "there is no number 4; 'marks' lists them"],
  ["interrupt 1", "this machine has no external interrupts"],
])("refuses %s", async (command, message) => {
  const session = await sessionOf(FACTORIAL);
  await say(session, "2s");
  expect(await say(session, command)).toBe(`error: ${message}\n`);
});

test("a reload keeps breakpoints, and a broken file keeps the session", async () => {
  const session = await sessionOf(FACTORIAL);
  const edited = async () => ({ value: await debuggeeOf(`/-- one more line\n${FACTORIAL}`), diagnostics: [] });
  expect(await say(session, "break fact; reload; c", edited)).toMatch(/Reloaded test.cd.[^]*in fact at line 7/);
  const broken = async () => ({ diagnostics: [{ severity: "error", message: "no good" }] });
  expect(await say(session, "reload; c", broken)).toMatch(/Not reloaded: no good[^]*in fact at line 6/);
});

test("raises an interrupt, which a replay raises again", async () => {
  const session = await sessionOf(readFileSync("samples/stol/system.s", "utf8"), "stol", "system.s");
  await say(session, "goto 20; interrupt 3; c");
  const printed = await say(session, "output");
  expect(printed).toMatch(/^[a-y]+\*[b-z]+\n$/);
  expect(await say(session, "C; c")).toContain(printed);
  expect(await say(session, "reset; c")).toContain("abcdefghijklmnopqrstuvwxyz");
});

test("shows KGP's control signals, and its labelled data", async () => {
  const session = await sessionOf("ADDI R1,#7\nST R1,total(R0)\nHALT\n.data\ntotal: .word 1\n", "kgp", "test.asm");
  expect(await say(session, "2i")).toMatch(/MemWrite=1[^]*MEM .*datain = 7/);
  expect(await say(session, "memory")).toMatch(/total +00000007 +7/);
});
