/** The conditions that stop an operator: B6900 System Reference Manual, section 5. */
import { Fault, type FaultKind } from "../../../runtime/fault.js";
import { describeItem, describeWord } from "../explain/word-text.js";
import type { Item } from "../words.js";

/** `bit` is the one that tells a handler, in its first parameter, which interrupt this is. */
const INTERRUPTS = {
  "memory protect": { bit: 0, kind: "privilege" },
  "invalid operand": { bit: 1, kind: "tag" },
  "divide by zero": { bit: 2, kind: "divide" },
  "exponent overflow": { bit: 3, kind: "overflow" },
  "exponent underflow": { bit: 4, kind: "overflow" },
  "invalid index": { bit: 5, kind: "bounds" },
  "integer overflow": { bit: 6, kind: "overflow" },
  "presence bit": { bit: 8, kind: "address" },
  "sequence error": { bit: 9, kind: "stack" },
  "segmented array": { bit: 10, kind: "bounds" },
  "programmed operator": { bit: undefined, kind: "opcode" },
} as const;

/** A fault that the program's own handler may take instead. A plain `Fault` always ends the run. */
export class Interrupt extends Fault {
  readonly bit: number | undefined;

  constructor(
    readonly title: keyof typeof INTERRUPTS,
    cause: string,
    help?: string,
    kind: FaultKind = INTERRUPTS[title].kind,
  ) {
    super(kind, `${title}: ${cause}`, help);
    this.bit = INTERRUPTS[title].bit;
  }
}

/** This one is routine, and making an error is slow, so one object serves for all. */
export const PRESENCE_BIT = new Interrupt("presence bit", "the array is not in memory yet");

export function invalidOperand(expected: string, found: Item | number, help?: string): Interrupt {
  const text = typeof found === "number" ? describeWord(found) : describeItem(found);
  return new Interrupt("invalid operand", `expected ${expected}, but found ${text}`, help);
}
