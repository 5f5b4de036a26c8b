/** Instruction selection for MIPS. It uses MARS's pseudo-instructions where a programmer would. */
import type { Relation } from "../../../compiler/polish/items.js";
import { OPPOSITE, word, type WordOperator } from "../../../compiler/tac/code.js";
import { DIVIDE_TRAP, overflowTrap } from "../../kit/back-end/traps.js";
import { fitsSigned, fitsUnsigned } from "../../kit/bits.js";
import type {
  Address,
  Context,
  Failure,
  Input,
  JumpTarget,
  Place,
  RealSelector,
  Selector,
  StackFrame,
  StaticData,
} from "../../kit/registers/machine.js";
import { isPlain, writeData } from "./data.js";
import { format, Operands, SCRATCH } from "./operands.js";

const OVERFLOW = overflowTrap(32);
const SMALLEST = -(2 ** 31);
/** A branch reaches 32,767 instructions, and no method here makes more than 16. */
const BRANCH_REACH = 2000;
const CONDITIONS = { "==": "eq", "!=": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge" } as const;
const REAL_OPERATIONS = { "+": "add.d", "-": "sub.d", "*": "mul.d", "/": "div.d" } as const;
const SERVICES = {
  "print integer": 1,
  "print real": 3,
  "print string": 4,
  exit: 10,
  "print character": 11,
  read: 14,
  write: 15,
};
const [FIRST, SECOND] = SCRATCH.word;

function constantOf(input: Input): number {
  return input.kind === "constant" ? input.value : NaN;
}

export class MipsSelector implements Selector {
  private readonly operands: Operands;
  private readonly emit: Operands["emit"];
  private inputBuffer: string | undefined;

  constructor(private readonly context: Context) {
    this.operands = new Operands(context);
    this.emit = this.operands.emit;
  }

  start(): void {
    this.emit(".text");
    this.emit(".globl", "main");
  }

  finish(data: StaticData): void {
    writeData(this.context.writer, data, this.inputBuffer);
  }

  label(name: string): void {
    this.context.writer.line(`${name}:`);
  }

  enter({ isMain, size, returnAddressOffset }: StackFrame): void {
    if (isMain) this.context.emit(format("andi", "$sp", "$sp", -8), "reals lie at multiples of 8");
    if (size > 0) this.context.emit(format("addiu", "$sp", "$sp", -size), "make the frame");
    if (returnAddressOffset !== undefined)
      this.operands.store("word", "$ra", `${returnAddressOffset}($sp)`, "save $ra");
  }

  leave({ size, returnAddressOffset }: StackFrame): void {
    if (returnAddressOffset !== undefined)
      this.context.emit(format("lw", "$ra", `${returnAddressOffset}($sp)`), "restore $ra");
    if (size > 0) this.emit("addiu", "$sp", "$sp", size);
    this.emit("jr", "$ra");
  }

  call(label: string): void {
    this.emit("jal", label);
  }

  halt(): void {
    this.syscall("exit");
  }

  trap(failure: Failure): void {
    this.context.emitTrap("break", failure);
  }

  move(to: Place, from: Input): void {
    if (to.kind === "register") this.operands.fetch(to.name, from);
    else this.store({ kind: "frame", offset: to.offset }, from);
  }

  load(to: Place, address: Address): void {
    this.operands.write(to, (register) => this.operands.load(to.type, register, this.operands.memory(address)));
  }

  store(address: Address, from: Input): void {
    this.operands.store(from.type, this.operands.read(from, 0), this.operands.memory(address));
  }

  addressOf(to: Place, address: Address): void {
    this.operands.write(to, (register) => {
      if (address.kind === "global") return this.emit("la", register, this.operands.memory(address));
      const base = address.kind === "frame" ? "$sp" : this.operands.read(address.pointer, 1);
      this.emit("addiu", register, base, address.offset);
    });
  }

  arithmetic(operator: WordOperator, to: Place, left: Input, right: Input, checked: boolean): void {
    const { operands, emit } = this;
    const a = operands.read(left, 0);
    const constant = constantOf(right);
    operands.write(to, (d) => {
      switch (operator) {
        case "+":
        case "-": {
          const addend = operator === "+" ? constant : 0 - constant;
          const immediate = fitsSigned(addend, 16);
          const mnemonic = immediate ? "addi" : operator === "+" ? "add" : "sub";
          const text = format(checked ? mnemonic : `${mnemonic}u`, d, a, immediate ? addend : operands.read(right, 1));
          return this.context.emit(text, undefined, checked ? () => OVERFLOW : undefined);
        }
        case "&":
        case "|": {
          const mnemonic = operator === "&" ? "and" : "or";
          if (fitsUnsigned(constant, 16)) return emit(`${mnemonic}i`, d, a, constant);
          return emit(mnemonic, d, a, operands.read(right, 1));
        }
        case "<<":
        case ">>":
          return emit(operator === "<<" ? "sll" : "sra", d, a, constant);
        case "*":
          // It breaks unless hi is only the sign of lo.
          return this.context.emit(format("mulo", d, a, operands.read(right, 1)), undefined, () => OVERFLOW);
        default:
          return this.divide(operator, d, a, right);
      }
    });
  }

  /** The hardware says nothing of a zero divisor, or of the one quotient that does not fit. */
  private divide(operator: "/" | "%", d: string, a: string, right: Input): void {
    const { emit, context } = this;
    const b = this.operands.read(right, 1);
    const mayBe = (value: number): boolean => right.kind !== "constant" || right.value === value;
    if (mayBe(0)) context.emitTrap(format("teq", b, "$zero"), DIVIDE_TRAP);
    emit("div", a, b);
    if (operator === "/" && mayBe(-1)) {
      context.emit(format("nor", SECOND, b, "$zero"), `only ${SMALLEST} / -1 overflows`);
      emit("xori", FIRST, a, "0x80000000");
      emit("or", FIRST, FIRST, SECOND);
      context.emitTrap(format("teq", FIRST, "$zero"), OVERFLOW);
    }
    emit(operator === "/" ? "mflo" : "mfhi", d);
  }

  branch(relation: Relation, left: Input, right: Input, target: JumpTarget): void {
    const a = this.operands.read(left, 0);
    const constant = constantOf(right);
    // With a constant, MARS's `ble` subtracts 1 from the register, which may overflow.
    const immediate =
      fitsSigned(constant, 16) && relation !== "<=" && (relation !== ">" || target.distance <= BRANCH_REACH);
    const b = constant === 0 ? undefined : immediate ? constant : this.operands.read(right, 1);
    this.reach(target, (label, inverted) => {
      const mnemonic = `b${CONDITIONS[inverted ? OPPOSITE[relation] : relation]}`;
      if (b === undefined) this.emit(`${mnemonic}z`, a, label);
      else this.emit(mnemonic, a, b, label);
    });
  }

  /** A target that may be too far for a branch is reached by a jump, which the opposite branch skips. */
  private reach(target: JumpTarget, branch: (label: string, inverted: boolean) => void): void {
    if (target.distance <= BRANCH_REACH) return branch(target.label, false);
    const skip = this.context.newLabel();
    branch(skip, true);
    this.jump(target);
    this.label(skip);
  }

  jump({ label }: JumpTarget): void {
    this.emit("j", label);
  }

  compare(relation: Relation, to: Place, left: Input, right: Input): void {
    const a = this.operands.read(left, 0);
    const constant = constantOf(right);
    this.operands.write(to, (d) => {
      if (fitsSigned(constant, 16)) this.emit(relation === "<" ? "slti" : `s${CONDITIONS[relation]}`, d, a, constant);
      else this.emit(`s${CONDITIONS[relation]}`, d, a, this.operands.read(right, 1));
    });
  }

  /** Taken as unsigned, a negative index is a very large one. */
  checkBounds(index: Input, length: number, failure: Failure): void {
    const register = this.operands.read(index, 0);
    if (fitsSigned(length, 16)) this.context.emitTrap(format("tgeiu", register, length), failure);
    else this.context.emitTrap(format("tgeu", register, this.operands.read(word(length), 1)), failure);
  }

  /** The service that prints a string would garble UTF-8, so such text is written to the console as to a file. */
  text(text: string): void {
    if (!isPlain(text)) {
      this.transfer("write", this.context.textLabel(text), new TextEncoder().encode(text).length);
    } else if (text.length === 1) {
      this.putByte(word(text.charCodeAt(0)));
    } else {
      this.emit("la", "$a0", this.context.textLabel(text));
      this.syscall("print string");
    }
  }

  putByte(from: Input): void {
    const character = from.kind === "constant" ? String.fromCharCode(from.value) : "";
    if (/^[\n -!$-&(-[\]-~]$/.test(character)) this.emit("li", "$a0", `'${character.replace("\n", "\\n")}'`);
    else this.operands.fetch("$a0", from);
    this.syscall("print character");
  }

  print(from: Input): void {
    // Printing the space would disturb the register that a function's result is in.
    const kept: Input = from.kind === "register" && from.name === "$v0" ? { ...from, name: FIRST } : from;
    if (kept.kind === "register") this.operands.fetch(kept.name, from);
    this.putByte(word(32));
    this.operands.fetch(from.type === "real" ? "$f12" : "$a0", kept);
    this.syscall(from.type === "real" ? "print real" : "print integer");
  }

  /** The services that read a number or a character take a whole line, so this reads the console as a file. */
  getByte(to: Place): void {
    const { context, emit } = this;
    const buffer = (this.inputBuffer ??= context.newLabel("input_buffer"));
    const done = context.newLabel();
    this.transfer("read", buffer, 1);
    context.emit(format("li", FIRST, -1), "the end of the input");
    emit("blez", "$v0", done);
    emit("lbu", FIRST, "0($a1)");
    this.label(done);
    this.move(to, { kind: "register", type: "word", name: FIRST });
  }

  private transfer(service: "read" | "write", buffer: string, count: number): void {
    this.context.emit(format("li", "$a0", service === "read" ? 0 : 1), "the console");
    this.emit("la", "$a1", buffer);
    this.context.emit(format("li", "$a2", count), "how many bytes");
    this.syscall(service);
  }

  private syscall(service: keyof typeof SERVICES): void {
    this.context.emit(format("li", "$v0", SERVICES[service]), service);
    this.emit("syscall");
  }

  readonly reals: RealSelector = {
    arithmetic: (operator, to, left, right) => {
      const [a, b] = [this.operands.read(left, 0), this.operands.read(right, 1)];
      this.operands.write(to, (d) => this.emit(REAL_OPERATIONS[operator], d, a, b));
    },
    float: (to, from) =>
      this.operands.write(to, (d) => {
        this.emit("mtc1", this.operands.read(from, 0), d);
        this.emit("cvt.d.w", d, d);
      }),
    branch: (relation, left, right, when, target) => {
      const sides = [this.operands.read(left, 0), this.operands.read(right, 1)];
      this.emit(relation.endsWith("=") ? "c.le.d" : "c.lt.d", ...(relation.startsWith(">") ? sides.reverse() : sides));
      this.reach(target, (label, inverted) => this.emit(when === inverted ? "bc1f" : "bc1t", label));
    },
  };
}
