import type { PolishProgram, Routine } from "../../../compiler/polish/items.js";
import type { Outcome } from "../../../compiler/text/diagnostic.js";
import type { Span } from "../../../compiler/text/source.js";
import type { Linkage, Origin, Variable } from "../../../runtime/debug-info.js";
import type { MachineOptions } from "../../../runtime/machine.js";
import type { Frame, Processor } from "../../../runtime/processor.js";
import type { Program } from "../../../runtime/program.js";

/** Why a line of assembly was written. Support routines have none of the first four. */
export interface LineOrigin {
  readonly routine?: Routine | undefined;
  /** An index into the routine's Polish string; absent for entry code. */
  readonly item?: number | undefined;
  readonly span?: Span | undefined;
  readonly statement?: Span | undefined;
  readonly explain?: Origin["explain"];
}

/** Reads CD25 variables out of a running machine. `program` is the assembled text, for its symbols. */
export interface Inspector {
  globals(processor: Processor, program: Program): Variable[];
  variables(
    routine: Routine,
    processor: Processor,
    frames: readonly Frame[],
    index: number,
    program: Program,
  ): Variable[];
  /** Needless where the hardware's own control words say it all. */
  linkage?(...activation: Parameters<Inspector["variables"]>): Linkage[];
  /** Nested functions are passed the variables that they use, and no static link. */
  readonly liftsFunctions?: boolean;
}

export interface Generated {
  /** Assembly, for the same assembler that users get. */
  readonly text: string;
  /** One for each line of `text`. */
  readonly origins: readonly LineOrigin[];
  readonly inspector: Inspector;
}

export interface BackEnd {
  /** Its diagnostics are of phase `target`, and point into the CD25 source. */
  generate(program: PolishProgram, options: MachineOptions): Outcome<Generated>;
}
