import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { COMMAND, scratchFolder } from "./support/command.js";

const pages = ["README.md", ...readdirSync("docs", { recursive: true, encoding: "utf8" }).map((name) => `docs/${name}`)]
  .filter((path) => path.endsWith(".md"))
  .map((path) => ({ path, text: readFileSync(path, "utf8") }));

const anchorsOf = (text) =>
  [...text.matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

describe.each(pages)("$path", ({ path, text }) => {
  const commands = [...text.matchAll(/^```sh\n([^]*?)^```/gm)]
    .flatMap(([, block]) => block.replaceAll("\\\n", " ").split("\n"))
    .filter((line) => /(^|\| )markstack /.test(line));

  test.runIf(commands.length > 0)("shows only commands that succeed", () => {
    const cwd = scratchFolder();
    cpSync("samples", join(cwd, "samples"), { recursive: true });
    const env = { ...process.env, NODE: process.execPath, COMMAND };
    for (const line of commands) {
      const script = `markstack() { "$NODE" "$COMMAND" "$@"; }; ${line}`;
      const { status, stderr } = spawnSync("sh", ["-c", script], {
        cwd,
        env,
        input: "",
        encoding: "utf8",
        maxBuffer: 1 << 27,
      });
      expect(status, `${line}\n${stderr.slice(0, 2000)}`).toBe(0);
    }
  });

  test("links only to what exists", () => {
    const prose = text.replace(/^```[^]*?^```|`[^`\n]*`/gm, "");
    const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, file, anchor]) => {
      const target = file === "" ? path : join(dirname(path), file);
      return !existsSync(target) || (anchor !== "" && !anchorsOf(readFileSync(target, "utf8")).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});
