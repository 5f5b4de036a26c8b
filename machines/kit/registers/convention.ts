/** The consequences of a machine's description for its data and its calls. */
import type { ValueType } from "../../../compiler/tac/code.js";
import { type DataModel, sizeOfScalar } from "../../../compiler/tac/layout.js";
import { alignUp } from "../bits.js";
import type { Place, RegisterMachine, RegisterSet } from "./machine.js";

export function dataModel({ wordBits, unitBits, reals, alignment, bigEndian }: RegisterMachine): DataModel {
  const wordSize = wordBits / unitBits;
  const softwareReals = typeof reals === "string";
  const realSize = (softwareReals ? 64 : reals.bits) / unitBits;
  const realAlignment = softwareReals ? wordSize : (alignment ?? wordSize);
  return { wordBits, wordSize, realSize, realAlignment, bigEndian, softwareReals };
}

export function registersFor({ registers, reals }: RegisterMachine, type: ValueType): RegisterSet {
  return type === "real" && typeof reals !== "string" ? reals.registers : registers;
}

export function alignFor(offset: number, type: ValueType, model: DataModel): number {
  return type === "real" ? alignUp(offset, model.realAlignment) : offset;
}

export function resultPlace(machine: RegisterMachine, type: ValueType): Place & { kind: "register" } {
  return { kind: "register", type, name: registersFor(machine, type).result };
}

export interface CallPlaces {
  readonly arguments: readonly Place[];
  readonly link: Place;
  /** How much of the stack they take. */
  readonly size: number;
}

/** Where a call's arguments go. Slots are as the caller sees them. */
export function callPlaces(
  machine: RegisterMachine,
  model: DataModel,
  values: readonly { type: ValueType }[],
): CallPlaces {
  const { staticLink } = machine;
  const used = { word: 0, real: 0 };
  let size = machine.reservedSize ?? 0;
  const places = values.map(({ type }): Place => {
    const name = registersFor(machine, type).arguments[used[type]++];
    if (name !== undefined) return { kind: "register", type, name };
    const offset = alignFor(size, type, model);
    size = offset + sizeOfScalar(type, model);
    return { kind: "slot", type, offset };
  });
  const link: Place =
    typeof staticLink === "string"
      ? { kind: "register", type: "word", name: staticLink }
      : { kind: "slot", type: "word", offset: staticLink };
  return { arguments: places, link, size };
}
