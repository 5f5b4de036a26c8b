/** The built command in a real terminal. */
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, describe, expect, test, vi } from "vitest";
import { DOUBLER, ENDLESS, FACTORIAL } from "./programs.js";

const COMMAND = resolve("dist/markstack.js");
const folder = mkdtempSync(join(tmpdir(), "markstack-debug-"));
const server = ["-u", "-f", "/dev/null", "-L", `markstack-test-${process.pid}`];
const tmux = (...words: string[]) => execFileSync("tmux", [...server, ...words], { encoding: "utf8" });
const hasTmux = spawnSync("tmux", ["-V"]).status === 0;

afterAll(() => {
  spawnSync("tmux", [...server, "kill-server"]);
  rmSync(folder, { recursive: true });
});

/** When the debugger ends, the terminal says how, and whether its settings are as they were. */
async function start(name: string, text: string) {
  const file = join(folder, `${name}.cd`);
  writeFileSync(file, text);
  const script = `echo earlier; before=$(stty -g)
    CI=true sh -c 'echo $$ > ${name}.pid; exec "$@"' sh "${process.execPath}" "${COMMAND}" debug ${name}.cd
    status=$?; [ "$before" = "$(stty -g)" ] && echo "restored, status $status"; read line`;
  tmux("new-session", "-d", "-s", name, "-x", "80", "-y", "24", "-c", folder, "sh", "-c", script);
  const screen = () => tmux("capture-pane", "-p", "-t", name);
  const shows = (pattern: string | RegExp) =>
    vi.waitFor(() => expect(screen()).toMatch(pattern), { timeout: 40_000, interval: 100 });
  const press = (keys: string[], pattern: string | RegExp) => {
    tmux("send-keys", "-t", name, ...keys);
    return shows(pattern);
  };
  const modes = () => tmux("display-message", "-p", "-t", name, "#{alternate_on} #{cursor_flag} #{wrap_flag}").trim();
  await shows("q quit");
  return { file, screen, shows, press, modes, pid: () => Number(readFileSync(join(folder, `${name}.pid`), "utf8")) };
}

describe.skipIf(!hasTmux)("in tmux", () => {
  test("it steps, follows a resize, reloads, and gives the terminal back", async () => {
    const { file, press, shows, screen, modes } = await start("tour", FACTORIAL.replace(", x : real", ""));
    expect(modes()).toBe("1 0 0");
    await press([":break fact", "Enter", "2c"], /in fact at line 6[^]*n = 1/);
    await press(["C"], /n = 2[^]*Breakpoint 1/);

    tmux("resize-window", "-t", "tour", "-x", "160", "-y", "48");
    await shows(/Variables[^]*e entry\/exit.*\n$/);
    tmux("resize-window", "-t", "tour", "-x", "80", "-y", "24");
    await shows(/^ tour.cd[^]*c cont .*q quit\n$/);

    writeFileSync(file, FACTORIAL.replace("i + 2", "i +"));
    await shows("Not reloaded: tour.cd:13");
    writeFileSync(file, FACTORIAL.replace("i + 2", "i + 5"));
    await shows("Reloaded tour.cd");
    await press(["c"], "n = 5");

    await press(["q"], "restored, status 0");
    expect([screen().trim(), modes()]).toEqual(["earlier\nrestored, status 0", "0 1 1"]);
  });

  test("input is typed, and Ctrl-C quits", async () => {
    const { press } = await start("input", DOUBLER);
    await press(["c"], "input>");
    await press(["21", "Enter"], / 42[^]*halted/);
    await press(["C-c"], "restored, status 0");
  });

  test("Ctrl-C pauses an endless loop, and a signal restores the terminal", async () => {
    const { press, shows, modes, pid } = await start("endless", ENDLESS);
    await press(["c"], "Running");
    await press(["C-c"], "Paused");
    process.kill(pid(), "SIGTERM");
    await shows("restored, status 143");
    expect(modes()).toBe("0 1 1");
  });
});

test("with no terminal it reads commands, and a bad one fails the script", () => {
  writeFileSync(join(folder, "plain.cd"), DOUBLER);
  writeFileSync(join(folder, "plain.in"), "4\n");
  const words = [COMMAND, "debug", "plain.cd", "--input", "plain.in", "--do", "break 6; c"];
  const debug = (input: string | Buffer) =>
    spawnSync(process.execPath, words, { cwd: folder, input, encoding: "utf8" });
  expect(debug(Buffer.from("\ufeffprint n\r\nc\r\n", "utf16le"))).toMatchObject({
    status: 0,
    stderr: "",
    stdout: expect.stringMatching(/n = 4\noutput: {2}8\n/),
  });
  expect(debug("print m")).toMatchObject({ status: 64, stderr: expect.stringContaining("'m' is not a variable") });
});
