/**
 * Liveness: where in a procedure each virtual register holds a value that may yet be read.
 *
 * Instructions are numbered from 1 in the order of their blocks. Instruction n reads at point 2n and writes at point
 * 2n + 1, so a result may take the register of an operand that dies there. Point 1 is the entry, where parameters
 * arrive and the locals that are live there become zero.
 */
import { type Block, inputsOf, isInitialZero, type Procedure, resultOf, type Virtual } from "../tac/code.js";

/** The smallest run of points that covers all those at which a value is live. */
export interface Interval {
  readonly virtual: Virtual;
  start: number;
  end: number;
  /** How often it is read or written, with code in loops counted many times. */
  weight: number;
  /** Whether it has to outlive a call. */
  crossesCall: boolean;
}

export const ENTRY = 1;
const LOOP_WEIGHT = 8;
const DEEPEST_COUNTED_LOOP = 6;

/** CD25's loops are structured, so each is exactly the run of blocks that a backward jump spans. */
function loopDepths(blocks: readonly Block[]): number[] {
  const changes = new Int32Array(blocks.length + 1);
  blocks.forEach(({ successors }, index) => {
    for (const head of successors.filter((successor) => successor <= index)) {
      changes[head] = (changes[head] ?? 0) + 1;
      changes[index + 1] = (changes[index + 1] ?? 0) - 1;
    }
  });
  let depth = 0;
  return blocks.map((_, index) => (depth += changes[index] ?? 0));
}

interface Uses extends Interval {
  /** The blocks that write it, and those that read it before they write it. */
  readonly writers: number[];
  readonly readers: number[];
}

/** The intervals in order of their starts. Those of `pinned` values cover the whole procedure. */
export function liveIntervals(procedure: Procedure, pinned: ReadonlySet<Virtual>): Interval[] {
  const { blocks } = procedure;
  const found: (Uses | undefined)[] = procedure.virtuals.map(() => undefined);
  function touch(virtual: Virtual, point: number, weight: number): Uses {
    const uses = (found[virtual.id] ??= {
      virtual,
      start: point,
      end: point,
      weight: 0,
      crossesCall: false,
      writers: [],
      readers: [],
    });
    uses.end = point;
    uses.weight += weight;
    return uses;
  }

  for (const virtual of [...procedure.parameters.flat(), procedure.link, ...pinned])
    if (virtual) touch(virtual, ENTRY, 0);
  const depths = loopDepths(blocks);
  const predecessors = blocks.map((): number[] => []);
  /** The first point of each block, and at the end the point after the last. */
  const starts = [2];
  /** How many calls there are among the first n instructions. */
  const calls = [0];
  blocks.forEach(({ instructions, successors }, block) => {
    const weight = LOOP_WEIGHT ** Math.min(depths[block] ?? 0, DEEPEST_COUNTED_LOOP);
    for (const instruction of instructions) {
      const point = 2 * calls.length;
      for (const input of inputsOf(instruction)) {
        const { writers, readers } = touch(input, point, weight);
        if (writers.at(-1) !== block && readers.at(-1) !== block) readers.push(block);
      }
      const result = resultOf(instruction);
      if (result !== undefined && !isInitialZero(instruction)) touch(result, point + 1, weight).writers.push(block);
      calls.push((calls.at(-1) ?? 0) + (instruction.kind === "call" ? 1 : 0));
    }
    starts.push(2 * calls.length);
    for (const successor of successors) predecessors[successor]?.push(block);
  });

  /** Walks back from the reads to the writes, at a cost in proportion to the range found and not to the procedure. */
  function extend(uses: Uses): void {
    const writers = new Set(uses.writers);
    const liveIn = new Set(uses.readers);
    for (const block of liveIn) {
      uses.start = Math.min(uses.start, (starts[block] ?? 0) - 1);
      for (const predecessor of predecessors[block] ?? []) {
        uses.end = Math.max(uses.end, (starts[predecessor + 1] ?? 0) - 1);
        if (!writers.has(predecessor)) liveIn.add(predecessor);
      }
    }
  }

  const intervals = found.filter((uses) => uses !== undefined);
  for (const uses of intervals) {
    if (pinned.has(uses.virtual)) uses.end = 2 * calls.length - 1;
    else if (uses.readers.length > 0) extend(uses);
    uses.crossesCall = (calls[(uses.end - 1) >> 1] ?? 0) > (calls[uses.start >> 1] ?? 0);
  }
  return intervals.sort((a, b) => a.start - b.start);
}
