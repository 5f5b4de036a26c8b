/** What the names in one file mean. Values are offsets from one of three kinds of base. */
import { reject, type Report } from "../../../compiler/text/report.js";
import { didYouMean } from "../../../compiler/text/suggest.js";
import { quote } from "../../../compiler/text/wording.js";
import { absolute, evaluate, relativeTo, type SymbolUse, type Value } from "../../kit/assembler/expressions.js";
import { checkRange } from "../../kit/assembler/mistakes.js";
import { bytesOf } from "../sections.js";
import type { Block, Mark, ParsedFile } from "./statements.js";
import type { Operand } from "./syntax.js";

/** An address in an asect, and one in the rsect at hand. Any other base is an ext name. */
export const ASECT = "$asect";
export const RSECT = "$rsect";

export interface Resolved {
  /** Absent for a plain number. */
  readonly base: string | undefined;
  readonly offset: number;
}

export class Scope {
  /** Where a mark is just now. Relaxation changes this, since marks move while it works. */
  offsetOf = (_: Block, mark: Mark): number => mark.offset;

  private readonly templates = new Map<string, Block>();
  private readonly asectLabels = new Map<string, Block>();

  /** `asects` are in address order. */
  constructor(
    private readonly file: ParsedFile,
    asects: readonly Block[],
    report: Report,
  ) {
    for (const block of file.blocks) if (block.kind === "tplate") this.templates.set(block.name ?? "", block);
    for (const block of asects) {
      for (const [name, { mark, span }] of block.labels) {
        if (mark === undefined) continue;
        const lower = this.asectLabels.get(name)?.labels.get(name);
        if (lower !== undefined) {
          const message = `two asects define ${quote(name)}; this one, in the higher section, is used everywhere`;
          report.warn({ code: "duplicate-symbol", message, span, notes: [{ span: lower.span, message: "the other" }] });
        }
        this.asectLabels.set(name, block);
      }
    }
    for (const { kind, labels } of file.blocks) {
      for (const [name, { span }] of labels) {
        if (kind === "tplate" || this.templateOf(name) === undefined) continue;
        report.error({
          code: "duplicate-symbol",
          message: `${quote(name)} would be read as a field of a tplate`,
          span,
        });
      }
    }
  }

  /** Whether an operand of `dc` is an address, which takes two bytes. It is known before any label has a place. */
  isAddress({ expression, part }: Operand): boolean {
    const labels = evaluate(expression, ({ name }) => (this.templateOf(name) ? absolute(0) : relativeTo(ASECT, 0)));
    return part === undefined && labels.bases.size > 0;
  }

  /** Whether an asect's label is the one that the file sees under its name. */
  isVisible(name: string, block: Block): boolean {
    return block.kind !== "asect" || this.asectLabels.get(name) === block;
  }

  /** `low` and `high` are applied, unless they must wait for the linker. */
  resolve(operand: Operand | Mark, block: Block): Resolved {
    if ("kind" in operand) return this.place(block, operand);
    const { expression, part } = operand;
    const { span } = expression;
    const { offset, bases } = evaluate(expression, (use) => this.valueOf(use, block));
    const [[base, times] = [undefined, 1], ...others] = bases;
    if (times !== 1 || others.length > 0) {
      const help = "subtract only labels of one section from each other, and add no two";
      reject({
        code: "relative-operand",
        message: "this is neither a number nor one address plus a number",
        span,
        help,
      });
    }
    if (part === undefined) return { base, offset };
    checkRange(offset, [-0x8000, 0xffff], `the value in ${part}()`, span);
    return base === undefined || base === ASECT
      ? { base: undefined, offset: bytesOf(offset, part)[0]! }
      : { base, offset };
  }

  private place(block: Block, mark: Mark): { readonly base: string; readonly offset: number } {
    return { base: block.kind === "asect" ? ASECT : RSECT, offset: block.address + this.offsetOf(block, mark) };
  }

  private templateOf(name: string): Block | undefined {
    const dot = name.indexOf(".");
    return dot < 0 ? undefined : this.templates.get(name.slice(0, dot));
  }

  private valueOf(use: SymbolUse, block: Block): Value {
    const { name } = use;
    const template = this.templateOf(name);
    if (template !== undefined) return this.field(use, template);
    const home = this.asectLabels.get(name) ?? block;
    const label = home.labels.get(name) ?? this.file.sharedLabels.get(name) ?? this.undefinedLabel(use, block);
    if (label.mark === undefined) return relativeTo(name, 0);
    const { base, offset } = this.place(home, label.mark);
    return relativeTo(base, offset);
  }

  private field({ name, span }: SymbolUse, { labels }: Block): Value {
    const field = name.slice(name.indexOf(".") + 1);
    const mark = labels.get(field)?.mark;
    if (mark !== undefined) return absolute(mark.offset);
    const help = didYouMean(field, labels.keys());
    return reject({ code: "undefined-symbol", message: `the tplate has no field ${quote(field)}`, span, help });
  }

  private undefinedLabel({ name, span }: SymbolUse, block: Block): never {
    const home = this.file.blocks.find(({ labels }) => labels.get(name)?.mark !== undefined);
    const label = home?.labels.get(name);
    if (home === undefined || label === undefined) {
      const help = didYouMean(name, [
        ...block.labels.keys(),
        ...this.asectLabels.keys(),
        ...this.file.sharedLabels.keys(),
      ]);
      reject({ code: "undefined-symbol", message: `${quote(name)} is not defined`, span, help });
    }
    const asExt = `${label.exported ? "" : `define it as '${name}>', and `}declare '${name}: ext' in this section`;
    return reject({
      code: "undefined-symbol",
      message: `${quote(name)} belongs to ${home.kind} ${quote(home.name ?? "")}, so it cannot be seen here`,
      span,
      notes: [{ span: label.span, message: "it is defined here" }],
      help: home.kind === "tplate" ? `write ${home.name ?? ""}.${name}` : asExt,
    });
  }
}
