/** Runs a student's module as the course's simulator would, and holds it against the reference. */
import { count, quote } from "../../compiler/text/wording.js";
import { showFault } from "../../machines/fault-text.js";
import { openAssembly } from "../../machines/open.js";
import { DEFAULT_MACHINE } from "../../machines/registry.js";
import { runBatch } from "../../runtime/batch.js";
import type { Attempt, Failure } from "./student-compiler.js";

export interface Expectation {
  readonly status: "halted" | "fault" | "rejected";
  readonly output: string;
  /** The reference's fault or first error. */
  readonly cause?: string | undefined;
}

export interface Judgement {
  readonly failure: Failure | undefined;
  /** What the module printed. */
  readonly output: string;
}

export const AS_COURSE = { quirks: true };

const SPARE_OUTPUT_BYTES = 1 << 20;
const SHOWN_COLUMNS = 100;
const SAID_LINES = 6;

/** The first line that differs, from a little before the place where it does. */
function firstDifference(expected: string, actual: string): string {
  const [wanted = [], got = []] = [expected, actual].map((text) => text.match(/[^\n]*\n|[^\n]+/g) ?? []);
  let line = 0;
  while (line < wanted.length && wanted[line] === got[line]) line++;
  let column = 0;
  while (wanted[line]?.[column] !== undefined && wanted[line]?.[column] === got[line]?.[column]) column++;
  const from = Math.max(0, column - SHOWN_COLUMNS / 2);
  const shown = (text: string | undefined): string =>
    text === undefined
      ? "nothing more"
      : `${from > 0 ? "..." : ""}${JSON.stringify(text.slice(from, from + SHOWN_COLUMNS))}`;
  return `line ${line + 1} of the output differs\n  expected ${shown(wanted[line])}\n  got      ${shown(got[line])}`;
}

function withWhatItSaid({ kind, message }: Failure, said: string): Failure {
  const lines = said.split(/\r?\n/).filter((line) => line.trim() !== "");
  // A compiler may print a whole listing before it complains.
  const first = Math.max(
    0,
    lines.findIndex((line) => /error|exception/i.test(line)),
  );
  const quoted = lines.slice(first, first + SAID_LINES).map((line) => `\n  | ${line.slice(0, 2 * SHOWN_COLUMNS)}`);
  return { kind, message: message + quoted.join("") };
}

export async function judge(
  { module, misnamed, failure, said }: Attempt,
  input: Uint8Array | string,
  expected: Expectation,
  maxSteps: number,
): Promise<Judgement> {
  const failed = (kind: Failure["kind"], message: string, output = ""): Judgement => ({
    failure: { kind, message },
    output,
  });
  if (failure !== undefined) return { failure: withWhatItSaid(failure, said), output: "" };
  if (expected.status === "rejected") {
    return module === undefined
      ? { failure: undefined, output: "" }
      : failed("accepted", `there is a module, but the program has an error: ${expected.cause ?? ""}`);
  }
  if (module === undefined) {
    const instead = misnamed === undefined ? "" : `; it left ${quote(misnamed)}, but NAME is the source file's stem`;
    const message = `the compiler left no NAME.mod in its current folder${instead}`;
    return { failure: withWhatItSaid({ kind: "no-module", message }, said), output: "" };
  }

  const options = AS_COURSE;
  const { value: opened, diagnostics } = await openAssembly([module], { target: DEFAULT_MACHINE.id, options });
  if (opened?.kind !== "object") {
    const cause = diagnostics.find(({ severity }) => severity === "error")?.message ?? "it is not a module";
    return failed("bad-module", `${module.name} does not load: ${cause}`);
  }
  const maxOutputBytes = 4 * expected.output.length + SPARE_OUTPUT_BYTES;
  const { status, output, steps, fault } = runBatch(opened.target, opened.program, {
    input,
    options,
    maxSteps,
    maxOutputBytes,
  });
  if (status === expected.status && output === expected.output) return { failure: undefined, output };
  if (fault !== undefined && expected.output.startsWith(output))
    return failed("fault", showFault(opened.target, fault).trimEnd(), output);
  if (status === "limit") {
    const cause =
      steps >= maxSteps ? `was still running after ${count(maxSteps, "instruction")}` : "printed far too much";
    return failed(
      "limit",
      `the module ${cause}${expected.output.startsWith(output) ? "" : `, and ${firstDifference(expected.output, output)}`}`,
      output,
    );
  }
  return failed(
    "output",
    output === expected.output
      ? `the module halted, but must fault: ${expected.cause ?? ""}`
      : firstDifference(expected.output, output),
    output,
  );
}
