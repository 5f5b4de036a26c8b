/** The directives that fill or reserve data memory. */
import { reject } from "../../../compiler/text/report.js";
import type { Span } from "../../../compiler/text/source.js";
import { grouped, quote } from "../../../compiler/text/wording.js";
import { checkRange } from "../../kit/assembler/mistakes.js";
import { dataRegions, hexWord, type Region, within } from "../layouts.js";
import { pageOf } from "../program.js";
import { advance, type FileState, here, type Parsed, writtenSpan } from "./assembly.js";
import { integerValue, realValue, stringBytes } from "./literals.js";
import { type Operand, OperandReader } from "./operands.js";
import { expected, type Token } from "./tokens.js";

const SIZES: Readonly<Record<string, number>> = { ".byte": 1, ".half": 2, ".word": 4, ".float": 4, ".double": 8 };
const LARGEST_FLOAT = 3.4028234663852886e38;

function regionAt({ assembly: { settings } }: FileState, address: number): Region | undefined {
  const { layout, selfModifying } = settings;
  const regions = [...dataRegions(layout), ...(selfModifying ? [layout.text, layout.kernelText] : [])];
  return regions.find((region) => within(region, address));
}

/** MARS only moves its counter, so room may run past the end of memory. The image has zeros for the rest. */
function reserve(state: FileState, size: number, span: Span): void {
  const address = here(state);
  const inside = Math.min(size, (regionAt(state, address)?.last ?? -1) + 1 - address);
  if (inside > 0) state.assembly.data.write(address, new Uint8Array(inside), span);
  advance(state, size);
}

function alignTo(state: FileState, boundary: number, span: Span): void {
  const address = here(state);
  // MARS takes a signed remainder, so in kernel data it goes on to the boundary after next.
  const remainder = (address | 0) % boundary;
  if (remainder === 0) return;
  reserve(state, boundary - remainder, span);
  state.labels.move(address, here(state));
}

/** Takes `size` bytes here for values that the second pass gives. */
function fill(state: FileState, parsed: Parsed, size: number, bytes: () => ArrayLike<number>): void {
  const { assembly } = state;
  const address = here(state);
  const span = writtenSpan(parsed);
  const region = regionAt(state, address);
  if (size === 0) return;
  if (region === undefined || address + size - 1 > (region.last | 3) >>> 0) {
    const message = region
      ? `${grouped(size)} bytes at ${hexWord(address)} run past the end of memory, ${hexWord(region.last)}`
      : `there is no data memory at ${hexWord(address)}`;
    reject({ code: "memory-full", message, span });
  }
  for (let page = pageOf(address); page <= pageOf(address + size - 1); page++) assembly.filledPages.add(page);
  assembly.placements.push({ kind: "data", address, size, span });
  assembly.deferred.push({ line: parsed.line, work: () => assembly.data.write(address, bytes(), span) });
  advance(state, size);
}

function warnIfCut({ assembly }: FileState, { value, span }: Operand, size: number): void {
  const limit = 2 ** (8 * size - 1);
  if (value >= -limit && value < limit) return;
  const effect =
    value > 0 && value < 2 * limit ? "is negative when loaded with its sign" : `keeps only its low ${8 * size} bits`;
  assembly.report.warn({ code: "truncated", message: `${value} ${effect}`, span });
}

/** A label that is already defined gives its address at once, even if alignment then moves it. */
function integer(state: FileState, operand: Operand, size: number): () => number {
  const { kind, value, label, base, span } = operand;
  if (base !== undefined || kind === "register" || kind === "float") {
    reject({ code: "bad-operands", message: "data can only be numbers and labels", span });
  }
  if (label === undefined) warnIfCut(state, operand, size);
  else if (!state.labels.has(label)) return () => value + state.labels.addressOf(label);
  const known = value + (label === undefined ? 0 : state.labels.addressOf(label));
  return () => known;
}

function integerOperands(head: Token, tokens: readonly Token[]): Operand[] {
  const string = tokens.find(({ kind }) => kind === "string");
  if (string !== undefined) expected("a number", string, head, "text goes in .asciiz; one character is written 'a'");
  return new OperandReader(head, tokens, "data").all();
}

function real(token: Token, size: number): () => number {
  const value = realValue(token);
  if (size === 4 && Math.abs(value) > LARGEST_FLOAT) {
    const message = `${quote(token.text)} is too large for a float`;
    reject({ code: "out-of-range", message, span: token.span, help: "use .double" });
  }
  return () => value;
}

function storeNumbers(state: FileState, parsed: Parsed, directive: string, tokens: readonly Token[]): void {
  const { head } = parsed;
  const size = SIZES[directive] ?? 4;
  const floating = directive === ".float" || directive === ".double";
  const [, colon, times] = tokens;
  const repeated = tokens.length === 3 && colon?.text === ":" && times !== undefined;
  const copies = repeated ? checkRange(integerValue(times), [1, 2 ** 31 - 1], "a repeat count", times.span) : 1;
  const items = repeated ? tokens.slice(0, 1) : tokens;
  // MARS reads a value and then aligns for it.
  const aligned = (value: () => number): (() => number) => {
    if (state.aligning) alignTo(state, size, head.span);
    return value;
  };
  const values = floating
    ? items.map((token) => aligned(real(token, size)))
    : integerOperands(head, items).map((operand) => aligned(integer(state, operand, size)));
  const total = size * values.length * copies;
  fill(state, parsed, total, () => {
    // An integer is written as a whole word, whose excess the next one overwrites.
    const view = new DataView(new ArrayBuffer(total + 3));
    for (let index = 0; index * size < total; index++) {
      const value = values[index % values.length]?.() ?? 0;
      if (!floating) view.setInt32(index * size, value, true);
      else if (size === 4) view.setFloat32(index * size, value, true);
      else view.setFloat64(index * size, value, true);
    }
    return new Uint8Array(view.buffer, 0, total);
  });
}

function storeStrings(state: FileState, parsed: Parsed, directive: string, tokens: readonly Token[]): void {
  const bytes = tokens.flatMap((token) => {
    if (token.kind !== "string") expected("text in double quotes", token, parsed.head);
    return stringBytes(token, state.assembly.report).concat(directive === ".asciiz" ? [0] : []);
  });
  fill(state, parsed, bytes.length, () => bytes);
}

/** `.byte`, `.half`, `.word`, `.float`, `.double`, `.ascii` or `.asciiz`, or a line that continues one. */
export function storeValues(state: FileState, parsed: Parsed, directive: string, tokens: readonly Token[]): void {
  state.continued = directive;
  (directive in SIZES ? storeNumbers : storeStrings)(state, parsed, directive, tokens);
}

/** The only operand of a directive, or its last. */
export function lastCount(previous: Token, [token, extra]: readonly Token[], what: string, most = 2 ** 31 - 1): number {
  if (token?.kind !== "number") expected(what, token, previous);
  if (extra !== undefined)
    expected("the end of the statement", extra, token, "there is no arithmetic: write the result");
  return checkRange(integerValue(token), [0, most], what, token.span);
}

export function align(state: FileState, { head, operands }: Parsed): void {
  const power = lastCount(head, operands, "the power of two to align to", 30);
  if (power === 0) state.aligning = false;
  else alignTo(state, 2 ** power, head.span);
}

export function space(state: FileState, parsed: Parsed): void {
  const size = lastCount(parsed.head, parsed.operands, "a number of bytes");
  const span = writtenSpan(parsed);
  state.assembly.placements.push({ kind: "data", address: here(state), size, span });
  reserve(state, size, span);
}
