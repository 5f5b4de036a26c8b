/** One trial runs a student's program once, on one set of data, and says what went wrong. */
import { grouped, printable } from "../../compiler/text/wording.js";
import { showFault } from "../../machines/fault-text.js";
import type { Opened } from "../../machines/open.js";
import { type BatchResult, runBatch } from "../../runtime/batch.js";
import type { Machine } from "../../runtime/machine.js";
import type { Processor } from "../../runtime/processor.js";

export interface Trial {
  /** The data, or the rule that is tried. */
  readonly name: string;
  /** Debugger commands that set up the same run. */
  readonly replay?: string;
  /** The trials after this one make no sense if it fails. */
  readonly isPrecondition?: boolean;
  /** What differed, or nothing if it passes. */
  judge(opened: Opened): string | undefined;
}

export interface Exercise {
  readonly file: string;
  /** Every trial is run on each of these machines. */
  readonly targets: readonly string[];
  readonly trials: readonly Trial[];
}

const MAX_STEPS = 2_000_000;
const MAX_OUTPUT_BYTES = 1 << 16;
const LONGEST_SHOWN = 200;

export interface Setting {
  readonly input?: string;
  /** Changes the machine before its first step. */
  readonly prepare?: (processor: Processor) => void;
}

/** `inspect` is given a run that halted. One that did not has failed already. */
export function attempt(
  { target, program }: Opened,
  { input, prepare }: Setting,
  inspect: (result: BatchResult) => string | undefined,
): string | undefined {
  const boot: Machine["boot"] = (loaded, environment) => {
    const processor = target.boot(loaded, environment);
    prepare?.(processor);
    return processor;
  };
  const plan = { input, maxSteps: MAX_STEPS, maxOutputBytes: MAX_OUTPUT_BYTES };
  const result = runBatch({ ...target, boot }, program, plan);
  if (result.fault !== undefined) return showFault(target, result.fault).trimEnd();
  if (result.status === "halted") return inspect(result);
  if (result.output.length >= MAX_OUTPUT_BYTES)
    return `it printed more than ${grouped(MAX_OUTPUT_BYTES)} bytes; does every loop end?`;
  return `it was still running after ${grouped(result.steps)} instructions; does every loop end?`;
}

/** The blanks before, between and after words do not count. */
function linesOf(output: string): string[] {
  return output
    .trimEnd()
    .split("\n")
    .map((line) => line.trim().replace(/\s+/g, " "));
}

function differenceOf(expected: string, output: string): string | undefined {
  const [wanted, found] = [linesOf(expected), linesOf(output)];
  const longer = wanted.length > found.length ? wanted : found;
  const index = longer.findIndex((_, line) => wanted[line] !== found[line]);
  if (index === -1) return undefined;
  const show = (line = ""): string =>
    line === "" ? "(nothing)" : printable(line.length > LONGEST_SHOWN ? `${line.slice(0, LONGEST_SHOWN)}...` : line);
  const place = longer.length > 1 ? `line ${index + 1} of the output differs\n` : "";
  return `${place}expected: ${show(wanted[index])}\nprinted:  ${show(found[index])}`;
}

/** Given those numbers to read, the program must print that. */
export function prints(numbers: readonly number[], expected: string | number): Trial {
  const input = numbers.join(" ");
  return {
    name: `input ${input}`,
    replay: `input ${input}; eof`,
    judge: (opened) => attempt(opened, { input }, ({ output }) => differenceOf(String(expected), output)),
  };
}

export function takesAtMost(budget: number, numbers: readonly number[]): Trial {
  const input = numbers.join(" ");
  return {
    name: `input ${input}, in at most ${grouped(budget)} instructions`,
    judge: (opened) =>
      attempt(opened, { input }, ({ steps }) => (steps > budget ? `it took ${grouped(steps)}` : undefined)),
  };
}

/** The most calls that a run has in progress at once, beyond those that it starts with. */
function deepestCall({ target, program }: Opened, { input, prepare }: Setting): number {
  const { processor } = runBatch(target, program, { input, maxSteps: 0 });
  prepare?.(processor);
  const start = processor.depth;
  let deepest = start;
  while (!processor.execute(1)) deepest = Math.max(deepest, processor.depth);
  return deepest - start;
}

/** A rule about how deep calls go, which tells recursion from a loop that gives the same results. */
export function nests(name: string, setting: (opened: Opened) => Setting, rule: (depth: number) => boolean): Trial {
  return {
    name,
    judge: (opened) =>
      attempt(opened, setting(opened), () => {
        const depth = deepestCall(opened, setting(opened));
        if (rule(depth)) return undefined;
        return depth === 0 ? "it made no calls" : `its calls went ${depth} deep`;
      }),
  };
}
