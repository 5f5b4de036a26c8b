/**
 * Runs the ordinary cases at word sizes 4 and 8 without big integers. It stops short of any error, EXT or HALT and
 * leaves that to `step`, so it needs no messages. A word is a low and a high half; at size 4 the high half is 0.
 * Of its writes to the stack, `onWrite` hears only of those that SWAP makes below the top.
 */
import { SLOTS, STACK_SIZE } from "./configuration.js";
import type { State } from "./state.js";

/** Flipping it turns an unsigned comparison into a signed one. */
const SIGN = -0x80000000;

/** The function returned takes a budget, and says how much of it is left. */
export function createFastLoop(state: State): (budget: number) => number {
  const { registers, calls, memory, bits } = state;
  const { wordSize, bigEndian } = state.configuration;
  const { onWrite } = state.environment;
  const little = !bigEndian;
  const wide = wordSize === 8;
  const highMask = wide ? -1 : 0;
  const lowAt = wide && bigEndian ? 4 : 0;
  const highAt = wide && little ? 4 : 0;
  const view = new DataView(memory.buffer);
  const unsigned = state.stack;
  const signed = new BigInt64Array(unsigned.buffer);
  const halves = new Int32Array(unsigned.buffer);
  const full = 2 * STACK_SIZE;
  // Memory's size is a power of two, so one mask tests both range and alignment.
  const notByte = -memory.length;
  const notWord = notByte | (wordSize - 1);
  const instruction = new BigUint64Array(1);
  const instructionHalves = new Int32Array(instruction.buffer);

  return (budget) => {
    instruction[0] = registers.i;
    let low = instructionHalves[0]!;
    let high = instructionHalves[1]!;
    let pc = registers.pc | 0;
    let position = registers.position | 0;
    // Counts halves: the top item is at `top - 2`, and the one below it at `top - 4`.
    let top = (2 * registers.depth) | 0;
    let left = budget | 0;
    // The value of `left` at which the latest literal has only just been pushed.
    let afterLiteral = registers.afterLiteral ? left : -1;

    run: for (; left > 0; left--) {
      const opcode = low & 63;
      if (opcode <= 0x03) {
        let target = pc;
        if (opcode !== 0x00) {
          if (top < (opcode === 0x02 ? 4 : 2)) break;
          if (opcode === 0x02 && (halves[top - 4]! | halves[top - 3]!) !== 0) {
            // A BRANCHZ that is not taken.
            top -= 4;
            low = (low >>> 6) | (high << 26);
            high >>>= 6;
            position++;
            continue;
          }
          target = halves[top - 1] === 0 ? halves[top - 2]! : -1;
        }
        if (((low >>> 6) | high | (target & notWord)) !== 0) break;
        if (opcode === 0x00) {
          // NEXT
          if (afterLiteral === left) afterLiteral--;
        } else if (opcode === 0x01) {
          // BRANCH
          top -= 2;
          if (afterLiteral !== left) calls.leave(target);
        } else if (opcode === 0x02) top -= 4;
        else {
          // CALL
          halves[top - 2] = pc;
          calls.enter(position, target * SLOTS, pc, state.addressOfItem((top >> 1) - 1));
        }
        low = view.getInt32(target + lowAt, little);
        high = view.getInt32(target + highAt, little) & highMask;
        pc = target + wordSize;
        position = target * SLOTS;
        continue;
      }

      switch (opcode) {
        case 0x04: // POP
          if (top < 2) break run;
          top -= 2;
          break;
        case 0x05: // DUP
        case 0x06: {
          // SWAP
          if (top < 4 || halves[top - 1] !== 0 || halves[top - 2]! >>> 0 > (top - 4) >> 1) break run;
          const at = top - 4 - 2 * halves[top - 2]!;
          const itemLow = halves[at]!;
          const itemHigh = halves[at + 1]!;
          if (opcode === 0x06) {
            top -= 2;
            halves[at] = halves[top - 2]!;
            halves[at + 1] = halves[top - 1]!;
            onWrite?.(state.addressOfItem(at >> 1), wordSize);
          }
          halves[top - 2] = itemLow;
          halves[top - 1] = itemHigh;
          break;
        }
        case 0x07: // LIT
          if (top === full || (pc & notWord) !== 0) break run;
          halves[top] = view.getInt32(pc + lowAt, little);
          halves[top + 1] = view.getInt32(pc + highAt, little) & highMask;
          top += 2;
          pc += wordSize;
          afterLiteral = left - 1;
          break;
        case 0x08: {
          // LIT_PC_REL
          if (top === full || (pc & notWord) !== 0) break run;
          const sum = (view.getInt32(pc + lowAt, little) + pc) | 0;
          halves[top] = sum;
          halves[top + 1] = (view.getInt32(pc + highAt, little) + (sum >>> 0 < pc ? 1 : 0)) & highMask;
          top += 2;
          pc += wordSize;
          afterLiteral = left - 1;
          break;
        }
        case 0x09: // NOT
          if (top < 2) break run;
          halves[top - 2] = ~halves[top - 2]!;
          halves[top - 1] = ~halves[top - 1]! & highMask;
          break;
        case 0x0a: // AND
          if (top < 4) break run;
          top -= 2;
          halves[top - 2]! &= halves[top]!;
          halves[top - 1]! &= halves[top + 1]!;
          break;
        case 0x0b: // OR
          if (top < 4) break run;
          top -= 2;
          halves[top - 2]! |= halves[top]!;
          halves[top - 1]! |= halves[top + 1]!;
          break;
        case 0x0c: // XOR
          if (top < 4) break run;
          top -= 2;
          halves[top - 2]! ^= halves[top]!;
          halves[top - 1]! ^= halves[top + 1]!;
          break;
        case 0x0d: // LSHIFT
        case 0x0e: // RSHIFT
        case 0x0f: {
          // ARSHIFT
          if (top < 4 || halves[top - 1] !== 0 || halves[top - 2]! >>> 0 >= bits) break run;
          top -= 2;
          shift(halves, top - 2, opcode, halves[top]!, wide);
          break;
        }
        case 0x10: // EQ
          if (top < 4) break run;
          top -= 2;
          halves[top - 2] = halves[top - 2] === halves[top] && halves[top - 1] === halves[top + 1] ? 1 : 0;
          halves[top - 1] = 0;
          break;
        case 0x11: // LT
        case 0x12: {
          // ULT
          if (top < 4) break run;
          top -= 2;
          const highFlip = opcode === 0x12 ? SIGN : 0;
          const lowFlip = wide ? SIGN : highFlip;
          const less =
            halves[top - 1] === halves[top + 1]
              ? (halves[top - 2]! ^ lowFlip) < (halves[top]! ^ lowFlip)
              : (halves[top - 1]! ^ highFlip) < (halves[top + 1]! ^ highFlip);
          halves[top - 2] = less ? 1 : 0;
          halves[top - 1] = 0;
          break;
        }
        case 0x13: // NEGATE
          if (top < 2) break run;
          halves[top - 1] = (~halves[top - 1]! + (halves[top - 2] === 0 ? 1 : 0)) & highMask;
          halves[top - 2] = (0 - halves[top - 2]!) | 0;
          break;
        case 0x14: {
          // ADD
          if (top < 4) break run;
          top -= 2;
          const sum = (halves[top - 2]! + halves[top]!) | 0;
          const carry = (sum ^ SIGN) < (halves[top]! ^ SIGN) ? 1 : 0;
          halves[top - 2] = sum;
          halves[top - 1] = (halves[top - 1]! + halves[top + 1]! + carry) & highMask;
          break;
        }
        case 0x15: // MUL
          if (top < 4) break run;
          top -= 2;
          signed[(top >> 1) - 1] = BigInt.asIntN(64, signed[(top >> 1) - 1]! * signed[top >> 1]!);
          halves[top - 1]! &= highMask;
          break;
        case 0x16: // DIVMOD
        case 0x17: {
          // UDIVMOD
          if (top < 4 || (halves[top - 2]! | halves[top - 1]!) === 0) break run;
          const a = halves[top - 4]!;
          const b = halves[top - 2]!;
          if ((halves[top - 3]! | halves[top - 1]! | ((a | b) >> 31)) === 0 || (!wide && opcode === 0x16)) {
            halves[top - 4] = (a / b) | 0;
            halves[top - 2] = (a % b) | 0;
          } else divide(opcode === 0x16 ? signed : unsigned, (top >> 1) - 2);
          break;
        }
        case 0x18: {
          // LOAD
          if (top < 2 || (halves[top - 1]! | (halves[top - 2]! & notWord)) !== 0) break run;
          const address = halves[top - 2]!;
          halves[top - 2] = view.getInt32(address + lowAt, little);
          halves[top - 1] = view.getInt32(address + highAt, little) & highMask;
          break;
        }
        case 0x19: {
          // STORE
          if (top < 4 || (halves[top - 1]! | (halves[top - 2]! & notWord)) !== 0) break run;
          const address = halves[top - 2]!;
          top -= 4;
          view.setInt32(address + highAt, halves[top + 1]!, little);
          view.setInt32(address + lowAt, halves[top]!, little);
          onWrite?.(address, wordSize);
          break;
        }
        case 0x1a: // LOADB
          if (top < 2 || (halves[top - 1]! | (halves[top - 2]! & notByte)) !== 0) break run;
          halves[top - 2] = memory[halves[top - 2]!]!;
          break;
        case 0x1b: // STOREB
          if (top < 4 || (halves[top - 1]! | (halves[top - 2]! & notByte)) !== 0) break run;
          top -= 4;
          memory[halves[top + 2]!] = halves[top]!;
          onWrite?.(halves[top + 2]!, 1);
          break;
        case 0x1c: // GET_STACK_DEPTH
          if (top === full) break run;
          halves[top] = top >> 1;
          halves[top + 1] = 0;
          top += 2;
          break;
        case 0x1d: // SET_STACK_DEPTH
          if (top < 2 || halves[top - 1] !== 0 || halves[top - 2]! >>> 0 > STACK_SIZE) break run;
          top = 2 * halves[top - 2]!;
          break;
        default:
          break run;
      }
      low = (low >>> 6) | (high << 26);
      high >>>= 6;
      position++;
    }

    instructionHalves[0] = low;
    instructionHalves[1] = high;
    registers.i = instruction[0];
    registers.pc = pc;
    registers.position = position;
    registers.depth = top >> 1;
    registers.afterLiteral = afterLiteral === left;
    registers.steps += budget - left;
    return left;
  };
}

/** Shifts the item at `at` by fewer places than it has bits. */
function shift(halves: Int32Array, at: number, opcode: number, places: number, wide: boolean): void {
  const low = halves[at]!;
  const high = halves[at + 1]!;
  const right = (half: number): number => (opcode === 0x0f ? half >> places : half >>> places);
  if (places === 0) return;
  if (!wide) halves[at] = opcode === 0x0d ? low << places : right(low);
  else if (opcode === 0x0d) {
    // JavaScript takes a shift count modulo 32, which is just what the far half needs.
    halves[at] = places < 32 ? low << places : 0;
    halves[at + 1] = places < 32 ? (high << places) | (low >>> -places) : low << places;
  } else {
    halves[at] = places < 32 ? (low >>> places) | (high << -places) : right(high);
    halves[at + 1] = places < 32 ? right(high) : opcode === 0x0f ? high >> 31 : 0;
  }
}

function divide(items: BigInt64Array | BigUint64Array, at: number): void {
  const dividend = items[at]!;
  const divisor = items[at + 1]!;
  items[at] = dividend / divisor;
  items[at + 1] = dividend % divisor;
}
