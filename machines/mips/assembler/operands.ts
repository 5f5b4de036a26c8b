import { reject } from "../../../compiler/text/report.js";
import type { Span } from "../../../compiler/text/source.js";
import { floatNumber, registerNumber } from "../registers.js";
import { missingDollar, rejectRegister } from "./hints.js";
import { integerValue } from "./literals.js";
import { expected, isSigned, spanOver, type Token } from "./tokens.js";

export interface Operand {
  /** `indirect` is a base register in brackets with nothing before it. */
  readonly kind: "register" | "float" | "number" | "label" | "label+n" | "indirect";
  /** A register's number, a number, or what is added to the label. Resolving the label adds its address. */
  readonly value: number;
  readonly label?: Token;
  readonly base?: number;
  readonly span: Span;
}

/** Reads operands from left to right. */
export class OperandReader {
  private at = 0;

  constructor(
    private readonly head: Token,
    private readonly tokens: readonly Token[],
    private readonly of: "instruction" | "data",
  ) {}

  all(): Operand[] {
    const operands: Operand[] = [];
    while (this.at < this.tokens.length) operands.push(this.operand());
    return operands;
  }

  private get next(): Token | undefined {
    return this.tokens[this.at];
  }

  private get previous(): Token {
    return this.tokens[this.at - 1] ?? this.head;
  }

  private operand(): Operand {
    const first = this.next ?? this.head;
    const plain: Operand = first.text === "(" ? { kind: "indirect", value: 0, span: first.span } : this.plain(first);
    if (this.next?.text !== "(" || plain.kind === "register" || plain.kind === "float") return plain;
    const name = this.tokens[++this.at];
    const base = name && registerNumber(name.text);
    if (base === undefined) {
      if (name?.text.startsWith("$") === true && floatNumber(name.text) === undefined) rejectRegister(name);
      const help = missingDollar(name?.text ?? "") ?? "an address looks like 4($sp), array or array($t0)";
      expected("a base register", name, this.previous, help);
    }
    if (this.tokens[++this.at]?.text !== ")") expected("')'", this.next, this.previous);
    this.at++;
    return { ...plain, base, span: spanOver(first, this.previous) };
  }

  private plain(token: Token): Operand {
    const { kind, text, span } = token;
    if (kind !== "name" && kind !== "number") {
      const help = /[-+*/]/.test(text) ? "the only arithmetic is label+number; a comment starts with #" : undefined;
      expected("a register, a number or a label", token, this.previous, help);
    }
    this.at++;
    if (kind === "number") return { kind, value: integerValue(token), span };
    if (text.startsWith("%")) reject({ code: "macro", message: `${text} means nothing outside a macro`, span });
    const register = registerNumber(text);
    if (register !== undefined) return { kind: "register", value: register, span };
    const float = floatNumber(text);
    if (float !== undefined) return { kind: "float", value: float, span };
    const value = this.displacement();
    if (value === undefined) return { kind: "label", value: 0, label: token, span };
    return { kind: "label+n", value, label: token, span: spanOver(token, this.previous) };
  }

  /** What follows a label: `+4`, `-4`, `+ 4` or `+-4`. In data, `label, +4` is two operands. */
  private displacement(): number | undefined {
    const sign = this.next;
    if (sign === undefined || !isSigned(sign)) return undefined;
    const apart = sign.kind === "number" && sign.lead.includes(",");
    if (apart && (this.of === "data" || sign.text.startsWith("-"))) return undefined;
    this.at++;
    if (sign.kind === "number") return integerValue(sign);
    const number = this.next;
    if (number?.kind !== "number") expected(`a number after '${sign.text}'`, number, sign);
    this.at++;
    return (sign.text === "-" ? -1 : 1) * integerValue(number);
  }
}
