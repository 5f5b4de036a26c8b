import { lineOf } from "../../compiler/text/source.js";
import { count } from "../../compiler/text/wording.js";
import { Fault } from "../../runtime/fault.js";
import { hex } from "../kit/bits.js";
import { showRegister } from "./decode.js";
import type { Check } from "./program.js";

function failure({ span }: Check, problem: string, help?: string): Fault {
  return new Fault("trap", `the .verify at line ${lineOf(span)} of ${span.source.name} failed: ${problem}`, help);
}

function show(value: number | undefined): string {
  return value === undefined ? "empty" : `${value | 0} ($${hex(value >>> 0, 8)})`;
}

/** Carries out a program's `.verify` checks as it runs, where the author's yver reads a trace afterwards. */
export class Verifier {
  /** How often each check has fired. */
  readonly firings: Float64Array;
  private readonly byAddress = new Map<number, number[]>();

  constructor(private readonly checks: readonly Check[]) {
    this.firings = new Float64Array(checks.length);
    checks.forEach(({ address }, index) => {
      const others = this.byAddress.get(address);
      if (others === undefined) this.byAddress.set(address, [index]);
      else others.push(index);
    });
  }

  /** After a step on `address`, cancelled or not. */
  afterStep(address: number, valueOf: (register: number) => number | undefined): Fault | undefined {
    for (const index of this.byAddress.get(address) ?? []) {
      const check = this.checks[index]!;
      const { test } = check;
      this.firings[index]!++;
      if (test === "pass") continue;
      if (test === "fail") return failure(check, "the program should never get here");
      const found = valueOf(test.register);
      if (found === undefined || (found | 0) !== test.value) {
        return failure(check, `${showRegister(test.register)} is ${show(found)}, not ${show(test.value)}`);
      }
    }
    return undefined;
  }

  /** As in yver, a negative count asks for no particular number. */
  atHalt(): Fault | undefined {
    const index = this.checks.findIndex((check, at) => check.count >= 0 && check.count !== this.firings[at]);
    const check = this.checks[index];
    if (check === undefined) return undefined;
    const problem = `its instruction was reached ${count(this.firings[index]!, "time")}, not ${check.count}`;
    return failure(check, problem, "skipped instructions and the slots after branches count too");
  }
}
