/** Gives every mark and goto its offset, and finds the gotos that must be long. */
import { giveUp, type Report } from "../../../compiler/text/report.js";
import { relax } from "../../kit/assembler/relax.js";
import { fitsSigned } from "../../kit/bits.js";
import { CODE_SIZE } from "../architecture.js";
import { ASECT, type Resolved, RSECT, type Scope } from "./scope.js";
import type { Block, Field, Goto, Statement } from "./statements.js";

const SHORT_GOTO = 2;
const LONG_GOTO = 5;

export function fieldSize(field: Field, scope: Scope): number {
  return typeof field !== "number" && (field.as === "address" || (field.as === "any" && scope.isAddress(field)))
    ? 2
    : 1;
}

/** How far a target is from the byte at `offset`; nothing if that is known only after linking. */
export function distance(target: Resolved, block: Block, offset: number): number | undefined {
  const known = block.kind === "asect" ? (target.base ?? ASECT) === ASECT : target.base === RSECT;
  return known ? target.offset - (block.address + offset) : undefined;
}

function countBelow(sorted: readonly number[], limit: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >> 1;
    if (sorted[middle]! < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Returns the long gotos. The asects of a file are laid out together, since they see one another's labels. */
export function layOut(blocks: readonly Block[], scope: Scope, report: Report): ReadonlySet<Goto> {
  const homes = new Map<Goto, Block>();
  const sizes = new Map<Statement, number>();
  for (const block of blocks) {
    for (const statement of block.statements) {
      if (statement.kind === "goto") homes.set(statement, block);
      else if (statement.kind === "space") sizes.set(statement, statement.size);
      else if (statement.kind !== "mark") {
        const size = report.attempt(() =>
          statement.fields.reduce<number>((sum, field) => sum + fieldSize(field, scope), 0),
        );
        sizes.set(statement, size ?? 0);
      }
    }
  }

  // A goto that grows moves what follows it at once, as in cocas: that can bring a later goto within reach of
  // another asect. These are the offsets of those that have grown since the last layout.
  const grown = new Map<Block, number[]>();
  const moved = (block: Block, offset: number): number =>
    offset + (LONG_GOTO - SHORT_GOTO) * countBelow(grown.get(block) ?? [], offset);
  scope.offsetOf = (block, mark) => moved(block, mark.offset);

  function assignOffsets(long: ReadonlySet<Goto>): void {
    grown.clear();
    for (const block of blocks) {
      grown.set(block, []);
      let offset = 0;
      for (const statement of block.statements) {
        if (statement.kind === "mark" || statement.kind === "goto") statement.offset = offset;
        if (statement.kind === "mark") continue;
        offset += statement.kind !== "goto" ? sizes.get(statement)! : long.has(statement) ? LONG_GOTO : SHORT_GOTO;
        if (block.address + offset <= CODE_SIZE) continue;
        giveUp({
          code: "memory-full",
          message: "this runs past the end of code memory, at 0xffff",
          span: statement.span,
        });
      }
    }
  }

  function reaches(goto: Goto): boolean {
    const block = homes.get(goto)!;
    const target = report.attempt(() => scope.resolve(goto.target, block));
    const gap = target && distance(target, block, moved(block, goto.offset) + 1);
    // In an rsect, cocas keeps only the gotos of control structures short.
    const mayBeShort = block.kind === "asect" || "kind" in goto.target;
    if (mayBeShort && gap !== undefined && fitsSigned(gap, 8)) return true;
    grown.get(block)?.push(goto.offset);
    return false;
  }

  return relax([...homes.keys()], assignOffsets, reaches);
}
