import { giveUp, reject, type Report } from "../../compiler/text/report.js";
import type { Span } from "../../compiler/text/source.js";
import { codeLabels, ImageBuilder } from "../kit/assembler/image.js";
import { alignUp, toBigEndian } from "../kit/bits.js";
import { ADDRESS_SPACE, RAM_BYTES } from "./board.js";
import { showAddress } from "./decode.js";
import { Names } from "./names.js";
import { LiteralPool } from "./pool.js";
import { type Check, ITEM_SIZES, type ItemKind, type YardProgram } from "./program.js";

interface Statement {
  readonly address: number;
  readonly kind: ItemKind;
  readonly values: () => readonly number[];
  /** Bytes that are set aside, and are no part of the image. */
  readonly reserved?: number;
  readonly span: Span;
}

/** What the first pass builds up: where everything goes, and the work left for the second. */
export class Layout {
  readonly names = new Names();
  readonly constants = new Set<string>();
  readonly pool = new LiteralPool();
  readonly checks: Check[] = [];
  address = 0;
  /** The last word of the last instruction, which a `.verify` belongs to. */
  lastInstruction: number | undefined;
  private readonly statements: Statement[] = [];
  private readonly deferred: (() => void)[] = [];

  constructor(readonly report: Report) {}

  moveTo(address: number, span: Span): void {
    if (address > ADDRESS_SPACE) giveUp({ code: "memory-full", message: "this goes past the last address", span });
    this.address = address;
  }

  lay(kind: ItemKind, count: number, values: Statement["values"], span: Span): void {
    const { address } = this;
    this.moveTo(address + count * ITEM_SIZES[kind], span);
    if (kind === "op16" && address % 2 !== 0) {
      this.address++;
      const message = `an instruction cannot start at the odd address ${showAddress(address)}`;
      reject({ code: "misaligned", message, span, help: "put 'align 2' after the bytes before it" });
    }
    this.statements.push({ address, kind, values, span });
  }

  reserve(bytes: number, span: Span): void {
    this.statements.push({ address: this.address, kind: "byte", values: () => [], reserved: bytes, span });
    this.moveTo(this.address + bytes, span);
  }

  /** Work for when every name has a value. */
  defer(work: () => void): void {
    this.deferred.push(work);
  }

  writePool(span: Span): void {
    for (const literal of this.pool.drain()) {
      this.address = literal.address = alignUp(this.address, 4);
      this.lay("quad", 1, () => [this.names.evaluate(literal.expression)], span);
    }
  }

  finish(): YardProgram | undefined {
    const { report, names } = this;
    const image = new ImageBuilder(ADDRESS_SPACE);
    const items = new Map<number, ItemKind>();
    names.endFirstPass();
    for (const work of this.deferred) report.attempt(work);
    for (const { address, kind, values, reserved, span } of this.statements) {
      const size = ITEM_SIZES[kind];
      const made = report.attempt(values) ?? [];
      made.forEach((_, index) => items.set(address + index * size, kind));
      const bytes = made.flatMap((value) => toBigEndian(value, size));
      if (reserved !== undefined) image.placements.push({ kind: "data", address, size: reserved, span });
      else image.place(kind === "op16" ? "instruction" : "data", address, bytes, span);
    }
    if (report.failed()) return undefined;

    const { placements } = image;
    const outside = placements.find(({ address, size }) => address + size > RAM_BYTES);
    if (outside !== undefined) {
      const message = `RAM ends at ${showAddress(RAM_BYTES - 1)}, so a run has no memory for this`;
      report.warn({ code: "outside-ram", message, span: outside.span });
    }
    const symbols = names.toMap();
    const labels = codeLabels(symbols, placements, (name) => !this.constants.has(name));
    return { image: image.segments("reject"), entry: 0, symbols, labels, placements, items, checks: this.checks };
  }
}
