/** Finds CD25's variables in a stopped SMite. */
import { type ArrayVariable, isArray, type ScalarType } from "../../../compiler/polish/items.js";
import type { Variable } from "../../../runtime/debug-info.js";
import type { Processor } from "../../../runtime/processor.js";
import { realText } from "../../../runtime/real-text.js";
import type { Inspector } from "../../kit/back-end/contract.js";
import { describeArray } from "../../kit/back-end/variables.js";
import { readWord } from "../configuration.js";
import type { SmiteProcessor } from "../processor.js";
import type { State } from "../state.js";
import { arrayBytes, WORD_SIZE } from "./frame.js";
import type { Unit } from "./unit.js";

export function stateOf(processor: Processor): State {
  return (processor as SmiteProcessor).state;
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

    variables(routine, processor, frames, index) {
      const state = stateOf(processor);
      const { slots, returnSlot } = layouts.get(routine)!;
      // A frame's base is the place of its return address. The next frame in starts above all its variables.
      const first = (frames[index]?.base ?? 0) - returnSlot;
      const end = frames[index - 1]?.base ?? state.registers.depth;
      const declared = [...slots].filter(([{ role }]) => role !== "temporary");
      return declared.map(([variable, slot]): Variable => {
        const { name, type } = variable;
        const bits = first + slot < end ? state.item(first + slot) : undefined;
        if (typeof type === "string") return { name, type, value: bits === undefined ? "?" : show(type, bits) };
        if (bits === undefined || !isArray(variable)) return { name, type: type.name, value: "?" };
        return showArray(state, variable, Number(bits));
      });
    },
  };
}
