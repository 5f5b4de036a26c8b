/** Does one instruction to what is known of the stack, reporting only what is wrong on every path to it. */
import { count } from "../../../compiler/text/wording.js";
import { operandHelp } from "../advice.js";
import { type Decoded, Op, type Row } from "../instructions.js";
import { B0, MEMORY_WORDS } from "../module.js";
import {
  ADDRESS,
  BOOLEAN,
  describeTags,
  DESCRIPTOR,
  INTEGER,
  LOADABLE,
  NUMBER,
  REAL,
  UNDEFINED,
  VALUE,
} from "../tags.js";
import { addressAt, checkString, forgetVariables, load, markAddressed, store } from "./memory.js";
import { heightOf, isOpen, pop, type Slot, UNKNOWN, UNSET } from "./stack.js";
import type { Walker } from "./walker.js";

/** ALLOC's words are followed one by one up to this many. */
const LARGEST_FOLLOWED = 256;

/** Where control can go. With neither, the path ends, or goes where the verifier cannot follow. */
export interface Flow {
  readonly onward: boolean;
  readonly target?: number | undefined;
}

const ONWARD: Flow = { onward: true };
const END: Flow = { onward: false };

/** Whether so many words can be popped. */
function holds({ stack, floor }: Walker, words: number): boolean {
  return stack.length - floor >= words || isOpen(stack) || heightOf(stack) - floor >= words;
}

/** Operands that are wrong are reported, and then taken to be right, so that one mistake is one error. */
function popOperands(walker: Walker, row: Row): Slot[] | undefined {
  const { stack, floor } = walker;
  const { takes } = row;
  if (!holds(walker, takes.length)) {
    const held = `${floor === 0 ? "the stack has" : "this call has pushed"} ${count(heightOf(stack) - floor, "word")}`;
    walker.error("stack-underflow", `pops ${count(takes.length, "word")}, but ${held}`);
    return undefined;
  }
  const operands = takes.map(() => pop(stack)).reverse();
  const found = operands.map(({ tags }) => tags);
  if (takes.every((tags, index) => (tags & found[index]!) !== 0)) {
    return operands.map((slot, index) => ({ tags: slot.tags & takes[index]!, base: slot.base, value: slot.value }));
  }
  // STEP and then RVAL is how a compiler makes a missing result a fault.
  if (row.opcode === Op.RVAL && walker.analysis.module.code[walker.offset - 1] === Op.STEP) return undefined;
  const message = `needs ${takes.map(describeTags).join(" under ")}, but finds ${found.map(describeTags).join(" under ")}`;
  walker.error(found.includes(UNDEFINED) ? "undefined-word" : "wrong-tag", message, operandHelp(row, found));
  return takes.map((tags) => ({ tags }));
}

/** Integers are folded, because compilers leave the machine to work out the sizes of arrays. */
function arithmetic(op: Op, a: Slot, b: Slot): Slot {
  const tags = (a.tags & b.tags & INTEGER) | ((a.tags | b.tags) & REAL);
  const [x = NaN, y = NaN] = [a.value, b.value];
  const results: Partial<Record<Op, number>> = {
    [Op.ADD]: x + y,
    [Op.SUB]: x - y,
    [Op.MUL]: x * y,
    [Op.DIV]: Math.trunc(x / y),
  };
  return { tags, value: tags === INTEGER && Number.isSafeInteger(results[op]) ? results[op]! + 0 : undefined };
}

function codeTarget(walker: Walker, { base, value }: Slot): number | undefined {
  const { owners } = walker.analysis;
  if (base === undefined || (base === 0 && value === undefined)) return undefined;
  const owner = base === 0 ? owners[value!] : undefined;
  if (owner === undefined) {
    const help = `push a code address with LA0, and an offset below ${owners.length}`;
    walker.error("branch-range", "is given an address outside the instructions", help);
  } else if (owner !== value) {
    const message = `goes to ${B0 + value!}, in the middle of the instruction at ${B0 + owner}`;
    walker.error("branch-into-instruction", message, "LV and LA take 5 bytes, LH 3, LB 2 and all the others 1");
  }
  return owner === value ? value : undefined;
}

function reserve(walker: Walker, { value: size }: Slot, followed: boolean): Flow {
  if (size !== undefined && size <= 0) {
    const help = "leave the instruction out when there is nothing to reserve";
    walker.error("block-size", `needs a size of at least 1, but finds ${size}`, help);
  } else if (size !== undefined && size <= LARGEST_FOLLOWED && followed) {
    walker.stack.push(...new Array<Slot>(size).fill(UNSET));
  } else {
    walker.stack.push({ ...UNKNOWN, words: size ?? Infinity });
  }
  return walker.stack.length < MEMORY_WORDS ? ONWARD : END;
}

function call(walker: Walker, { value: number }: Slot, address: Slot): Flow {
  const { analysis, routine, stack, floor } = walker;
  const entry = codeTarget(walker, address);
  if (number === undefined || number > MEMORY_WORDS) return END;
  if (number < 0 || !holds(walker, number)) {
    const message = `is told of ${count(number, "parameter")}, but finds ${count(heightOf(stack) - floor, "word")} to pass`;
    walker.error("parameter-count", message, "push the parameters, then their number, then the address");
    return END;
  }
  // An address from b2 means nothing in another frame.
  const parameters = Array.from({ length: number }, () => ({ tags: pop(stack).tags })).reverse();
  if (routine === analysis.main) {
    analysis.globalWords = Math.max(analysis.globalWords, isOpen(stack) ? MEMORY_WORDS : heightOf(stack));
  }
  if (entry === undefined) return END;
  const callee = analysis.call(routine, entry, parameters);
  forgetVariables(walker);
  if (callee.setsResult) {
    const result = holds(walker, 1) ? pop(stack) : undefined;
    if (result === undefined || result.addressed === true || result.tags === ADDRESS) {
      const message = "calls a function that executes RVAL, but has no word for the result";
      walker.error("no-result-word", message, "STEP before pushing the parameters");
      return END;
    }
    stack.push({ tags: VALUE | (result.tags & UNDEFINED) });
  }
  return { onward: callee.returns };
}

function leave(walker: Walker, op: Op): Flow {
  const { analysis, routine } = walker;
  if (routine === analysis.main) {
    walker.error("outside-call", "is reached in the main program, where there is no call frame", "end it with HALT");
    return END;
  }
  analysis.learn(routine, op === Op.RETN ? "returns" : "setsResult");
  return op === Op.RETN ? END : ONWARD;
}

/** What an instruction that only computes leaves on the stack. */
function resultOf(walker: Walker, { row: { opcode: op }, operand }: Decoded, a: Slot, b: Slot): Slot | undefined {
  if (op >= Op.ADD && op <= Op.REM) return arithmetic(op, a, b);
  if (op >= Op.GT && op <= Op.NOT) return { tags: BOOLEAN };
  switch (op) {
    case Op.ZERO:
    case Op.LB:
    case Op.LH:
      return { tags: INTEGER, value: operand };
    case Op.FALSE:
    case Op.TRUE:
      return { tags: BOOLEAN };
    case Op.TYPE:
      return { tags: a.tags === NUMBER ? NUMBER : NUMBER & ~a.tags };
    case Op.ITYPE:
    case Op.SIZE:
    case Op.READI:
      return { tags: INTEGER };
    case Op.FTYPE:
    case Op.READF:
      return { tags: REAL };
    case Op.POW:
    case Op.CHS:
    case Op.ABS:
      return { tags: a.tags };
    case Op.STEP:
      return UNSET;
    case Op.INDEX:
      return { tags: ADDRESS, base: "element" };
    case Op.L:
      return load(walker, a, LOADABLE | ADDRESS);
    case Op.LV0:
    case Op.LV1:
    case Op.LV2:
      return load(walker, addressAt(walker, (op - Op.LV0) as 0 | 1 | 2, operand), LOADABLE);
    case Op.LA0:
    case Op.LA1:
    case Op.LA2: {
      const address = addressAt(walker, (op - Op.LA0) as 0 | 1 | 2, operand);
      markAddressed(walker, address);
      return address;
    }
    default:
      return undefined;
  }
}

export function apply(walker: Walker, instruction: Decoded): Flow {
  const op = instruction.row.opcode;
  const operands = popOperands(walker, instruction.row);
  if (operands === undefined) return END;
  const [a = UNKNOWN, b = UNKNOWN] = operands;
  if (op === Op.ABS && a.tags === INTEGER) walker.reliesOn("course-abs");
  if (op === Op.POW && a.tags === REAL) walker.reliesOn("course-pow");
  if (op === Op.NE && a.tags === REAL) walker.reliesOn("course-ne");

  switch (op) {
    case Op.HALT:
    case Op.TRAP:
      return END;
    case Op.BT:
    case Op.BF:
    case Op.BR:
      return { onward: op !== Op.BR, target: codeTarget(walker, a) };
    case Op.JS2:
      return call(walker, a, b);
    case Op.RVAL:
    case Op.RETN:
      return leave(walker, op);
    case Op.ALLOC:
      return reserve(walker, a, true);
    case Op.ARRAY:
      store(walker, a, { tags: DESCRIPTOR });
      return reserve(walker, b, false);
    case Op.ST:
      store(walker, a, b);
      return ONWARD;
    case Op.STRPR:
    case Op.CHRPR:
      checkString(walker, a, op === Op.STRPR);
      return ONWARD;
    case Op.DUP:
      walker.stack.push(a, a);
      return ONWARD;
    default: {
      const result = resultOf(walker, instruction, a, b);
      if (result !== undefined) walker.stack.push(result);
      return ONWARD;
    }
  }
}
