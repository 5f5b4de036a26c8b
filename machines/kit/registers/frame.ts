/** Gives every value of a procedure a place, and lays out its frame. */
import { allocateRegisters, allocateSlots } from "../../../compiler/allocate/linear-scan.js";
import { ENTRY, type Interval, liveIntervals } from "../../../compiler/allocate/liveness.js";
import {
  type Area,
  inputsOf,
  isInitialZero,
  type Instruction,
  type Procedure,
  resultOf,
  type Virtual,
} from "../../../compiler/tac/code.js";
import { type DataModel, sizeOfScalar } from "../../../compiler/tac/layout.js";
import { alignUp } from "../bits.js";
import { alignFor, callPlaces, registersFor, resultPlace } from "./convention.js";
import type { Place, RegisterMachine, StackFrame } from "./machine.js";

export interface FramePlan extends StackFrame {
  readonly procedure: Procedure;
  /** Its instructions in order, without the zeroing of locals that are written before they are read. */
  readonly code: readonly Instruction[];
  readonly places: ReadonlyMap<Virtual, Place>;
  /** Where the parameters and the static link arrive. */
  readonly arrivals: ReadonlyMap<Virtual, Place>;
  readonly saves: readonly { readonly register: Place & { kind: "register" }; readonly slot: Place }[];
  /** How far below the frame's top each area starts. */
  readonly depths: ReadonlyMap<Area, number>;
}

/** Those that use the argument and result registers. */
const DISTURBING: ReadonlySet<Instruction["kind"]> = new Set(["call", "text", "print", "putByte", "getByte"]);

/** Temporaries that can stay in the register where a call leaves them, or be computed in the one where it wants them. */
function findInPlace(code: readonly Instruction[], machine: RegisterMachine, model: DataModel): Map<Virtual, Place> {
  const places = new Map<Virtual, Place>();
  /** Computed since those registers were last disturbed. */
  const undisturbed = new Set<Virtual>();
  function prefer(value: Virtual | { kind: "constant" } | undefined, place: Place | undefined): void {
    if (value?.kind !== "virtual" || place?.kind !== "register") return;
    if (undisturbed.has(value) && !places.has(value)) places.set(value, place);
  }
  const lastReader = new Map<Virtual, Instruction>();
  if (machine.resultIsScratch === true)
    for (const each of code) for (const input of inputsOf(each)) lastReader.set(input, each);
  code.forEach((instruction, index) => {
    const previous = code[index - 1];
    const latest = previous && resultOf(previous);
    const isHandover = instruction.kind === "return" || previous?.kind === "call";
    if (latest !== undefined && isHandover && inputsOf(instruction).includes(latest)) {
      const result = resultPlace(machine, latest.type);
      // Where a result comes in an argument register, another argument might be put there before it is read.
      const exposed = instruction.kind === "call" && registersFor(machine, latest.type).arguments.includes(result.name);
      const outlasts = machine.resultIsScratch === true && lastReader.get(latest) !== instruction;
      if (!exposed && !outlasts) prefer(latest, result);
    }
    if (instruction.kind === "call") {
      const wanted = callPlaces(machine, model, instruction.arguments);
      instruction.arguments.forEach((value, at) => prefer(value, wanted.arguments[at]));
      prefer(instruction.link, wanted.link);
    }
    if (DISTURBING.has(instruction.kind)) undisturbed.clear();
    const result = resultOf(instruction);
    if (result !== undefined && result.name === undefined) undisturbed.add(result);
  });
  return places;
}

/** `pinned` values keep their places from start to end, so that the debugger can always show them. */
export function planFrame(
  procedure: Procedure,
  pinned: ReadonlySet<Virtual>,
  machine: RegisterMachine,
  model: DataModel,
  isMain: boolean,
): FramePlan {
  const { routine } = procedure.body;
  const code = procedure.blocks.flatMap((block) => block.instructions);
  const calls = code.filter((instruction) => instruction.kind === "call");
  const parameters = procedure.parameters.flat();
  const incoming = callPlaces(machine, model, parameters);
  const arrivals = new Map(
    parameters.map((parameter, index) => [parameter, incoming.arguments[index] ?? incoming.link]),
  );
  if (procedure.link !== undefined) arrivals.set(procedure.link, incoming.link);

  const places = machine.computesInPlace === true ? findInPlace(code, machine, model) : new Map<Virtual, Place>();
  if (machine.computesInPlace === true) {
    // A parameter can stay where it came if nothing will disturb it, or if it is about to be stored for good.
    const isLeaf = !code.some(({ kind }) => DISTURBING.has(kind));
    const stored = new Set(procedure.parameters.filter((_, at) => routine.parameters[at]?.captured).flat());
    for (const [value, place] of arrivals) {
      if (place.kind === "register" && (isLeaf || stored.has(value))) places.set(value, place);
    }
  }

  let size = calls.reduce((most, call) => Math.max(most, callPlaces(machine, model, call.arguments).size), 0);
  function reserve(type: Virtual["type"], count = 1): number {
    const offset = count === 0 ? size : alignFor(size, type, model);
    size = offset + count * sizeOfScalar(type, model);
    return offset;
  }
  const intervals = liveIntervals(procedure, pinned).filter(({ virtual }) => !places.has(virtual));
  const staysOnStack = ({ virtual }: Interval): boolean => arrivals.get(virtual)?.kind === "slot";
  const toSave = (["word", "real"] as const).flatMap((type) => {
    const available = registersFor(machine, type);
    const { registers, spilled } = allocateRegisters(
      intervals.filter(({ virtual }) => virtual.type === type),
      available,
    );
    for (const [virtual, name] of registers) places.set(virtual, { kind: "register", type, name });
    const { slots, count } = allocateSlots(spilled.filter((interval) => !staysOnStack(interval)));
    const first = reserve(type, count);
    for (const [virtual, slot] of slots) {
      places.set(virtual, { kind: "slot", type, offset: first + slot * sizeOfScalar(type, model) });
    }
    const used = new Set(isMain ? [] : registers.values());
    return available.saved.filter((name) => used.has(name)).map((name) => ({ kind: "register", type, name }) as const);
  });
  const saves = toSave.map((register) => {
    const { type } = register;
    return { register, slot: { kind: "slot", type, offset: reserve(type) } as const };
  });

  let depth = 0;
  const depths = new Map(procedure.areas.map((area) => [area, (depth = alignFor(depth + area.size, "real", model))]));
  const { returnAddress } = machine;
  const keepsReturn =
    !isMain && (returnAddress === "always saved" || (returnAddress === "register" && calls.length > 0));
  if (keepsReturn) depth += model.wordSize;
  size = alignUp(size + depth, machine.alignment ?? model.wordSize);

  const callerFrame = size + (returnAddress === "pushed" ? model.wordSize : 0);
  for (const [value, place] of arrivals) {
    if (place.kind === "register") continue;
    const slot = { ...place, offset: callerFrame + place.offset };
    arrivals.set(value, slot);
    if (!places.has(value)) places.set(value, slot);
  }
  const returnAddressOffset = keepsReturn ? size - depth : undefined;
  const liveAtEntry = new Set<Virtual | undefined>(
    intervals.filter(({ start }) => start === ENTRY).map(({ virtual }) => virtual),
  );
  const needed = code.filter((instruction) => !isInitialZero(instruction) || liveAtEntry.has(resultOf(instruction)));
  return {
    routine,
    isMain,
    size,
    returnAddressOffset,
    procedure,
    code: needed,
    places,
    arrivals,
    saves,
    depths,
  };
}
