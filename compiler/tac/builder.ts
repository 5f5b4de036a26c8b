import type { Relation } from "../polish/items.js";
import {
  type Instruction,
  type Location,
  MIRRORED,
  type Operand,
  type Operation,
  OPPOSITE,
  resultOf,
  type ValueType,
  type Virtual,
  word,
  type WordOperator,
} from "./code.js";

const COMMUTATIVE: ReadonlySet<string> = new Set(["+", "*", "&", "|"]);

/** Collects one procedure's instructions, making the small savings that need only a look at the last of them. */
export class Builder {
  readonly instructions: Instruction[] = [];
  readonly virtuals: Virtual[] = [];
  /** The Polish item that is being translated. */
  item: number | undefined;
  private lastLabel = 0;

  constructor(private readonly wordBits: number) {}

  emit(operation: Operation): void {
    this.instructions.push(Object.assign(operation, { item: this.item }));
  }

  newVirtual(type: ValueType, name?: string): Virtual {
    const virtual: Virtual = { kind: "virtual", type, id: this.virtuals.length, name };
    this.virtuals.push(virtual);
    return virtual;
  }

  /** Negative, and so unlike those of the Polish string. */
  newLabel(): number {
    return --this.lastLabel;
  }

  /** Emits an operation whose result is a new temporary. */
  compute(type: ValueType, operation: (to: Virtual) => Operation): Virtual {
    const to = this.newVirtual(type);
    this.emit(operation(to));
    return to;
  }

  load(type: ValueType, location: Location): Virtual {
    return this.compute(type, (to) => ({ kind: "load", to, location }));
  }

  addressOf(location: Location): Virtual {
    if (location.area === undefined && location.offset === 0) return location.pointer;
    return this.compute("word", (to) => ({ kind: "addressOf", to, location }));
  }

  binary(operator: WordOperator | "^", left: Operand, right: Operand, checked = false): Operand {
    if (left.kind === "constant" && right.kind === "constant") {
      // CD25 has no negative literals, so `0 - 5` is how a program writes one.
      const value = operator === "+" ? left.value + right.value : operator === "-" ? left.value - right.value : NaN;
      if (left.type === "real" && !Number.isNaN(value)) return { kind: "constant", type: "real", value };
      const exact = [left.value, right.value, value].every(Number.isSafeInteger);
      if (exact && value < 2 ** (this.wordBits - 1) && value >= -(2 ** (this.wordBits - 1))) return word(value);
    } else if (left.kind === "constant" && COMMUTATIVE.has(operator)) {
      return this.binary(operator, right, left, checked);
    }
    return this.compute(left.type, (to) => ({ kind: "binary", operator, to, left, right, checked }));
  }

  /** `index * size` by shifts and additions, which every machine has. */
  scale(index: Operand, size: number): Operand {
    let sum: Operand | undefined;
    for (let bit = 0; 2 ** bit <= size; bit++) {
      if (Math.floor(size / 2 ** bit) % 2 === 0) continue;
      const term = bit === 0 ? index : this.binary("<<", index, word(bit));
      sum = sum === undefined ? term : this.binary("+", sum, term);
    }
    return sum ?? word(0);
  }

  compare(relation: Relation, left: Operand, right: Operand): Operand {
    if (left.kind === "constant" && right.kind !== "constant") return this.compare(MIRRORED[relation], right, left);
    return this.compute("word", (to) => ({ kind: "compare", relation, to, left, right }));
  }

  not(truth: Operand): Operand {
    const last = this.justComputed(truth);
    if (last?.kind !== "compare" || last.left.type === "real") return this.compare("==", truth, word(0));
    this.instructions.pop();
    return this.compare(OPPOSITE[last.relation], last.left, last.right);
  }

  /** A comparison that is made only to be tested becomes part of the branch. */
  branch(truth: Operand, when: boolean, label: number): void {
    if (truth.kind === "constant") {
      if ((truth.value !== 0) === when) this.emit({ kind: "jump", label });
      return;
    }
    const last = this.justComputed(truth);
    const fused = last?.kind === "compare";
    if (fused) this.instructions.pop();
    const { relation, left, right } = fused ? last : ({ relation: "!=", left: truth, right: word(0) } as const);
    if (left.type === "real" || when) this.emit({ kind: "branch", relation, left, right, when, label });
    else this.emit({ kind: "branch", relation: OPPOSITE[relation], left, right, when: true, label });
  }

  /** Values that have only just been computed are computed straight into the variable instead. */
  assign(parts: readonly Virtual[], values: readonly Operand[]): void {
    const first = this.instructions.length - values.length;
    const direct = values.every((value, index) => this.justComputed(value, first + index) !== undefined);
    parts.forEach((to, index) => {
      const instruction = this.instructions[first + index];
      if (direct && instruction !== undefined) Object.assign(instruction, { to });
      else this.emit({ kind: "copy", to, from: values[index] ?? word(0) });
    });
  }

  private justComputed(value: Operand, at = this.instructions.length - 1): Instruction | undefined {
    const instruction = this.instructions[at];
    const isTemporary = value.kind === "virtual" && value.name === undefined;
    return isTemporary && instruction !== undefined && resultOf(instruction) === value ? instruction : undefined;
  }
}
