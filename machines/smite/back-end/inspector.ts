/** Finds CD25's variables in a stopped SMite. */
import { type ArrayVariable, type ScalarType } from "../../../compiler/polish/items.js";
import type { Variable } from "../../../runtime/debug-info.js";
import type { Processor } from "../../../runtime/processor.js";
import { realText } from "../../../runtime/real-text.js";
import type { Inspector } from "../../kit/back-end/contract.js";
import { describeArray } from "../../kit/back-end/variables.js";
import { readWord } from "../configuration.js";
import { SmiteProcessor } from "../processor.js";
import type { State } from "../state.js";
import { arrayBytes, WORD_SIZE } from "./frame.js";
import type { Unit } from "./unit.js";

export function stateOf(processor: Processor): State {
  if (processor instanceof SmiteProcessor) return processor.state;
  throw new Error("this code was compiled for SMite");
}

function show(type: ScalarType, bits: bigint): string {
  if (type === "real") return realText(new Float64Array(BigUint64Array.of(bits).buffer)[0]!);
  return String(type === "boolean" ? bits !== 0n : BigInt.asIntN(8 * WORD_SIZE, bits));
}

function showArray({ configuration, memory }: State, array: ArrayVariable, start: number): Variable {
  return describeArray(array, { address: start, size: arrayBytes(array.type) }, (index, field) => {
    const address = start + (index * array.type.fields.length + field.index) * WORD_SIZE;
    return { value: show(field.type, readWord(configuration, memory, address)), address, size: WORD_SIZE };
  });
}

export function createInspector({ labels, frames: layouts }: Unit, globals: readonly ArrayVariable[]): Inspector {
  return {
    globals: (processor, { symbols }) =>
      globals.map((global) => showArray(stateOf(processor), global, symbols.get(labels.of(global)) ?? 0)),

    linkage(routine, processor, frames, index) {
      const state = stateOf(processor);
      // It lies just under the return address.
      const item = (state.itemAt(frames[index]?.base ?? 0) ?? 0) - 1;
      return routine.parent === undefined ? [] : [{ name: "static link", address: state.addressOfItem(item) }];
    },

    variables(routine, processor, frames, index) {
      const state = stateOf(processor);
      const { slots, returnSlot } = layouts.get(routine)!;
      const first = (state.itemAt(frames[index]?.base ?? 0) ?? 0) - returnSlot;
      // Entry code has not pushed every local yet.
      const end = state.itemAt(frames[index - 1]?.base ?? 0) ?? state.registers.depth;
      const declared = [...slots].filter(([{ role }]) => role !== "temporary");
      return declared.map(([variable, slot]): Variable => {
        const { name, type } = variable;
        if (first + slot >= end) return { name, type: typeof type === "string" ? type : type.name, value: "?" };
        const bits = state.item(first + slot);
        const home = { address: state.addressOfItem(first + slot), size: WORD_SIZE };
        if (typeof type === "string") return { name, type, value: show(type, bits), ...home };
        return { ...showArray(state, { ...variable, type }, Number(bits)), ...home };
      });
    },
  };
}
