import { Fault } from "../../runtime/fault.js";

/** All that decides the coming steps. An interrupt may fall in a delay slot or among skips, so it keeps all three. */
export interface Flow {
  readonly pc: number;
  readonly next: number;
  readonly queue: number;
}

/** The Y1A core's optional interrupt logic: one request line, one vector, and no nesting. */
export class Interrupts {
  enabled = false;
  /** A request waits until it can be taken. */
  requested = false;
  /** Where the program was, from the start of the handler until the slot after its `rti` has been stepped. */
  interrupted: Flow | undefined;
  /** Whether the coming step is that slot. */
  returning = false;
  /** How many steps had run when the handler was last entered. */
  takenAt = -1;

  /** Whether a request would be taken now. */
  get open(): boolean {
    return this.enabled && this.interrupted === undefined;
  }

  /** Gives the address that `rti` goes to. */
  beginReturn(): number {
    if (this.interrupted === undefined) {
      throw new Fault("opcode", "there is no interrupt to return from", "a call returns with 'rts'");
    }
    this.returning = true;
    return this.interrupted.pc;
  }

  /** Gives what the processor must go on with. */
  endReturn(): Flow | undefined {
    const { interrupted } = this;
    this.interrupted = undefined;
    this.returning = false;
    return interrupted;
  }

  save(): () => void {
    const { enabled, requested, interrupted, returning, takenAt } = this;
    return () => void Object.assign(this, { enabled, requested, interrupted, returning, takenAt });
  }
}
