/** A fault, or a program's place when it was stopped, as text. */
import { codeFrame, NO_PAINT, type Paint, showPlace, type Tone } from "../compiler/text/frame.js";
import { count, printable } from "../compiler/text/wording.js";
import { type Machine, showPosition } from "../runtime/machine.js";
import type { Call, FaultReport, Whereabouts } from "../runtime/whereabouts.js";

const INNERMOST_CALLS = 8;
const OUTERMOST_CALLS = 3;

function showCalls(machine: Machine, calls: readonly Call[]): string[] {
  const runs: { call: Call; times: number }[] = [];
  for (const call of calls) {
    const last = runs.at(-1);
    if (last?.call === call) last.times++;
    else runs.push({ call, times: 1 });
  }
  const lines = runs.map(({ call: { name, position, span }, times }, index) => {
    const place = span === undefined ? showPosition(machine, position) : showPlace(span);
    const repeats = times > 1 ? `, ${count(times, "time")}` : "";
    return `  ${index === 0 ? "in" : "called from"} ${printable(name)} at ${place}${repeats}`;
  });
  if (lines.length <= INNERMOST_CALLS + OUTERMOST_CALLS + 1) return lines;
  const hidden = runs.slice(INNERMOST_CALLS, -OUTERMOST_CALLS).reduce((sum, { times }) => sum + times, 0);
  return [...lines.slice(0, INNERMOST_CALLS), `  ... ${count(hidden, "more call")}`, ...lines.slice(-OUTERMOST_CALLS)];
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
