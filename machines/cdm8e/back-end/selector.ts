/** Instruction selection for CdM-8e: 16-bit operations out of 8-bit ones, joined by the carry. */
import type { Relation } from "../../../compiler/polish/items.js";
import { word, type WordOperator } from "../../../compiler/tac/code.js";
import { quote } from "../../../compiler/text/wording.js";
import { overflowTrap, STACK_TRAP } from "../../kit/back-end/traps.js";
import { hex } from "../../kit/bits.js";
import type {
  Address,
  Context,
  Failure,
  Input,
  JumpTarget,
  Place,
  Selector,
  StackFrame,
  StaticData,
} from "../../kit/registers/machine.js";
import { DATA_SIZE } from "../architecture.js";
import { CALL_ROOM, cellAddress, CELLS, WORD_SIZE } from "./memory.js";
import { Operands } from "./operands.js";

const OVERFLOW = overflowTrap(16);
const LARGEST = 0x7fff;
const CONSOLE = "_console";
const ZERO = "_zero";
const END_OF_DATA = "_end_of_data";

/** Each leaves its result in r0:r1. A shift is done once for each place. */
const OPERATIONS: Partial<Record<WordOperator, readonly string[]>> = {
  "+": ["add r2, r0", "addc r3, r1"],
  "&": ["and r2, r0", "and r3, r1"],
  "|": ["or r2, r0", "or r3, r1"],
  "<<": ["shla r0", "addc r1, r1"],
  ">>": ["shra r1", "shr r0"],
};

export class Cdm8eSelector implements Selector {
  private readonly operands: Operands;
  private readonly emit: Context["emit"];

  constructor(
    private readonly context: Context,
    private readonly port: number,
  ) {
    this.emit = context.emit;
    this.operands = new Operands(context.emit);
  }

  start(): void {
    this.context.writer.comment("An integer is two bytes, low first. A result comes back in r0 (low) and r1 (high).");
    this.context.writer.line("asect 0");
    this.label(ZERO);
  }

  finish({ globals }: StaticData): void {
    const { writer } = this.context;
    const define = (label: string, address: number): void => writer.line(`define ${label}, 0x${hex(address, 2)}`);
    writer.line();
    writer.comment("Data memory, which is zero at reset. The stack comes down from the console, through 0xff.");
    define(CONSOLE, this.port);
    const cells = CELLS.slice(0, this.operands.cellsUsed).map((label) => ({ label, size: WORD_SIZE }));
    let address = cellAddress(this.port, 0);
    for (const { label, size } of [...cells, ...globals, { label: END_OF_DATA, size: 0 }]) {
      define(label, address);
      address = (address + size) % DATA_SIZE;
    }
    writer.line("end");
  }

  label(name: string): void {
    this.operands.forget();
    this.context.writer.line(`${name}:`);
  }

  enter({ isMain, size }: StackFrame): void {
    const { emit } = this;
    if (isMain) emit(`setsp 0x${hex(this.port, 2)}`, "the stack starts below the console");
    emit(`ldsa r2, low(${ZERO} - ${END_OF_DATA})`, "the bytes that are still free");
    emit(`ldi r3, ${size + CALL_ROOM}`);
    emit("cmp r2, r3");
    this.trapIf("lo", STACK_TRAP);
    if (size > 0) emit(`addsp ${size <= 128 ? -size : DATA_SIZE - size}`, "make the frame");
  }

  leave({ size }: StackFrame): void {
    if (size > 0) this.emit(`addsp ${size}`);
    this.emit("rts");
  }

  call(label: string): void {
    this.operands.forget();
    this.emit(`jsr ${label}`);
  }

  halt(): void {
    this.emit("halt");
  }

  trap(failure: Failure): void {
    this.context.emitTrap("osix 0", failure);
  }

  move(to: Place, from: Input): void {
    this.operands.copy(to, from);
  }

  load(to: Place, address: Address): void {
    this.operands.pointWithR3(address);
    this.compute(to, ["ld r3, r0", "inc r3", "ld r3, r1"]);
  }

  store(address: Address, from: Input): void {
    const { operands, emit } = this;
    operands.pointWithR3(address);
    emit(`st r3, ${operands.readByte(from, 0, "r2")}`);
    emit("inc r3");
    emit(`st r3, ${operands.readByte(from, 1, "r2")}`);
  }

  addressOf(to: Place, address: Address): void {
    if (address.kind === "pointer") this.operands.pointWithR3(address);
    else this.operands.point("r0", address, 0);
    this.compute(to, [...(address.kind === "pointer" ? ["move r3, r0"] : []), "clr r1"]);
  }

  arithmetic(operator: WordOperator, to: Place, left: Input, right: Input, checked: boolean): void {
    const { operands } = this;
    const constant = right.kind === "constant" ? right.value : NaN;
    const check = checked ? [`goto vs, ${this.context.trapTarget(OVERFLOW).label}`] : [];
    if (operator === "-" && -constant <= LARGEST) return this.arithmetic("+", to, left, word(-constant), checked);
    if (operator === "-") {
      this.subtract("sub", left, right);
      return this.compute(to, [...check, "move r2, r0", "move r3, r1"]);
    }
    const code = OPERATIONS[operator];
    if (code === undefined) throw new Error(`CdM-8e has no '${operator}'`);
    if (operator === "<<" || operator === ">>") {
      operands.fetchLeft(left);
      return this.compute(to, Array.from({ length: constant }, () => code).flat());
    }
    this.fetchEitherWay(left, right);
    this.compute(to, [...code, ...check]);
  }

  branch(relation: Relation, left: Input, right: Input, { label }: JumpTarget): void {
    const { emit } = this;
    if (relation === "==" || relation === "!=") {
      this.fetchEitherWay(left, right);
      for (const text of ["xor r0, r2", "xor r1, r3", "or r2, r3"]) emit(text);
      return emit(`goto ${relation === "==" ? "eq" : "ne"}, ${label}`);
    }
    // After two bytes Z speaks only of the high one, so only < and >= can be read from the flags.
    if (relation === "<" || relation === ">=") this.subtract("cmp", left, right);
    else if (right.kind === "constant" && right.value < LARGEST) {
      return this.branch(relation === ">" ? ">=" : "<", left, word(right.value + 1), { label, distance: 0 });
    } else this.subtract("cmp", right, left);
    emit(`goto ${relation === "<" || relation === ">" ? "lt" : "ge"}, ${label}`);
  }

  jump({ label }: JumpTarget): void {
    this.emit(`goto r, ${label}`);
  }

  /** Taken as unsigned, a negative index is too large. */
  checkBounds(index: Input, length: number, failure: Failure): void {
    this.subtract("cmp", index, word(Math.min(length, LARGEST)));
    this.trapIf("hs", failure);
  }

  /** `ldc` reaches only the first 256 bytes of code, so text is spelt out in instructions. */
  text(text: string): void {
    this.emit(`ldi r3, ${CONSOLE}`, text === "\n" ? "Line" : quote(text));
    let previous: number | undefined;
    for (const byte of new TextEncoder().encode(text)) {
      if (byte !== previous) this.emit(`ldi r2, ${byte}`);
      this.emit("st r3, r2");
      previous = byte;
    }
  }

  putByte(from: Input): void {
    this.emit(`ldi r3, ${CONSOLE}`);
    this.emit(`st r3, ${this.operands.readByte(from, 0, "r2")}`);
  }

  /** The console gives 0 at the end of the input. */
  getByte(to: Place): void {
    this.compute(to, [`ldv ${CONSOLE}, r0`, "clr r1", "if", "tst r0", "is z", "not r0", "not r1", "fi"]);
  }

  private compute(to: Place, code: readonly string[]): void {
    this.operands.forget();
    for (const text of code) this.emit(text);
    this.operands.deliver(to);
  }

  /** For an operation that does not care which operand is which. */
  private fetchEitherWay(a: Input, b: Input): void {
    const [left, right] = this.operands.isInLeft(b) ? [b, a] : [a, b];
    this.operands.fetchRight(right);
    this.operands.fetchLeft(left);
  }

  /** Sets C, V and N by `left - right`, which `sub` also leaves in r2:r3. There is no subtract with carry. */
  private subtract(mnemonic: "sub" | "cmp", left: Input, right: Input): void {
    const { operands, emit } = this;
    operands.fetchRight(right.kind === "constant" ? word(right.value ^ ~0xff) : right);
    if (right.kind !== "constant") emit("not r3");
    operands.fetchLeft(left);
    emit(`${mnemonic} r0, r2`);
    emit("addc r1, r3");
  }

  private trapIf(condition: string, failure: Failure): void {
    this.emit(`goto ${condition}, ${this.context.trapTarget(failure).label}`);
  }
}
