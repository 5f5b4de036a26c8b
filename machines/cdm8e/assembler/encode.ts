/** Turns a parsed file into sections of bytes, leaving a reference wherever the linker must finish the work. */
import { reject, type Report } from "../../../compiler/text/report.js";
import type { Span } from "../../../compiler/text/source.js";
import { checkRange } from "../../kit/assembler/mistakes.js";
import { fitsSigned } from "../../kit/bits.js";
import { BRANCH, JMP } from "../instructions.js";
import { bytesOf, emptySection, type Section } from "../sections.js";
import { distance, fieldSize, layOut } from "./layout.js";
import { ASECT, type Resolved, RSECT, Scope } from "./scope.js";
import { type Block, type Field, type Goto, newMark, type ParsedFile, type Statement } from "./statements.js";

/** The distance of a branch over the jmp that follows it. */
const OVER_JUMP = 4;

const needsLinker = ({ base }: Resolved): boolean => base !== undefined && base !== ASECT;

class Encoder {
  readonly section: Section;

  constructor(
    private readonly block: Block,
    private readonly scope: Scope,
    private readonly report: Report,
  ) {
    this.section = emptySection(block.name, block.address, block.span);
  }

  statement(statement: Statement, long: ReadonlySet<Goto>): void {
    if (statement.kind === "mark") return;
    const { bytes, placements } = this.section;
    const { kind, span } = statement;
    const address = bytes.length;
    if (kind === "space") for (let count = 0; count < statement.size; count++) bytes.push(0);
    else if (kind !== "goto") {
      for (const field of statement.fields) {
        if (typeof field === "number") bytes.push(field);
        else this.append(fieldSize(field, this.scope), () => this.field(field));
      }
    } else if (long.has(statement)) {
      bytes.push(BRANCH + (statement.condition ^ 1), OVER_JUMP, JMP);
      this.append(2, () => this.address(statement.target, span));
    } else {
      bytes.push(BRANCH + statement.condition);
      this.append(1, () => this.branch(statement.target, span));
    }
    const size = bytes.length - address;
    placements.push({ kind: kind === "space" || kind === "data" ? "data" : "instruction", address, size, span });
  }

  /** A bad operand still takes its room, so that later ones are judged at their true addresses. */
  private append(size: number, encode: () => number[]): void {
    this.section.bytes.push(...(this.report.attempt(encode) ?? new Array<number>(size).fill(0)));
  }

  private field(field: Exclude<Field, number>): number[] {
    const { span } = field.expression;
    if (field.as === "target") return this.branch(field, span);
    if (fieldSize(field, this.scope) === 2) return this.address(field, span);
    const value = this.scope.resolve(field, this.block);
    if (!needsLinker(value)) {
      const help = value.base === ASECT ? "take one byte of the address with low(…) or high(…)" : undefined;
      return bytesOf(checkRange(value.offset, [-128, 255], "a byte", span, help), "low");
    }
    if (field.as !== "constant" && field.part !== undefined) return this.refer(value, field.part, span);
    const [wanted, help] = field.as === "constant" ? ["a number"] : ["one byte", "wrap it in low(…) or high(…)"];
    const message = `${wanted} is needed here, but this is a 16-bit address that only the linker knows`;
    return reject({ code: "relative-operand", message, span, help });
  }

  /** The whole address of a jump or a branch. */
  private whole(operand: Goto["target"], span: Span): Resolved {
    const value = this.scope.resolve(operand, this.block);
    if (!needsLinker(value) || "kind" in operand || operand.part === undefined) return value;
    return reject({
      code: "relative-operand",
      message: `a whole address is needed here, not its ${operand.part} byte`,
      span,
    });
  }

  private address(operand: Goto["target"], span: Span): number[] {
    const value = this.whole(operand, span);
    checkRange(value.offset, [-0x8000, 0xffff], "an address", span);
    return needsLinker(value) ? this.refer(value, "both", span) : bytesOf(value.offset, "both");
  }

  private branch(operand: Goto["target"], span: Span): number[] {
    const gap = distance(this.whole(operand, span), this.block, this.section.bytes.length);
    if (gap !== undefined && fitsSigned(gap, 8)) return bytesOf(gap, "low");
    const message =
      gap === undefined
        ? "a branch cannot go to an ext name, or leave its rsect"
        : `a branch reaches 128 bytes back or 127 on, but this target is ${Math.abs(gap)} ${gap < 0 ? "back" : "on"}`;
    return reject({ code: "far-branch", message, span, help: "use 'goto condition, target', which reaches anywhere" });
  }

  private refer({ base, offset: addend }: Resolved, part: "low" | "high" | "both", span: Span): number[] {
    const { references, bytes } = this.section;
    references.push({ offset: bytes.length, part, external: base === RSECT ? undefined : base, addend, span });
    return bytesOf(addend, part);
  }
}

export function encodeFile(file: ParsedFile, report: Report): Section[] {
  const ofKind = (kind: Block["kind"]): Block[] => file.blocks.filter((block) => block.kind === kind);
  const asects = ofKind("asect").sort((a, b) => a.address - b.address);
  const scope = new Scope(file, asects, report);
  for (const { statements, labels, span } of ofKind("tplate")) {
    const end = newMark();
    statements.push(end);
    labels.set("_", { mark: end, exported: false, span });
  }
  layOut(ofKind("tplate"), scope, report);

  return [asects, ...ofKind("rsect").map((block) => [block])].flatMap((blocks) => {
    const long = layOut(blocks, scope, report);
    return blocks.map((block) => {
      const encoder = new Encoder(block, scope, report);
      for (const statement of block.statements) report.attempt(() => encoder.statement(statement, long));
      for (const [name, { mark, exported, span }] of block.labels) {
        if (mark === undefined || !(exported || scope.isVisible(name, block))) continue;
        encoder.section.labels.push({ name, offset: mark.offset, exported, span });
      }
      return encoder.section;
    });
  });
}
