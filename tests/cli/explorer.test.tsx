import { cleanup, render } from "ink-testing-library";
import { stripVTControlCharacters } from "node:util";
import { afterEach, describe, expect, test, vi } from "vitest";
import { createSource } from "../../compiler/text/source.js";
import { Explorer } from "../../cli/explorer/app.js";
import { answer } from "../../cli/explorer/plain.js";
import { EXAMPLES, initialState, press, TICK } from "../../cli/explorer/state.js";
import { findMachine } from "../../machines/registry.js";
import { markstack } from "../support/command.js";
import { COMPILED_FOR } from "../support/targets.js";
import { hasTmux, inTerminal } from "../support/terminal.js";

const MANUALS = "Z := Y + 2 * (W + V)";

const answerOn = (id: string, text: string) =>
  answer(createSource("expression", text), { machine: findMachine(id), options: {}, values: new Map(), steps: false });

test("the B6900's code is that of the manual's table 3-2", async () => {
  const { code } = await answerOn("b6900", MANUALS);
  expect(code?.map(({ text }) => text).join("; ")).toBe("NAMC Z; VALC Y; LT8 2; VALC W; VALC V; ADD; MULT; ADD; STOD");
});

test.each(COMPILED_FOR)("on $id each operator has code, in order, and each variable is named", async ({ id }) => {
  const { code = [], exploration } = await answerOn(id, "left := first + 2 * (second + third)");
  const symbols = [...new Set(code.flatMap(({ symbol }) => symbol ?? []))];
  expect(symbols.filter((at) => exploration!.items[at].kind === "arithmetic")).toEqual([5, 6, 7]);
  const named = code.map(({ text, symbol = -1 }) => `${text} ${exploration!.items[symbol]?.variable?.name}`).join();
  for (const name of ["first", "second", "third"]) expect(named).toContain(name);
});

test("a machine that refuses the expression still shows its string", async () => {
  const { status, code, exploration } = await answerOn("cdm8e", "x * 1.5");
  expect([status, code, exploration?.items.length]).toEqual(["rejected", undefined, 3]);
});

describe("the command", () => {
  test("prints the string, the tree, the code, the steps and the value", () => {
    const { status, stdout } = markstack(["polish", MANUALS, "--steps", "--let", "W=1,V=3", "--let", "Y=5"]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/^Z Y 2 W V \+ \* \+ :=\n\nTree[^]*MUL[^]*Delimiter list[^]*2 \* 4 is 8[^]*Value: 13\n$/);
  });

  test("answers piped lines in JSON, with the status of the first to fail", () => {
    const { status, stdout } = markstack(["polish", "--json", "--let", "n=1"], {
      input: "n + 1\r\n\r\n7 / (n - 1)\r\nn +",
    });
    expect([status, JSON.parse(stdout).expressions]).toMatchObject([
      2,
      [
        { polish: "n 1 +", value: "2", status: "converted" },
        { fault: { kind: "divide" }, status: "fault" },
        { diagnostics: [{ column: 4 }], status: "rejected" },
      ],
    ]);
  });

  test("does not take a leading minus for an option", () => {
    expect(markstack(["polish", "-a + 1"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("unary minus"),
    });
  });
});

describe("live", () => {
  afterEach(cleanup);

  test("it converts what is typed so far, steps, and marks a mistake", async () => {
    const { stdin, lastFrame } = render(<Explorer size={{ columns: 80, rows: 24 }} />);
    const screen = () => stripVTControlCharacters(lastFrame() ?? "");
    const type = (keys: string, pattern: string | RegExp) => {
      stdin.write(keys);
      return vi.waitFor(() => expect(screen()).toMatch(pattern), { timeout: 20_000, interval: 10 });
    };
    await type("", "Type an expression");
    await type("a * (b", /Polish +a b\s[^]* b +\* \( +a b [^]*Go on: expected '\)'/);
    await type(" + 1)\ta=2 b=3", /Polish +a b 1 \+ \*[^]*MUL[^]*The value is 8/);
    expect(screen().split("\n")).toHaveLength(24);
    await type("\x1b[B\x1b[B", /Polish +a\s[^]*2 of 8[^]*'\*' waits/);
    await type("\t c", "expected an operator, but found 'c'");
  });

  test("every example plays to its end, and stops there", () => {
    let state = initialState({});
    for (const { expression } of EXAMPLES) {
      state = press(press(state, "ctrl-n"), "enter");
      while (state.playing) state = press(state, TICK);
      const { diagnostics, steps, exploration } = state.scene();
      expect([diagnostics, state.step], expression).toEqual([[], steps - 1]);
      expect(exploration?.evaluation.value ?? exploration?.evaluation.fault, expression).toBeDefined();
    }
  });

  test.skipIf(!hasTmux)("in tmux it follows keys and a resize, and gives the terminal back", async () => {
    const { shows, press, resize, modes } = inTerminal(["polish", "-t", "b6900"]);
    await shows("Esc quit");
    await press([MANUALS], /Z Y 2 W V \+ \* \+ :=[^]*NAMC Z/);
    resize(160, 48);
    await shows("push the address of Z");
    await press(["Escape"], "restored, status 0");
    expect(modes()).toBe("0 1 1");
  });
});
