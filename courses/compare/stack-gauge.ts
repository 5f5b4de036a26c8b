import type { Processor } from "../../runtime/processor.js";

export interface StackGauge {
  /** Call it after each instruction. */
  sample(): void;
  /** The most words that the stack has held. */
  readonly deepest: () => number;
}

/** The heights met in one activation, by code position. */
type Heights = Map<number, number>;

/**
 * Measuring a stack is slow beside an instruction. But in compiled code its height depends only on the instruction
 * and on the height at which the function was called, so each such pair is measured once.
 */
export function createStackGauge(processor: Processor): StackGauge {
  const byCallHeight = new Map<number, Heights>();
  const activations: Heights[] = [];
  let bottom: number | undefined;
  let height = 0;
  let deepest = 0;

  function measure(): number {
    const [top] = processor.stack(1);
    if (top === undefined) return 0;
    bottom ??= processor.stack(Infinity).at(-1)?.address ?? top.address;
    return Math.round(Math.abs(top.address - bottom) / top.size) + 1;
  }

  return {
    sample() {
      const { depth, position } = processor;
      if (activations.length > depth + 1) activations.length = depth + 1;
      let heights = activations[depth];
      if (heights === undefined) {
        heights = activations[depth] = byCallHeight.get(height) ?? new Map<number, number>();
        byCallHeight.set(height, heights);
      }
      const known = heights.get(position);
      height = known ?? measure();
      if (known === undefined) heights.set(position, height);
      deepest = Math.max(deepest, height);
    },
    deepest: () => deepest,
  };
}
