/** The built command in a real terminal, by way of tmux. */
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, vi } from "vitest";
import { COMMAND, scratchFolder } from "./command.js";

export const hasTmux = spawnSync("tmux", ["-V"]).status === 0;

let serversStarted = 0;

/** When the command ends, the terminal says how, and whether its settings are as they were. */
const SCRIPT = `echo earlier; before=$(stty -g)
  CI=true sh -c 'echo $$ > pid; exec "$@"' sh "$@"
  status=$?; [ "$before" = "$(stty -g)" ] && echo "restored, status $status"; read line`;

/** Runs `markstack` at 80 by 24, in a folder that holds `files`, until the test ends. */
export function inTerminal(words: string[], files: Record<string, string> = {}) {
  const folder = scratchFolder(files);
  const server = ["-u", "-f", "/dev/null", "-L", `markstack-test-${process.pid}-${serversStarted++}`];
  const tmux = (...more: string[]) => execFileSync("tmux", [...server, ...more], { encoding: "utf8" });
  const command = ["sh", "-c", SCRIPT, "sh", process.execPath, COMMAND, ...words];
  tmux("new-session", "-d", "-x", "80", "-y", "24", "-c", folder, ...command);
  onTestFinished(() => void spawnSync("tmux", [...server, "kill-server"]));

  const screen = () => tmux("capture-pane", "-p");
  const shows = (pattern: string | RegExp) =>
    vi.waitFor(() => expect(screen()).toMatch(pattern), { timeout: 40_000, interval: 200 });
  return {
    folder,
    screen,
    shows,
    press(keys: string[], pattern: string | RegExp) {
      tmux("send-keys", ...keys);
      return shows(pattern);
    },
    resize: (columns: number, rows: number) => tmux("resize-window", "-x", `${columns}`, "-y", `${rows}`),
    /** Whether the alternate screen, the cursor and line wrapping are on. */
    modes: () => tmux("display-message", "-p", "#{alternate_on} #{cursor_flag} #{wrap_flag}").trim(),
    pid: () => Number(readFileSync(join(folder, "pid"), "utf8")),
  };
}
