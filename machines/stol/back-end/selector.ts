/** Instruction selection for STOL. Either operand may be in memory, so a spilled value seldom needs a register. */
import type { Relation } from "../../../compiler/polish/items.js";
import { word, type WordOperator } from "../../../compiler/tac/code.js";
import { overflowTrap, STACK_TRAP } from "../../kit/back-end/traps.js";
import type { Address, Context, Failure, Input, JumpTarget, Place } from "../../kit/registers/machine.js";
import type { Selector, StackFrame, StaticData } from "../../kit/registers/machine.js";
import { hex } from "../../kit/bits.js";
import { KEYBOARD, RAM_START, TERMINAL } from "../board.js";

/** Below every frame there is room to call a routine that has no frame, and for that one to print a text. */
export const CALL_ROOM = 2;
const [FIRST, SECOND] = ["r1", "r2"];
const RESERVED_WORD = "dw    0xe000";
const OVERFLOW = overflowTrap(16);
const CHARACTERS_A_LINE = 60;
const MNEMONICS: Partial<Record<WordOperator, string>> = {
  "+": "add",
  "-": "sub",
  "&": "and",
  "|": "or",
  "<<": "asl",
  ">>": "asr",
};
const CONDITIONS = { "==": "=", "!=": "!=", "<": "s<", "<=": "s<=", ">": "s>", ">=": "s>=" } as const;

const address = (value: number): string => `0x${hex(value, 3)}`;

function indirect(register: string, offset: number): string {
  return offset === 0 ? `(${register})` : `(${register}${offset < 0 ? "" : "+"}${offset})`;
}

function quoted(text: string): string {
  return `"${text.replace(/[^ -~]|["\\]/g, (character) => `\\${character.charCodeAt(0).toString(8).padStart(3, "0")}`)}"`;
}

export class StolSelector implements Selector {
  private readonly stackLimit: string;
  private printText: string | undefined;
  private frameSize = 0;

  constructor(private readonly context: Context) {
    this.stackLimit = context.newLabel("stack_limit");
  }

  start(): void {
    this.context.writer.comment(
      "A frame: (fp+1) is the dynamic link, (fp+2) the static link, (fp+3) the first argument.",
    );
    this.context.writer.comment("Variables lie below fp. A result comes back in r0, and a routine keeps r7 to r13.");
  }

  finish({ globals, texts }: StaticData): void {
    const { writer } = this.context;
    if (this.printText !== undefined) this.writePrintText(this.printText);
    writer.line();
    for (const { label, text } of texts) {
      this.label(label);
      this.emit("dw", String(text.length));
      for (let at = 0; at < text.length; at += CHARACTERS_A_LINE) {
        this.emit("dw", quoted(text.slice(at, at + CHARACTERS_A_LINE)));
      }
    }
    writer.line("/bss");
    for (const { label, size } of globals) writer.line(`${label}: res ${size}`);
    writer.instruction(`res   ${CALL_ROOM}`);
    this.label(this.stackLimit);
  }

  label(name: string): void {
    this.context.writer.line(`${name}:`);
  }

  enter({ isMain, size }: StackFrame): void {
    this.frameSize = size;
    if (!isMain) this.context.emit("mov   (sp+1),fp", "the dynamic link");
    this.emit("mov", "fp", "sp");
    if (size > 0) {
      this.emit("sub", "sp", String(size));
      this.emit("cmp", "sp", this.stackLimit);
      this.emit("br.s<", this.context.trapTarget(STACK_TRAP).label);
    }
    if (isMain) this.clearGlobals();
  }

  leave({ size }: StackFrame): void {
    if (size > 0) this.emit("mov", "sp", "fp");
    this.emit("mov", "fp", "(fp+1)");
    this.emit("ret");
  }

  call(label: string): void {
    this.emit("call", label);
  }

  halt(): void {
    this.emit("halt");
  }

  trap(failure: Failure): void {
    this.context.emitTrap(RESERVED_WORD, failure);
  }

  move(to: Place, from: Input): void {
    this.copy(this.operand(to), this.operand(from));
  }

  load(to: Place, from: Address): void {
    this.emit("mov", this.operand(to), this.memory(from));
  }

  store(to: Address, from: Input): void {
    this.emit("mov", this.memory(to), this.operand(from));
  }

  addressOf(to: Place, of: Address): void {
    const destination = this.operand(to);
    const offset = of.kind === "frame" ? of.offset - this.frameSize : of.offset;
    this.copy(destination, of.kind === "frame" ? "fp" : of.kind === "global" ? of.label : this.operand(of.pointer));
    if (offset !== 0) this.emit(offset < 0 ? "sub" : "add", destination, String(Math.abs(offset)));
  }

  arithmetic(operator: WordOperator, to: Place, left: Input, right: Input, checked: boolean): void {
    const mnemonic = MNEMONICS[operator];
    if (mnemonic === undefined) throw new Error(`STOL has no '${operator}'`);
    const shifts = operator === "<<" || operator === ">>";
    const destination = this.operand(to);
    let [a, b] = [this.operand(left), this.operand(right)];
    if (b === destination && operator !== "-") [a, b] = [b, a];
    const direct = (b !== destination || a === b) && (!shifts || to.kind === "register");
    const working = direct ? destination : FIRST;
    this.copy(working, a);
    this.emit(mnemonic, working, b);
    if (checked && !shifts) this.emit("br.v", this.context.trapTarget(OVERFLOW).label);
    this.copy(destination, working);
  }

  branch(relation: Relation, left: Input, right: Input, { label }: JumpTarget): void {
    this.compareAndBranch(CONDITIONS[relation], left, right, label);
  }

  jump({ label }: JumpTarget): void {
    this.emit("br", label);
  }

  /** Taken as unsigned, a negative index is too large. */
  checkBounds(index: Input, length: number, failure: Failure): void {
    this.compareAndBranch("u>=", index, word(length), this.context.trapTarget(failure).label);
  }

  text(text: string): void {
    if (text.length === 1) return this.putByte(word(text.charCodeAt(0)));
    if (text === "") return;
    this.emit("mov", FIRST, this.context.textLabel(text));
    this.call((this.printText ??= this.context.newLabel("print_text")));
  }

  putByte(from: Input): void {
    this.emit("mov", FIRST, address(TERMINAL));
    this.emit("mov", `(${FIRST})`, this.operand(from));
  }

  getByte(to: Place): void {
    const typed = this.context.newLabel();
    this.emit("mov", FIRST, address(KEYBOARD));
    this.emit("mov", FIRST, `(${FIRST})`);
    this.emit("or", FIRST, FIRST);
    this.emit("br.p", typed);
    this.emit("mov", FIRST, "-1");
    this.label(typed);
    this.copy(this.operand(to), FIRST);
  }

  private emit(mnemonic: string, ...operands: string[]): void {
    this.context.emit(`${mnemonic.padEnd(5)} ${operands.join(",")}`.trimEnd());
  }

  private copy(to: string, from: string): void {
    if (to !== from) this.emit("mov", to, from);
  }

  private operand(input: Input): string {
    if (input.kind === "slot") return indirect("fp", input.offset - this.frameSize);
    return input.kind === "register" ? input.name : String(input.value);
  }

  /** There is no absolute mode, so a global is reached through a register too. */
  private memory(at: Address): string {
    if (at.kind === "frame") return indirect("fp", at.offset - this.frameSize);
    if (at.kind === "pointer" && at.pointer.kind === "register") return indirect(at.pointer.name, at.offset);
    this.copy(SECOND, at.kind === "global" ? at.label : this.operand(at.pointer));
    return indirect(SECOND, at.offset);
  }

  /** `cmp` writes back a destination in memory, which a watchpoint would report, so the left side goes in a register. */
  private compareAndBranch(condition: string, left: Input, right: Input, label: string): void {
    const register = left.kind === "register" ? left.name : FIRST;
    this.copy(register, this.operand(left));
    this.emit("cmp", register, this.operand(right));
    this.emit(`br.${condition}`, label);
  }

  private clearGlobals(): void {
    const loop = this.context.newLabel("clear_globals");
    this.emit("mov", FIRST, address(RAM_START));
    this.label(loop);
    this.emit("mov", `(${FIRST})`, "0");
    this.emit("add", FIRST, "1");
    this.emit("cmp", FIRST, this.stackLimit);
    this.emit("br.u<", loop);
  }

  private writePrintText(name: string): void {
    const loop = this.context.newLabel();
    this.context.writer.line();
    this.context.writer.comment(`Prints the text at ${FIRST}: its length, and then that many characters.`);
    this.label(name);
    this.emit("mov", "r0", address(TERMINAL));
    this.emit("mov", SECOND, `(${FIRST})`);
    this.label(loop);
    this.emit("add", FIRST, "1");
    this.emit("mov", "(r0)", `(${FIRST})`);
    this.emit("sub", SECOND, "1");
    this.emit("br.nz", loop);
    this.emit("ret");
  }
}
