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
  /** A return has only a target. */
  private holding: "call" | "return" | undefined;
  private site = 0;
  private target = 0;
  private returnTo = 0;
  private stackPointer = 0;
  private firstStackPointer = 0;

  /** What sp was when the main program made the call that is in progress, or 0. */
  get outermostStackPointer(): number {
    return this.stack.depth === 0 ? 0 : this.firstStackPointer >>> 0;
  }

  holdCall(site: number, target: number, returnTo: number, stackPointer: number): void {
    this.release();
    this.holding = "call";
    this.site = site;
    this.target = target;
    this.returnTo = returnTo;
    this.stackPointer = stackPointer;
  }

  holdReturn(target: number): void {
    this.release();
    this.holding = "return";
    this.target = target;
  }

  /** `next` is where the processor goes after the coming step, which is the held target if that step is its slot. */
  releaseUnlessInSlot(next: number): void {
    if (this.target !== next) this.release();
  }

  save(): () => void {
    const { holding, site, target, returnTo, stackPointer, firstStackPointer } = this;
    return () => void Object.assign(this, { holding, site, target, returnTo, stackPointer, firstStackPointer });
  }

  private release(): void {
    const { holding, stack } = this;
    this.holding = undefined;
    if (holding === "return") stack.leave(this.target);
    if (holding !== "call") return;
    if (stack.depth === 0) this.firstStackPointer = this.stackPointer;
    stack.enter(this.site, this.target, this.returnTo, this.stackPointer);
  }
}
