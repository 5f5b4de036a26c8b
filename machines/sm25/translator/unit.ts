/**
 * A unit is a run of instructions of which only the last may change memory or transfer control: about one statement.
 * Its pushes are JavaScript constants, and reach the stack only at its end. So a guard that fails has nothing to
 * undo. It leaves, and the interpreter does the unit instead, fault and all.
 */
import { WORDS } from "../state.js";
import { Tag } from "../tags.js";

/** A word in translated code. A BOOL is a boolean, a WIDE a bigint of any size, all else a number. */
export interface Operand {
  readonly tag: Tag;
  /** A name or a literal. */
  readonly text: string;
  readonly constant?: number;
  /** For the address of a variable, which has been checked: the number of its word. */
  readonly word?: string;
}

/** The JavaScript for a word of the stack, counted from where its top was when the unit began. */
function slot(offset: number): string {
  return offset === 0 ? "top" : `top + ${offset}`;
}

export class Unit {
  /** Pushed and not yet popped. */
  readonly pushed: Operand[] = [];
  /** What the last instruction does to memory. */
  effect = "";
  /** What it then does to control, once the stack is in order. Without this, control goes on to the next unit. */
  transfer = "";
  steps = 0;

  private readonly lines = new Set<string>();
  private readonly names = new Map<string, string>();
  /** Words taken from the stack in memory. */
  private popped = 0;
  private highest = 0;

  /** The number of the highest word whose value in memory is still current. */
  get lastWord(): string {
    return slot(-this.popped);
  }

  /** The number of the word on top of the stack. */
  get topWord(): string {
    return slot(this.pushed.length - this.popped);
  }

  leaveIf(condition: string): void {
    this.lines.add(`if (${condition}) break run;`);
  }

  /** Nothing changes within a unit, so the same expression can keep the same name. */
  name(expression: string): string {
    const name = this.names.get(expression) ?? `v${this.names.size}`;
    this.names.set(expression, name);
    this.lines.add(`const ${name} = ${expression};`);
    return name;
  }

  push(operand: Operand): void {
    this.pushed.push(operand);
    this.highest = Math.max(this.highest, this.pushed.length - this.popped);
  }

  pushValue(tag: Tag, expression: string): string {
    const text = this.name(expression);
    this.push({ tag, text });
    return text;
  }

  pushConstant(tag: Tag, constant: number): void {
    const text = tag === Tag.BOOL ? String(constant === 1) : Object.is(constant, -0) ? "(-0)" : `(${constant})`;
    this.push({ tag, text, constant });
  }

  /** `guess` is the tag that the word is expected to have, if it must come from memory. */
  pop(guess: Tag): Operand {
    return this.pushed.pop() ?? this.read(slot(-this.popped++), guess);
  }

  read(word: string, tag: Tag): Operand {
    if (tag === Tag.WIDE) {
      this.leaveIf(`tags[${word}] !== ${tag} && tags[${word}] !== ${Tag.INTG}`);
      return { tag, text: this.name(`tags[${word}] === ${tag} ? state.wides[${word}] : BigInt(values[${word}])`) };
    }
    this.leaveIf(`tags[${word}] !== ${tag}`);
    const conversion = tag === Tag.BOOL ? " === 1" : tag === Tag.ADDR || tag === Tag.DESC ? " | 0" : "";
    return { tag, text: this.name(`values[${word}]${conversion}`) };
  }

  write(word: string, { tag, text }: Operand): string {
    if (tag === Tag.WIDE) return `state.setInteger(${word}, ${text});`;
    if (tag === Tag.UNDF) return `tags[${word}] = ${tag};`;
    return `tags[${word}] = ${tag}; values[${word}] = ${tag === Tag.BOOL ? `${text} ? 1 : 0` : text};`;
  }

  finish(): string {
    const { popped, pushed, highest, steps } = this;
    const limits = [`left < ${steps}`];
    if (highest > 0) limits.push(`top >= ${WORDS - highest}`);
    if (popped > 0) limits.push(`top - ${popped} < floor`);
    const stores = pushed.map((operand, index) => this.write(slot(index + 1 - popped), operand));
    for (let offset = pushed.length + 1 - popped; offset <= 0; offset++)
      stores.push(`tags[${slot(offset)}] = ${Tag.UNDF};`);
    const counts = `${pushed.length === popped ? "" : `top += ${pushed.length - popped};`} left -= ${steps};`;
    return [
      `if (${limits.join(" || ")}) break run;`,
      ...this.lines,
      this.effect,
      ...stores,
      counts,
      this.transfer,
    ].join("\n");
  }
}
