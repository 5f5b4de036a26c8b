/** Puts a stopped processor's place, and its fault, in the terms of the user's own source. */
import { ReadTooLong } from "./console.js";
import { labelAt, originAt, placementAt, type Span } from "./debug-info.js";
import type { Fault, FaultKind } from "./fault.js";
import { type Machine, showPosition } from "./machine.js";
import type { Frame, Processor } from "./processor.js";
import type { Program } from "./program.js";

export interface Call {
  readonly name: string;
  readonly position: number;
  /** In CD25 if the program was compiled, else in its assembly. */
  readonly span: Span | undefined;
  readonly unrecordedCallers?: number | undefined;
}

export interface Whereabouts {
  readonly position: number;
  readonly instruction: string | undefined;
  /** Inside a support routine, this is the CD25 that called it. */
  readonly span: Span | undefined;
  /** Innermost first. */
  readonly calls: readonly Call[];
}

export interface FaultReport extends Whereabouts {
  readonly kind: FaultKind;
  readonly message: string;
  readonly help: string | undefined;
}

export function spanAt(program: Program, position: number): Span | undefined {
  return program.sourceMap === undefined ? placementAt(program, position)?.span : originAt(program, position)?.span;
}

export function frameName(machine: Machine, program: Program, frame: Frame, outermost: boolean): string {
  const { entry } = frame;
  const name = originAt(program, frame.position)?.routine?.name ?? frame.name;
  if (name !== undefined) return name;
  const label = entry === undefined ? undefined : labelAt(program, entry);
  if (label !== undefined || outermost) return label ?? "main";
  return entry === undefined ? "a procedure" : `procedure ${showPosition(machine, entry)}`;
}

export function whereabouts(machine: Machine, program: Program, processor: Processor): Whereabouts {
  const frames = processor.frames();
  // A runaway recursion has thousands of frames at a few places.
  const known = new Map<string, Call>();
  const calls = frames.map((frame, index) => {
    const outermost = index === frames.length - 1;
    const key = [frame.position, frame.entry, frame.name, outermost].join();
    const { position } = frame;
    const call = known.get(key) ?? {
      name: frameName(machine, program, frame, outermost),
      position,
      span: spanAt(program, position),
    };
    known.set(key, call);
    const { unrecordedCallers } = frame;
    return unrecordedCallers === undefined ? call : { ...call, unrecordedCallers };
  });
  const { position } = processor;
  const span = spanAt(program, position) ?? calls.find((call) => call.span !== undefined)?.span;
  return { position, instruction: processor.instructionAt(position)?.text, span, calls };
}

export function reportFault(machine: Machine, program: Program, processor: Processor, fault: Fault): FaultReport {
  const where = whereabouts(machine, program, processor);
  // Code that the compiler did not write, such as an operating system's, fails on behalf of its caller.
  const origin = originAt(program, where.position) ?? originAt(program, where.calls[1]?.position ?? -1);
  const reworded = fault instanceof ReadTooLong ? undefined : origin?.explain?.(fault.kind, processor);
  const { kind, message, help } = reworded ?? fault;
  return { ...where, kind, message, help };
}
