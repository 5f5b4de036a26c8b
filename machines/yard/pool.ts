import { textOf } from "../../compiler/text/source.js";
import { type Expression, symbolsIn } from "../kit/assembler/expressions.js";

interface Literal {
  readonly expression: Expression;
  /** Absent for a forward reference. */
  readonly known: number | undefined;
  /** Set when the pool is written out. */
  address: number;
}

/** Its text, and then what tells apart local labels and uses of `@` that are spelt alike. */
function forwardKey(expression: Expression, here: number): string {
  const text = textOf(expression.span);
  return [text, ...symbolsIn(expression).map(({ name }) => name), text.includes("@") ? here : ""].join(" ");
}

/** The values that `imm` will load with `ldi`, shared and ordered as yas does, so that images are the same. */
export class LiteralPool {
  private readonly literals = new Map<number | string, Literal>();

  /** `here` is the address of the `imm`. */
  claim(expression: Expression, known: number | undefined, here: number): Literal {
    const key = known ?? forwardKey(expression, here);
    const literal = this.literals.get(key) ?? { expression, known, address: 0 };
    this.literals.set(key, literal);
    return literal;
  }

  /** Empties the pool. A forward reference sorts as 0, which no known value in a pool is. */
  drain(): Literal[] {
    const sorted = [...this.literals].sort(
      ([keyA, a], [keyB, b]) => (a.known ?? 0) - (b.known ?? 0) || (keyA < keyB ? -1 : 1),
    );
    this.literals.clear();
    return sorted.map(([, literal]) => literal);
  }
}
