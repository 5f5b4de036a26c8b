/** One program under the debugger, with the breakpoints and watchpoints that the user has set on it. */
import type { Breakpoint } from "../../runtime/control/breakpoints.js";
import { Control } from "../../runtime/control/control.js";
import { Timeline, type TimelinePlan } from "../../runtime/control/timeline.js";
import type { Watchpoint } from "../../runtime/control/watchpoints.js";
import type { Machine } from "../../runtime/machine.js";
import type { Processor } from "../../runtime/processor.js";
import type { Program } from "../../runtime/program.js";

export interface Debuggee extends TimelinePlan {
  /** What to call it: its file's name. */
  readonly name: string;
  readonly machine: Machine;
  readonly program: Program;
}

/** A breakpoint or watchpoint, as the user knows it. */
export type Mark = {
  readonly number: number;
  /** What was typed to set it, so that it can be set again when the program is reloaded. */
  readonly text: string;
  readonly description: string;
} & ({ readonly breakpoint: Breakpoint } | { readonly watchpoint: Watchpoint });

export class Session {
  readonly name: string;
  readonly machine: Machine;
  readonly program: Program;
  readonly timeline: Timeline;
  readonly processor: Processor;
  readonly control: Control;
  /** Whether input is typed, as opposed to all given in advance. */
  readonly takesTyping: boolean;
  marks: readonly Mark[] = [];
  private marksMade = 0;
  private warningsTold = 0;

  constructor({ name, machine, program, ...plan }: Debuggee) {
    this.name = name;
    this.machine = machine;
    this.program = program;
    this.timeline = new Timeline(machine, program, plan);
    this.processor = this.timeline.processor;
    this.control = new Control(this.timeline);
    this.takesTyping = plan.input === undefined;
  }

  addMark(text: string, description: string, stop: { breakpoint: Breakpoint } | { watchpoint: Watchpoint }): Mark {
    const mark = { number: ++this.marksMade, text, description, ...stop };
    if ("breakpoint" in mark) this.control.breakpoints.add(mark.breakpoint);
    else this.control.watchpoints.add(mark.watchpoint);
    this.marks = [...this.marks, mark];
    return mark;
  }

  removeMark(mark: Mark): void {
    if ("breakpoint" in mark) this.control.breakpoints.delete(mark.breakpoint);
    else this.control.watchpoints.delete(mark.watchpoint);
    this.marks = this.marks.filter((each) => each !== mark);
  }

  markOf(stop: Breakpoint | Watchpoint): Mark | undefined {
    return this.marks.find((mark) => ("breakpoint" in mark ? mark.breakpoint : mark.watchpoint) === stop);
  }

  /** The code positions that have a breakpoint. */
  markedPositions(): Set<number> {
    return new Set([...this.control.breakpoints].flatMap(({ positions }) => positions));
  }

  /** The simulator's warnings since this was last asked. */
  freshWarnings(): string[] {
    const fresh = [...this.timeline.warnings.values()].slice(this.warningsTold);
    this.warningsTold += fresh.length;
    return fresh.map(({ message }) => message);
  }
}
