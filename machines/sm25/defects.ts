/** Where the course simulator, SM25.jar 25.00.01, departs from the architecture guide. */
import { saturate } from "../../runtime/number-stream.js";

/** Keyed by the code of the warning. */
export const DEFECTS = {
  "course-abs": {
    message: "on the course simulator, ABS of any integer gives 0",
    help: "test the sign and use CHS",
  },
  "course-pow": {
    message: "on the course simulator, POW with a real base is a tag fault",
    help: "multiply in a loop",
  },
  "course-ne": {
    message: "on the course simulator, NE is true for any real but 0, however small",
    help: "use EQ and then NOT",
  },
  "course-digits": {
    message: "the course simulator reads numbers through a double, so an integer above 2^53 loses digits",
    help: "build so large an integer from smaller ones, with MUL and ADD",
  },
  "course-32-bits": {
    message: "the course simulator uses only the low 32 bits of an index, a size or an exponent",
    help: "check the value's range first",
  },
} as const;

export type Defect = keyof typeof DEFECTS;

/** It gathers the digits in a double, and then divides by a power of ten that it has gathered likewise. */
export function courseReal(text: string): number {
  const [whole = "", fraction = ""] = text.replace("-", "").split(".");
  let digits = 0;
  for (const digit of whole + fraction) digits = digits * 10 + Number(digit);
  let scale = 1;
  for (let place = 0; place < fraction.length; place++) scale *= 10;
  return (text.startsWith("-") ? -digits : digits) / scale;
}

export function courseInteger(text: string): bigint {
  return truncate(courseReal(text));
}

/** A real as an integer, as both simulators convert it: cut toward zero, the nearest that fits, and 0 for NaN. */
export function truncate(real: number): bigint {
  return Number.isNaN(real) ? 0n : saturate(BigInt(Math.trunc(Math.max(-1e19, Math.min(real, 1e19)))));
}
