/** Finds the basic blocks that are worth translating together. */
import { type Fields, type Operand, Reach, sizeOf, Use } from "../encoding.js";
import { Op } from "../instructions.js";

export interface Located extends Fields {
  readonly address: number;
  readonly next: number;
}

export interface Survey {
  /** Nothing for an instruction that must be left to the interpreter. */
  fetch(address: number): Fields | undefined;
  /** Whether the program has ever jumped there. */
  visited(address: number): boolean;
}

/** A larger function keeps the host's optimiser busy for longer than it saves. */
const MAX_INSTRUCTIONS = 300;
const JUMPS = [Op.J, Op.JEQ, Op.JGT, Op.JLT, Op.JSUB, Op.RSUB];

/** The target address before indirection and indexing, if it is the same every time. */
export function fixedAddress({ reach, field }: Operand, next: number): number | undefined {
  return reach === Reach.BaseRelative ? undefined : reach === Reach.PcRelative ? next + field : field;
}

export function fixedTarget({ row, operand, next }: Located): number | undefined {
  if (operand === undefined || row.op === Op.RSUB || operand.indexed || operand.use === Use.Indirect) return undefined;
  return fixedAddress(operand, next);
}

/** The blocks that can be reached from `entry`, in address order. Control enters each only at its start. */
export function findBlocks(entry: number, survey: Survey): Located[][] {
  const found = new Map<number, Located>();
  const leaders = new Set([entry]);
  for (const leader of leaders) {
    let address = leader;
    for (
      let fields;
      found.size < MAX_INSTRUCTIONS && !found.has(address) && (fields = survey.fetch(address)) !== undefined;
    ) {
      const instruction = { ...fields, address, next: address + sizeOf(fields) };
      const { op } = fields.row;
      found.set(address, instruction);
      address = instruction.next;
      if (survey.visited(address)) leaders.add(address);
      if (!JUMPS.includes(op)) continue;
      const target = fixedTarget(instruction);
      if (target !== undefined && survey.visited(target)) leaders.add(target);
      if (op === Op.J || op === Op.JSUB || op === Op.RSUB) break;
      leaders.add(address);
    }
    // Two runs of instructions can meet where no jump lands, if one starts in the middle of an instruction.
    if (found.has(address)) leaders.add(address);
  }

  const starts = [...leaders].filter((address) => found.has(address)).sort((a, b) => a - b);
  return starts.map((start) => {
    const block: Located[] = [];
    for (let instruction = found.get(start); instruction !== undefined; instruction = found.get(instruction.next)) {
      block.push(instruction);
      if (leaders.has(instruction.next) || JUMPS.includes(instruction.row.op)) break;
    }
    return block;
  });
}
