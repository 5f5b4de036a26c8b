/**
 * One step of SMite at any word size: the definition of the machine. Every instruction makes all its checks before it
 * changes anything, so an error leaves no effect but BAD.
 */
import { hex } from "../kit/bits.js";
import { readWord, SLOTS, wordBytes } from "./configuration.js";
import { needItems, needRange, needRoom, needWord, SmiteError } from "./errors.js";
import { performExt } from "./ext.js";
import { HALT, INSTRUCTIONS, OPCODE_BITS, type Row, takesLiteral } from "./instructions.js";
import type { State } from "./state.js";

const SHIFT = BigInt(OPCODE_BITS);

/** The action of NEXT, on the word at `target`. `depth` is the depth once the instruction has taken its items. */
function fetch(state: State, { mnemonic }: Row, target: bigint, depth: number): void {
  const { registers, configuration } = state;
  const rest = registers.i >> SHIFT;
  if (rest !== 0n) {
    const reason = `${mnemonic} must be last in its word, but opcodes 0x${rest.toString(16)} follow it`;
    throw new SmiteError(1, reason, "this word may be data that the program has run into");
  }
  const help = mnemonic === "NEXT" ? "the program ran off its end: finish it with HALT" : undefined;
  const address = needWord(state, target, 5, `${mnemonic} fetches from`, help);
  if (mnemonic === "CALL") {
    state.setItem(depth - 1, BigInt(registers.pc));
    state.calls.enter(registers.position, address * SLOTS, registers.pc, state.addressOfItem(depth - 1));
  } else if (mnemonic === "BRANCH" && !registers.afterLiteral) state.calls.leave(address);
  registers.i = readWord(configuration, state.memory, address);
  registers.pc = address + configuration.wordSize;
  registers.position = address * SLOTS;
  registers.fetched = true;
  registers.depth = depth;
}

/** The results of an instruction that goes on to the next opcode. `y` is the top item, and `x` the one below. */
function operate(state: State, { mnemonic }: Row, x: bigint, y: bigint): bigint[] {
  const { registers, configuration, memory } = state;
  const { depth } = registers;
  const places = y < state.bits ? y : BigInt(state.bits);
  switch (mnemonic) {
    case "DUP":
    case "SWAP": {
      needItems(state, y + 2n, `${y} ${mnemonic}`, "the count is itself an item, and 0 means the item just below it");
      const index = depth - 2 - Number(y);
      const item = state.item(index);
      if (mnemonic === "DUP") return [item];
      state.setItem(index, state.item(depth - 2));
      state.setItem(depth - 2, item);
      return [];
    }
    case "LIT":
    case "LIT_PC_REL": {
      const address = needWord(state, BigInt(registers.pc), 5, `${mnemonic} reads its literal from`);
      registers.pc += configuration.wordSize;
      return [readWord(configuration, memory, address) + BigInt(mnemonic === "LIT" ? 0 : address)];
    }
    case "NOT":
      return [~y];
    case "AND":
      return [x & y];
    case "OR":
      return [x | y];
    case "XOR":
      return [x ^ y];
    case "LSHIFT":
      return [x << places];
    case "RSHIFT":
      return [x >> places];
    case "ARSHIFT":
      return [state.signed(x) >> places];
    case "EQ":
      return [BigInt(x === y)];
    case "LT":
      return [BigInt(state.signed(x) < state.signed(y))];
    case "ULT":
      return [BigInt(x < y)];
    case "NEGATE":
      return [-y];
    case "ADD":
      return [x + y];
    case "MUL":
      return [x * y];
    case "DIVMOD":
    case "UDIVMOD": {
      const [a, b] = mnemonic === "DIVMOD" ? [state.signed(x), state.signed(y)] : [x, y];
      if (b === 0n) throw new SmiteError(8, `${mnemonic} divides ${a} by zero`);
      return [a / b, a % b];
    }
    case "LOAD":
      return [readWord(configuration, memory, needWord(state, y, 5, "LOAD reads"))];
    case "LOADB":
      return [BigInt(memory[needRange(state, y, 1, 5, "LOADB reads")]!)];
    case "STORE":
      state.write(needWord(state, y, 6, "STORE writes", "the address goes on top"), wordBytes(configuration, x));
      return [];
    case "STOREB":
      state.write(needRange(state, y, 1, 6, "STOREB writes", "the address goes on top"), [Number(x & 0xffn)]);
      return [];
    case "GET_STACK_DEPTH":
      return [BigInt(depth)];
    default:
      // POP, and a BRANCHZ that is not taken, only drop their items.
      return [];
  }
}

function perform(state: State, row: Row): void {
  const { registers } = state;
  const { mnemonic, before, after } = row;
  needItems(state, before.length, mnemonic);
  const base = registers.depth - before.length;
  needRoom(state, base + after.length, mnemonic);
  const x = before.length > 1 ? state.item(base) : 0n;
  const y = before.length > 0 ? state.item(registers.depth - 1) : BigInt(registers.pc);
  if (mnemonic === "NEXT" || mnemonic === "BRANCH" || mnemonic === "CALL" || (mnemonic === "BRANCHZ" && x === 0n)) {
    fetch(state, row, y, base + after.length);
    return;
  }
  if (mnemonic === "EXT") performExt(state);
  else if (mnemonic === "SET_STACK_DEPTH") {
    needRoom(state, y, mnemonic);
    registers.depth = Number(y);
  } else {
    const results = operate(state, row, x, y);
    registers.depth = base;
    for (const result of results) state.setItem(registers.depth++, result);
  }
  registers.i >>= SHIFT;
  registers.position++;
}

/** Says whether the instruction was HALT, which like any error leaves itself in I. */
export function step(state: State): boolean {
  const { registers } = state;
  const opcode = Number(BigInt.asUintN(OPCODE_BITS, registers.i));
  const row = INSTRUCTIONS[opcode];
  if (row === undefined) {
    const help = "this word may be data that the program has run into";
    throw new SmiteError(1, `there is no opcode 0x${hex(opcode, 2)}: the last is 0x1f`, help);
  }
  if (opcode !== HALT) perform(state, row);
  if (row.mnemonic !== "NEXT") registers.afterLiteral = takesLiteral(opcode);
  registers.steps++;
  return opcode === HALT;
}
