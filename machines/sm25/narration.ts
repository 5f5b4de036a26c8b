/** Says in plain words what one instruction did. */
import { count, series } from "../../compiler/text/wording.js";
import { BY_OPCODE, Op } from "./instructions.js";
import { B0, WORD } from "./module.js";
import type { State } from "./state.js";
import { showWord } from "./words.js";

export function narrate(state: State): () => string[] {
  const { pc, top, b1, b2, sp } = state;
  const row = BY_OPCODE.get(state.opcodes[pc]!);
  if (row === undefined || state.halted) return () => [];
  const words = row.takes.map((_, index) => top + 1 - row.takes.length + index);
  const operands = words.map((word) => showWord(state, word));
  const [first = 0] = words.map((word) => state.number(word));
  const last = operands.at(-1) ?? "";
  const { opcode } = row;

  function account(): string {
    const result = showWord(state, state.top);
    switch (opcode) {
      case Op.HALT:
        return "halted";
      case Op.NOOP:
        return "did nothing";
      case Op.BT:
      case Op.BF:
        return `popped ${last}, so ${last.endsWith("true") === (opcode === Op.BT) ? "branched" : "did not branch"} to ${first}`;
      case Op.BR:
        return `branched to ${first}`;
      case Op.JS2:
        return `called ${state.pc} with ${count(first, "parameter")}; the new frame is at ${state.b2}`;
      case Op.RVAL:
        return `set the result to ${last}`;
      case Op.RETN:
        return `popped the frame, ${count(top - state.top, "word")}, and returned to ${state.pc}`;
      case Op.LV0:
      case Op.LV1:
      case Op.LV2:
        return `pushed ${result} from ${[B0, b1, b2][opcode - Op.LV0]! + state.operands[pc]!}`;
      case Op.L:
        return `loaded ${result} from ${first}`;
      case Op.ST:
        return `stored ${last} at ${first}`;
      case Op.STEP:
        return `reserved the word at ${state.sp}`;
      case Op.ALLOC:
        return `reserved ${count(state.top - top + 1, "word")} from ${sp}`;
      case Op.ARRAY:
        return `reserved ${count(state.top - top + 2, "word")} from ${sp - WORD}, and stored their descriptor at ${first}`;
      case Op.DUP:
        return `pushed a copy of ${last}`;
      case Op.READF:
      case Op.READI:
        return `read and pushed ${result}`;
      case Op.VALPR:
        return `printed ${last}`;
      case Op.STRPR:
      case Op.CHRPR:
        return `printed the ${opcode === Op.STRPR ? "string" : "character"} at ${first}`;
      case Op.NEWLN:
        return "ended the line";
      case Op.SPACE:
        return "printed a space";
      default:
        return operands.length === 0 ? `pushed ${result}` : `popped ${series(operands, "and")}, and pushed ${result}`;
    }
  }
  return () => [account()];
}
