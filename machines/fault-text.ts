/** A fault, or a program's place when it was stopped, as text. */
import { codeFrame, NO_PAINT, type Paint, showPlace, type Tone } from "../compiler/text/frame.js";
import { count, printable } from "../compiler/text/wording.js";
import { type Machine, showPosition } from "../runtime/machine.js";
import type { Call, FaultReport, Whereabouts } from "../runtime/whereabouts.js";

const INNERMOST_CALLS = 8;
const OUTERMOST_CALLS = 3;

/** Calls in a row from one place; with no `call`, calls that are not shown. */
interface Run {
  readonly call?: Call;
  times: number;
}

function runsOf(calls: readonly Call[]): Run[] {
  const runs: Run[] = [];
  for (const call of calls) {
    const last = runs.at(-1);
    if (last?.call?.position === call.position && last.call.name === call.name) last.times++;
    else runs.push({ call, times: 1 });
    if (call.unrecordedCallers !== undefined) runs.push({ times: call.unrecordedCallers });
  }
  if (runs.length <= INNERMOST_CALLS + OUTERMOST_CALLS + 1) return runs;
  const hidden = runs.slice(INNERMOST_CALLS, -OUTERMOST_CALLS).reduce((sum, { times }) => sum + times, 0);
  return [...runs.slice(0, INNERMOST_CALLS), { times: hidden }, ...runs.slice(-OUTERMOST_CALLS)];
}

function showCalls(machine: Machine, calls: readonly Call[]): string[] {
  return runsOf(calls).map(({ call, times }, index) => {
    if (call === undefined) return `  ... ${count(times, "more call")}`;
    const place = call.span === undefined ? showPosition(machine, call.position) : showPlace(call.span);
    const repeats = times > 1 ? `, ${count(times, "time")}` : "";
    return `  ${index === 0 ? "in" : "called from"} ${printable(call.name)} at ${place}${repeats}`;
  });
}

export function showWhereabouts(machine: Machine, place: Whereabouts, tone: Tone, paint: Paint = NO_PAINT): string {
  const { span, position, instruction, calls } = place;
  const lines = [
    ...(span === undefined
      ? []
      : [`${paint("margin", "    -->")} ${showPlace(span)}`, ...codeFrame(span, tone, "", paint)]),
    `  at ${showPosition(machine, position)}${instruction === undefined ? "" : `: ${printable(instruction)}`}`,
    ...(calls.length > 1 ? showCalls(machine, calls) : []),
  ];
  return `${lines.join("\n")}\n`;
}

export function showFault(machine: Machine, fault: FaultReport, paint: Paint = NO_PAINT): string {
  const heading = `${paint("error", `fault[${fault.kind}]`)}: ${paint("strong", printable(fault.message))}\n`;
  const help = fault.help === undefined ? "" : `${paint("note", "help")}: ${printable(fault.help)}\n`;
  return heading + showWhereabouts(machine, fault, "error", paint) + help;
}
