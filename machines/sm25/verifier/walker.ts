/** The verifier's place on one path: the counterpart of the processor's registers. */
import { type Defect, DEFECTS } from "../defects.js";
import { type Decoded, showInstruction } from "../instructions.js";
import type { Analysis, Finding, Routine } from "./analysis.js";
import type { Stack } from "./stack.js";

export class Walker {
  readonly findings: Finding[] = [];

  constructor(
    readonly analysis: Analysis,
    readonly routine: Routine,
    readonly stack: Stack,
    public offset: number,
    public instruction?: Decoded,
  ) {}

  /** The number of slots that must not be popped: a subprogram's parameters, its MSCW and their count. */
  get floor(): number {
    const { parameters } = this.routine;
    return parameters === undefined ? 0 : parameters.length + 2;
  }

  /** The message follows the instruction's text. */
  error(code: string, message: string, help?: string): void {
    this.add("error", code, message, help);
  }

  warn(code: string, message: string, help?: string): void {
    this.add("warning", code, message, help);
  }

  reliesOn(defect: Defect): void {
    this.findings.push({ severity: "warning", code: defect, ...DEFECTS[defect], offset: this.offset });
  }

  private add(severity: Finding["severity"], code: string, predicate: string, help: string | undefined): void {
    const message = this.instruction === undefined ? predicate : `${showInstruction(this.instruction)} ${predicate}`;
    this.findings.push({ severity, code, message, help, offset: this.offset });
  }
}
