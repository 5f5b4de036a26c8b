/** Instruction selection for SIC/XE, where nearly everything passes through A. */
import type { Relation } from "../../../compiler/polish/items.js";
import { OPPOSITE, word, type WordOperator } from "../../../compiler/tac/code.js";
import { DIVIDE_TRAP, STACK_TRAP } from "../../kit/back-end/traps.js";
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
import { STACK_TOP } from "../instructions.js";
import { showAddress } from "../sections.js";
import { writeData } from "./data.js";
import { format, Operands, PRETENDED_BASE, slotAddress } from "./operands.js";
import { CONSOLE, LARGEST, OVERFLOW, SMALLEST, type Subroutine, writeSubroutines } from "./subroutines.js";

const MNEMONICS = { "+": "ADD", "-": "SUB", "*": "MUL", "/": "DIV", "&": "AND", "|": "OR" } as const;
const SUBROUTINES = { "+": "add", "-": "subtract", "*": "multiply", "/": "divide", "%": "remainder" } as const;
const JUMPS = {
  "==": ["JEQ"],
  "!=": ["JLT", "JGT"],
  "<": ["JLT"],
  "<=": ["JLT", "JEQ"],
  ">": ["JGT"],
  ">=": ["JGT", "JEQ"],
};
const LONGEST_SHIFT = 16;

/** The register through which a value goes from memory to memory, leaving an argument in A alone. */
function carrier({ type }: Input): string {
  return type === "real" ? "F" : "L";
}

/** The values of A for which `A operator constant` fits in a word. */
function safeRange(operator: "+" | "-" | "*", constant: number): number[] {
  if (operator !== "*")
    return [SMALLEST, LARGEST].map((limit) => (operator === "+" ? limit - constant : limit + constant));
  const limits = constant > 0 ? [SMALLEST, LARGEST] : [LARGEST, SMALLEST];
  return constant === 0 ? [SMALLEST, LARGEST] : limits.map((limit) => Math.trunc(limit / constant) + 0);
}

export class SicSelector implements Selector {
  private readonly operands: Operands;
  private readonly emit: Operands["emit"];
  private readonly stackLimit: string;
  private readonly entry: string;
  private readonly subroutines = new Map<Subroutine, string>();

  constructor(private readonly context: Context) {
    this.operands = new Operands(context);
    this.emit = this.operands.emit;
    this.stackLimit = context.newLabel("stack_limit");
    this.entry = context.newLabel("cd25");
  }

  start(): void {
    const { writer } = this.context;
    const { base } = this.operands;
    writer.comment(`B is the stack pointer. The assembler is told that it holds ${base}, so sp6 is reached as B + 6.`);
    writer.comment("The first word argument, and a word result, go in A; a real result in F.");
    writer.line(`${this.entry.padEnd(7)} ${format("START", "0")}`);
    writer.line(`${base.padEnd(7)} ${format("EQU", showAddress(PRETENDED_BASE))}`);
    writer.instruction(format("BASE", base));
  }

  finish(data: StaticData): void {
    writeSubroutines(this.context, this.operands, this.subroutines);
    writeData(this.context.writer, data, this.operands, this.stackLimit);
    this.context.writer.instruction(format("END", this.entry));
  }

  label(name: string): void {
    this.operands.label(name);
  }

  enter({ isMain, size, returnAddressOffset }: StackFrame): void {
    const { operands, emit } = this;
    if (isMain) emit("LDB", operands.constant(STACK_TOP), "the stack starts at the top of memory");
    emit("LDX", operands.constant(size), "make the frame");
    emit("SUBR", "X,B");
    emit("LDX", `+#${this.stackLimit}`);
    emit("COMPR", "B,X");
    operands.jump("JLT", this.context.trapTarget(STACK_TRAP));
    if (returnAddressOffset !== undefined) emit("STL", operands.memory(slotAddress({ offset: returnAddressOffset })));
  }

  leave({ size, returnAddressOffset = 0 }: StackFrame): void {
    const { operands, emit } = this;
    emit("LDL", operands.memory(slotAddress({ offset: returnAddressOffset })));
    emit("LDX", operands.constant(size));
    emit("ADDR", "X,B");
    emit("RSUB");
  }

  call(label: string): void {
    this.emit("JSUB", `+${label}`);
  }

  halt(): void {
    this.operands.halt();
  }

  trap(failure: Failure): void {
    this.operands.trap(failure);
  }

  move(to: Place, from: Input): void {
    if (to.kind === "register") this.operands.fetch(to.name, from);
    else this.operands.put(to, this.operands.read(from, carrier(from)));
  }

  load(to: Place, address: Address): void {
    const register = to.kind === "register" ? to.name : carrier(to);
    this.emit(`LD${register}`, this.operands.memory(address));
    this.operands.put(to, register);
  }

  store(address: Address, from: Input): void {
    const { operands, emit } = this;
    if (address.offset >= 0 || from.kind === "register") {
      const register = operands.read(from, carrier(from));
      emit(`ST${register}`, operands.memory(address));
      return;
    }
    // Working out this address takes L, and fetching a word from far up the frame takes X.
    const operand = operands.memory(address);
    const far = from.kind === "slot" && from.offset >= 4096;
    if (far) emit("STX", operands.cell("address"));
    operands.fetch(carrier(from), from);
    if (far) emit("LDX", operands.cell("address"));
    emit(`ST${carrier(from)}`, operand);
  }

  addressOf(to: Place, address: Address): void {
    const { operands, emit } = this;
    const register = to.kind === "register" ? to.name : "L";
    if (address.kind === "global") {
      emit(`LD${register}`, operands.memory(address).replace("+", "+#"));
    } else {
      if (address.kind === "frame") operands.copy(register, "B");
      else operands.fetch(register, address.pointer);
      if (address.offset !== 0) {
        emit("LDX", operands.constant(Math.abs(address.offset)));
        emit(address.offset > 0 ? "ADDR" : "SUBR", `X,${register}`);
      }
    }
    operands.put(to, register);
  }

  arithmetic(operator: WordOperator, to: Place, left: Input, right: Input, checked: boolean): void {
    const { operands, emit } = this;
    if (left.kind === "constant" && right.kind !== "constant" && "+*&|".includes(operator))
      [left, right] = [right, left];
    const constant = right.kind === "constant" ? right.value : undefined;
    operands.fetch("A", left);

    if (operator === "<<" || operator === ">>") {
      for (let places = constant ?? 0; places > 0; places -= LONGEST_SHIFT) {
        emit(operator === "<<" ? "SHIFTL" : "SHIFTR", `A,${Math.min(places, LONGEST_SHIFT)}`);
      }
    } else if (
      operator === "&" ||
      operator === "|" ||
      (operator === "/" && constant !== undefined && constant !== -1)
    ) {
      operands.apply(MNEMONICS[operator], right, operator === "/" ? () => DIVIDE_TRAP : undefined);
    } else if (operator === "/" || operator === "%" || (checked && constant === undefined)) {
      operands.fetch("X", right);
      this.callSubroutine(SUBROUTINES[operator]);
    } else {
      if (checked && constant !== undefined) this.checkRange(safeRange(operator, constant), OVERFLOW);
      if (right.kind === "register") emit(`${MNEMONICS[operator]}R`, `${right.name},A`);
      else operands.apply(MNEMONICS[operator], right);
    }
    operands.put(to, "A");
  }

  branch(relation: Relation, left: Input, right: Input, target: JumpTarget): void {
    const { operands } = this;
    if (right.kind === "register") this.emit("COMPR", `${operands.read(left, "L")},${right.name}`);
    else {
      operands.fetch("A", left);
      operands.apply("COMP", right);
    }
    for (const mnemonic of JUMPS[relation]) operands.jump(mnemonic, target);
  }

  jump(target: JumpTarget): void {
    this.operands.jump("J", target);
  }

  checkBounds(index: Input, length: number, failure: Failure): void {
    this.operands.fetch("A", index);
    this.checkRange([0, length - 1], failure);
  }

  text(text: string): void {
    for (const piece of text.split(/(\0)/).filter((each) => each !== "")) {
      if (piece.length === 1 && piece < "\x80") {
        this.putByte(word(piece.charCodeAt(0)));
      } else {
        this.emit("LDX", `+#${this.context.textLabel(piece)}`);
        this.callSubroutine("print_text");
      }
    }
  }

  putByte(from: Input): void {
    this.operands.fetch("A", from);
    this.emit("WD", CONSOLE.output);
  }

  getByte(to: Place): void {
    const { emit } = this;
    const done = this.context.newLabel();
    emit("CLEAR", "A");
    emit("RD", CONSOLE.input);
    emit("COMP", "#0");
    emit("JGT", done);
    emit("SUB", "#1", "the end of the input reads as 0");
    this.label(done);
    this.operands.put(to, "A");
  }

  readonly reals: RealSelector = {
    arithmetic: (operator, to, left, right) => {
      this.operands.fetch("F", left);
      this.operands.apply(`${MNEMONICS[operator]}F`, right, operator === "/" ? () => DIVIDE_TRAP : undefined);
      this.operands.put(to, "F");
    },
    float: (to, from) => {
      this.operands.fetch("A", from);
      this.emit("FLOAT");
      this.operands.put(to, "F");
    },
    branch: (relation, left, right, when, target) => {
      this.operands.fetch("F", left);
      this.operands.apply("COMPF", right);
      for (const mnemonic of JUMPS[when ? relation : OPPOSITE[relation]]) this.operands.jump(mnemonic, target);
    },
  };

  /** Fails unless A lies in the range. */
  private checkRange([lowest = SMALLEST, highest = LARGEST]: readonly number[], failure: Failure): void {
    const check = (limit: number, mnemonic: string): void => {
      this.operands.apply("COMP", word(limit));
      this.operands.jump(mnemonic, this.context.trapTarget(failure));
    };
    if (lowest > SMALLEST) check(lowest, "JLT");
    if (highest < LARGEST) check(highest, "JGT");
  }

  private callSubroutine(name: Subroutine): void {
    const label = this.subroutines.get(name) ?? this.context.newLabel(name);
    this.subroutines.set(name, label);
    this.call(label);
  }
}
