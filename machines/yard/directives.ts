import { reject } from "../../compiler/text/report.js";
import { textOf } from "../../compiler/text/source.js";
import { quote } from "../../compiler/text/wording.js";
import type { Token } from "../kit/assembler/cursor.js";
import type { Expression } from "../kit/assembler/expressions.js";
import { checkRange } from "../kit/assembler/mistakes.js";
import { takeQuoted } from "../kit/assembler/strings.js";
import { alignUp, fitsSigned, fitsUnsigned } from "../kit/bits.js";
import { ADDRESS_SPACE } from "./board.js";
import { showAddress } from "./decode.js";
import type { Layout } from "./layout.js";
import type { Operands } from "./operands.js";
import { ITEM_SIZES } from "./program.js";

interface Directive {
  readonly operands: string;
  /** It gives the line's label a value of its own choosing. */
  readonly takesLabel?: boolean;
  read(operands: Operands, layout: Layout, label: Token | undefined): void;
}

function amount(operands: Operands, { names }: Layout, lowest: number, what: string): number {
  const expression = operands.expression(what);
  return checkRange(names.evaluateNow(expression, what), [lowest, ADDRESS_SPACE - 1], what, expression.span);
}

function needLabel(label: Token | undefined, { span }: Operands): Token {
  const help = "put the name in column 1 of this line";
  return (
    label ?? reject({ code: "missing-label", message: `${quote(textOf(span))} has no name to define`, span, help })
  );
}

function equate(operands: Operands, layout: Layout, label: Token | undefined): void {
  const { text, span } = needLabel(label, operands);
  const expression = operands.expression("a value");
  const { names } = layout;
  names.defineLazily(text, span, () => names.evaluate(expression));
  layout.constants.add(text);
  layout.defer(() => names.valueOf(text, span));
  // Working it out now, if possible, keeps a long chain of equates from becoming a deep recursion.
  names.evaluateIfKnown({ kind: "symbol", name: text, span });
}

function common(operands: Operands, layout: Layout, label: Token | undefined): void {
  const { text, span } = needLabel(label, operands);
  const size = amount(operands, layout, 1, "a size");
  const start = alignUp(layout.address, amount(operands, layout, 1, "an alignment"));
  layout.names.define(text, span, start);
  layout.moveTo(start, operands.span);
  layout.reserve(size, operands.span);
}

function constants(kind: "byte" | "wyde" | "quad"): Directive {
  const size = ITEM_SIZES[kind];
  return {
    operands: "value, ...",
    read(operands, layout) {
      const { address, names, report } = layout;
      const expressions = [operands.expression("a value")];
      while (operands.more()) expressions.push(operands.expression("a value"));
      const { span } = operands;
      if (address % size !== 0) {
        const message = `a ${kind} at ${showAddress(address)} is not aligned, so it cannot be loaded`;
        report.warn({ code: "misaligned", message, span, help: `put 'align ${size}' before it` });
      }
      const valueOf = (expression: Expression): number => {
        const value = names.evaluate(expression);
        if (!fitsSigned(value, 8 * size) && !fitsUnsigned(value, 8 * size)) {
          const message = `${value} does not fit in a ${kind}, so only its low ${8 * size} bits are kept`;
          report.warn({ code: "truncated", message, span: expression.span });
        }
        return value;
      };
      // yas has no name for TRAP, so programs write it as a lone wyde.
      const trap = /^dc\.w\s+\$ff[\da-f]{2}$/i.test(textOf(span)) && address % 2 === 0;
      layout.lay(trap ? "op16" : kind, expressions.length, () => expressions.map(valueOf), span);
    },
  };
}

function text(terminator: readonly number[]): Directive {
  return {
    operands: '"text"',
    read(operands, layout) {
      const { cursor } = operands;
      const { codes } = takeQuoted(cursor, '"', undefined, "utf8") ?? cursor.expected("text in double quotes");
      const bytes = [...codes, ...terminator];
      layout.lay("byte", bytes.length, () => bytes, operands.span);
    },
  };
}

function expect(operands: Operands, layout: Layout): void {
  const [symbol, expected] = [operands.expression("a name"), operands.expression("a value")];
  layout.defer(() => {
    const [found, wanted] = [layout.names.evaluate(symbol), layout.names.evaluate(expected)];
    if (found === wanted) return;
    const message = `${quote(textOf(symbol.span))} is ${found}, but ${wanted} was expected`;
    reject({ code: "expectation", message, span: symbol.span });
  });
}

function verify(operands: Operands, layout: Layout): void {
  const { names, lastInstruction: address } = layout;
  const verdict = operands.startsWith(/(pass|fail)\b/iy) ? operands.word("pass or fail").toLowerCase() : undefined;
  const subject = verdict === undefined ? { register: operands.register(), value: operands.immediate() } : undefined;
  const times = operands.more() ? operands.immediate() : undefined;
  const { span } = operands;
  if (address === undefined) {
    reject({ code: "nothing-to-verify", message: "'.verify' needs an instruction before it", span });
  }
  layout.defer(() => {
    const count = times === undefined ? (verdict === "fail" ? 0 : 1) : names.evaluate(times);
    const test = subject && { register: subject.register, value: names.evaluate(subject.value) | 0 };
    layout.checks.push({ address, test: test ?? (verdict === "fail" ? "fail" : "pass"), count, span });
  });
}

/** Takes the rest of the line, and does `act` with it. */
function remark(act: (layout: Layout, operands: Operands, rest: string) => void): Directive {
  return {
    operands: "",
    read: (operands, layout) => act(layout, operands, operands.cursor.take(/(?:"[^"]*"|[^;])+/y)?.text.trim() ?? ""),
  };
}

const IGNORED = remark(({ report }, { span }) => {
  const name = textOf(span).split(/\s/)[0] ?? "";
  report.warn({ code: "ignored-directive", message: `${quote(name)} has no effect`, span });
});

/** These may also be written with a leading dot. */
const PLAIN: Readonly<Record<string, Directive>> = {
  org: { operands: "address", read: (each, layout) => layout.moveTo(amount(each, layout, 0, "an address"), each.span) },
  align: {
    operands: "bytes",
    read: (each, layout) => layout.moveTo(alignUp(layout.address, amount(each, layout, 1, "an alignment")), each.span),
  },
  equ: { operands: "value", takesLabel: true, read: equate },
  end: { operands: "", read: ({ span }, layout) => layout.writePool(span) },
};

export const DIRECTIVES: ReadonlyMap<string, Directive> = new Map<string, Directive>([
  ...Object.entries(PLAIN).flatMap(([name, each]) => [[name, each] as const, [`.${name}`, each] as const]),
  ["dc.b", constants("byte")],
  ["dc.w", constants("wyde")],
  ["dc.q", constants("quad")],
  ["dc.s", text([])],
  ["dc.z", text([0])],
  [
    "ds.b",
    {
      operands: "bytes",
      read: (each, layout) => layout.reserve(amount(each, layout, 0, "a size"), each.span),
    },
  ],
  [".common", { operands: "size, alignment", takesLabel: true, read: common }],
  [".imm_table", { operands: "", read: ({ span }, layout) => layout.writePool(span) }],
  [".expect", { operands: "name, value", read: expect }],
  [".verify", { operands: "register, #value", read: verify }],
  [".error", remark((_, { span }, rest) => reject({ code: "user-error", message: rest || "'.error' reached", span }))],
  [
    ".warn",
    remark(({ report }, { span }, rest) =>
      report.warn({ code: "user-warning", message: rest || "'.warn' reached", span }),
    ),
  ],
  // Every shift count is allowed here, so there is no option to set.
  [".mopt", remark(() => undefined)],
  ...[".global", ".local", ".section", ".set", ".type", ".size"].map((name) => [name, IGNORED] as const),
]);
