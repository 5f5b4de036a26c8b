/** The built command, with a terminal and without. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { markstack, scratchFolder } from "../../support/command.js";
import { hasTmux, inTerminal } from "../../support/terminal.js";
import { DOUBLER, ENDLESS, FACTORIAL } from "./programs.js";

describe.skipIf(!hasTmux)("in tmux", () => {
  test("it steps, follows a resize, reloads, takes input, and gives the terminal back", async () => {
    const tour = FACTORIAL.replace(", x : real", "");
    const { folder, press, shows, screen, resize, modes } = inTerminal(["debug", "tour.cd"], { "tour.cd": tour });
    const save = (text: string) => writeFileSync(join(folder, "tour.cd"), text);
    await shows("q quit");
    expect(modes()).toBe("1 0 0");
    await press([":break fact", "Enter", "2c"], /in fact at line 6[^]*n = 1/);
    await press(["C"], /n = 2[^]*Breakpoint 1/);

    resize(160, 48);
    await shows(/Variables[^]*e entry\/exit.*\n$/);
    resize(80, 24);
    await shows(/^ tour.cd[^]*c cont .*q quit\n$/);

    save(tour.replace("i + 2", "i +"));
    await shows("Not reloaded: tour.cd:13");
    save(DOUBLER);
    await shows("Reloaded tour.cd");
    await press(["c"], "input>");
    await press(["21", "Enter"], / 42[^]*halted/);

    await press(["C-c"], "restored, status 0");
    expect([screen().trim(), modes()]).toEqual(["earlier\nrestored, status 0", "0 1 1"]);
  });

  test("Ctrl-C pauses an endless loop, and a signal restores the terminal", async () => {
    const { press, shows, modes, pid } = inTerminal(["debug", "endless.cd"], { "endless.cd": ENDLESS });
    await shows("q quit");
    await press(["c"], "Running");
    await press(["C-c"], "Paused");
    process.kill(pid(), "SIGTERM");
    await shows("restored, status 143");
    expect(modes()).toBe("0 1 1");
  });
});

test("with no terminal it reads commands, and a bad one fails the script", () => {
  const cwd = scratchFolder({ "plain.cd": DOUBLER, "plain.in": "4\n" });
  const debug = (input: string | Buffer) =>
    markstack(["debug", "plain.cd", "--input", "plain.in", "--do", "break 6; c"], { cwd, input });
  expect(debug(Buffer.from("\ufeffprint n\r\nc\r\n", "utf16le"))).toMatchObject({
    status: 0,
    stderr: "",
    stdout: expect.stringMatching(/n = 4\noutput: {2}8\n/),
  });
  expect(debug("print m")).toMatchObject({ status: 64, stderr: expect.stringContaining("'m' is not a variable") });
});
