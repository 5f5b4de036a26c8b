/** The fetch-execute cycle. This defines the machine; translated code must do exactly the same. */
import { Fault } from "../../runtime/fault.js";
import { BASE_HELP } from "./advice.js";
import { absolute, amount, calculate, convert, negate, power, relation } from "./arithmetic.js";
import { call, leave, parameterCount, setResult } from "./calls.js";
import { courseInteger } from "./defects.js";
import { contentsFault, fault, fetchFault, fullFault, operandFault, rangeFault } from "./faults.js";
import { printCharacters, read } from "./input-output.js";
import { INSTRUCTIONS, Op } from "./instructions.js";
import { B0, WORD } from "./module.js";
import { LOW_BITS, LOW_MASK, type State, WORDS } from "./state.js";
import { ADDRESS, ANY, hasTag, LOADABLE, Tag, type Tags } from "./tags.js";
import { valueText } from "./words.js";

// The instruction table by opcode, so that one test checks the operands of any instruction.
const SIZES = new Uint8Array(256);
const POPS = new Uint8Array(256);
const TOP_TAGS = new Uint16Array(256).fill(ANY);
const UNDER_TAGS = new Uint16Array(256).fill(ANY);
for (const { opcode, operandBytes, takes } of INSTRUCTIONS) {
  SIZES[opcode] = 1 + operandBytes;
  POPS[opcode] = takes.length;
  TOP_TAGS[opcode] = takes.at(-1) ?? ANY;
  UNDER_TAGS[opcode] = takes.at(-2) ?? ANY;
}

function needRoom(state: State, words: number): void {
  if (state.top + words >= WORDS) throw fullFault(state);
}

function push(state: State, tag: Tag, value: number): void {
  needRoom(state, 1);
  state.set(++state.top, tag, value);
}

/** The address that an LV or LA names, within the range of its base register. */
function effectiveAddress(state: State, base: 0 | 1 | 2): number {
  const { b1, b2, sp } = state;
  const address = (base === 0 ? B0 : base === 1 ? b1 : b2) + state.operands[state.pc]!;
  const lowest = base === 0 ? B0 : base === 1 ? b1 : Math.max(B0, b2 - WORD * parameterCount(state, "address"));
  const highest = base === 0 ? b1 - 1 : base === 1 && b2 > 0 ? state.lastGlobal * WORD : sp;
  if (address >= lowest && address <= highest) return address;
  const what = ["the code and constants", "the main program's words", "this call's words"] as const;
  throw rangeFault(state, address, [lowest, highest], what[base], BASE_HELP[base]);
}

function load(state: State, address: number, loadable: Tags, to: number): void {
  const word = address >> 3;
  if (!hasTag(loadable, state.tag(word))) throw contentsFault(state, address, loadable);
  if (state.tag(word) === Tag.WIDE && address < state.b1) {
    const text = state.module.integers[word - state.il / WORD]!;
    if (courseInteger(text) !== state.integer(word)) state.imitates("course-digits");
  }
  state.copy(word, to);
}

function pushLoaded(state: State, address: number): void {
  needRoom(state, 1);
  load(state, address, LOADABLE, state.top + 1);
  state.top++;
}

/** The word that ST or ARRAY writes, which must still be on the stack once their two operands are popped. */
function storeTarget(state: State): number {
  const address = state.number(state.top - 1);
  const highest = state.sp - 2 * WORD;
  if (address >= state.b1 && address <= highest) return address >> 3;
  const help = address < state.b1 ? "code and constants cannot be changed: variables are at b1 or b2" : BASE_HELP[1];
  throw rangeFault(state, address, [state.b1, highest], "the words on the stack", help);
}

function branchTarget(state: State, word: number): number {
  const address = state.number(word);
  if (address < state.il) return address;
  throw rangeFault(state, address, [B0, state.il - 1], "the instructions", "push a code address with LA0");
}

/** The size that ALLOC or ARRAY is given. */
function blockSize(state: State): number {
  const size = amount(state);
  if (size > 0) return size;
  const message = `needs a size of at least 1, but found ${valueText(state, state.top)}`;
  throw fault(state, "stack", message, "leave the instruction out when there is nothing to reserve");
}

function reserve(state: State, pops: number, size: number): void {
  state.pop(pops);
  state.onWrite?.(state.sp + WORD, size * WORD);
  state.top += size;
}

function index(state: State): void {
  const descriptor = state.number(state.top - 1);
  const size = descriptor >> LOW_BITS;
  const element = amount(state);
  if (element < 0 || element >= size) {
    throw fault(state, "bounds", `needs an index from 0 to ${size - 1}, but found ${valueText(state, state.top)}`);
  }
  state.pop(1);
  state.set(state.top, Tag.ADDR, (descriptor & LOW_MASK) + WORD * element);
}

/** Executes one instruction, or throws before it has changed a register or a word. */
export function step(state: State): void {
  const { pc, top, tags, values } = state;
  const op = state.opcodes[pc]!;
  if (state.height < POPS[op]! || !hasTag(TOP_TAGS[op]!, tags[top]!) || !hasTag(UNDER_TAGS[op]!, tags[top - 1]!)) {
    throw operandFault(state);
  }
  let next = pc + SIZES[op]!;

  switch (op) {
    case Op.HALT:
      state.halted = true;
      break;
    case Op.NOOP:
      break;
    case Op.TRAP:
      throw new Fault("trap", "the program aborted itself with TRAP");
    case Op.ZERO:
    case Op.LB:
    case Op.LH:
      push(state, Tag.INTG, state.operands[pc]!);
      break;
    case Op.FALSE:
    case Op.TRUE:
      push(state, Tag.BOOL, op - Op.FALSE);
      break;

    case Op.TYPE:
    case Op.ITYPE:
    case Op.FTYPE:
      convert(state, op === Op.TYPE ? state.tag(top) !== Tag.FLOT : op === Op.FTYPE);
      break;
    case Op.ADD:
    case Op.SUB:
    case Op.MUL:
    case Op.DIV:
    case Op.REM:
      calculate(state, op);
      break;
    case Op.POW:
      power(state);
      break;
    case Op.CHS:
      negate(state);
      break;
    case Op.ABS:
      absolute(state);
      break;
    case Op.GT:
    case Op.GE:
    case Op.LT:
    case Op.LE:
    case Op.EQ:
    case Op.NE:
      state.set(top, Tag.BOOL, relation(state, op) ? 1 : 0);
      break;
    case Op.AND:
    case Op.OR:
    case Op.XOR: {
      const p = values[top - 1]!;
      const q = values[top]!;
      state.pop(1);
      state.set(top - 1, Tag.BOOL, op === Op.AND ? p & q : op === Op.OR ? p | q : p ^ q);
      break;
    }
    case Op.NOT:
      state.set(top, Tag.BOOL, values[top]! ^ 1);
      break;

    case Op.BT:
    case Op.BF: {
      const target = branchTarget(state, top - 1);
      if ((values[top] === 1) === (op === Op.BT)) next = target;
      state.pop(2);
      break;
    }
    case Op.BR:
      next = branchTarget(state, top);
      state.pop(1);
      break;
    case Op.JS2:
      next = branchTarget(state, top);
      call(state, pc + 1);
      break;
    case Op.RVAL:
      setResult(state);
      break;
    case Op.RETN:
      next = leave(state);
      break;

    case Op.LV0:
    case Op.LV1:
    case Op.LV2:
      pushLoaded(state, effectiveAddress(state, (op - Op.LV0) as 0 | 1 | 2));
      break;
    case Op.LA0:
    case Op.LA1:
    case Op.LA2:
      push(state, Tag.ADDR, effectiveAddress(state, (op - Op.LA0) as 0 | 1 | 2));
      break;
    case Op.L:
      if (values[top]! >> 3 === top) throw fault(state, "undefined", "was given the address of the word it pops");
      load(state, values[top]!, LOADABLE | ADDRESS, top);
      break;
    case Op.ST:
      state.copy(top, storeTarget(state));
      state.pop(2);
      break;
    case Op.DUP:
      needRoom(state, 1);
      state.copy(top, ++state.top);
      break;

    case Op.STEP:
      push(state, Tag.UNDF, 0);
      break;
    case Op.ALLOC: {
      const size = blockSize(state);
      needRoom(state, size - 1);
      reserve(state, 1, size);
      break;
    }
    case Op.ARRAY: {
      const size = blockSize(state);
      const home = storeTarget(state);
      needRoom(state, size - 2);
      state.set(home, Tag.DESC, (size << LOW_BITS) | ((top - 1) * WORD));
      reserve(state, 2, size);
      break;
    }
    case Op.INDEX:
      index(state);
      break;
    case Op.SIZE:
      state.set(top, Tag.INTG, values[top]! >> LOW_BITS);
      break;

    case Op.READF:
    case Op.READI:
      needRoom(state, 1);
      read(state, op === Op.READF);
      state.top++;
      break;
    case Op.VALPR:
      state.environment.console.writeText(` ${valueText(state, top)}`);
      state.pop(1);
      break;
    case Op.STRPR:
    case Op.CHRPR:
      printCharacters(state, op === Op.STRPR ? Infinity : 1);
      state.pop(1);
      break;
    case Op.NEWLN:
    case Op.SPACE:
      state.environment.console.writeText(op === Op.NEWLN ? "\n" : " ");
      break;

    default:
      throw fetchFault(state);
  }
  state.pc = next;
  state.steps++;
}
