// Puts each machine's instruction table into its page of the docs. With `--check`, it only says which are stale.
import { Buffer } from "node:buffer";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";
import { build } from "rolldown";

const { output } = await build({ input: "machines/registry.ts", write: false, output: { codeSplitting: false } });
const { MACHINES } = await import(`data:text/javascript;base64,${Buffer.from(output[0].code).toString("base64")}`);

const row = (cells) =>
  `| ${cells.map((cell) => cell.replace(/[|*_<]/g, (mark, at) => escaped(cell, mark, at))).join(" | ")} |`;
/** Within backquotes only the bar is special. */
const escaped = (cell, mark, at) =>
  mark === "|" || cell.slice(0, at).split("`").length % 2 === 1 ? `\\${mark}` : mark;

for (const about of MACHINES) {
  const filepath = `docs/machines/${about.id}.md`;
  if (!existsSync(filepath)) continue;
  const { columns, rows } = (await about.load()).reference();
  const table = [columns, columns.map(() => "---"), ...rows].map(row).join("\n");
  const before = readFileSync(filepath, "utf8");
  const filled = before.replace(
    /(<!-- instructions -->)[^]*(<!-- end -->)/,
    (_, open, close) => `${open}\n\n${table}\n\n${close}`,
  );
  const after = await format(filled, { ...(await resolveConfig(filepath)), filepath });
  if (after === before) continue;
  if (!process.argv.includes("--check")) writeFileSync(filepath, after);
  else {
    console.error(`${filepath} has a stale instruction table: run 'npm run docs'`);
    process.exitCode = 1;
  }
}
