/** Instruction selection for YARD-1, which has no flags: a test skips the next instruction, often a trap. */
import type { Relation } from "../../../compiler/polish/items.js";
import { word, type WordOperator } from "../../../compiler/tac/code.js";
import { overflowTrap, STACK_TRAP } from "../../kit/back-end/traps.js";
import { hex } from "../../kit/bits.js";
import type { Address, Context, Failure, Input, JumpTarget, Place } from "../../kit/registers/machine.js";
import type { Selector, StackFrame, StaticData } from "../../kit/registers/machine.js";
import { CONSOLE_PORT, INPUT_FLAG, RAM_BYTES, READY_FLAG } from "../board.js";
import { Code } from "./code.js";
import { FIRST, frame, IMM, Operands, SECOND } from "./operands.js";

const CONSOLE = `#$${hex(CONSOLE_PORT, 8)}`;
const OVERFLOW = overflowTrap(32);
const BYTES_A_LINE = 16;
const MNEMONICS: Partial<Record<WordOperator, string>> = { "+": "add", "-": "sub", "&": "and", "|": "or" };
const CONDITIONS = { "==": "eq", "!=": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge" } as const;
const AGAINST_ZERO = { "==": "z", "!=": "nz", "<": "mi", "<=": "lez", ">": "gtz", ">=": "pl" } as const;

export class YardSelector implements Selector {
  private readonly code: Code;
  private readonly emit: Code["emit"];
  private readonly operands: Operands;
  private readonly dataStart: string;
  private readonly dataEnd: string;
  private printText: string | undefined;

  constructor(private readonly context: Context) {
    this.code = new Code(context);
    this.emit = this.code.emit;
    this.operands = new Operands(this.code);
    this.dataStart = context.newLabel("globals");
    this.dataEnd = context.newLabel("end_of_data");
  }

  start(): void {
    this.context.writer.comment("Arguments go in r0 to r3, a result comes back in r0, and a routine keeps r8 to r12.");
    this.code.directive(".mopt", "barrel_shift", "true");
    this.code.directive("org", "0");
  }

  finish({ globals, texts }: StaticData): void {
    const { code } = this;
    if (this.printText !== undefined) this.writePrintText(this.printText);
    this.context.writer.line();
    code.writePool();
    for (const { label, text } of texts) this.writeText(label, text);
    code.directive("align", "4");
    code.label(this.dataStart);
    for (const { label, size } of globals) {
      code.label(label);
      code.directive("ds.b", String(size));
    }
    code.label(this.dataEnd);
    code.directive("end");
  }

  label(name: string): void {
    this.code.label(name);
  }

  /** A routine that calls another moves its return address to its frame, so the return stack stays nearly empty. */
  enter({ isMain, size, returnAddressOffset }: StackFrame): void {
    const { code, emit, operands } = this;
    if (isMain) emit("mov", "sp", `#$${hex(RAM_BYTES, 8)}`);
    if (size > 0) emit("sub", "sp", operands.operandB(word(size)));
    if (size > 0 || isMain) {
      code.imm(this.dataEnd);
      this.trapUnless("ge", ["sp", IMM], STACK_TRAP);
    }
    if (returnAddressOffset !== undefined) operands.access("st", "rs", frame(returnAddressOffset));
    if (isMain) this.clearGlobals();
  }

  leave({ size, returnAddressOffset }: StackFrame): void {
    const { emit, operands } = this;
    if (returnAddressOffset !== undefined) operands.access("ld", "rs", frame(returnAddressOffset));
    if (size === 0) return emit("rts");
    const amount = operands.operandB(word(size));
    emit("rts.d");
    emit("add", "sp", amount);
  }

  call(label: string): void {
    this.code.transfer("bsr", { label, distance: Infinity });
  }

  halt(): void {
    this.emit("bra", "@");
  }

  trap(failure: Failure): void {
    this.code.trap(failure);
  }

  move(to: Place, from: Input): void {
    this.code.writePoolIfDue();
    if (to.kind === "register") this.operands.fetch(to.name, from);
    else this.store(frame(to.offset), from);
  }

  load(to: Place, address: Address): void {
    this.produce(to, (register) => this.operands.access("ld", register, address));
  }

  store(address: Address, from: Input): void {
    this.code.writePoolIfDue();
    this.operands.access("st", this.operands.read(from, FIRST), address);
  }

  addressOf(to: Place, address: Address): void {
    this.produce(to, (register) => this.operands.access("lea", register, address));
  }

  arithmetic(operator: WordOperator, to: Place, left: Input, right: Input, checked: boolean): void {
    const { operands, emit } = this;
    this.produce(to, (d) => {
      if (right.kind === "constant" && (operator === "<<" || operator === ">>")) {
        operands.fetch(d, left);
        return emit(operator === "<<" ? "lsl" : "asr", d, `#${right.value}`);
      }
      const mnemonic = MNEMONICS[operator];
      if (mnemonic === undefined) throw new Error(`YARD has no '${operator}'`);
      if (checked) return this.checkedSum(mnemonic, d, operands.read(left, FIRST), right);
      if (right.kind === "register" && right.name === d) {
        return emit(operator === "-" ? "rsub" : mnemonic, d, operands.operandB(left));
      }
      operands.fetch(d, left);
      emit(mnemonic, d, operands.operandB(right));
    });
  }

  /** A sum has overflowed if it has moved away from `a` in the wrong direction for the sign of what was added. */
  private checkedSum(mnemonic: string, d: string, a: string, right: Input): void {
    const { operands, emit } = this;
    const adds = mnemonic === "add";
    if (right.kind !== "constant") operands.fetch(IMM, right);
    const b = right.kind === "constant" ? operands.operandB(right) : IMM;
    const before = d === a ? SECOND : a;
    operands.copy(d === a ? SECOND : d, a);
    emit(mnemonic, d, b);
    if (right.kind === "constant")
      return this.trapUnless(right.value > 0 === adds ? "ge" : "le", [d, before], OVERFLOW);
    emit(adds ? "when.lt" : "when.gt", d, before);
    emit("not", IMM);
    this.trapUnless("pl", [IMM], OVERFLOW);
  }

  branch(relation: Relation, left: Input, right: Input, target: JumpTarget): void {
    const { code, operands } = this;
    code.writePoolIfDue();
    const a = operands.read(left, FIRST);
    if (right.kind === "constant" && right.value === 0) code.branchIf(AGAINST_ZERO[relation], [a], target);
    else code.branchIf(CONDITIONS[relation], [a, operands.read(right, IMM)], target);
  }

  jump(target: JumpTarget): void {
    this.code.transfer("bra", target);
  }

  compare(relation: Relation, to: Place, left: Input, right: Input): void {
    const { operands, emit } = this;
    this.produce(to, (d) => {
      const inputs = [operands.read(left, FIRST), operands.read(right, IMM)];
      emit("clr", SECOND);
      emit(`when.${CONDITIONS[relation]}`, ...inputs);
      emit("inc", SECOND);
      operands.copy(d, SECOND);
    });
  }

  /** Taken as unsigned, a negative index is too large. */
  checkBounds(index: Input, length: number, failure: Failure): void {
    this.code.writePoolIfDue();
    this.trapUnless("lo", [this.operands.read(index, FIRST), this.operands.read(word(length), IMM)], failure);
  }

  text(text: string): void {
    for (const piece of text.split(/(\0)/).filter((each) => each !== "")) {
      if (piece.length === 1 && piece < "\x80") this.putByte(word(piece.charCodeAt(0)));
      else {
        this.code.writePoolIfDue();
        this.code.imm(this.context.textLabel(piece));
        this.operands.copy("r0", IMM);
        this.call((this.printText ??= this.context.newLabel("print_text")));
      }
    }
  }

  putByte(from: Input): void {
    this.code.writePoolIfDue();
    const byte = this.operands.read(from, IMM);
    this.emit("mov", SECOND, CONSOLE);
    this.emit("skip.fs", `#${READY_FLAG}`);
    this.emit("bra", "@-2");
    this.emit("st.b", byte, `(${SECOND})`);
  }

  getByte(to: Place): void {
    const { emit } = this;
    this.produce(to, (d) => {
      emit("mov", d, "#-1");
      emit("mov", IMM, CONSOLE);
      emit("when.fs", `#${INPUT_FLAG}`);
      emit("ld", d, `(${IMM})`);
    });
  }

  private produce(to: Place, compute: (register: string) => void): void {
    this.code.writePoolIfDue();
    this.operands.write(to, compute);
  }

  private trapUnless(condition: string, operands: readonly string[], failure: Failure): void {
    this.emit(`skip.${condition}`, ...operands);
    this.code.trap(failure);
  }

  /** Downwards from the end of the data, which imm holds. */
  private clearGlobals(): void {
    const { code, emit } = this;
    const loop = this.context.newLabel("clear_globals");
    emit("mov", FIRST, IMM);
    emit("clr", SECOND);
    code.imm(this.dataStart);
    code.label(loop);
    emit("sub", FIRST, "#4");
    emit("when.ge", FIRST, IMM);
    emit("st", SECOND, `(${FIRST})`);
    code.branchIf("gt", [FIRST, IMM], { label: loop, distance: 1 });
  }

  private writePrintText(name: string): void {
    const { code, emit } = this;
    this.context.writer.line();
    this.context.writer.comment("Prints the bytes from address r0 up to a zero.");
    code.label(name);
    emit("ld.ub", FIRST, "(r0)");
    emit("when.z", FIRST);
    emit("rts");
    this.putByte({ kind: "register", type: "word", name: FIRST });
    emit("inc", "r0");
    this.jump({ label: name, distance: 1 });
  }

  private writeText(label: string, text: string): void {
    this.code.label(label);
    if (/^[ !#-~]*$/.test(text)) return this.code.directive("dc.z", `"${text}"`);
    const bytes = [...new TextEncoder().encode(text), 0].map(String);
    for (let at = 0; at < bytes.length; at += BYTES_A_LINE)
      this.code.directive("dc.b", ...bytes.slice(at, at + BYTES_A_LINE));
  }
}
