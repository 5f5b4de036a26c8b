import { cleanup, render } from "ink-testing-library";
import { readFileSync } from "node:fs";
import { stripVTControlCharacters } from "node:util";
import stringWidth from "string-width";
import { afterEach, describe, expect, test, vi } from "vitest";
import { Debugger } from "../../../cli/debugger/screen/app.js";
import { DOUBLER, ENDLESS, FACTORIAL, sessionOf } from "./programs.js";

const SMALL = { columns: 80, rows: 24 };
const LARGE = { columns: 160, rows: 48 };
const [TAB, DOWN, ESCAPE] = ["\t", "\x1b[B", "\x1b"];

afterEach(() => {
  cleanup();
  vi.unstubAllEnvs();
});

async function open(
  text: string,
  { size = SMALL, target = "sm25", name = "test.cd", commands = "", greeting = "Ready." } = {},
) {
  const session = await sessionOf(text, target, name);
  const { stdin, lastFrame } = render(<Debugger session={session} size={size} opening={{ commands, greeting }} />);
  const screen = () => stripVTControlCharacters(lastFrame() ?? "");
  const shows = (pattern: string | RegExp) =>
    vi.waitFor(() => expect(screen()).toMatch(pattern), { timeout: 20_000, interval: 10 });
  await shows(greeting);
  const press = async (keys: string, pattern: string | RegExp) => {
    stdin.write(keys);
    await shows(pattern);
  };
  return { session, screen, press, raw: () => lastFrame() ?? "" };
}

describe.each([SMALL, LARGE, { columns: 60, rows: 18 }])("at $columns by $rows", (size) => {
  test("it fills the terminal, and shows frames, display registers and keys", async () => {
    const { screen } = await open(FACTORIAL, { size, commands: "break fact; 9c" });
    const lines = screen().split("\n");
    expect(lines).toHaveLength(size.rows);
    expect(Math.max(...lines.map((line) => stringWidth(line)))).toBe(size.columns);
    for (const wanted of ["▸ 6 ", "n 1 <=", "n = 1", "◂b2", "◂b1", "b0 ▸ 10000", "╰▸", "? help", "q quit"]) {
      expect(screen()).toContain(wanted);
    }
  });
});

test("keys step both ways, with counts", async () => {
  const { press } = await open(FACTORIAL);
  await press("10i", /step 10 \n/);
  await press("3I", /step 7 \n/);
  await press("e", "in fact at line 6");
  await press("F", /in main at line 13[^]*Next is JS2/);
  await press("c", /fault\[divide\]/);
  await press("r", /step 0 \n/);
});

test("one expression is lit in the source, the Polish string and the code", async () => {
  vi.stubEnv("NO_COLOR", "1");
  const { raw } = await open(FACTORIAL, { commands: "break 15; c; 3i", size: LARGE });
  const styled = (code: number) =>
    [...raw().matchAll(new RegExp(`\\x1b\\[${code}m([^\\x1b]*)`, "g"))].map(([, text]) => text);
  expect(styled(4)).toEqual(expect.arrayContaining(["i += 1;", "LB 1"]));
  expect(styled(4).some((text) => text.endsWith("i 1 "))).toBe(true);
  expect(styled(7)).toEqual(expect.arrayContaining(["+", "ADD"]));
  expect(raw()).not.toContain("8;5;");
});

test("a breakpoint is set with the arrows", async () => {
  const { press } = await open(FACTORIAL);
  await press(`${DOWN.repeat(6)}b`, "● 15");
  await press("c", "Breakpoint 1, at line 15");
  await press("b", "Breakpoint 1 is removed");
});

test("a word of the stack is opened, traced to its writer and changed", async () => {
  const { press } = await open(FACTORIAL, { commands: "break fact; c" });
  await press(`${TAB}${DOWN}\r`, /MSCW[^]*bits +field/);
  await press(`q${DOWN}=5\r`, "n = 5");
  await press("W", /was written by JS2/);
});

test("input is typed when the program asks", async () => {
  const { press } = await open(DOUBLER);
  await press("c", "input>");
  await press("219\x7f\r", /number\?21[^]* 42[^]*halted/);
});

test("an endless loop can be played, and paused", async () => {
  const { press, session } = await open(ENDLESS);
  await press("++ ", "playing 16 a second");
  await vi.waitFor(() => expect(session.timeline.now).toBeGreaterThan(1), { timeout: 30_000 });
  await press(ESCAPE, "Space play");
});

test("control characters and wide ones leave the panes in line", async () => {
  const source = "ADDI R1,#27 ; \x1b[2J 日本語のコメントはとても長くて入りきらない\x07\nST R1,-1(R0)\nHALT\n";
  const { screen, raw } = await open(source, { target: "kgp", name: "test.asm", commands: "c" });
  expect(raw()).not.toMatch(/\[2J.*\x07|\x1b\[2J/); // eslint-disable-line no-control-regex
  expect(screen().match(/␛/g)).toHaveLength(2);
  const dividers = screen()
    .split("\n")
    .slice(1, 15)
    .map((line) => stringWidth(line.split(/[│┬┤├┼]/)[0]));
  expect(new Set(dividers).size).toBe(1);
});

test("a pseudo-instruction stands beside its expansion, and data beside its label", async () => {
  const source = ".data\ntotal: .word 5\n.text\nli $t0, 9\nsw $t0, total\n";
  const { screen } = await open(source, {
    target: "mips",
    name: "test.s",
    size: { columns: 160, rows: 20 },
    commands: "2s",
  });
  expect(screen()).toMatch(/╭lui \$at.* sw \$t0, total.*\n.*╰sw \$t0, 0\(\$at\)/);
  expect(screen()).toMatch(/0x10010000 total +9 /);
});

test("the B6900 shows A and B, both chains and the display", async () => {
  const text = readFileSync("samples/b6900/nested.cd", "utf8");
  const { screen } = await open(text, { target: "b6900", commands: "break b; c; 2i" });
  expect(screen()).toMatch(/A single +3[^]*B IRW[^]*╭─.*◂D4═╗[^]*├▸.*◂D3◂╣[^]*╰▸.*◂D2◂╝/);
});

test("a register machine shows the static chain, and the variable at its end", async () => {
  const text = readFileSync("samples/cd25/nested.cd", "utf8");
  const { screen } = await open(text, { target: "kgp", commands: "break 11; 2c" });
  expect(screen()).toMatch(/╭─record.*═╗[^]*static link[^]*├▸walk.* ║[^]*├▸collatz.*◂╝[^]*highest = 6/);
});

test("a terminal that is too small is told so", async () => {
  const { screen } = await open(FACTORIAL, { size: { columns: 40, rows: 10 }, greeting: "needs" });
  expect(screen()).toContain("60 columns");
});
