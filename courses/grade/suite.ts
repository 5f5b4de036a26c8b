/** A folder of CD25 programs, each with what the reference compiler makes it do. */
import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, join, parse, resolve } from "node:path";
import { decodeSource, decodeText, type InputFile } from "../../compiler/text/decode.js";
import { lineOf } from "../../compiler/text/source.js";
import { count } from "../../compiler/text/wording.js";
import { isCd25, openCd25 } from "../../machines/open.js";
import { runBatch } from "../../runtime/batch.js";
import { UsageError } from "../../runtime/fault.js";
import { packagePath } from "../package-path.js";
import { AS_COURSE, type Expectation } from "./judge.js";

export interface Case {
  /** Its path in the suite, without the ending unless that alone tells it from another. */
  readonly name: string;
  readonly feature: string;
  /** Whether it rests on one of our rulings, and not on the specification. */
  readonly ruling: boolean;
  readonly program: InputFile;
  readonly inputPath: string | undefined;
  readonly input: string;
  readonly expected: Expectation;
}

export const BUILT_IN_SUITE = packagePath("courses", "suite");

/** Numbers in names count as numbers, so that `10-x` comes after `9-x`. */
export function inNaturalOrder(names: readonly string[]): string[] {
  const key = (name: string): string => name.replace(/\d+/g, (digits) => digits.padStart(12, "0"));
  return names.toSorted((a, b) => (key(a) < key(b) ? -1 : 1));
}

async function expectationOf(program: InputFile, input: string, maxSteps: number): Promise<Expectation> {
  const { value: opened, diagnostics } = await openCd25(program, {});
  if (opened === undefined) {
    const { message = "", span } = diagnostics.find(({ severity }) => severity === "error") ?? {};
    return { status: "rejected", output: "", cause: span === undefined ? message : `line ${lineOf(span)}: ${message}` };
  }
  // The course's simulator reads some input in its own way, for the reference as for a student's module.
  const { status, output, fault } = runBatch(opened.target, opened.program, { input, maxSteps, options: AS_COURSE });
  if (status !== "limit") return { status, output, cause: fault?.message };
  throw new UsageError(`${program.name} does not end within ${count(maxSteps, "instruction")}; raise --max-steps`);
}

function pathsIn(suite: string): { root: string; paths: string[] } {
  const stats = statSync(suite, { throwIfNoEntry: false });
  if (stats === undefined) throw new UsageError(`there is no suite ${suite}`);
  if (!stats.isDirectory()) return { root: dirname(suite), paths: [basename(suite)] };
  const all = readdirSync(suite, { recursive: true, encoding: "utf8" }).map((path) => path.replaceAll("\\", "/"));
  const wanted = (path: string): boolean =>
    /\.(cd|txt)$/i.test(path) &&
    !/(^|\/)\./.test(path) &&
    statSync(join(suite, path), { throwIfNoEntry: false })?.isFile() === true;
  return { root: suite, paths: inNaturalOrder(all.filter(wanted)) };
}

/** A case's feature is the name of its folder, and its input is the `.in` file beside it. */
export async function loadSuite(suite: string, read: (path: string) => InputFile, maxSteps: number): Promise<Case[]> {
  const { root, paths } = pathsIn(suite);
  const cases: Case[] = [];
  for (const path of paths) {
    const program = read(join(root, path));
    if (!isCd25(program)) continue;
    const stem = path.slice(0, path.length - parse(path).ext.length);
    const name = cases.some((other) => other.name === stem) ? path : stem;
    const inputPath = existsSync(join(root, `${stem}.in`)) ? join(root, `${stem}.in`) : undefined;
    const input = inputPath === undefined ? "" : decodeText(read(inputPath).bytes);
    const feature = basename(dirname(resolve(root, path))).replace(/^\d+[-_ ]/, "");
    const ruling = /^\s*\/--\s*ruling\b/im.test(decodeSource(program).text);
    cases.push({
      name,
      feature,
      ruling,
      program,
      inputPath,
      input,
      expected: await expectationOf(program, input, maxSteps),
    });
  }
  if (cases.length === 0) throw new UsageError(`${suite} holds no CD25 programs`);
  return cases;
}
