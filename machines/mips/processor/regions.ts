/** Finds the code that can follow a hot instruction, and cuts it into basic blocks. */
import { type Basic, decode, destinationOf } from "../encoding.js";
import type { Cpu } from "./cpu.js";

/** The time to compile a function grows faster than its size. */
const MAX_INSTRUCTIONS = 400;

export interface Block {
  readonly address: number;
  /** Only the last may branch. */
  readonly instructions: readonly Basic[];
}

export interface Region {
  /** In address order. */
  readonly blocks: readonly Block[];
  /** Whether nothing that could follow was left out for lack of room. */
  readonly whole: boolean;
}

/** `suits` says whether an instruction can be translated. The search goes on past one that cannot. */
export function findRegion({ memory }: Cpu, root: number, suits: (basic: Basic, address: number) => boolean): Region {
  const found = new Map<number, Basic | undefined>();
  const leaders = new Set([root]);
  // A set is visited in order, new members too, so the nearest code comes first.
  for (const leader of leaders) {
    for (let address = leader; !found.has(address) && found.size < MAX_INSTRUCTIONS; address += 4) {
      const word = memory.codeAt(address);
      const basic = word === undefined ? undefined : decode(word, address);
      if (basic === undefined) break;
      const usable = suits(basic, address);
      found.set(address, usable ? basic : undefined);
      const { mnemonic } = basic.instruction;
      const destination = destinationOf(basic);
      if (usable && destination === undefined && mnemonic !== "jr") continue;
      if (usable && destination !== undefined) leaders.add(destination);
      if (mnemonic !== "j" && mnemonic !== "jr") leaders.add(address + 4);
      break;
    }
  }

  const blocks: Block[] = [];
  let open: Basic[] = [];
  for (const [address, basic] of [...found].sort(([a], [b]) => a - b)) {
    if (basic === undefined) continue;
    if (leaders.has(address)) blocks.push({ address, instructions: (open = []) });
    open.push(basic);
  }
  return { blocks, whole: found.size < MAX_INSTRUCTIONS };
}
