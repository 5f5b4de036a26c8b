import { CallStack } from "../../runtime/call-stack.js";
import { Fault } from "../../runtime/fault.js";
import { RETURN_STACK_DEPTH } from "./board.js";

/** The hardware return stack of section 3.3. */
export class ReturnStack {
  /** The last element is the number of entries. */
  readonly memory = new Int32Array(RETURN_STACK_DEPTH + 1);

  /** Top first. */
  entries(): number[] {
    return Array.from(this.memory.subarray(0, this.memory[RETURN_STACK_DEPTH]), (entry) => entry >>> 0).reverse();
  }

  checkRoom(): void {
    if (this.memory[RETURN_STACK_DEPTH]! < RETURN_STACK_DEPTH) return;
    const help = "a routine that calls deeply moves its return address to memory with 'st rs', and back with 'ld rs'";
    throw new Fault("stack", `the return stack already holds ${RETURN_STACK_DEPTH} addresses`, help);
  }

  push(value: number): void {
    this.checkRoom();
    this.memory[this.memory[RETURN_STACK_DEPTH]!++] = value;
  }

  top(): number {
    const size = this.memory[RETURN_STACK_DEPTH]!;
    if (size > 0) return this.memory[size - 1]!;
    throw new Fault("stack", "the return stack is empty", "a program ends with 'done: bra done', not with 'rts'");
  }

  pop(): number {
    const value = this.top();
    this.memory[RETURN_STACK_DEPTH]!--;
    return value;
  }
}

/**
 * The calls in progress, for the debugger; programs empty the return stack into memory, so that cannot say. A delay
 * slot still belongs to the code before it, so each call or return is held back until its slot has been stepped.
 */
export class DelayedCalls {
  readonly stack = new CallStack();
  /** Whether one is held, and then the arguments of `enter`; a return has only a target, and a site of -1. */
  readonly held = new Int32Array(5);

  hold(site: number, target: number, returnTo: number, stackPointer: number): void {
    const { held } = this;
    this.release();
    held[0] = 1;
    held[1] = site;
    held[2] = target;
    held[3] = returnTo;
    held[4] = stackPointer;
  }

  holdReturn(target: number): void {
    this.hold(-1, target, 0, 0);
  }

  /** `next` is where the processor goes after the coming step, which is the held target if that step is its slot. */
  releaseUnlessInSlot(next: number): void {
    if (this.held[2] !== next) this.release();
  }

  private release(): void {
    const { held, stack } = this;
    if (held[0] === 0) return;
    held[0] = 0;
    if (held[1] === -1) stack.leave(held[2]!);
    else stack.enter(held[1]!, held[2]!, held[3]!, held[4]!);
  }
}
