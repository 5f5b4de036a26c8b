/** From the Polish string to three-address code, by running the string on a stack of operands instead of values. */
import { type Body, type Item, type Routine, type Scalar, stackEffect, type Variable } from "../polish/items.js";
import { toBlocks } from "./blocks.js";
import { Builder } from "./builder.js";
import { type Area, type Home, type Location, type Operand, type Procedure, word } from "./code.js";
import { type DataModel, layOutElement, partsOf, realConstant, sizeOfVariable } from "./layout.js";
import { FAILURES, type Primitive, primitiveOf } from "./primitives.js";
import { type Directory, Storage } from "./storage.js";

/** What the translation needs to know of the support library. */
export interface Library {
  /** The routine that does an item's work, given the item's operands as its arguments. */
  standIn(item: Item): Routine | undefined;
  /** Its own routines are trusted: their sums wrap and their indices go unchecked. */
  owns(routine: Routine): boolean;
}

export interface Translation {
  readonly procedures: readonly Procedure[];
  readonly homes: ReadonlyMap<Variable, Home>;
  readonly globals: readonly Area[];
}

type Entry = { readonly value: readonly Operand[] } | { readonly location: Location } | { readonly variable: Scalar };

/** A software real is returned in this global, and a hardware real is taken apart in it. */
type RealBuffer = () => Location;

class Translator {
  private readonly builder: Builder;
  private readonly storage: Storage;
  private readonly model: DataModel;
  private readonly trusted: boolean;
  private readonly stack: Entry[] = [];

  constructor(
    private readonly body: Body,
    directory: Directory,
    private readonly library: Library,
    private readonly realBuffer: RealBuffer,
  ) {
    this.model = directory.model;
    this.builder = new Builder(this.model.wordBits);
    this.storage = new Storage(body.routine, this.builder, directory);
    this.trusted = library.owns(body.routine);
  }

  run(): Procedure {
    const { body, builder } = this;
    body.items.forEach((item, index) => {
      builder.item = index;
      const standIn = this.library.standIn(item);
      if (item.kind === "float" && this.floatLiteral()) return;
      if (standIn === undefined) this.translate(item);
      else this.call(standIn, stackEffect(item)[0]);
    });
    const { parameters, link, areas } = this.storage;
    return { body, virtuals: builder.virtuals, parameters, link, areas, blocks: toBlocks(builder.instructions) };
  }

  private translate(item: Item): void {
    const { builder, storage, stack } = this;
    switch (item.kind) {
      case "integer": {
        const literal = word(Number(item.value));
        return this.push(Number.isSafeInteger(literal.value) ? literal : { ...literal, digits: String(item.value) });
      }
      case "boolean":
        return this.push(word(Number(item.value)));
      case "real":
        return this.push(...realConstant(item.value, this.model));
      case "value":
        return this.push(...storage.read(item.variable));
      case "address":
        return void stack.push({ variable: item.variable });
      case "array":
        return void stack.push({ location: storage.elements(item.variable) });
      case "element":
        return this.element(item);
      case "duplicate":
        return void stack.push(...stack.slice(-1));
      case "load":
        return this.push(...storage.load(this.popLocation(), item.type));
      case "store": {
        const values = this.popValue();
        const target = stack.at(-1);
        if (target === undefined || !("variable" in target)) return storage.store(this.popLocation(), values);
        stack.pop();
        return storage.write(target.variable, values);
      }
      case "float":
        return this.push(builder.compute("real", (to) => ({ kind: "float", to, from: this.pop() })));
      case "arithmetic": {
        const wraps = item.type === "real" || (this.trusted && (item.operator === "+" || item.operator === "-"));
        return this.push(builder.binary(item.operator, ...this.popTwo(), !wraps));
      }
      case "compare":
        return this.push(builder.compare(item.operator, ...this.popTwo()));
      case "logic":
        if (item.operator === "xor") return this.push(builder.compare("!=", ...this.popTwo()));
        return this.push(builder.binary(item.operator === "and" ? "&" : "|", ...this.popTwo()));
      case "not":
        return this.push(builder.not(this.pop()));
      case "label":
      case "jump":
        return builder.emit({ kind: item.kind, label: item.label });
      case "branch":
        return builder.branch(this.pop(), item.when, item.label);
      case "mark":
        return;
      case "call": {
        const primitive = primitiveOf(item.routine);
        if (primitive === undefined) return this.call(item.routine, item.routine.parameters.length);
        return this.primitive(primitive, item.routine);
      }
      case "return":
        if (item.type !== "real" || !this.model.softwareReals) {
          return builder.emit({ kind: "return", from: item.type === "void" ? undefined : this.pop() });
        }
        storage.store(this.realBuffer(), this.popValue());
        return builder.emit({ kind: "return", from: undefined });
      case "noResult":
        return builder.emit({ kind: "fail", reason: "noResult" });
      case "halt":
        return builder.emit({ kind: "halt" });
      case "read":
        return this.push(builder.compute(item.type === "real" ? "real" : "word", (to) => ({ kind: "read", to })));
      case "print":
        return builder.emit({ kind: "print", from: this.pop() });
      case "text":
      case "newline":
        return builder.emit({ kind: "text", text: item.kind === "text" ? item.text : "\n" });
    }
  }

  /** An integer literal that is wanted as a real is converted here and now. */
  private floatLiteral(): boolean {
    const top = this.stack.at(-1);
    const literal = top !== undefined && "value" in top ? top.value[0] : undefined;
    if (literal?.kind !== "constant") return false;
    this.stack.pop();
    this.push(...realConstant(literal.value, this.model));
    return true;
  }

  private element({ array, field }: Item & { kind: "element" }): void {
    const { builder } = this;
    const index = this.pop();
    const base = this.popLocation();
    const { size, offsets } = layOutElement(array, this.model);
    const offset = offsets[field.index] ?? 0;
    if (index.kind === "constant" && index.value >= 0 && index.value < array.length) {
      this.stack.push({ location: { ...base, offset: base.offset + index.value * size + offset } });
      return;
    }
    if (!this.trusted) builder.emit({ kind: "checkBounds", from: index, array });
    const [right, left] = [builder.scale(index, size), builder.addressOf(base)];
    const pointer = builder.compute("word", (to) => ({
      kind: "binary",
      operator: "+",
      to,
      left,
      right,
      checked: false,
    }));
    this.stack.push({ location: { pointer, offset } });
  }

  private call(routine: Routine, count: number): void {
    const { builder, storage, model } = this;
    const values = this.popValues(count);
    const link = routine.parent && storage.frameOf(routine.parent);
    const inBuffer = routine.result === "real" && model.softwareReals;
    const [type] = routine.result === "void" || inBuffer ? [] : partsOf(routine.result, model);
    const to = type && builder.newVirtual(type);
    builder.emit({ kind: "call", routine, arguments: values, link, to });
    if (inBuffer) this.push(...storage.load(this.realBuffer(), "real"));
    else if (to !== undefined) this.push(to);
  }

  private primitive(primitive: Primitive, routine: Routine): void {
    const { builder, model } = this;
    switch (primitive) {
      case "put_byte":
        return builder.emit({ kind: "putByte", from: this.pop() });
      case "get_byte":
        return this.push(builder.compute("word", (to) => ({ kind: "getByte", to })));
      case "bit_and":
      case "bit_or":
        return this.push(builder.binary(primitive === "bit_and" ? "&" : "|", ...this.popTwo()));
      case "shift_left":
      case "shift_right":
        return this.push(builder.binary(primitive === "shift_left" ? "<<" : ">>", ...this.popTwo()));
      case "real_from_words":
        return this.push(...this.popValues(routine.parameters.length));
      case "real_word": {
        const literal = this.pop();
        const index = literal.kind === "constant" ? literal.value : 0;
        const parts = this.popValue();
        if (model.softwareReals) return this.push(...parts.slice(index, index + 1));
        this.storage.store(this.realBuffer(), parts);
        const offset = model.bigEndian ? index * model.wordSize : model.realSize - (index + 1) * model.wordSize;
        return this.push(builder.load("word", { ...this.realBuffer(), offset }));
      }
      default:
        return builder.emit({ kind: "fail", reason: FAILURES[primitive] });
    }
  }

  private push(...value: Operand[]): void {
    this.stack.push({ value });
  }

  /** The value of an array is its address. */
  private valueOf(entry: Entry | undefined): readonly Operand[] {
    if (entry === undefined || "variable" in entry) throw new Error("the Polish string lacks a value");
    return "value" in entry ? entry.value : [this.builder.addressOf(entry.location)];
  }

  private popValue(): readonly Operand[] {
    return this.valueOf(this.stack.pop());
  }

  private popValues(count: number): Operand[] {
    return this.stack.splice(this.stack.length - count).flatMap((entry) => this.valueOf(entry));
  }

  private pop(): Operand {
    return this.popValue()[0] ?? word(0);
  }

  private popTwo(): [left: Operand, right: Operand] {
    const right = this.pop();
    return [this.pop(), right];
  }

  private popLocation(): Location {
    const entry = this.stack.pop();
    if (entry === undefined || !("location" in entry)) throw new Error("the Polish string lacks an address");
    return entry.location;
  }
}

/** An enclosing function must come before those nested in it. */
export function translate(
  bodies: readonly Body[],
  variables: readonly Variable[],
  model: DataModel,
  library: Library,
): Translation {
  const homes = new Map<Variable, Home>();
  const globals = variables.map((variable): Area => {
    const area = { name: variable.name, size: sizeOfVariable(variable, model), owner: undefined, variable };
    homes.set(variable, { area });
    return area;
  });
  let buffer: Area | undefined;
  function realBuffer(): Location {
    if (buffer === undefined) globals.push((buffer = { name: "real_buffer", size: model.realSize, owner: undefined }));
    return { area: buffer, offset: 0 };
  }
  const parents = new Set(bodies.map(({ routine }) => routine.parent));
  const directory = { model, homes, parents, savedLinks: new Map<Routine, Area>() };
  const procedures = bodies.map((body) => new Translator(body, directory, library, realBuffer).run());
  return { procedures, homes, globals };
}
