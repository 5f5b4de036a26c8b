/** What the plain interpreter has seen, which the translator takes as its guess at what will happen again. */
import { Op } from "../instructions.js";
import { MEMORY_END } from "../module.js";
import type { State } from "../state.js";
import { step } from "../step.js";
import type { Tag } from "../tags.js";

const TAG_BITS = 4;
const SEEN = 1 << (3 * TAG_BITS);

/** The words whose tags are kept: the top two before an instruction, and the top one after it. */
export enum Seen {
  Top,
  Under,
  Result,
}

export class Profile {
  /** By address: where a transfer of control has arrived. */
  readonly arrivals = new Uint8Array(MEMORY_END + 1);
  /** By address, for LV and LA: how far below the top of the stack the word that it named was. */
  readonly reaches = new Int16Array(MEMORY_END + 1);
  private readonly tags = new Uint16Array(MEMORY_END + 1);

  hasSeen(address: number): boolean {
    return this.tags[address] !== 0;
  }

  tagAt(address: number, which: Seen): Tag {
    return (this.tags[address]! >> (TAG_BITS * which)) & ((1 << TAG_BITS) - 1);
  }

  /** Executes one instruction, and says whether it showed anything new. */
  observe(state: State): boolean {
    const { pc, top, tags } = state;
    const op: Op = state.opcodes[pc]!;
    const before = SEEN | tags[top]! | (tags[top - 1]! << TAG_BITS);
    const base = op === Op.LV1 || op === Op.LA1 ? state.b1 : state.b2;
    this.reaches[pc] = top - ((base + state.operands[pc]!) >> 3);
    step(state);

    const seen = before | (tags[state.top]! << (2 * TAG_BITS));
    let news = this.tags[pc] !== seen;
    this.tags[pc] = seen;
    if ((op >= Op.BT && op <= Op.BR) || op === Op.RETN || op === Op.JS2) {
      news ||= this.arrivals[state.pc] === 0;
      this.arrivals[state.pc] = 1;
    }
    return news;
  }
}
