/** Where one procedure finds variables: its own, the globals, and through static links those of enclosing functions. */
import {
  type ArrayVariable,
  isArray,
  type Routine,
  type Scalar,
  type ScalarType,
  type Variable,
} from "../polish/items.js";
import type { Builder } from "./builder.js";
import { type Area, type Home, type Location, type Operand, type ValueType, type Virtual, word } from "./code.js";
import { type DataModel, isReference, partsOf, realConstant, sizeOfVariable } from "./layout.js";

/** What the procedures of a program share. An enclosing function is translated before those inside it. */
export interface Directory {
  readonly model: DataModel;
  readonly homes: Map<Variable, Home>;
  /** The routines that have others nested in them. */
  readonly parents: ReadonlySet<Routine | undefined>;
  /** Where such a routine keeps its own static link, for the next step up the chain. */
  readonly savedLinks: Map<Routine, Area>;
}

/** An array of no more words than this is zeroed without a loop. */
const UNROLLED_WORDS = 4;

export class Storage {
  readonly areas: Area[];
  readonly link: Virtual | undefined;
  readonly parameters: Virtual[][];
  private readonly top: Area;

  /** Gives each variable a home, and emits the code that gives it its first value. */
  constructor(
    private readonly routine: Routine,
    private readonly builder: Builder,
    private readonly directory: Directory,
  ) {
    this.top = { name: "frame", size: 0, owner: routine };
    this.areas = [this.top];
    this.link = routine.parent && builder.newVirtual("word", "$link");
    this.parameters = routine.parameters.map((parameter) => this.newParts(parameter));
    if (this.link !== undefined && directory.parents.has(routine)) {
      const area = { name: "$link", size: directory.model.wordSize, owner: routine };
      this.areas.push(area);
      directory.savedLinks.set(routine, area);
      this.store({ area, offset: 0 }, [this.link]);
    }
    routine.parameters.forEach((parameter, index) => {
      const parts = this.parameters[index] ?? [];
      if (parameter.captured) this.store({ area: this.newArea(parameter), offset: 0 }, parts);
      else directory.homes.set(parameter, { parts });
    });
    for (const local of routine.locals) this.declareLocal(local);
  }

  read(variable: Scalar): readonly Operand[] {
    const home = this.homeOf(variable);
    return "parts" in home ? home.parts : this.load(this.locate(home.area), variable.type);
  }

  write(variable: Variable, values: readonly Operand[]): void {
    const home = this.homeOf(variable);
    if ("parts" in home) this.builder.assign(home.parts, values);
    else this.store(this.locate(home.area), values);
  }

  /** Where an array's first element is. */
  elements(variable: ArrayVariable): Location {
    const home = this.homeOf(variable);
    if ("area" in home && !isReference(variable)) return this.locate(home.area);
    const pointer = "area" in home ? this.builder.load("word", this.locate(home.area)) : home.parts[0];
    if (pointer === undefined) throw new Error(`'${variable.name}' has no reference`);
    return { pointer, offset: 0 };
  }

  load(location: Location, type: ScalarType): Virtual[] {
    const parts = partsOf(type, this.directory.model);
    return parts.map((part, index) => this.builder.load(part, this.wordAt(location, index)));
  }

  store(location: Location, values: readonly Operand[]): void {
    values.forEach((from, index) => this.builder.emit({ kind: "store", location: this.wordAt(location, index), from }));
  }

  /** The top of the frame of this routine, or of one that encloses it. */
  frameOf(owner: Routine): Virtual {
    if (owner === this.routine || this.link === undefined) return this.builder.addressOf({ area: this.top, offset: 0 });
    let pointer = this.link;
    for (let outer = this.routine.parent; outer !== undefined && outer !== owner; outer = outer.parent) {
      const area = this.directory.savedLinks.get(outer);
      if (area !== undefined) pointer = this.builder.load("word", { area, pointer, offset: 0 });
    }
    return pointer;
  }

  private wordAt(location: Location, index: number): Location {
    return index === 0 ? location : { ...location, offset: location.offset + index * this.directory.model.wordSize };
  }

  private homeOf(variable: Variable): Home {
    const home = this.directory.homes.get(variable);
    if (home === undefined) throw new Error(`'${variable.name}' has no home`);
    return home;
  }

  private locate(area: Area): Location {
    const { owner } = area;
    return {
      area,
      offset: 0,
      pointer: owner === undefined || owner === this.routine ? undefined : this.frameOf(owner),
    };
  }

  private newParts({ name, type }: Variable): Virtual[] {
    const parts: ValueType[] = typeof type === "string" ? partsOf(type, this.directory.model) : ["word"];
    return parts.map((part) => this.builder.newVirtual(part, name));
  }

  private newArea(variable: Variable): Area {
    const size = sizeOfVariable(variable, this.directory.model);
    const area = { name: variable.name, size, owner: this.routine, variable };
    this.areas.push(area);
    this.directory.homes.set(variable, { area });
    return area;
  }

  private declareLocal(local: Variable): void {
    if (isArray(local)) return this.clear(this.newArea(local));
    if (local.captured) this.newArea(local);
    else this.directory.homes.set(local, { parts: this.newParts(local) });
    this.write(local, local.type === "real" ? realConstant(0, this.directory.model) : [word(0)]);
  }

  private clear(area: Area): void {
    const { builder } = this;
    const { wordBits, wordSize } = this.directory.model;
    const words = area.size / wordSize;
    if (words <= UNROLLED_WORDS) return this.store({ area, offset: 0 }, Array<Operand>(words).fill(word(0)));
    const [pointer, end] = [builder.newVirtual("word", "$next"), builder.newVirtual("word", "$end")];
    const label = builder.newLabel();
    builder.emit({ kind: "addressOf", to: pointer, location: { area, offset: 0 } });
    // Found by addition, as the pointer's next value is, so that the two meet even where addresses wrap round.
    builder.assign([end], [builder.binary("+", pointer, word(Number(BigInt.asIntN(wordBits, BigInt(area.size)))))]);
    builder.emit({ kind: "label", label });
    this.store({ pointer, offset: 0 }, [word(0)]);
    builder.assign([pointer], [builder.binary("+", pointer, word(wordSize))]);
    builder.branch(builder.compare("!=", pointer, end), true, label);
  }
}
