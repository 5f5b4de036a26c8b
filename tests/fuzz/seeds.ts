import { readdirSync, readFileSync } from "node:fs";
import { decodeText } from "../../compiler/text/decode.js";
import { includeFile } from "../../cli/host/files.js";
import type { About } from "../../machines/kit/target.js";
import { openFiles } from "../../machines/open.js";
import { CASES } from "../support/cases.js";

function samplesIn(folder: string) {
  return readdirSync("samples")
    .filter((name) => name === folder)
    .flatMap(() => readdirSync(`samples/${folder}`).filter((name) => !/\.(in|out|md)$/.test(name)))
    .map((name) => `samples/${folder}/${name}`)
    .map((name) => ({ file: { name, bytes: new Uint8Array(readFileSync(name)) }, options: {} }));
}

export const CD25_SEEDS = [
  ...new Set(
    [...CASES.filter(({ suite }) => suite === "cd25"), ...samplesIn("cd25")].map(({ file }) => decodeText(file.bytes)),
  ),
];

/** A machine's cases and samples. Those that it accepts come with their programs. */
export async function seedsFor({ id, modelOf }: About) {
  const cases = CASES.filter(({ suite, target }) => suite !== "cd25" && [id, modelOf].includes(target));
  const files = [...cases, ...samplesIn(id)].filter(({ file }) => !file.name.endsWith(".cd"));
  return Promise.all(
    files.map(async ({ file, options }) => {
      const opened = (await openFiles([file], { target: id, options, include: includeFile })).value;
      const text = opened?.kind === "object" ? opened.target.disassemble(opened.program) : decodeText(file.bytes);
      return { name: file.name, text, options, program: opened?.program };
    }),
  );
}
