/** One program on several machines: what it costs on each, and whether each keeps the promise. */
import type { PolishProgram } from "../../compiler/polish/items.js";
import { textOf } from "../../compiler/text/source.js";
import { compilePolish } from "../../machines/compile.js";
import { imageReader } from "../../machines/kit/assembler/image.js";
import type { About, Target } from "../../machines/kit/target.js";
import { DEFAULT_MACHINE } from "../../machines/registry.js";
import { type BatchResult, runBatch } from "../../runtime/batch.js";
import type { Placement, Program } from "../../runtime/program.js";
import { createStackGauge, type StackGauge } from "./stack-gauge.js";

/** `close`: reals differ by 1e-7 at most. `limit`: the machine stopped, refused the program or lacks a character. */
export type Agreement = "same" | "close" | "limit" | "differs";

export interface Comparison {
  readonly target: string;
  readonly agreement: Agreement;
  /** How the run ended, unless it simply halted. */
  readonly note?: string;
  readonly codeBytes?: number;
  readonly steps?: number;
  readonly stackWords?: number;
}

export interface ComparePlan {
  readonly input?: Uint8Array | undefined;
  readonly maxSteps?: number | undefined;
}

const TOLERANCE = 1e-7;

function isClose(output: string, wanted: string): boolean {
  const [words, wantedWords] = [output, wanted].map((text) => text.split(/(-?\d+\.\d+(?:E-?\d+)?)/)) as [
    string[],
    string[],
  ];
  const near = (a: number, b: number): boolean => Math.abs(a - b) <= TOLERANCE * Math.abs(b);
  const matches = (word: string, index: number): boolean =>
    index % 2 === 0 ? word === words[index] : near(Number(words[index]), Number(word));
  return words.length === wantedWords.length && wantedWords.every(matches);
}

/** Whether two outputs agree as far as both go. The last word of the shorter may have been cut off. */
function startAlike(output: string, wanted: string): boolean {
  const [words, wantedWords] = [output.split(" "), wanted.split(" ")];
  const shared = Math.min(words.length, wantedWords.length) - 1;
  return isClose(words.slice(0, shared).join(" "), wantedWords.slice(0, shared).join(" "));
}

/** The reference's run as a console would show it that prints `?` for the characters missing from `output`. */
function onPoorerConsole(reference: BatchResult, output: string): BatchResult {
  const shown = new Set(output);
  return { ...reference, output: reference.output.replace(/[^\w \n.-]/gu, (each) => (shown.has(each) ? each : "?")) };
}

export function agreementOf(run: BatchResult, reference: BatchResult): Agreement {
  const sameEnd = run.status === reference.status && run.fault?.kind === reference.fault?.kind;
  if (sameEnd && run.output === reference.output) return "same";
  if (sameEnd && isClose(run.output, reference.output)) return "close";
  const stoppedEarly = ({ status, fault }: BatchResult): boolean =>
    status === "limit" || fault?.kind === "overflow" || fault?.kind === "stack";
  return (stoppedEarly(run) || stoppedEarly(reference)) && startAlike(run.output, reference.output)
    ? "limit"
    : "differs";
}

/** `warning` is the back end's, which it gives for a character that its console lacks. */
function verdictOn(run: BatchResult, reference: BatchResult, warning?: string): Pick<Comparison, "agreement" | "note"> {
  const agreement = agreementOf(run, reference);
  if (
    agreement === "differs" &&
    warning !== undefined &&
    agreementOf(run, onPoorerConsole(reference, run.output)) !== "differs"
  )
    return { agreement: "limit", note: warning };
  if (run.fault !== undefined) return { agreement, note: `${run.fault.kind} fault: ${run.fault.message}` };
  return run.status === "limit" ? { agreement, note: "stopped at the step limit" } : { agreement };
}

/** The image, less the data that lies in it. */
function codeBytes({ unitDigits }: Target, { image, data, placements }: Program): number {
  const read = imageReader(image);
  const inImage = ({ kind, address }: Placement): boolean =>
    kind === "data" && data === undefined && read(address) !== undefined;
  const dataUnits = placements.filter(inImage).reduce((sum, { size }) => sum + size, 0);
  return (image.reduce((sum, { units }) => sum + units.length, 0) - dataUnits) * Math.floor(unitDigits / 2);
}

async function runOn(
  about: About,
  polish: PolishProgram,
  plan: ComparePlan,
  reference?: BatchResult,
): Promise<[Comparison, BatchResult?]> {
  const { value: compiled, diagnostics } = await compilePolish(polish, about);
  if (compiled === undefined) {
    const cause = diagnostics.find(({ severity }) => severity === "error")?.message ?? "";
    return [{ target: about.id, agreement: "limit", note: `refused: ${cause}` }];
  }
  const target = await about.load();
  let gauge: StackGauge | undefined;
  const run = runBatch(target, compiled.program, {
    ...plan,
    afterStep: (processor) => (gauge ??= createStackGauge(processor)).sample(),
  });
  const costs = { codeBytes: codeBytes(target, compiled.program), steps: run.steps, stackWords: gauge?.deepest() ?? 0 };
  return [{ target: about.id, ...verdictOn(run, reference ?? run, diagnostics[0]?.message), ...costs }, run];
}

/** The default machine is the reference, and comes first. If it refuses the program, the next one serves. */
export async function compareMachines(
  polish: PolishProgram,
  machines: readonly About[],
  plan: ComparePlan,
): Promise<Comparison[]> {
  const comparisons: Comparison[] = [];
  let reference: BatchResult | undefined;
  for (const about of new Set([DEFAULT_MACHINE, ...machines])) {
    const [comparison, run] = await runOn(about, polish, plan, reference);
    reference ??= run;
    comparisons.push(comparison);
  }
  return comparisons;
}

/** The assembly that one CD25 line became, without its comments, or why there is none. */
export async function codeOfLine(polish: PolishProgram, about: About, line: number): Promise<string[]> {
  const { value: compiled } = await compilePolish(polish, about);
  if (compiled === undefined) return ["(refused)"];
  const texts = new Map<number, string>();
  for (const [{ span }, origin] of compiled.program.sourceMap?.origins ?? []) {
    if (origin.line === line) texts.set(span.start, textOf(span).trim().replace(/\s+/g, " "));
  }
  return [...texts.values()];
}
