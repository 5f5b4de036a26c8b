/** What the verifier has learnt of a whole module. It only grows, so following the routines again must come to an end. */
import type { Diagnostic } from "../../../compiler/text/diagnostic.js";
import { decode, Op } from "../instructions.js";
import { type Layout, layoutOf, type Module } from "../module.js";
import { absorb, type Stack } from "./stack.js";

const DEEPEST_NESTING = 100;

/** A mistake at an offset into the code. */
export interface Finding extends Pick<Diagnostic, "severity" | "code" | "message" | "help"> {
  readonly offset: number;
}

/** The main program, or a subprogram as called with some number of parameters. */
export interface Routine {
  readonly entry: number;
  /** Absent for the main program. */
  readonly parameters: Stack | undefined;
  readonly callers: Set<Routine>;
  /** Whether any path through it reaches RETN, and any RVAL. */
  returns: boolean;
  setsResult: boolean;
}

export class Analysis {
  readonly layout: Layout;
  readonly main: Routine = { entry: 0, parameters: undefined, callers: new Set(), returns: false, setsResult: false };
  readonly routines = new Map([["main", this.main]]);
  /** Those that must be followed again. */
  readonly pending = new Set([this.main]);

  /** For each byte of the code, the offset of its instruction, reading straight through. */
  readonly owners: number[] = [];
  /** Offsets that are named by an LA0: any that a branch can reach, and those that are called. */
  readonly named = new Set<number>();
  readonly called = new Set<number>();
  /** The offsets of LA1 instructions' words, which any call may change. */
  readonly globalsNamed = new Set<number>();
  /** The most words that the main program has below the parameters of a call. */
  globalWords = 0;
  /** Slots copied or searched so far. */
  work = 0;

  private nesting = 0;

  /** `follow` follows every path through one routine. */
  constructor(
    readonly module: Module,
    private readonly follow: (analysis: Analysis, routine: Routine) => unknown,
  ) {
    this.layout = layoutOf(module);
    for (let offset = 0; offset < module.code.length; offset = this.owners.length) {
      const { row, operand = 0, size = 1 } = decode(module.code, offset) ?? {};
      for (let byte = 0; byte < size; byte++) this.owners.push(offset);
      if (row?.opcode === Op.LA1) this.globalsNamed.add(operand);
      if (row?.opcode === Op.LA0) this.named.add(operand);
      if (row?.opcode === Op.LA0 && module.code[offset + size] === Op.JS2) this.called.add(operand);
    }
  }

  /** Notes a call, and gives what is known so far of the subprogram. */
  call(caller: Routine, entry: number, parameters: Stack): Routine {
    const key = `${entry} ${parameters.length}`;
    const known = this.routines.get(key);
    const callee = known ?? { entry, parameters, callers: new Set(), returns: false, setsResult: false };
    this.routines.set(key, callee);
    if (known === undefined && this.nesting < DEEPEST_NESTING) {
      // Following it now saves following the caller again to get past the call.
      this.nesting++;
      this.follow(this, callee);
      this.nesting--;
    } else if (known === undefined || absorb(known.parameters!, parameters)) {
      this.pending.add(callee);
    }
    callee.callers.add(caller);
    return callee;
  }

  learn(routine: Routine, fact: "returns" | "setsResult"): void {
    if (routine[fact]) return;
    routine[fact] = true;
    for (const caller of routine.callers) this.pending.add(caller);
  }
}
