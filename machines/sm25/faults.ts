/** The wording of faults. An instruction that fails has changed nothing, so its operands are still on the stack. */
import { count } from "../../compiler/text/wording.js";
import { Fault } from "../../runtime/fault.js";
import { ADDRESS_PARAMETER_HELP, BASE_HELP, NO_ENDING_HELP, operandHelp, UNSET_HELP } from "./advice.js";
import { BY_OPCODE, type Row } from "./instructions.js";
import { B0, MEMORY_WORDS } from "./module.js";
import type { State } from "./state.js";
import { describeTags, hasTag, Tag, type Tags, tagSet } from "./tags.js";
import { showWord } from "./words.js";

function currentRow(state: State): Row {
  return BY_OPCODE.get(state.opcodes[state.pc]!)!;
}

/** A fault whose message starts with the instruction's name. */
export function fault(state: State, kind: Fault["kind"], message: string, help?: string): Fault {
  return new Fault(kind, `${currentRow(state).mnemonic} ${message}`, help);
}

export function fetchFault({ pc, il, module }: State): Fault {
  const byte = module.code[pc - B0];
  if (byte === undefined) {
    return new Fault("address", `the program ran past the end of its instructions, at ${il}`, NO_ENDING_HELP);
  }
  const row = BY_OPCODE.get(byte);
  if (row !== undefined) return new Fault("address", `the instructions end inside the operand of ${row.mnemonic}`);
  const help = "look for a branch into the middle of an instruction, or an operand with the wrong number of bytes";
  return new Fault("opcode", `${byte} is not an opcode`, help);
}

export function operandFault(state: State): Fault {
  const row = currentRow(state);
  const { takes } = row;
  if (state.height < takes.length) {
    const held = state.height === 0 ? "is empty" : `holds only ${showWord(state, state.top)}`;
    return fault(state, "stack", `pops ${count(takes.length, "word")}, but the stack ${held}`);
  }
  const words = takes.map((_, index) => state.top + 1 - takes.length + index);
  const wrong = words.filter((word, index) => !hasTag(takes[index]!, state.tag(word)));
  const kind = wrong.some((word) => state.tag(word) === Tag.UNDF) ? "undefined" : "tag";
  const found = words.map((word) => showWord(state, word)).join(" under ");
  const help = operandHelp(
    row,
    words.map((word) => tagSet(state.tag(word))),
  );
  return fault(state, kind, `needs ${takes.map(describeTags).join(" under ")}, but found ${found}`, help);
}

/** The word at an address cannot be loaded or printed. */
export function contentsFault(state: State, address: number, wanted: Tags): Fault {
  const word = address >> 3;
  const tag = state.tag(word);
  if (tag === Tag.UNDF && address >= state.b1 && wanted !== tagSet(Tag.STRG)) {
    const why = word > state.top ? "has been popped" : "has never been given a value";
    return fault(state, "undefined", `found UNDF at ${address}: that word ${why}`, UNSET_HELP);
  }
  const message = `needs ${describeTags(wanted)} at ${address}, but found ${showWord(state, word)}`;
  if (address >= state.b1 && wanted === tagSet(Tag.STRG)) {
    return fault(state, tag === Tag.UNDF ? "undefined" : "tag", message, "end every string with a 0");
  }
  const help = tag === Tag.ADDR ? ADDRESS_PARAMETER_HELP : BASE_HELP[tag === Tag.MSCW ? 2 : 0];
  return fault(state, "tag", message, help);
}

/** `what` names the range from `lowest` to `highest`. */
export function rangeFault(
  state: State,
  address: number,
  [lowest, highest]: readonly [number, number],
  what: string,
  help?: string,
): Fault {
  const range = highest < lowest ? "of which there are none" : `${lowest} to ${highest}`;
  return fault(state, "address", `was given address ${address}, outside ${what}, ${range}`, help);
}

export function fullFault(state: State): Fault {
  const message = `ran out of memory: the module and its stack share ${count(MEMORY_WORDS, "word")}`;
  const help =
    state.depth > 100
      ? `${count(state.depth, "call")} are in progress: look for a recursion that never ends`
      : "look for arrays that are too large, or a loop that pushes more than it pops";
  return fault(state, "stack", message, help);
}
