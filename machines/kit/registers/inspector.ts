/** Finds CD25's variables in a stopped register machine. */
import { isArray, type ScalarType, type Variable } from "../../../compiler/polish/items.js";
import type { Area, Home, ValueType } from "../../../compiler/tac/code.js";
import { isReference, layOutElement, partsOf, sizeOfScalar } from "../../../compiler/tac/layout.js";
import { lineOf } from "../../../compiler/text/source.js";
import { type Linkage, placementAt, type Variable as Shown } from "../../../runtime/debug-info.js";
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
/** How many frames out a static link's target is looked for. */
const LINK_REACH = 64;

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

  whereabouts([first, ...rest]: readonly Cell[]): Omit<Reading, "value"> {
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

/** One call in progress, and the means to read it. */
interface Activation {
  readonly marks: Landmarks;
  readonly line: number;
  readonly reader: Reader;
  readonly topOf: (frameIndex: number) => number;
  readonly find: (place: Place) => Cell;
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

  function activation(
    processor: Processor,
    frames: readonly Frame[],
    index: number,
    program: Program,
  ): Activation | undefined {
    const here = locate(program, frames[index]);
    if (here === undefined) return undefined;
    const topOf = (at: number): number => unit.machine.frameTop(frames, at, processor);
    const stackPointer = topOf(index) - here.marks.frame.size;

    /** A register's value for this activation is with the first callee to have saved it. */
    function find(place: Place): Cell {
      for (let inner = index - 1; inner >= 0 && place.kind === "register"; inner--) {
        const callee = locate(program, frames[inner]);
        if (callee === undefined || callee.line < callee.marks.saved) continue;
        const save = callee.marks.frame.saves.find(({ register }) => register.name === place.name);
        if (save !== undefined) return cellOf(save.slot, topOf(inner) - callee.marks.frame.size);
      }
      return cellOf(place, stackPointer);
    }
    return { ...here, reader: new Reader(unit, processor), topOf, find };
  }

  return {
    globals: (processor, program) =>
      globals.flatMap((area) => {
        const address = program.symbols.get(unit.labels.of(area)) ?? NaN;
        return area.variable ? [new Reader(unit, processor).describeArea(area.variable, address)] : [];
      }),

    linkage(routine, processor, frames, index, program) {
      const here = activation(processor, frames, index, program);
      if (here === undefined) return [];
      const { marks, line, reader, topOf, find } = here;
      const { procedure, arrivals, places, depths, saves } = marks.frame;
      const named = (name: string, cell: Cell): Linkage => ({ name, ...reader.whereabouts([cell]) });
      const saved =
        line < marks.saved ? [] : saves.map(({ register, slot }) => named(`saved ${register.name}`, find(slot)));
      const { link } = procedure;
      if (link === undefined) return saved;

      const outer = frames.slice(index, index + LINK_REACH);
      const parent = outer.findIndex((each) => locate(program, each)?.marks.frame.routine === routine.parent);
      const copies = [
        ...[...new Set([arrivals.get(link), places.get(link)])].flatMap((place) => (place ? find(place) : [])),
        ...[...depths].flatMap(([{ name }, depth]) =>
          name === link.name ? { type: link.type, address: topOf(index) - depth } : [],
        ),
      ];
      // The link's place is given to other values once it has served, so only those that still hold it count.
      const holding = copies.filter((cell) => parent > 0 && reader.bits(cell) === BigInt(topOf(index + parent)));
      const shown = holding.filter((cell, at) => "address" in cell || at === holding.length - 1);
      return [...saved, ...shown.map((cell) => named("static link", cell))];
    },

    variables(routine, processor, frames, index, program) {
      const here = activation(processor, frames, index, program);
      if (here === undefined) return [];
      const { marks, line, reader, topOf, find } = here;
      const { frame } = marks;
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
