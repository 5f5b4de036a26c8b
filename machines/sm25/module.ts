/** A module, and where its four sections lie once it is loaded. */
import type { Span } from "../../compiler/text/source.js";
import { integerOf, realOf } from "../../runtime/number-stream.js";
import type { Program } from "../../runtime/program.js";

export const WORD = 8;
/** Below this is the operating system. */
export const B0 = 10_000;
export const MEMORY_END = 65_536;
export const MEMORY_WORDS = (MEMORY_END - B0) / WORD;

/** The code and strings fill whole words. Constants keep their digits, which the course simulator may read otherwise. */
export interface Module {
  readonly code: readonly number[];
  readonly integers: readonly string[];
  readonly reals: readonly string[];
  readonly strings: readonly number[];
}

export interface Sm25Program extends Program {
  readonly module: Module;
  /** For a module read from a file: where the byte at an offset into the code was written. */
  readonly codeSpan?: (offset: number) => Span | undefined;
}

/** The address of each section after the code, and of the stack. `integers` is also il, the instruction limit. */
export interface Layout {
  readonly integers: number;
  readonly reals: number;
  readonly strings: number;
  readonly b1: number;
}

export function layoutOf(module: Module): Layout {
  const integers = B0 + module.code.length;
  const reals = integers + WORD * module.integers.length;
  const strings = reals + WORD * module.reals.length;
  return { integers, reals, strings, b1: strings + module.strings.length };
}

export function programOf(module: Module): Sm25Program {
  const { integers, reals, strings, b1 } = layoutOf(module);
  const units = new Uint8Array(b1 - B0);
  const view = new DataView(units.buffer);
  units.set(module.code);
  module.integers.forEach((text, index) => view.setBigInt64(integers - B0 + WORD * index, integerOf(text)));
  module.reals.forEach((text, index) => view.setFloat64(reals - B0 + WORD * index, realOf(text)));
  units.set(module.strings, strings - B0);
  return { module, image: [{ address: B0, units }], entry: B0, symbols: new Map(), labels: new Map(), placements: [] };
}

/** A finite real in the module's form: its shortest digits, with a point and no exponent. */
export function fixedPoint(value: number): string {
  const [mantissa = "", exponent] = Math.abs(value).toExponential().split("e");
  const digits = mantissa.replace(".", "");
  const whole = Number(exponent) + 1;
  const text =
    whole > 0
      ? `${digits.slice(0, whole).padEnd(whole, "0")}.${digits.slice(whole) || "0"}`
      : `0.${"0".repeat(-whole)}${digits}`;
  return value < 0 || Object.is(value, -0) ? `-${text}` : text;
}
