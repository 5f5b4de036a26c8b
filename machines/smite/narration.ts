/** Says in plain words what one instruction did. */
import { count, series } from "../../compiler/text/wording.js";
import { hex } from "../kit/bits.js";
import { showValue } from "./decode.js";
import { C_LIBRARY, READ, WRITE } from "./ext.js";
import { INSTRUCTIONS, OPCODE_BITS } from "./instructions.js";
import type { State } from "./state.js";

const showAddress = (address: number | bigint): string => `0x${hex(address, 4)}`;

export function narrate(state: State): () => string[] {
  const { configuration, registers } = state;
  const { depth, pc } = registers;
  const row = INSTRUCTIONS[Number(BigInt.asUintN(OPCODE_BITS, registers.i))];
  if (row === undefined || depth < row.before.length) return () => [];
  const { mnemonic, before, after } = row;
  const show = (value: bigint): string => showValue(configuration, value);
  const topItems = (many: number): bigint[] =>
    Array.from({ length: many }, (_, index) => state.item(registers.depth - many + index));
  const operands = topItems(before.length);
  // As in `operate`: y is the top item, and x the one below.
  const [x, y] = [operands.at(-2) ?? 0n, operands.at(-1) ?? 0n];

  function ext(): string {
    const transfers = y === C_LIBRARY && (x === READ || x === WRITE) && registers.depth > 0;
    if (!transfers) return `called function ${x} of library ${y}, which left ${count(registers.depth, "item")}`;
    const bytes = state.signed(state.item(registers.depth - 1));
    const verb = x === READ ? "read" : "wrote";
    return `${verb} ${bytes < 0n ? "nothing" : count(Number(bytes), "byte")}, and pushed ${bytes}`;
  }

  function account(): string {
    const results = series(topItems(Math.min(after.length, registers.depth)).map(show), "and");
    switch (mnemonic) {
      case "NEXT":
        return `fetched the word at ${showAddress(pc)}`;
      case "BRANCH":
        return `branched to ${showAddress(y)}`;
      case "BRANCHZ":
        return `popped the flag ${show(x)}, so ${x === 0n ? "branched" : "did not branch"} to ${showAddress(y)}`;
      case "CALL":
        return `called ${showAddress(y)}, and pushed the return address ${showAddress(pc)}`;
      case "POP":
        return `dropped ${show(y)}`;
      case "DUP":
        return `pushed a copy of ${results}, from ${y === 0n ? "the top" : `${y} below the top`}`;
      case "SWAP": {
        if (y === 0n) return "exchanged the top item with itself";
        const [raised, lowered] = [state.item(depth - 2), state.item(depth - 2 - Number(y))];
        return `exchanged ${show(lowered)}, on top, with ${show(raised)}, ${y} below it`;
      }
      case "LOAD":
      case "LOADB":
        return `loaded ${mnemonic === "LOAD" ? "" : "the byte "}${results} from ${showAddress(y)}`;
      case "STORE":
        return `stored ${show(x)} at ${showAddress(y)}`;
      case "STOREB":
        return `stored the byte ${x & 0xffn} at ${showAddress(y)}`;
      case "SET_STACK_DEPTH":
        return `made the stack ${count(registers.depth, "item")} deep`;
      case "EXT":
        return ext();
      case "HALT":
        return "halted";
      default:
        if (operands.length === 0) return `pushed ${results}`;
        return `popped ${series(operands.map(show), "and")}, and pushed ${results}`;
    }
  }
  return () => [account()];
}
