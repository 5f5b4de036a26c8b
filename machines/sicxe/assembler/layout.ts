/**
 * Gives the statements and symbols of one control section their values. A block is laid out only as far as is needed
 * so far, because a RESB or an ORG in one block may use the labels of any other.
 */
import { giveUp, reject, type Report } from "../../../compiler/text/report.js";
import type { Span } from "../../../compiler/text/source.js";
import { quote } from "../../../compiler/text/wording.js";
import {
  absolute,
  evaluate,
  type Expression,
  relativeTo,
  type SymbolUse,
  symbolsIn,
  type Value,
} from "../../kit/assembler/expressions.js";
import { checkRange } from "../../kit/assembler/mistakes.js";
import { Symbols } from "../../kit/assembler/symbols.js";
import type { Model } from "../instructions.js";
import { showAddress } from "../sections.js";
import { HERE } from "./operands.js";
import type { Entry, Outline } from "./outline.js";

/** A value in the section's own addresses. */
export interface Resolved {
  readonly value: number;
  /** How many times the section's load address counts in it: 0 if it is absolute, 1 if it is relative. */
  readonly relative: number;
  readonly imports: readonly (readonly [name: string, times: number])[];
}

interface Block {
  readonly index: number;
  readonly entries: Entry[];
  placed: number;
  counter: number;
  /** Where a bare ORG goes back to. */
  resume: number | undefined;
  busy: boolean;
}

/** In a `Value`, this and a block's name stand for the block's address. Any other base is an import. */
const BLOCK = " ";

function factorsOf(expression: Expression): SymbolUse[] {
  if (expression.kind !== "chain") return [];
  if (expression.rest.some(({ operator }) => operator !== "+" && operator !== "-")) return symbolsIn(expression);
  return [expression.first, ...expression.rest.map(({ operand }) => operand)].flatMap(factorsOf);
}

export class Layout {
  readonly symbols = new Symbols<Value>();
  /** One past the last address that the section fills or reserves. */
  end = 0;

  private readonly blocks = new Map<string, Block>();
  private readonly order: Block[] = [];
  private readonly starts: number[] = [];
  private readonly offsets = new Map<Entry, number>();
  private readonly sizes = new Map<Entry, number>();
  /** The statement that is being laid out. */
  private current: Span | undefined;

  constructor(
    outline: Outline,
    private readonly model: Model,
    private readonly report: Report,
  ) {
    this.block("");
    for (const entry of outline.entries) {
      this.block(entry.block).entries.push(entry);
      this.declare(entry);
    }
    const { heading } = outline;
    this.current = heading?.span;
    const value = heading?.body.kind === "START" ? heading.body.value : undefined;
    const start =
      heading && value && report.attempt(() => this.plain(value, heading, "the START address", model.memoryBytes - 1));
    this.starts.push(start ?? 0);
    this.end = this.start;
    for (const block of this.order) this.advance(block, undefined);
    for (const entry of outline.entries) {
      // Taken in source order, a long run of equates that each use the one before never nests.
      for (const { text, span } of entry.labels) report.attempt(() => this.symbols.valueOf(text, span));
    }
    for (const block of this.order) this.measure(block);
  }

  get start(): number {
    return this.starts[0] ?? 0;
  }

  addressOf(entry: Entry): number {
    return this.flatten(this.here(entry, entry.span), entry.span).value;
  }

  sizeOf(entry: Entry): number {
    return this.sizes.get(entry) ?? 0;
  }

  resolve(expression: Expression, entry: Entry): Resolved {
    return this.flatten(this.evaluate(expression, entry), expression.span);
  }

  /** For the places where an import cannot stand. */
  local(expression: Expression, entry: Entry): Resolved {
    const resolved = this.resolve(expression, entry);
    const [name] = resolved.imports[0] ?? [];
    if (name === undefined) return resolved;
    const message = `${quote(name)} is imported, so its address is not known here`;
    const help = `an import needs ${this.model.xe ? "format 4, as in +LDA, or " : ""}a WORD`;
    return reject({ code: "import-use", message, span: expression.span, help });
  }

  flatten({ offset, bases }: Value, span: Span): Resolved {
    const imports: [string, number][] = [];
    let [value, relative] = [offset, 0];
    for (const [base, times] of bases) {
      if (base.startsWith(BLOCK)) {
        value += times * this.startOf(this.block(base.slice(1)), span);
        relative += times;
      } else imports.push([base, times]);
    }
    return { value, relative, imports };
  }

  private plain(expression: Expression, entry: Entry, what: string, highest: number): number {
    return checkRange(this.local(expression, entry).value, [0, highest], what, expression.span);
  }

  private block(name: string): Block {
    let block = this.blocks.get(name);
    if (block === undefined) {
      block = { index: this.order.length, entries: [], placed: 0, counter: 0, resume: undefined, busy: false };
      this.blocks.set(name, block);
      this.order.push(block);
    }
    return block;
  }

  private declare(entry: Entry): void {
    const { body } = entry;
    for (const { text, span } of entry.labels) {
      const compute = (): Value => (body.kind === "EQU" ? this.evaluate(body.value, entry) : this.here(entry, span));
      this.report.attempt(() => this.symbols.defineLazily(text, span, compute));
    }
    if (body.kind !== "EXTREF") return;
    for (const { text, span } of body.names)
      this.report.attempt(() => this.symbols.define(text, span, relativeTo(text, 0)));
  }

  private evaluate(expression: Expression, entry: Entry): Value {
    const factors = new Set(factorsOf(expression));
    return evaluate(expression, (use) => {
      const value = use.name === HERE ? this.here(entry, use.span) : this.symbols.valueOf(use.name, use.span);
      if (!factors.has(use)) return value;
      const flat = this.flatten(value, use.span);
      if (flat.relative !== 0) {
        const message = "this is an address, so multiplying or dividing it gives a value that cannot be relocated";
        this.report.warn({ code: "relative-operand", message, span: use.span });
      }
      return flat.imports.length > 0 ? value : absolute(flat.value);
    });
  }

  private here(entry: Entry, span: Span): Value {
    if (!this.offsets.has(entry)) this.advance(this.block(entry.block), entry);
    return relativeTo(BLOCK + entry.block, this.offsets.get(entry) ?? this.rejectForward(span));
  }

  private startOf({ index }: Block, span: Span): number {
    if (this.starts.length === 0) this.rejectForward(span);
    while (this.starts.length <= index) {
      const before = this.order[this.starts.length - 1]!;
      this.advance(before, undefined);
      if (before.busy) this.rejectForward(span);
      this.starts[before.index + 1] = this.starts[before.index]! + Math.max(before.counter, before.resume ?? 0);
    }
    return this.starts[index]!;
  }

  private rejectForward(span: Span): never {
    const message = "this uses an address that is not known until this line has been laid out";
    const notes = [{ span, message: "this is the address" }];
    return reject({
      code: "forward-address",
      message,
      span: this.current,
      notes,
      help: "use the labels of earlier lines",
    });
  }

  /** Lays a block out until `wanted` has its place, or to its end. */
  private advance(block: Block, wanted: Entry | undefined): void {
    if (block.busy) return;
    block.busy = true;
    const waiting = this.current;
    for (let entry; (entry = block.entries[block.placed]) !== undefined; block.placed++) {
      this.offsets.set(entry, block.counter);
      if (entry === wanted) break;
      this.current = entry.span;
      this.report.attempt(() => this.step(block, entry));
    }
    this.current = waiting;
    block.busy = false;
  }

  private step(block: Block, entry: Entry): void {
    const { body } = entry;
    if (body.kind !== "ORG") {
      const size = this.roomFor(entry);
      this.sizes.set(entry, size);
      block.counter += size;
    } else if (body.value === undefined) [block.counter, block.resume] = [block.resume ?? block.counter, undefined];
    else {
      const { offset, bases } = this.evaluate(body.value, entry);
      const within = bases.size === 1 && bases.get(BLOCK + entry.block) === 1;
      const address = (): number => this.plain(body.value!, entry, "an ORG address", this.model.memoryBytes);
      const counter = within ? offset : address() - this.startOf(block, entry.span);
      [block.counter, block.resume] = [counter, block.resume ?? block.counter];
    }
  }

  private roomFor(entry: Entry): number {
    const { body } = entry;
    if (body.kind === "instruction") return body.extended ? 4 : body.row.format;
    if (body.kind === "bytes") return body.bytes.length;
    if (body.kind !== "reserve") return body.kind === "WORD" ? 3 : body.kind === "BYTE" ? 1 : 0;
    return (
      body.unit * this.plain(body.value, entry, "the amount reserved", Math.floor(this.model.memoryBytes / body.unit))
    );
  }

  private measure(block: Block): void {
    for (const entry of block.entries) {
      const { span } = entry;
      const [address, size] = [this.addressOf(entry), this.sizeOf(entry)];
      if (size === 0) continue;
      if (address < this.start) {
        giveUp({ code: "memory-full", message: `this lies below the START address, ${showAddress(this.start)}`, span });
      }
      if (address + size > this.model.memoryBytes) {
        const message = `this does not fit in memory, whose last address is ${showAddress(this.model.memoryBytes - 1)}`;
        giveUp({ code: "memory-full", message, span });
      }
      this.end = Math.max(this.end, address + size);
    }
  }
}
