/** Instruction selection for KGP, which has no flags, no comparison, and shifts of one place only. */
import type { Relation } from "../../../compiler/polish/items.js";
import { word, type WordOperator } from "../../../compiler/tac/code.js";
import { overflowTrap, STACK_TRAP } from "../../kit/back-end/traps.js";
import { fitsSigned } from "../../kit/bits.js";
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
import { FIRST, format, FOURTH, IMMEDIATE_BITS, Operands, SECOND, THIRD } from "./operands.js";

/** The stack grows down from the last word of data memory towards the globals. */
export const STACK_TOP = 2 ** 20 - 1;
/** Below every frame there is room for the return address of one call. */
const CALL_ROOM = 1;
const CONSOLE = "-1(R0)";
/** No instruction has the opcode 63. */
const ILLEGAL = ".word 0xfc000000";
const OVERFLOW = overflowTrap(32);
const MNEMONICS = { "+": "ADD", "-": "SUB", "&": "AND", "|": "OR" } as const;
/** The branches that together are taken when a difference stands in a relation to zero. */
const BRANCHES = {
  "==": ["BZ"],
  "!=": ["BMI", "BPL"],
  "<": ["BMI"],
  "<=": ["BMI", "BZ"],
  ">": ["BPL"],
  ">=": ["BPL", "BZ"],
} as const;

export class KgpSelector implements Selector {
  private readonly operands: Operands;
  private readonly emit: Operands["emit"];
  private readonly dataEnd: string;
  private printText: string | undefined;

  constructor(private readonly context: Context) {
    this.operands = new Operands(context);
    this.emit = this.operands.emit;
    this.dataEnd = context.newLabel("end_of_data");
  }

  start(): void {
    this.context.writer.comment("R0 stays zero. Arguments go in R2 to R5, and a result comes back in R1.");
  }

  finish({ globals, texts, constants }: StaticData): void {
    const { writer } = this.context;
    if (this.printText !== undefined) {
      writer.line();
      writer.comment(`Prints the words from address ${FIRST} up to a zero.`);
      this.label(this.printText);
      this.emit("LD", SECOND, `0(${FIRST})`);
      this.emit("BZ", SECOND, "#4");
      this.emit("ST", SECOND, CONSOLE);
      this.emit("ADDI", FIRST, "#1");
      this.emit("BR", this.printText);
      this.emit("RET");
    }
    writer.line();
    writer.instruction(".data");
    for (const { label, constant } of constants) writer.line(`${label}: .word ${constant.value}`);
    for (const { label, text } of texts) {
      const bytes = [...new TextEncoder().encode(text), 0];
      writer.line(
        `${label}: ${/^[ -~]*$/.test(text) ? `.asciz ${JSON.stringify(text)}` : `.word ${bytes.join(", ")}`}`,
      );
    }
    for (const { label, size } of globals) writer.line(`${label}: .space ${size}`);
    this.label(this.dataEnd);
  }

  label(name: string): void {
    this.context.writer.line(`${name}:`);
  }

  enter({ isMain, size }: StackFrame): void {
    if (isMain) this.context.emit(format("ADDI", "SP", `#${STACK_TOP}`), "the stack starts at the top of memory");
    if (size > 0) this.context.emit(format("SUBI", "SP", `#${size}`), "make the frame");
    this.operands.sum(FIRST, "SP", -CALL_ROOM);
    this.emit("SUBI", FIRST, `#${this.dataEnd}`);
    this.emit("BMI", FIRST, this.context.trapTarget(STACK_TRAP).label);
  }

  leave({ size }: StackFrame): void {
    this.operands.sum("SP", "SP", size);
    this.emit("RET");
  }

  call(label: string): void {
    this.emit("CALL", label);
  }

  halt(): void {
    this.emit("HALT");
  }

  trap(failure: Failure): void {
    this.context.emitTrap(ILLEGAL, failure);
  }

  move(to: Place, from: Input): void {
    if (to.kind === "register") this.operands.fetch(to.name, from);
    else this.store({ kind: "frame", offset: to.offset }, from);
  }

  load(to: Place, address: Address): void {
    this.operands.write(to, (register) => this.emit("LD", register, this.operands.memory(address, SECOND)));
  }

  store(address: Address, from: Input): void {
    this.emit("ST", this.operands.read(from, FIRST), this.operands.memory(address, SECOND));
  }

  addressOf(to: Place, address: Address): void {
    const { operands } = this;
    operands.write(to, (register) => operands.sum(register, operands.base(address, register), address.offset));
  }

  arithmetic(operator: WordOperator, to: Place, left: Input, right: Input, checked: boolean): void {
    const { operands, emit } = this;
    if (operator === "*" || operator === "/" || operator === "%") throw new Error(`KGP has no '${operator}'`);
    const a = operands.read(left, FIRST);
    const constant = right.kind === "constant" ? right.value : NaN;
    operands.write(to, (d) => {
      if (operator === "<<" || operator === ">>") {
        if (operator === ">>") operands.copy(d, a);
        for (let place = 0; place < constant; place++) {
          if (operator === ">>") emit("SRAI", d, "#1");
          else emit("ADD", d, place === 0 ? a : d, place === 0 ? a : d);
        }
      } else if (checked) {
        this.checkedSum(operator === "+", d, a, right);
      } else if (fitsSigned(constant, IMMEDIATE_BITS)) {
        operands.copy(d, a);
        emit(`${MNEMONICS[operator]}I`, d, `#${constant}`);
      } else {
        emit(MNEMONICS[operator], d, a, operands.read(right, SECOND));
      }
    });
  }

  /** A sum overflows if its sign differs from those of both its terms. */
  private checkedSum(adds: boolean, d: string, a: string, right: Input): void {
    const { operands, emit } = this;
    const overflow = this.context.trapTarget(OVERFLOW).label;
    if (right.kind === "constant" && fitsSigned(right.value, IMMEDIATE_BITS)) {
      // Going up, only a change of sign to negative is wrong; going down, only one from negative.
      const rises = right.value > 0 === adds;
      if (rises) emit("NOT", THIRD, a);
      else operands.copy(THIRD, a);
      operands.copy(d, a);
      emit(adds ? "ADDI" : "SUBI", d, `#${right.value}`);
      if (!rises) emit("NOT", FOURTH, d);
      emit("AND", THIRD, THIRD, rises ? d : FOURTH);
      return emit("BMI", THIRD, overflow);
    }
    const b = operands.read(right, SECOND);
    emit(adds ? "ADD" : "SUB", THIRD, a, b);
    emit("XOR", SECOND, b, adds ? THIRD : a);
    emit("XOR", FOURTH, a, THIRD);
    emit("AND", FOURTH, FOURTH, SECOND);
    emit("BMI", FOURTH, overflow);
    operands.copy(d, THIRD);
  }

  branch(relation: Relation, left: Input, right: Input, { label }: JumpTarget): void {
    const { operands, emit } = this;
    const [a, b] = [operands.read(left, FIRST), operands.read(right, SECOND)];
    if (b !== "R0") emit("SUB", THIRD, a, b);
    if (b !== "R0" && relation !== "==" && relation !== "!=") {
      // The difference can overflow only if the signs differ, and then the sign of the left side is the answer.
      const positive = right.kind === "constant" && right.value > 0;
      if (positive) {
        emit("BPL", a, "#3");
        emit("BZ", a, "#2");
        emit("MOVE", THIRD, a);
      } else {
        emit("XOR", FOURTH, a, b);
        emit("NOT", FOURTH, FOURTH);
        emit("BMI", FOURTH, "#3");
        emit("MOVE", THIRD, a);
        emit("ORI", THIRD, "#1");
      }
    }
    for (const mnemonic of BRANCHES[relation]) emit(mnemonic, b === "R0" ? a : THIRD, label);
  }

  jump({ label }: JumpTarget): void {
    this.emit("BR", label);
  }

  checkBounds(index: Input, length: number, failure: Failure): void {
    const { label } = this.context.trapTarget(failure);
    const register = this.operands.read(index, FIRST);
    this.emit("BMI", register, label);
    this.operands.sum(SECOND, register, 1 - length);
    this.emit("BPL", SECOND, label);
  }

  text(text: string): void {
    for (const piece of text.split(/(\0)/).filter((each) => each !== "")) {
      if (piece.length === 1 && piece < "\x80") {
        this.putByte(word(piece.charCodeAt(0)));
      } else {
        this.operands.sum(FIRST, "R0", this.context.textLabel(piece));
        this.call((this.printText ??= this.context.newLabel("print_text")));
      }
    }
  }

  putByte(from: Input): void {
    this.emit("ST", this.operands.read(from, FIRST), CONSOLE);
  }

  getByte(to: Place): void {
    this.operands.write(to, (register) => this.emit("LD", register, CONSOLE));
  }
}
