/** What `markstack learn check` says. */
import { count, printable } from "../../compiler/text/wording.js";
import type { Report, Verdict } from "../../courses/learn/check.js";
import { styled } from "./render.js";

/** Failures after these are only listed, since they mostly have the same cause. */
const FAILURES_EXPLAINED = 3;

function shellWord(text: string): string {
  return /^[\w./][\w./-]*$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

function showVerdicts(verdicts: readonly Verdict[]): string[] {
  const hasManyTargets = verdicts.some(({ target }) => target !== verdicts[0]?.target);
  const explained = new Set<string | undefined>();
  return [...new Set(verdicts.map(({ trial }) => trial))].flatMap((trial) => {
    const failures = verdicts.filter((verdict) => verdict.trial === trial && verdict.mistake !== undefined);
    const [first] = failures;
    if (first === undefined) return `  ${styled("pass", "green")}  ${trial.name}`;
    const where = hasManyTargets ? `, on ${failures.map(({ target }) => target).join(" ")}` : "";
    const isNews = !explained.has(first.mistake) && explained.size < FAILURES_EXPLAINED;
    explained.add(first.mistake);
    const details = isNews ? (first.mistake?.split("\n") ?? []) : [];
    return [`  ${styled("FAIL", "error")}  ${trial.name}${where}`, ...details.map((line) => `        ${line}`)];
  });
}

export function showReport(path: string, { passed, verdicts }: Report): string[] {
  const name = printable(path);
  if (verdicts.length === 0) return [`${name} fails: it has errors, so it was not run.`];
  const failures = verdicts.filter(({ mistake }) => mistake !== undefined);
  const total = count(new Set(verdicts.map(({ trial }) => trial)).size, "trial");
  const failed = new Set(failures.map(({ trial }) => trial)).size;
  const lines = [
    ...showVerdicts(verdicts),
    passed ? `${name} passes all ${total}.` : `${name} fails ${failed} of ${total}.`,
  ];
  const watchable = failures.find(({ trial }) => trial.replay !== undefined);
  if (watchable === undefined || path === "-") return lines;
  const { target, trial } = watchable;
  const command = `markstack debug ${shellWord(name)} -t ${target} --do ${shellWord(trial.replay ?? "")}`;
  return [...lines, "To watch it fail:", `  ${command}`];
}
