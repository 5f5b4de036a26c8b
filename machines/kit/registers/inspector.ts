/** Finds CD25's variables in a stopped register machine. */
import { isArray, type ScalarType, type Variable } from "../../../compiler/polish/items.js";
import type { Area, Home, ValueType } from "../../../compiler/tac/code.js";
import { isReference, layOutElement, partsOf, sizeOfScalar } from "../../../compiler/tac/layout.js";
import { lineOf } from "../../../compiler/text/source.js";
import { placementAt, type Variable as Shown } from "../../../runtime/debug-info.js";
import type { Frame, Processor } from "../../../runtime/processor.js";
import type { Program } from "../../../runtime/program.js";
import { realText } from "../../../runtime/real-text.js";
import type { Inspector } from "../back-end/contract.js";
import { describeArray } from "../back-end/variables.js";
import type { FramePlan } from "./frame.js";
import type { Input, Place } from "./machine.js";
import type { Unit } from "./unit.js";

/** How many lines of assembly had been written at each stage of a routine. */
export interface Landmarks {
  readonly frame: FramePlan;
  readonly start: number;
  /** Registers have been saved. */
  readonly saved: number;
  /** Variables have their first values. */
  readonly ready: number;
  /** From here to `left` the caller's registers are coming back. Traps follow. */
  readonly leaving: number;
  readonly left: number;
  readonly end: number;
}

/** Where one word or hardware real is at this moment. */
type Cell = { readonly type: ValueType } & ({ readonly register: string } | { readonly address: number });
type Reading = Pick<Shown, "value" | "address" | "size" | "register">;

const UNKNOWN = "?";

function cellOf(place: Place, stackPointer: number): Cell {
  const { type } = place;
  return place.kind === "register" ? { type, register: place.name } : { type, address: stackPointer + place.offset };
}

class Reader {
  constructor(
    private readonly unit: Unit,
    private readonly processor: Processor,
  ) {}

  bits(cell: Cell): bigint | undefined {
    const { processor } = this;
    const { machine, model } = this.unit;
    if ("register" in cell) {
      const own = machine.readRegister?.(processor, cell.register, cell.type);
      const name = cell.register.toLowerCase();
      const value = own ?? processor.registers().find((register) => register.name.toLowerCase() === name)?.value;
      return value === undefined ? undefined : BigInt(value);
    }
    const size = sizeOfScalar(cell.type, model);
    let bits = 0n;
    for (let index = 0; index < size; index++) {
      const unit = processor.peek(this.wrapped(cell.address + (machine.bigEndian ? index : size - 1 - index)));
      if (unit === undefined) return undefined;
      bits = (bits << BigInt(machine.unitBits)) | BigInt(unit);
    }
    return bits;
  }

  cellsAt(address: number, type: ScalarType): Cell[] {
    const { model } = this.unit;
    return partsOf(type, model).map((part, index) => ({ type: part, address: address + index * model.wordSize }));
  }

  describe(variable: Variable, cells: readonly Cell[]): Shown {
    if (!isArray(variable)) {
      const type = variable.type as ScalarType;
      return { name: variable.name, type, ...this.scalar(type, cells) };
    }
    const [cell] = cells;
    const reference = cell && isReference(variable) ? this.bits(cell) : undefined;
    const first = cell && "address" in cell && !isReference(variable) ? cell.address : Number(reference ?? NaN);
    const { size, offsets } = layOutElement(variable.type, this.unit.model);
    const home = isReference(variable)
      ? this.whereabouts(cells)
      : { address: this.wrapped(first), size: size * variable.type.length };
    return describeArray(variable, home, (index, { type, index: field }) =>
      this.scalar(type, this.cellsAt(first + index * size + (offsets[field] ?? 0), type)),
    );
  }

  describeArea(variable: Variable, address: number): Shown {
    return this.describe(
      variable,
      this.cellsAt(address, typeof variable.type === "string" ? variable.type : "integer"),
    );
  }

  private wrapped(address: number): number {
    const size = this.unit.machine.addressesWrapAt;
    return size === undefined ? address : ((address % size) + size) % size;
  }

  private whereabouts([first, ...rest]: readonly Cell[]): Omit<Reading, "value"> {
    if (first === undefined) return {};
    if ("register" in first) return { register: first.register };
    const size = sizeOfScalar(first.type, this.unit.model);
    const together = rest.every(
      (cell, index) => "address" in cell && cell.address === first.address + (index + 1) * size,
    );
    return { address: this.wrapped(first.address), size: together ? size * (rest.length + 1) : size };
  }

  private scalar(type: ScalarType, cells: readonly Cell[]): Reading {
    const { machine, model } = this.unit;
    const home = this.whereabouts(cells);
    let bits = 0n;
    for (const cell of cells) {
      const part = this.bits(cell);
      if (part === undefined) return { value: UNKNOWN };
      bits = (bits << BigInt(model.wordBits)) | part;
    }
    if (type === "boolean") return { value: String(bits !== 0n), ...home };
    if (type === "integer") return { value: String(BigInt.asIntN(model.wordBits, bits)), ...home };
    const bytes = new DataView(new ArrayBuffer(8));
    bytes.setBigUint64(0, bits << BigInt(64 - model.realSize * machine.unitBits));
    return { value: realText(bytes.getFloat64(0)), ...home };
  }
}

export function readWordInInnermostFrame(
  unit: Unit,
  processor: Processor,
  frame: FramePlan,
  input: Input,
): bigint | undefined {
  if (input.kind === "constant") return BigInt(input.value);
  const stackPointer = unit.machine.frameTop(processor.frames(), 0, processor) - frame.size;
  const bits = new Reader(unit, processor).bits(cellOf(input, stackPointer));
  return bits === undefined ? undefined : BigInt.asIntN(unit.model.wordBits, bits);
}

/** `routines` are in the order in which they were written. */
export function createInspector(
  unit: Unit,
  routines: readonly Landmarks[],
  homes: ReadonlyMap<Variable, Home>,
  globals: readonly Area[],
): Inspector {
  /** The routine that an activation is in, and how many lines of assembly precede its instruction. */
  function locate(program: Program, frame: Frame | undefined): { marks: Landmarks; line: number } | undefined {
    const placement = frame && placementAt(program, frame.position);
    if (placement === undefined) return undefined;
    const line = lineOf(placement.span) - 1;
    const marks = routines.find(({ start, end }) => line >= start && line < end);
    return marks && { marks, line };
  }

  return {
    globals: (processor, program) =>
      globals.flatMap((area) => {
        const address = program.symbols.get(unit.labels.of(area)) ?? NaN;
        return area.variable ? [new Reader(unit, processor).describeArea(area.variable, address)] : [];
      }),

    variables(routine, processor, frames, index, program) {
      const here = locate(program, frames[index]);
      if (here === undefined) return [];
      const { marks, line } = here;
      const { frame } = marks;
      const reader = new Reader(unit, processor);
      const topOf = (at: number): number => unit.machine.frameTop(frames, at, processor);

      /** A register's value for this activation is with the first callee to have saved it. */
      function find(place: Place): Cell {
        for (let inner = index - 1; inner >= 0 && place.kind === "register"; inner--) {
          const callee = locate(program, frames[inner]);
          if (callee === undefined || callee.line < callee.marks.saved) continue;
          const save = callee.marks.frame.saves.find(({ register }) => register.name === place.name);
          if (save !== undefined) return cellOf(save.slot, topOf(inner) - callee.marks.frame.size);
        }
        return cellOf(place, topOf(index) - frame.size);
      }

      const gone = line >= marks.leaving && line < marks.left && frame.saves.length > 0;
      return [...routine.parameters, ...routine.locals].flatMap((variable, at): Shown[] => {
        const home = homes.get(variable);
        const { name, type } = variable;
        const blank = { name, type: typeof type === "string" ? type : type.name };
        if (home === undefined || variable.role === "temporary") return [];
        if (line < marks.ready) {
          const arriving = frame.procedure.parameters[at]?.map((part) => find(frame.arrivals.get(part)!));
          if (arriving !== undefined) return [reader.describe(variable, arriving)];
          return [isArray(variable) ? { ...blank, value: "zeros" } : reader.describe(variable, [])];
        }
        if ("area" in home) return [reader.describeArea(variable, topOf(index) - (frame.depths.get(home.area) ?? 0))];
        const cells = home.parts.map((part) => find(frame.places.get(part)!));
        const restored = gone && cells.some((cell) => "register" in cell);
        return [restored ? { ...blank, value: UNKNOWN } : reader.describe(variable, cells)];
      });
    },
  };
}
