/** The SM25's memory and registers. */
import type { Environment } from "../../runtime/machine.js";
import { integerOf, realOf } from "../../runtime/number-stream.js";
import { courseInteger, courseReal, type Defect, DEFECTS } from "./defects.js";
import { decode, Op } from "./instructions.js";
import { B0, type Layout, layoutOf, MEMORY_END, type Module, WORD } from "./module.js";
import { Tag } from "./tags.js";

/** Words are numbered by address / 8. */
export const WORDS = MEMORY_END / WORD;

/** A DESC holds its size and its first word's address; an MSCW, b2 / 8 and the return address. Both fit 30 bits. */
export const LOW_BITS = 17;
export const LOW_MASK = (1 << LOW_BITS) - 1;

/** Bytes that each hold a member of an enum. */
export function cells<Member extends number>(length: number, first: Member): Uint8Array & Record<number, Member> {
  return new Uint8Array(length).fill(first) as Uint8Array & Record<number, Member>;
}

export class State {
  readonly tags = cells<Tag>(WORDS, Tag.UNDF);
  /** What each word holds, as a double. A BOOL is 0 or 1. The value of an UNDF word means nothing. */
  readonly values = new Float64Array(WORDS);
  /** The same memory, for words tagged WIDE. */
  readonly wides = new BigInt64Array(this.values.buffer);

  /** The code, decoded at every address, since a branch may go to any. Code never changes. */
  readonly opcodes = cells<Op>(MEMORY_END + 1, Op.NONE);
  readonly operands = new Int32Array(MEMORY_END + 1);

  readonly layout: Layout;
  readonly il: number;
  readonly b1: number;
  pc = B0;
  /** The number of the word that sp names. Every word above it is UNDF. */
  top: number;
  /** -1 until the first call, and 0 in the main program after it. */
  b2 = -1;
  /** During a call, the number of the last word below the outermost frame's parameters. */
  lastGlobal = 0;
  depth = 0;
  steps = 0;
  halted = false;

  readonly quirks: boolean;
  onWrite: Environment["onWrite"];
  private readonly warned = new Set<Defect>();

  constructor(
    readonly module: Module,
    readonly environment: Environment,
  ) {
    const { integers, reals, strings, b1 } = (this.layout = layoutOf(module));
    this.il = integers;
    this.b1 = b1;
    this.top = (b1 >> 3) - 1;
    this.quirks = environment.options.quirks === true;
    this.tags.fill(Tag.INST, B0 / WORD, integers / WORD).fill(Tag.STRG, strings / WORD, b1 / WORD);
    const [readInteger, readReal] = this.quirks ? [courseInteger, courseReal] : [integerOf, realOf];
    module.integers.forEach((text, index) => this.setInteger(integers / WORD + index, readInteger(text)));
    module.reals.forEach((text, index) => this.set(reals / WORD + index, Tag.FLOT, readReal(text)));
    for (let offset = 0; offset < module.code.length; offset++) {
      const decoded = decode(module.code, offset);
      this.opcodes[B0 + offset] = decoded?.row.opcode ?? Op.NONE;
      this.operands[B0 + offset] = decoded?.operand ?? 0;
    }
  }

  get sp(): number {
    return this.top * WORD;
  }

  /** The number of words on the stack. */
  get height(): number {
    return this.top + 1 - (this.b1 >> 3);
  }

  tag(word: number): Tag {
    return this.tags[word] ?? Tag.UNDF;
  }

  /** For arithmetic on reals, and for comparing: a wide integer is rounded. */
  number(word: number): number {
    return this.tag(word) === Tag.WIDE ? Number(this.wides[word]) : this.values[word]!;
  }

  integer(word: number): bigint {
    return this.tag(word) === Tag.WIDE ? this.wides[word]! : BigInt(this.values[word]!);
  }

  set(word: number, tag: Tag, value: number): void {
    this.tags[word] = tag;
    this.values[word] = value;
    this.onWrite?.(word * WORD, WORD);
  }

  /** Wraps to 64 bits. */
  setInteger(word: number, value: bigint): void {
    this.wides[word] = value;
    const rounded = Number(this.wides[word]);
    if (Number.isSafeInteger(rounded)) {
      this.set(word, Tag.INTG, rounded);
      return;
    }
    this.tags[word] = Tag.WIDE;
    this.onWrite?.(word * WORD, WORD);
  }

  copy(from: number, to: number): void {
    if (this.tag(from) === Tag.WIDE) this.setInteger(to, this.wides[from]!);
    else this.set(to, this.tag(from), this.values[from]!);
  }

  pop(count: number): void {
    for (let left = count; left > 0; left--) this.tags[this.top--] = Tag.UNDF;
  }

  /** Call it where the course simulator would go wrong. It says whether to go wrong too, and if not warns once. */
  imitates(defect: Defect): boolean {
    if (!this.quirks && !this.warned.has(defect)) {
      this.warned.add(defect);
      const { message, help } = DEFECTS[defect];
      this.environment.warn({ code: defect, message, help: `${help}, or run with --quirks`, position: this.pc });
    }
    return this.quirks;
  }

  save(): () => void {
    const { pc, top, b2, lastGlobal, depth, steps, halted } = this;
    return () => void Object.assign(this, { pc, top, b2, lastGlobal, depth, steps, halted });
  }
}
