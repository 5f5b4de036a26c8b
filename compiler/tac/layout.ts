/** How a machine holds CD25's values in memory. Sizes count its addressing units. */
import { type ArrayType, isArray, type ScalarType, type Variable } from "../polish/items.js";
import { type Constant, type ValueType, word } from "./code.js";

export interface DataModel {
  readonly wordBits: number;
  readonly wordSize: number;
  readonly realSize: number;
  readonly realAlignment: number;
  readonly bigEndian: boolean;
  /** A real is then the words of an IEEE double, the most significant first. */
  readonly softwareReals: boolean;
}

export interface ElementLayout {
  readonly size: number;
  /** By field index. */
  readonly offsets: readonly number[];
}

function roundUp(amount: number, multiple: number): number {
  return Math.ceil(amount / multiple) * multiple;
}

/** The values that together hold one scalar. */
export function partsOf(type: ScalarType, model: DataModel): ValueType[] {
  if (type !== "real") return ["word"];
  return model.softwareReals ? Array<ValueType>(model.realSize / model.wordSize).fill("word") : ["real"];
}

export function sizeOfScalar(type: ScalarType | ValueType, model: DataModel): number {
  return type === "real" ? model.realSize : model.wordSize;
}

const layouts = new WeakMap<DataModel, WeakMap<ArrayType, ElementLayout>>();

export function layOutElement(array: ArrayType, model: DataModel): ElementLayout {
  const known = layouts.get(model) ?? new WeakMap<ArrayType, ElementLayout>();
  let layout = known.get(array);
  if (layout === undefined) {
    let size = 0;
    const offsets = array.fields.map(({ type }) => {
      const offset = type === "real" ? roundUp(size, model.realAlignment) : size;
      size = offset + sizeOfScalar(type, model);
      return offset;
    });
    const hasReal = array.fields.some(({ type }) => type === "real");
    layout = { size: hasReal ? roundUp(size, model.realAlignment) : size, offsets };
    layouts.set(model, known.set(array, layout));
  }
  return layout;
}

export function isReference(variable: Variable): boolean {
  return isArray(variable) && variable.role === "parameter";
}

export function sizeOfVariable(variable: Variable, model: DataModel): number {
  const { type } = variable;
  if (typeof type === "string") return sizeOfScalar(type, model);
  return isReference(variable) ? model.wordSize : type.length * layOutElement(type, model).size;
}

export function realConstant(value: number, model: DataModel): Constant[] {
  if (!model.softwareReals) return [{ kind: "constant", type: "real", value }];
  const bytes = new DataView(new ArrayBuffer(8));
  bytes.setFloat64(0, value);
  const bits = bytes.getBigUint64(0);
  return partsOf("real", model).map((_, index) => {
    const shift = BigInt(64 - model.wordBits * (index + 1));
    return word(Number(BigInt.asIntN(model.wordBits, bits >> shift)));
  });
}
