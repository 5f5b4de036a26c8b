/**
 * Infix to Polish with a delimiter list: B 6900 System Reference Manual, section 3, "Simplified Rules for Generation
 * of Polish String", with rules added for CD25's calls, fields and compound assignments.
 *
 * It reads tokens and never sees the tree, so it is a second way to the compiler's result. It takes an unfinished
 * expression too, and goes as far as that does.
 */
import { showItem } from "../polish/show.js";
import { AssigningOperator, endOf, is, T, type Token } from "../syntax/tokens.js";
import { joinSpans, type Source, type Span, textOf } from "../text/source.js";
import { series } from "../text/wording.js";
import { priorityOf } from "./priorities.js";
import { endAsWritten, tokensOf } from "./read.js";

export interface ConversionStep {
  /** Empty at the end of the expression. */
  readonly symbol: string;
  readonly span: Span;
  /** What is done, in a few words, and why, in a sentence. */
  readonly action: string;
  readonly reason: string;
  /** The delimiter list afterwards, with the last entered last. */
  readonly list: readonly string[];
  /** What the step adds to the Polish string. */
  readonly written: readonly string[];
}

/** What only the checker knows. Without it the expression is taken to be unfinished. */
export interface Knowledge {
  /** Whether the operand that ends at this offset is a boolean, and is compared with another. */
  comparesBooleans(offset: number): boolean;
  /** The field that is meant by an element which names none. */
  readonly onlyField: string | undefined;
}

/** A symbol that waits in the list, and what it will add to the string when it leaves. */
interface Delimiter {
  readonly symbol: string;
  readonly writes: readonly string[];
}

type Ruling = readonly [action: string, reason: string];

const shown = (symbols: readonly string[]): string =>
  series(
    symbols.map((symbol) => `'${symbol}'`),
    "and",
  );

class Converter {
  readonly list: Delimiter[] = [];
  readonly string: string[] = [];

  /** Moves operators to the string, last entered first, until one is of lower priority. */
  private pull(priority: number): string[] {
    const stays = this.list.findLastIndex(({ symbol }) => priorityOf(symbol) < priority);
    const pulled = this.list.splice(stays + 1).reverse();
    for (const { writes } of pulled) this.string.push(...writes);
    return pulled.map(({ symbol }) => symbol);
  }

  operand(text: string): Ruling {
    this.string.push(text);
    return ["to the string", "An operand goes straight to the string."];
  }

  open(symbol: string): Ruling {
    this.list.push({ symbol, writes: [] });
    return [
      "to the list",
      "A left bracket goes to the list, where it shields the operators before it until it is closed.",
    ];
  }

  openCall(name: string): Ruling {
    this.string.push("mark");
    this.list.push({ symbol: `${name}(`, writes: [`call(${name})`] });
    return [
      "write mark; to the list",
      "'mark' opens a call. The function waits in the list until its arguments are written.",
    ];
  }

  comma(): Ruling {
    const pulled = this.pull(1);
    if (pulled.length === 0)
      return ["nothing to move", "A comma ends an argument, and no operator of that one is waiting."];
    return [`move ${pulled.join(" ")}`, `A comma ends an argument, which sends ${shown(pulled)} to the string.`];
  }

  close(): Ruling {
    const pulled = this.pull(1);
    const { symbol, writes } = this.list.pop() ?? { symbol: "(", writes: [] };
    this.string.push(...writes);
    const moves = pulled.length === 0 ? "" : `move ${pulled.join(" ")}; `;
    const sends = pulled.length === 0 ? "finds no operator waiting" : `sends ${shown(pulled)} to the string`;
    if (writes.length > 0)
      return [`${moves}write the call`, `The right bracket ${sends}. The call follows its arguments.`];
    return [`${moves}drop ${symbol}`, `The right bracket ${sends}. Both brackets are dropped: Polish needs none.`];
  }

  field(name: string, assigned: boolean): Ruling {
    this.string.push(`[].${name}`, ...(assigned ? [] : ["load"]));
    const use = assigned ? "The assignment will need that." : "'load' then fetches its value.";
    return ["to the string", `'[].${name}' turns an array and an index into the address of a field. ${use}`];
  }

  operator(symbol: string, writes: readonly string[]): Ruling {
    const pulled = this.pull(priorityOf(symbol));
    const last = this.list.at(-1)?.symbol;
    this.list.push({ symbol, writes });
    const spelling = writes.join(" ") === symbol ? "" : ` Between booleans it is written '${writes.join(" ")}'.`;
    if (pulled.length > 0) {
      const reason = `'${symbol}' first sends ${shown(pulled)}, of equal or higher priority, to the string. Then it waits in the list.`;
      return [`move ${pulled.join(" ")}; to the list`, reason + spelling];
    }
    const why =
      last === undefined
        ? "which was empty"
        : priorityOf(last) === 0
          ? "after a left bracket"
          : `after '${last}', whose priority is lower`;
    return ["to the list", `'${symbol}' waits for its right operand in the list, ${why}.${spelling}`];
  }

  /** `x += e` is `x := x + e`, with the target found only once. */
  compound(symbol: string): Ruling {
    const target = this.string.at(-1) ?? "";
    const fetch = target.startsWith("[") ? ["duplicate", "load"] : [target];
    this.string.push(...fetch);
    this.list.push({ symbol, writes: [symbol.charAt(0), ":="] });
    const reason = `'${symbol}' needs the target's old value now. It waits in the list, and will leave as '${symbol.charAt(0)} :='.`;
    return [`write ${fetch.join(" ")}; to the list`, reason];
  }

  end(): Ruling {
    const pulled = this.pull(1);
    if (pulled.length === 0) return ["nothing to move", "The expression has ended, and the list is already empty."];
    return [
      `move ${pulled.join(" ")}`,
      `The end of the expression sends ${shown(pulled)} to the string, last entered first.`,
    ];
  }
}

/** As the Polish string spells it: `2.50` is `2.5`. */
function operandText(token: Token): string | undefined {
  if (is(token, T.IntegerLiteral)) return String(BigInt(token.image));
  if (is(token, T.RealLiteral)) return showItem({ kind: "real", value: Number(token.image) });
  if (is(token, T.True, T.False)) return token.image.toLowerCase();
  return is(token, T.Identifier) ? token.image : undefined;
}

/** Applies the rule for the symbol at `tokens[at]`. A call's `f(` and a field's `.x` are one symbol of two tokens. */
function applyRule(
  converter: Converter,
  tokens: readonly Token[],
  at: number,
  knowledge?: Knowledge,
): [Ruling, size: number] | undefined {
  const [before, token, next] = [tokens[at - 1], tokens[at], tokens[at + 1]];
  if (token === undefined) return undefined;
  if (is(token, T.Identifier) && is(next, T.LeftParenthesis)) return [converter.openCall(token.image), 2];
  if (is(token, T.Dot) && next?.tokenType === T.Identifier)
    return [converter.field(next.image, is(tokens[at + 2], AssigningOperator)), 2];
  const operand = operandText(token);
  if (operand !== undefined) return [converter.operand(operand), 1];
  if (is(token, T.LeftParenthesis, T.LeftBracket)) return [converter.open(token.image), 1];
  if (is(token, T.Comma)) return [converter.comma(), 1];
  if (is(token, T.RightParenthesis, T.RightBracket)) {
    const ruling = converter.close();
    const whole = is(token, T.RightBracket) && !is(next, T.Dot);
    if (whole && knowledge?.onlyField !== undefined) converter.field(knowledge.onlyField, is(next, AssigningOperator));
    return [ruling, 1];
  }
  if (is(token, T.Assign)) return [converter.operator(":=", [":="]), 1];
  if (is(token, AssigningOperator)) return [converter.compound(token.image), 1];
  const symbol = token.image.toLowerCase();
  if (priorityOf(symbol) === 0) return undefined;
  const booleans = before !== undefined && knowledge?.comparesBooleans(endOf(before)) === true;
  return [converter.operator(symbol, !booleans ? [symbol] : symbol === "==" ? ["xor", "not"] : ["xor"]), 1];
}

/** One step for each symbol, and one for the end. */
export function convert(source: Source, knowledge?: Knowledge): ConversionStep[] {
  const tokens = tokensOf(source);
  const converter = new Converter();
  const steps: ConversionStep[] = [];
  let recorded = 0;
  function record(symbol: string, span: Span, [action, reason]: Ruling): void {
    const list = converter.list.map((delimiter) => delimiter.symbol);
    steps.push({ symbol, span, action, reason, list, written: converter.string.slice(recorded) });
    recorded = converter.string.length;
  }

  for (let at = 0; ;) {
    const [ruling, size = 0] = applyRule(converter, tokens, at, knowledge) ?? [];
    if (ruling === undefined) break;
    const own = tokens.slice(at, (at += size));
    const spans = own.map((token) => ({ source, start: token.startOffset, end: endAsWritten(source, token) }));
    record(spans.map(textOf).join(""), spans.reduce(joinSpans), ruling);
  }
  if (knowledge !== undefined)
    record("", { source, start: source.text.length, end: source.text.length }, converter.end());
  return steps;
}
