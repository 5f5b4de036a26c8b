/** Where things lie in memory. On the real machines the Master Control Program (MCP) decided that; this stands in for it. */
import { fromBigEndian } from "../../kit/bits.js";
import { NVLD, VARI } from "../operators.js";
import { codeFields, CONTROL, DESCRIPTOR, descriptorFields, frameLink, GUARD_WORD, PCW, PRESENT } from "../words.js";
import { withTag } from "../words.js";

export const STACK_VECTOR = 0x100;
export const MCP_CODE = 0x200;
export const DICTIONARY = 0x400;
export const STACK_BASE = 0x1000;
export const STACK_LIMIT = 0xff00;
export const AREAS = 0x10000;
export const POOL = 0x40000;

export const JOB_STACK = 2;
export const OUTER_LEVEL = 2;
/** In any frame, the MSCW and the RCW come before this. */
export const FIRST_DELTA = 2;
export const INTERRUPT_SLOT = 3;

/** After VARI, in word k of the MCP's code, this has the simulator do the work of the procedure at (0,k). */
export const SERVICE_CALL = 0xe0;

/** The procedures that every program can call, by their deltas at level 0. */
export const INTRINSICS = {
  STOP: 5,
  PUTCHAR: 6,
  PUTSTR: 7,
  PUTTEXT: 8,
  PUTINT: 9,
  PUTREAL: 10,
  NEWLINE: 11,
  GETCHAR: 12,
  GETINT: 13,
  GETREAL: 14,
  BLOCKEXIT: 16,
  WRITEINT: 17,
  WRITEREAL: 18,
  READINT: 19,
  READREAL: 20,
} as const;
export type Intrinsic = keyof typeof INTRINSICS;

export const INTRINSIC_NAMES: ReadonlyMap<number, Intrinsic> = new Map(
  Object.entries(INTRINSICS).map(([name, slot]) => [slot, name as Intrinsic]),
);

/** The MCP has two code segments of 16 words. These slots hold their descriptors; the second is for compiled CD25. */
export const MCP_SEGMENT_SLOTS = [4, 15] as const;
const MCP_SEGMENT_WORDS = 16;

function intrinsicPcw(slot: number): number {
  const sdi = MCP_SEGMENT_SLOTS[Math.floor(slot / MCP_SEGMENT_WORDS)] ?? 0;
  return withTag(PCW, codeFields(6 * (slot % MCP_SEGMENT_WORDS), true, 1, sdi));
}

export const STOCK_HANDLER = intrinsicPcw(INTERRUPT_SLOT);

const [EXIT, RETN] = [0xa3, 0xa7];
const present = (tag: number, address: number, length: number): number =>
  withTag(tag, PRESENT + descriptorFields(0, length) + address);

/** An entered MSCW, whose static link is the bottom of the stack before its own, and an empty RCW. */
function firstFrame(level: number, df: number): number[] {
  const link = level === 0 ? 0 : 2 ** 47 + frameLink(level - 1, 0);
  return [withTag(CONTROL, 2 ** 46 + link + (level << 14) + df), withTag(CONTROL, 0)];
}

/** Writes all that is in memory before a program is loaded. */
export function installMcp(memory: Float64Array): void {
  memory.set([...firstFrame(0, 0), present(DESCRIPTOR, STACK_VECTOR, 3)], 0);
  memory.set(firstFrame(1, 0), DICTIONARY);
  // The first word of a running stack holds the number of its processor.
  memory.set([withTag(CONTROL, 1), ...firstFrame(OUTER_LEVEL, 1)], STACK_BASE);
  memory[STACK_VECTOR] = present(DESCRIPTOR, 0, STACK_VECTOR);
  memory[STACK_VECTOR + 1] = present(DESCRIPTOR, DICTIONARY, STACK_BASE - DICTIONARY);
  memory[STACK_VECTOR + JOB_STACK] = present(DESCRIPTOR, STACK_BASE, AREAS - STACK_BASE);

  MCP_SEGMENT_SLOTS.forEach((slot, index) => {
    const base = MCP_CODE + index * MCP_SEGMENT_WORDS;
    memory[slot] = present(CONTROL, base, MCP_SEGMENT_WORDS);
    memory.fill(GUARD_WORD, base, base + MCP_SEGMENT_WORDS);
  });
  for (const slot of [INTERRUPT_SLOT, ...INTRINSIC_NAMES.keys()]) {
    const leave = /^(GET|READ)/.test(INTRINSIC_NAMES.get(slot) ?? "") ? RETN : EXIT;
    memory[slot] = intrinsicPcw(slot);
    memory[MCP_CODE + slot] = withTag(CONTROL, fromBigEndian([VARI, SERVICE_CALL, leave, NVLD, NVLD, NVLD]));
  }
}
