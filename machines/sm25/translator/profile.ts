/** What the plain interpreter has seen, which the translator takes as its guess at what will happen again. */
import { Op } from "../instructions.js";
import { MEMORY_END } from "../module.js";
import { cells, type State } from "../state.js";
import { step } from "../step.js";
import { Tag } from "../tags.js";

const ADDRESSES = MEMORY_END + 1;

/** Each array is indexed by the address of an instruction, and tells of the last time that it ran. */
export class Profile {
  readonly seen = new Uint8Array(ADDRESSES);
  /** Whether a transfer of control has ever arrived there. */
  readonly arrivals = new Uint8Array(ADDRESSES);
  /** The tags of the top word before it, and of the one under that. */
  readonly operands = [cells<Tag>(ADDRESSES, Tag.UNDF), cells<Tag>(ADDRESSES, Tag.UNDF)] as const;
  /** The tag of the top word after it. */
  readonly results = cells<Tag>(ADDRESSES, Tag.UNDF);
  /** For LV and LA: how far below the top of the stack the word that it named was. */
  readonly reaches = new Int16Array(ADDRESSES);
  /** How many words lower it left the stack. */
  readonly drops = new Int16Array(ADDRESSES);

  /** Executes one instruction, and says whether it showed anything new. */
  observe(state: State): boolean {
    const { pc, top } = state;
    const op = state.opcodes[pc]!;
    const base = op === Op.LV1 || op === Op.LA1 ? state.b1 : state.b2;
    this.reaches[pc] = top - ((base + state.operands[pc]!) >> 3);
    const first = state.tag(top);
    const second = state.tag(top - 1);
    step(state);
    this.drops[pc] = top - state.top;

    let news = note(this.seen, pc, 1);
    news = noteTag(this.operands[0], pc, first) || news;
    news = noteTag(this.operands[1], pc, second) || news;
    news = noteTag(this.results, pc, state.tag(state.top)) || news;
    const transfers = (op >= Op.BT && op <= Op.BR) || op === Op.RETN || op === Op.JS2;
    return (transfers && note(this.arrivals, state.pc, 1)) || news;
  }
}

/** Code for a wide integer serves for a narrow one too, so a place that has seen one stays wide. */
function noteTag(record: Record<number, Tag> & Uint8Array, address: number, tag: Tag): boolean {
  return !(record[address] === Tag.WIDE && tag === Tag.INTG) && note(record, address, tag);
}

/** Says whether that is a change. */
function note(record: Uint8Array, address: number, value: number): boolean {
  const changed = record[address] !== value;
  record[address] = value;
  return changed;
}
